package handlers_test

import (
	"cmp"
	"encoding/csv"
	"encoding/json"
	"maps"
	"net/http"
	"net/url"
	"path"
	"slices"
	"strings"
	"testing"

	"github.com/google/uuid"

	"stratos/handlers/sitetest"
	"stratos/internal/access"
	"stratos/internal/apikey"
	"stratos/internal/bulk"
	"stratos/internal/shoptest"
)

// shape is as much of a JSON schema as it takes to find the strings.
type shape struct {
	Ref        string `json:"$ref"`
	Type       any
	Properties map[string]shape
	Items      *shape
	AnyOf      []shape
	OneOf      []shape
}

type apiDocument struct {
	Paths map[string]map[string]struct {
		Example     string `json:"x-example"`
		Parameters  []struct{ Name, In string }
		RequestBody struct {
			Content map[string]struct{ Schema shape }
		}
	}
	Components struct{ Schemas map[string]shape }
}

// texts gives the path of every string in s. An empty step is the first item of a list.
func (d apiDocument) texts(s shape, way ...string) (ways [][]string) {
	if s.Ref != "" {
		s = d.Components.Schemas[path.Base(s.Ref)]
	}
	for _, name := range slices.Sorted(maps.Keys(s.Properties)) {
		ways = append(ways, d.texts(s.Properties[name], append(slices.Clone(way), name)...)...)
	}
	for _, choice := range slices.Concat(s.AnyOf, s.OneOf) {
		ways = append(ways, d.texts(choice, way...)...)
	}
	if s.Items != nil {
		return d.texts(*s.Items, append(slices.Clone(way), "")...)
	}
	if types, _ := s.Type.([]any); s.Type == "string" || slices.Contains(types, "string") {
		ways = append(ways, way)
	}
	return ways
}

func withText(body any, way []string, value string) any {
	if len(way) == 0 {
		return value
	}
	if way[0] == "" {
		items, _ := body.([]any)
		return []any{withText(append(items, nil)[0], way[1:], value)}
	}
	object := map[string]any{}
	if given, isObject := body.(map[string]any); isObject {
		object = given
	}
	object[way[0]] = withText(object[way[0]], way[1:], value)
	return object
}

// fullBodies stand in for the reference's examples where a field is taken only together with another.
var fullBodies = map[string]string{
	"post /api/seller/products": `{"title": "Mug", "options": ["Size"],
		"variants": [{"sku": "S{n}", "options": ["M"], "price": "9"}]}`,
	"patch /api/seller/products/{id}": `{"options": ["Size"], "variants": [{"options": ["M"], "price": "9"}]}`,
	"put /api/seller/branding":        `{"links": [{"label": "Blog", "url": "https://example.com"}]}`,
}

// target is an address for a template of the document, with something new in place of its id.
func (o *fixture) target(template string) string {
	var id uuid.UUID
	switch {
	case strings.Contains(template, "products/{id}"):
		id = o.newProduct().ID
	case strings.Contains(template, "orders/{id}"):
		id = o.Buy(o.shop, o.newProduct(), 1).ID
	case strings.Contains(template, "api-keys/{id}"):
		issued, err := apikey.Create(o.T.Context(), o.shop, apikey.Spec{Name: mixed, Scopes: access.Scopes})
		shoptest.Check(o.T, err)
		id = issued.ID
	}
	return strings.NewReplacer("{id}", id.String(), "{slug}", "shop", "{key}", "scale").Replace(template)
}

