package main

import (
	"maps"
	"path/filepath"
	"strings"
	"testing"

	"stratos/internal/shoptest"
)

const releasedDocument = `{
	"paths": {"/mugs": {"post": {
		"parameters": [{"name": "dry", "in": "query"}],
		"requestBody": {"content": {"json": {"schema": {"$ref": "#/components/schemas/Input"}}}},
		"responses": {"201": {"content": {"json": {"schema": {"$ref": "#/components/schemas/Mug"}}}}}
	}}},
	"components": {"schemas": {
		"Input": {"properties": {"title": {}, "size": {"enum": ["S", "M"]}}, "required": ["title"]},
		"Mug": {"properties": {"id": {"type": "string"}, "tag": {}}, "required": ["id"]}
	}}
}`

func TestOnlyBreakingChangesOfTheAPIAreReported(t *testing.T) {
	const (
		operation = "api POST /mugs > "
		request   = operation + "request > json > "
		reply     = operation + "reply 201 > json > "
	)
	release := nameSet{}
	release.addOpenAPI(t, releasedDocument)
	for _, c := range []struct{ change, from, to, want string }{
		{"an optional field", `"title": {}`, `"title": {}, "note": {}`, ""},
		{"an optional object", `"title": {}`, `"title": {}, "box": {"required": ["width"]}`, ""},
		{"a field made optional", `["title"]`, `[]`, ""},
		{"a field in every reply", `["id"]`, `["id", "color"]`, ""},
		{"an operation", `{"post"`, `{"put": {"requestBody": {"required": true}}, "post"`, ""},
		{"a schema's name", `Mug"`, `Cup"`, ""},
		{"a moved operation", `/mugs`, `/cups`, "gone: api POST /mugs"},
		{"a renamed field", `"size"`, `"sizing"`, "gone: " + request + ".size"},
		{"a removed value", `, "M"`, ``, "gone: " + request + `.size > value "M"`},
		{"a removed reply field", `, "tag": {}`, ``, "gone: " + reply + ".tag"},
		{"a reply field made optional", `["id"]`, `[]`, "gone: " + reply + ".id > (always)"},
		{"another type", `"string"`, `"integer"`, "gone: " + reply + ".id > type string"},
		{"another status", `"201"`, `"200"`, "gone: " + operation + "reply 201"},
		{"a field made required", `["title"]`, `["title", "size"]`, "newly required: " + request + ".size"},
		{"a new required field", `["title"]`, `["title", "sku"]`, "newly required: " + request + ".sku"},
		{"a required parameter", `"query"`, `"query", "required": true`, "newly required: " + operation + "query dry"},
	} {
		if !strings.Contains(releasedDocument, c.from) {
			t.Fatalf("%s: the document has no %s", c.change, c.from)
		}
		current := nameSet{}
		current.addOpenAPI(t, strings.ReplaceAll(releasedDocument, c.from, c.to))
		shoptest.Equal(t, c.change, strings.Join(breakingChanges(release, current), "\n"), c.want)
	}
}

type oneCommand[Options any] struct {
	Run Options `cmd:""`
}

func TestOnlyBreakingChangesOfCommandsAreReported(t *testing.T) {
	type released struct {
		Addr string `env:"ADDR"`
	}
	type extended struct {
		Addr  string `env:"LISTEN,ADDR"`
		File  string `arg:"" optional:""`
		Force bool
	}
	type renamed struct {
		Listen string `env:"LISTEN"`
	}
	type demanding struct {
		Addr string `env:"ADDR" required:""`
		File string `arg:""`
	}
	release := nameSet{}
	release.addCommands(t, new(oneCommand[released]))
	changes := func(grammar any) string {
		current := nameSet{}
		current.addCommands(t, grammar)
		return strings.Join(breakingChanges(release, current), "; ")
	}
	shoptest.Equal(t, "additions", changes(new(oneCommand[extended])), "")
	shoptest.Equal(t, "renames", changes(new(oneCommand[renamed])),
		"gone: command run > flag --addr; gone: command run > setting ADDR")
	shoptest.Equal(t, "requirements", changes(new(oneCommand[demanding])),
		"newly required: command run > argument 1 file; newly required: command run > flag --addr")
}

func TestLostMetricsLabelsAndColumnsAreReported(t *testing.T) {
	release := nameSet{}
	release.addMetrics("stratos_up 1\nstratos_jobs{kind=\"mail\",state=\"available\"} 1\n")
	release.addColumns(t, "/export", "sku,price\n")
	current := nameSet{}
	current.addMetrics("stratos_jobs{kind=\"mail\",queue=\"mail\"} 1\n")
	current.addColumns(t, "/export", "sku,cost\n")
	shoptest.Equal(t, "changes", strings.Join(breakingChanges(release, current), "; "),
		"gone: file /export > column price; gone: metric stratos_jobs > label state; gone: metric stratos_up")
}

func TestStoredListHasEveryName(t *testing.T) {
	names := nameSet{}
	names.addOpenAPI(t, releasedDocument)
	path := filepath.Join(t.TempDir(), "release.txt")
	writeNames(t, path, names)
	if read := readNames(t, path); !maps.Equal(read, names) {
		t.Errorf("wrote %q, and read %q", names.sorted(), read.sorted())
	}
}
