package main

import (
	"flag"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"stratos/internal/shoptest"
)

var storeNames = flag.String("store-names", "", "add this version's public names to testdata/names, as this release")

// nameSet is all that a program can rely on. A name is a path, such as
// "command tier set > flag --until", and each prefix of it is a name too.
type nameSet map[string]bool

const (
	separator = " > "
	// required ends the name of something that a caller must give.
	required = "(required)"
	// always ends the name of a field that no reply leaves out.
	always = "(always)"
)

func (n nameSet) add(parent string, path ...string) (name string) {
	name = parent
	n[name] = true
	for _, step := range path {
		name += separator + step
		n[name] = true
	}
	return name
}

func (n nameSet) sorted() []string { return slices.Sorted(maps.Keys(n)) }

func parentOf(name string) string {
	return name[:max(0, strings.LastIndex(name, separator))]
}

// breakingChanges lists what would break a program that was written against the release.
func breakingChanges(release, current nameSet) (changes []string) {
	for _, name := range release.sorted() {
		parent := parentOf(name)
		if current[name] || strings.HasSuffix(name, required) {
			continue
		}
		if parent == "" || current[parent] { // the parts of something that is gone need no mention
			changes = append(changes, "gone: "+name)
		}
	}
	for _, name := range current.sorted() {
		input, isRequired := strings.CutSuffix(name, separator+required)
		// What is new, such as an operation or an optional object, may require what it likes.
		if isRequired && !release[name] && release[parentOf(input)] {
			changes = append(changes, "newly required: "+input)
		}
	}
	return changes
}

// A list in testdata/names is never changed. At a release, add one with:
//
//	go test ./cmd/stratos -run PublicNames -store-names VERSION
func TestPublicNamesOfEveryReleaseAreKept(t *testing.T) {
	t.Parallel()
	current := publicNames(t)
	if *storeNames != "" {
		writeNames(t, filepath.Join("testdata", "names", *storeNames+".txt"), current)
	}
	lists, err := filepath.Glob("testdata/names/*.txt")
	shoptest.Check(t, err)
	if len(lists) == 0 {
		t.Fatal("testdata/names has no list")
	}
	for _, list := range lists {
		for _, change := range breakingChanges(readNames(t, list), current) {
			t.Errorf("since %s, %s", filepath.Base(list), change)
		}
	}
}

// writeNames leaves out the names that are a prefix of another, and replaces no file.
func writeNames(t *testing.T, path string, names nameSet) {
	leaves := maps.Clone(names)
	for name := range names {
		delete(leaves, parentOf(name))
	}
	shoptest.Check(t, os.MkdirAll(filepath.Dir(path), 0o755))
	file, err := os.OpenFile(path, os.O_CREATE|os.O_EXCL|os.O_WRONLY, 0o644)
	shoptest.Check(t, err)
	_, err = file.WriteString(strings.Join(leaves.sorted(), "\n") + "\n")
	shoptest.Check(t, err)
	shoptest.Check(t, file.Close())
}

func readNames(t *testing.T, path string) nameSet {
	list, err := os.ReadFile(path)
	shoptest.Check(t, err)
	names := nameSet{}
	for line := range strings.Lines(string(list)) {
		steps := strings.Split(strings.TrimSuffix(line, "\n"), separator)
		names.add(steps[0], steps[1:]...)
	}
	if len(names) == 0 {
		t.Fatal(path, "is empty")
	}
	return names
}
