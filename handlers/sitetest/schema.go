package sitetest

import (
	"encoding/json"
	"fmt"
	"net/http"
	"strings"
	"sync"

	"github.com/santhosh-tekuri/jsonschema/v6"

	"stratos/internal/shoptest"
)

// apiSchema is the document that the site serves, read by a validator that had
// no part in making it.
type apiSchema struct {
	sync.Mutex
	compiler *jsonschema.Compiler
	Paths    map[string]map[string]Operation `json:"paths"`
}

// Operation is what the tests read of an OpenAPI operation.
type Operation struct {
	Example   string                     `json:"x-example"`
	Responses map[string]json.RawMessage `json:"responses"`
}

const documentPath = "/api/openapi.json"

// Operations has those of the OpenAPI document, by path and lower-case method.
func (s *Site) Operations() map[string]map[string]Operation {
	s.schema.Lock()
	defer s.schema.Unlock()
	s.loadSchema()
	return s.schema.Paths
}

func (s *Site) loadSchema() {
	if s.schema.compiler != nil {
		return
	}
	served := s.Visitor().Get(documentPath).Expect(http.StatusOK).HasJSON(`{"openapi": "3.1.0"}`)
	shoptest.Check(s.T, json.Unmarshal([]byte(served.Body), &s.schema))
	document, err := jsonschema.UnmarshalJSON(strings.NewReader(served.Body))
	shoptest.Check(s.T, err)
	s.schema.compiler = jsonschema.NewCompiler()
	s.schema.compiler.AssertFormat()
	shoptest.Check(s.T, s.schema.compiler.AddResource("file:///openapi.json", document))
}

func (s *Site) checkSchema(r Response) {
	method, address, _ := strings.Cut(r.Request, " ")
	path, _, _ := strings.Cut(address, "?")
	if !strings.HasPrefix(path, "/api/") || path == documentPath {
		return
	}
	c := s.Server.NewContext(nil, nil)
	s.Server.Router().Find(method, path, c)
	if _, routed := s.Server.Rules[method+" "+c.Path()]; !routed {
		return
	}
	s.schema.Lock()
	defer s.schema.Unlock()
	s.loadSchema()
	template := strings.NewReplacer(":id", "{id}", ":slug", "{slug}", ":key", "{key}").Replace(c.Path())
	status := fmt.Sprint(r.Status)
	if r.Status >= 400 {
		status = "default"
	}
	if s.schema.Paths[template][strings.ToLower(method)].Responses[status] == nil {
		s.T.Errorf("%s answered %d, which the document does not name", r.Request, r.Status)
	}
	if !strings.HasPrefix(r.Header.Get("Content-Type"), "application/json") {
		return
	}
	location := fmt.Sprintf("file:///openapi.json#/paths/%s/%s/responses/%s/content/application~1json/schema",
		strings.ReplaceAll(template, "/", "~1"), strings.ToLower(method), status)
	schema, err := s.schema.compiler.Compile(location)
	if err == nil {
		err = schema.Validate(Decode[any](r))
	}
	if err != nil {
		s.T.Errorf("%s: %v", r.Request, err)
	}
}
