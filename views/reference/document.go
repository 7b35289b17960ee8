// Package reference renders the API's reference from its OpenAPI document.
package reference

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/danielgtaylor/huma/v2"

	"stratos/internal/access"
	"stratos/internal/support/text"
)

// Audience is one of the two APIs.
type Audience struct{ title, prefix, secret, back, backLabel string }

// The audiences.
var (
	Seller   = Audience{"Seller API", "/api/seller/", "KEY", "/seller/api-keys", "API keys"}
	Operator = Audience{"Operator API", "/api/admin/", "TOKEN", "/admin/tokens", "API tokens"}
)

type section struct {
	name       string
	operations []*huma.Operation
}

// sections has the audience's operations, in the order of the route table.
func sections(doc *huma.OpenAPI, a Audience) (all []section) {
	var operations []*huma.Operation
	for path, item := range doc.Paths {
		for _, op := range []*huma.Operation{item.Get, item.Post, item.Put, item.Patch, item.Delete} {
			if op != nil && strings.HasPrefix(path, a.prefix) {
				operations = append(operations, op)
			}
		}
	}
	order := func(op *huma.Operation) int {
		n, _ := op.Extensions["x-order"].(int)
		return n
	}
	slices.SortFunc(operations, func(a, b *huma.Operation) int { return order(a) - order(b) })
	for _, op := range operations {
		if len(all) == 0 || all[len(all)-1].name != op.Tags[0] {
			all = append(all, section{name: op.Tags[0]})
		}
		last := &all[len(all)-1]
		last.operations = append(last.operations, op)
	}
	return all
}

// requirements says who may call op.
func requirements(op *huma.Operation) string {
	var scopes []string
	for _, way := range op.Security {
		if way["operatorToken"] != nil {
			return "Needs an operator token."
		}
		scopes = append(scopes, way["apiKey"]...)
	}
	sentence := "A key needs the scope " + strings.Join(scopes, " or ") + "."
	if len(scopes) == 0 {
		sentence = "Only with the sign-in cookie."
	} else if len(scopes) == len(access.Scopes) {
		sentence = "Any API key can call this."
	}
	if feature, _ := op.Extensions["x-feature"].(string); feature != "" {
		sentence += " The tier must include: " + access.Feature(feature).About().Name + "."
	}
	return sentence
}

// field is one line of a table of parameters or properties.
type field struct {
	name, kind, about string
	required          bool
}

func parameters(op *huma.Operation) (fields []field) {
	for _, p := range op.Parameters {
		fields = append(fields, field{
			name:     p.Name,
			kind:     kind(p.Schema) + ", in the " + p.In,
			about:    describe(p.Schema, p.Description),
			required: p.Required,
		})
	}
	return fields
}

// properties flattens a schema: "variants[].price".
func properties(doc *huma.OpenAPI, s *huma.Schema, prefix string, markRequired bool) (fields []field) {
	s = resolve(doc, s)
	if s == nil {
		return nil
	}
	for _, name := range slices.Sorted(maps.Keys(s.Properties)) {
		p := s.Properties[name]
		fields = append(fields, field{
			name:     prefix + name,
			kind:     kind(p),
			about:    describe(p, p.Description),
			required: markRequired && slices.Contains(s.Required, name),
		})
		values, _ := p.AdditionalProperties.(*huma.Schema)
		fields = append(fields, properties(doc, p, prefix+name+".", markRequired)...)
		fields = append(fields, properties(doc, p.Items, prefix+name+"[].", markRequired)...)
		fields = append(fields, properties(doc, values, prefix+name+".*.", markRequired)...)
	}
	return fields
}

func resolve(doc *huma.OpenAPI, s *huma.Schema) *huma.Schema {
	if s != nil && s.Ref != "" {
		return doc.Components.Schemas.SchemaFromRef(s.Ref)
	}
	return s
}

func kind(s *huma.Schema) string {
	name := cmp.Or(s.Type, huma.TypeObject)
	if s.Type == huma.TypeArray {
		name = "list of " + kind(s.Items) + "s"
	} else if s.Format == "date-time" || s.Format == "date" {
		name = strings.TrimPrefix(s.Format, "date-")
	}
	if s.Nullable {
		name += " or null"
	}
	return name
}

func describe(s *huma.Schema, description string) string {
	parts := []string{description}
	if len(s.Enum) > 0 {
		parts = append(parts, "One of: "+text.JoinList(strings.Fields(strings.Trim(fmt.Sprint(s.Enum), "[]")))+".")
	}
	if s.Maximum != nil {
		parts = append(parts, "At most "+text.Number(int(*s.Maximum))+".")
	}
	if s.MaxItems != nil {
		parts = append(parts, "Up to "+text.Number(*s.MaxItems)+".")
	}
	if s.Default != nil {
		parts = append(parts, fmt.Sprintf("The default is %v.", s.Default))
	}
	return strings.Join(parts, " ")
}

func jsonOf(content map[string]*huma.MediaType) *huma.Schema {
	if media := content["application/json"]; media != nil {
		return media.Schema
	}
	return nil
}

// success is the status and the reply of a call that works.
func success(op *huma.Operation) (string, *huma.Response) {
	status := slices.Min(slices.Collect(maps.Keys(op.Responses)))
	return status, op.Responses[status]
}

// curlCommand is a curl line for op.
func curlCommand(op *huma.Operation, a Audience, origin string) string {
	line := "curl -H \"Authorization: Bearer $" + a.secret + "\""
	if len(op.Security) == 1 && op.Security[0]["cookie"] != nil {
		line = "curl -b cookies.txt"
	}
	if op.Method != "GET" {
		line += " -X " + op.Method
	}
	line += " " + origin + strings.NewReplacer("{id}", "$ID", "{slug}", "$SLUG").Replace(op.Path)
	if example, _ := op.Extensions["x-example"].(string); example != "" {
		return line + " \\\n  --json '" + example + "'"
	} else if file, _ := op.Extensions["x-file"].(string); file != "" {
		return line + " \\\n  -F file=@" + file
	}
	return line
}
