package jsonlimit

import (
	"io"
	"strings"
	"testing"
	"testing/iotest"
)

func TestValuesAreCountedHoweverTheyArrive(t *testing.T) {
	for _, c := range []struct {
		json    string
		limit   int
		refusal string
	}{
		{`{"a": [1, 2], "b": 3}`, 4, ""},
		{`{"a": [1, 2], "b": 3}`, 3, "over 3 values"},
		{`["[,{,\",,", "\\", 1]`, 3, ""},
		{`["\\", 1, 2, 3]`, 3, "over 3 values"},
		{`]],,`, 1, ""},
		{strings.Repeat("[", maxDepth+1), 100, "32 deep"},
		{"[" + strings.Repeat("1,", maxItems) + "1]", 2 * maxItems, "over 10,000 entries"},
	} {
		_, streamed := io.ReadAll(Reader(io.NopCloser(iotest.OneByteReader(strings.NewReader(c.json))), c.limit))
		for _, err := range []error{streamed, Check([]byte(c.json), c.limit)} {
			if (err == nil) != (c.refusal == "") || err != nil && !strings.Contains(err.Error(), c.refusal) {
				t.Errorf("%.30s with a limit of %d: got %v, want %q", c.json, c.limit, err, c.refusal)
			}
		}
	}
}