func TestHostileTextInJSONStaysText(t *testing.T) {
	o := newFixture(t)
	operator := o.WithOperatorToken()
	document := sitetest.Decode[apiDocument](o.buyer.Get("/api/openapi.json"))
	o.Create(o.shop, shoptest.Stocked("MUG-1", 5))
	forEachTry := strings.NewReplacer(`"growth"`, `"scale"`, "A-1001", "A-{n}", "Plus", "Plus {n}")
	for _, template := range slices.Sorted(maps.Keys(document.Paths)) {
		v := o.owner
		if strings.HasPrefix(template, "/api/admin/") {
			v = operator
		}
		for method, op := range document.Paths[template] {
			example := cmp.Or(fullBodies[method+" "+template],
				forEachTry.Replace(op.Example), "{}")
			try := func(v *sitetest.Visitor, query string, way []string, value string) sitetest.Response {
				var body any
				filled := o.unique(example)
				if strings.Contains(filled, "PRODUCT_ID") {
					filled = strings.ReplaceAll(filled, "PRODUCT_ID", o.newProduct().ID.String())
				}
				shoptest.Check(t, json.Unmarshal([]byte(filled), &body))
				if way != nil {
					body = withText(body, way, o.unique(value))
				}
				encoded, err := json.Marshal(body)
				shoptest.Check(t, err)
				r := v.Call(strings.ToUpper(method), o.target(template)+query, string(encoded))
				what := label(strings.Join(way, "."), value)
				o.inspect(what, r)
				if value == overlong && r.Status < 300 && method != "get" {
					o.checkBounded(r.Request + " with " + what)
				}
				return r
			}
			ways := document.texts(op.RequestBody.Content["application/json"].Schema)
			if len(ways) > 0 {
				if r := try(v, "", nil, ""); r.Status >= 300 {
					t.Errorf("%s refuses %s, so its fields are not reached: %s", r.Request, example, r.Body)
				}
			}
			for _, way := range ways {
				for _, value := range []string{overlong, broken, scriptLink, markedLink, mixed} {
					try(v, "", way, value)
				}
			}
			for _, p := range op.Parameters {
				for _, value := range []string{overlong, broken, mixed} {
					switch p.In {
					case "query":
						try(v, "?"+url.Values{p.Name: {value}}.Encode(), nil, value)
					case "header": // which cannot hold a control character
						try(v.WithHeader(p.Name,
							o.unique(strings.NewReplacer("\x00", "", "\r\n", "", "\x1b", "").Replace(value))), "", nil,
							value)
					}
				}
			}
		}
	}
	o.crawlSite(nil, "/seller/products/:id", "/seller/orders/:id", "/seller/analytics/:table", "/seller/bulk/export",
		"/shops/:slug", "/admin/audit/export")
}

// hostileCatalog has a row with the value in each column of the template, and in one that the value names.
func (o *fixture) hostileCatalog(value string) string {
	template := o.owner.Get("/seller/bulk/template").Expect(http.StatusOK).Body
	header, err := csv.NewReader(strings.NewReader(strings.TrimPrefix(template, "\uFEFF"))).Read()
	shoptest.Check(o.T, err)
	header = append(header, value)
	rows, plain := [][]string{header}, map[string]string{
		"handle":        "p{n}",
		"title":         "Mug",
		"price":         "9",
		"option1_name":  "Size",
		"option1_value": "M",
	}
	for _, hostile := range header {
		var row []string
		for _, column := range header {
			row = append(row, o.unique(plain[column]))
			if column == hostile {
				row[len(row)-1] = o.unique(value)
			}
		}
		rows = append(rows, row)
	}
	var file strings.Builder
	shoptest.Check(o.T, csv.NewWriter(&file).WriteAll(rows))
	return file.String()
}

func TestHostileTextInFilesAndTheirNamesStaysText(t *testing.T) {
	o := newFixture(t)
	var pages []string
	for _, value := range []string{
		overlong, broken, strings.ReplaceAll(broken, "\x00", ""), scriptLink, markedLink, "\t+1;-2", mixed,
	} {
		name := value + "<evil>.csv"
		settled := o.Settled(o.shop)
		for address, field := range map[string]string{
			"/seller/products/new": "pictures",
			"/seller/branding":     "logo_file",
		} {
			o.inspect(label(field, name),
				o.owner.SendFile(address, field, name, "no picture").Expect(http.StatusUnprocessableEntity))
		}
		page := o.owner.SendFile("/seller/bulk", "file", name, o.hostileCatalog(value)).Expect(http.StatusSeeOther).
			Location()
		i := settled(bulk.Get(t.Context(), o.shop, uuid.MustParse(path.Base(page))))
		for _, address := range []string{
			page, page + "/columns", page + "/failed", "/api/seller/imports/" + i.ID.String(),
		} {
			o.inspect(label("each cell", value), o.owner.Get(address))
		}
		if i.Changes() > 0 {
			shoptest.Equal(t, label("the import with each cell", value),
				string(settled(bulk.Apply(t.Context(), o.shop, i.ID, i.Revision, true)).Status), "applied")
		}
		pages = append(pages, page)
		if value == overlong {
			o.checkBounded("a file with overlong cells")
		}
	}
	o.crawlSite(map[*sitetest.Visitor][]string{o.owner: pages},
		"/seller/bulk", "/seller/bulk/imports/:id", "/seller/bulk/imports/:id/failed", "/seller/bulk/export",
		"/seller/products", "/shops/:slug", "/admin/audit/export")
}
