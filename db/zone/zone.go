// Package zone turns old names of time zones into present ones. Browsers still report names such as
// Asia/Calcutta, which a PostgreSQL that uses the system's zones may lack, as it does on Debian 13.
package zone

import (
	_ "embed"
	"strings"
)

// list has an old name and its present one on each line. "make zones" writes it.
//
//go:embed renamed.tsv
var list string

var renamed = func() map[string]string {
	names := map[string]string{}
	for line := range strings.Lines(list) {
		if !strings.HasPrefix(line, "#") {
			old, present, _ := strings.Cut(strings.TrimSpace(line), "\t")
			names[old] = present
		}
	}
	return names
}()

// PresentName is the name by which every server knows a zone. A name that is not an old one stays as it is.
func PresentName(name string) string {
	// Some systems have further copies of each zone in these two directories.
	name = strings.TrimPrefix(name, "posix/")
	name = strings.TrimPrefix(name, "right/")
	if present, found := renamed[name]; found {
		return present
	}
	return name
}
