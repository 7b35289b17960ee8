package handlers_test

import (
	"encoding/json"
	"fmt"
	"net/http"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/santhosh-tekuri/jsonschema/v6"

	"stratos/internal/access"
	"stratos/internal/shoptest"
)

// apiSchema is the document that the site serves, read by a validator that had
// no part in making it.
type apiSchema struct {
	sync.Mutex
	compiler *jsonschema.Compiler
	Paths    map[string]map[string]struct {
		Example   string                     `json:"x-example"`
		Responses map[string]json.RawMessage `json:"responses"`
	} `json:"paths"`
}

const documentPath = "/api/openapi.json"

func (s *site) loadSchema() {
	if s.schema.compiler != nil {
		return
	}
	served := s.visitor().get(documentPath).is(http.StatusOK).has(`{"openapi": "3.1.0"}`)
	shoptest.Check(s.t, json.Unmarshal([]byte(served.body), &s.schema))
	document, err := jsonschema.UnmarshalJSON(strings.NewReader(served.body))
	shoptest.Check(s.t, err)
	s.schema.compiler = jsonschema.NewCompiler()
	s.schema.compiler.AssertFormat()
	shoptest.Check(s.t, s.schema.compiler.AddResource("file:///openapi.json", document))
}

func (s *site) holdToSchema(r reply) {
	method, address, _ := strings.Cut(r.request, " ")
	path, _, _ := strings.Cut(address, "?")
	if !strings.HasPrefix(path, "/api/") || path == documentPath {
		return
	}
	c := s.server.NewContext(nil, nil)
	s.server.Router().Find(method, path, c)
	if _, routed := s.server.Rules[method+" "+c.Path()]; !routed {
		return
	}
	s.schema.Lock()
	defer s.schema.Unlock()
	s.loadSchema()
	template, status := strings.NewReplacer(":id", "{id}", ":slug", "{slug}").Replace(c.Path()), fmt.Sprint(r.status)
	if r.status >= 400 {
		status = "default"
	}
	if s.schema.Paths[template][strings.ToLower(method)].Responses[status] == nil {
		s.t.Errorf("%s answered %d, which the document does not name", r.request, r.status)
	}
	if !strings.HasPrefix(r.header.Get("Content-Type"), "application/json") {
		return
	}
	schema, err := s.schema.compiler.Compile(fmt.Sprintf("file:///openapi.json#/paths/%s/%s/responses/%s/content/application~1json/schema",
		strings.ReplaceAll(template, "/", "~1"), strings.ToLower(method), status))
	if err == nil {
		err = schema.Validate(decode[any](r))
	}
	if err != nil {
		s.t.Errorf("%s: %v", r.request, err)
	}
}

func TestEveryListAndEveryExampleInTheReferenceWorks(t *testing.T) {
	s := newSite(t)
	actor := s.Shop("shop", "scale")
	owner, operator := s.signIn(actor.Email), s.operator()
	s.key(actor, access.Scopes...).get(products)
	s.loadSchema()
	var requests []string
	for path, operations := range s.schema.Paths {
		for method, op := range operations {
			if !strings.Contains(path, "{id}") && (op.Example != "" || method == "get") {
				requests = append(requests, strings.ToUpper(method)+" "+path)
			}
		}
	}
	slices.SortFunc(requests, func(a, b string) int { // lists come last, when there is something in them
		return strings.Compare(strings.Replace(a, "GET", "Z", 1), strings.Replace(b, "GET", "Z", 1))
	})
	for _, request := range requests {
		method, path, _ := strings.Cut(request, " ")
		caller := owner
		if strings.HasPrefix(path, "/api/admin/") {
			caller = operator
		}
		body := s.schema.Paths[path][strings.ToLower(method)].Example
		body = strings.ReplaceAll(body, `"growth"`, `"scale"`)
		body = strings.ReplaceAll(body, "PRODUCT_ID", firstProduct(s, actor))
		if r := caller.call(method, strings.ReplaceAll(path, "{slug}", "shop"), body); r.status >= 300 {
			t.Errorf("%s with %s: %s", request, body, r.body)
		}
	}
	owner.get("/seller/api-reference").says("/api/seller/variants/batch", "variants[].compare_at_price", "products:write").omits("/api/admin")
}

func firstProduct(s *site, actor access.Actor) string {
	if all := s.Products(actor); len(all) > 0 {
		return all[0].ID.String()
	}
	return ""
}
