package digest_test

import (
	"strconv"
	"testing"

	"stratos/internal/bulk/digest"
)

func TestMapKeepsFirstValuesAsItGrows(t *testing.T) {
	const entries = 5000
	m := digest.NewMap(10)
	for i := range int32(entries) {
		m.Add(digest.Of(strconv.Itoa(int(i))), i)
	}
	for i := range int32(entries) {
		if got := m.Add(digest.Of(strconv.Itoa(int(i))), -1); got != i {
			t.Fatalf("key %d has the value %d", i, got)
		}
	}
	if m.Len() != entries || m.Has(digest.Of("other")) {
		t.Errorf("the map has %d entries, or one that was never added", m.Len())
	}
}

func TestKeyDependsOnEachPartAndTheirOrder(t *testing.T) {
	key := digest.Of("a", "b")
	if key == digest.Of("b", "a") || key == digest.Of("ab") {
		t.Error("different lists have the same key")
	}
}
