package main

import (
	"encoding/json"
	"path"
	"slices"
	"strings"
	"testing"

	"stratos/internal/shoptest"
)

// These are the parts of an OpenAPI document that a client depends on.
type (
	apiDocument struct {
		Paths      map[string]map[string]apiOperation
		Components struct{ Schemas map[string]*apiSchema }
	}
	apiOperation struct {
		OperationID string
		Parameters  []struct {
			Name, In string
			Required bool
			Schema   *apiSchema
		}
		RequestBody *apiBody
		Responses   map[string]apiBody
	}
	apiBody struct {
		Required bool
		Content  map[string]struct{ Schema *apiSchema }
		Headers  map[string]json.RawMessage
	}
	apiSchema struct {
		Ref                  string `json:"$ref"`
		Type                 json.RawMessage
		Enum                 []json.RawMessage
		Required             []string
		Properties           map[string]*apiSchema
		AdditionalProperties json.RawMessage
		Items                *apiSchema
		AllOf, AnyOf, OneOf  []*apiSchema
	}
)

func (n nameSet) addOpenAPI(t *testing.T, text string) {
	var document apiDocument
	shoptest.Check(t, json.Unmarshal([]byte(text), &document))
	input := schemaWalker{names: n, schemas: document.Components.Schemas, mark: required}
	output := schemaWalker{names: n, schemas: document.Components.Schemas, mark: always}
	for route, methods := range document.Paths {
		for method, operation := range methods {
			name := n.add("api " + strings.ToUpper(method) + " " + route)
			n.add(name, "id "+operation.OperationID)
			for _, p := range operation.Parameters {
				parameter := n.add(name, p.In+" "+p.Name)
				if p.Required {
					n.add(parameter, required)
				}
				input.schema(parameter, p.Schema, nil)
			}
			if operation.RequestBody != nil {
				input.body(n.add(name, "request"), *operation.RequestBody)
			}
			for status, reply := range operation.Responses {
				if status == "default" { // the same error for every operation
					output.body(n.add("api error"), reply)
					n.add(name, "reply default")
					continue
				}
				output.body(n.add(name, "reply "+status), reply)
			}
		}
	}
}

// schemaWalker names a field by its place in a message, so that a schema may be renamed.
type schemaWalker struct {
	names   nameSet
	schemas map[string]*apiSchema
	mark    string // of the fields that a schema requires
}

func (w schemaWalker) body(name string, body apiBody) {
	if body.Required {
		w.names.add(name, w.mark)
	}
	for header := range body.Headers {
		w.names.add(name, "header "+header)
	}
	for mediaType, content := range body.Content {
		w.schema(w.names.add(name, strings.TrimPrefix(mediaType, "application/")), content.Schema, nil)
	}
}

// schema is told the references that led to s, so that it ends on one that contains itself.
func (w schemaWalker) schema(name string, s *apiSchema, references []string) {
	if s == nil || slices.Contains(references, s.Ref) {
		return
	}
	if s.Ref != "" {
		w.schema(name, w.schemas[path.Base(s.Ref)], append(references, s.Ref))
		return
	}
	for _, jsonType := range strings.FieldsFunc(string(s.Type), func(r rune) bool { return r < 'a' || r > 'z' }) {
		if jsonType != "null" || w.mark == required { // a reply may stop being null
			w.names.add(name, "type "+jsonType)
		}
	}
	for _, value := range s.Enum {
		w.names.add(name, "value "+string(value))
	}
	for _, part := range slices.Concat(s.AllOf, s.AnyOf, s.OneOf) {
		w.schema(name, part, references)
	}
	if s.Items != nil {
		w.schema(w.names.add(name, "[]"), s.Items, references)
	}
	var values apiSchema
	if json.Unmarshal(s.AdditionalProperties, &values) == nil { // otherwise absent, true or false
		w.schema(w.names.add(name, "*"), &values, references)
	}
	for field, property := range s.Properties {
		w.schema(w.names.add(name, "."+field), property, references)
	}
	for _, field := range s.Required {
		w.names.add(name, "."+field, w.mark)
	}
}
