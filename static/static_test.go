package static

import (
	"io/fs"
	"slices"
	"testing"
)

func TestEveryStyleSheetAndScriptIsListedOnce(t *testing.T) {
	for pattern, listed := range map[string][]string{"css/*": styles, "js/*": scripts} {
		embedded, err := fs.Glob(files, pattern)
		if err != nil {
			t.Fatal(err)
		}
		sorted := slices.Sorted(slices.Values(listed))
		if !slices.Equal(sorted, embedded) {
			t.Errorf("static.go lists\n%v\nbut the folder has\n%v", sorted, embedded)
		}
	}
}
