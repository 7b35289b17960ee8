package access

import "testing"

func TestUndeclaredActionIsAllowedToNoOne(t *testing.T) {
	if (Actor{Role: Owner}).Check(Action{}) == nil {
		t.Error("the zero action was allowed")
	}
}
