package api

import (
	"context"
	"log/slog"
	"net/http"
	"reflect"
	"strings"

	"github.com/danielgtaylor/huma/v2"
	"github.com/danielgtaylor/huma/v2/adapters/humaecho"
	"github.com/labstack/echo/v4"

	"stratos/handlers/guard"
	"stratos/handlers/web"
	"stratos/internal/bulk/export"
	"stratos/internal/support/text"
)

// Register adds every JSON route to e and its rule to the site's, and describes them.
func Register(e *echo.Echo, site *web.Site) *huma.OpenAPI {
	r := &router{api: humaecho.NewV4(e, config()), site: site, rules: site.Rules, log: site.Log}
	sellerRoutes(r)
	operatorRoutes(r)
	document := r.api.OpenAPI()
	for name, schema := range document.Components.Schemas.Map() {
		if !strings.HasSuffix(name, "Input") && schema.AdditionalProperties == false {
			schema.AdditionalProperties = nil // a later release may add fields to a response
		}
		for _, property := range schema.Properties {
			if property.Nullable && len(property.Enum) > 0 {
				property.Enum = append(property.Enum, nil) // JSON Schema allows null only if the enum lists it
			}
		}
	}
	return document
}

type router struct {
	api         huma.API
	site        *web.Site
	rules       guard.Rules
	log         *slog.Logger
	prefix, tag string
}

// section says where the routes that follow are, and what the reference calls them.
func (r *router) section(prefix, tag string) {
	r.prefix = prefix
	r.tag = tag
	r.api.OpenAPI().Tags = append(r.api.OpenAPI().Tags, &huma.Tag{Name: tag})
}

// routeOption is something that only some routes have.
type routeOption func(*huma.Operation, *guard.Rule)

func created(op *huma.Operation, _ *guard.Rule)  { op.DefaultStatus = http.StatusCreated }
func accepted(op *huma.Operation, _ *guard.Rule) { op.DefaultStatus = http.StatusAccepted }

func description(text string) routeOption {
	return func(op *huma.Operation, _ *guard.Rule) { op.Description = text }
}

// example is a body that works.
func example(body string) routeOption {
	return func(op *huma.Operation, _ *guard.Rule) { op.Extensions["x-example"] = body }
}

func maxBody(bytes int64) routeOption {
	return func(_ *huma.Operation, rule *guard.Rule) { rule.MaxBody = bytes }
}

// defaultMaxValues is about twice what the largest product, or list of views, has.
const defaultMaxValues = 50_000

func maxValues(n int) routeOption {
	return func(_ *huma.Operation, rule *guard.Rule) { rule.MaxValues = n }
}

func returnsSecret(op *huma.Operation, rule *guard.Rule) {
	rule.Secret = true
	op.Description = "The answer is the only time that the key is shown."
}

func binaryFile() *huma.MediaType {
	return &huma.MediaType{Schema: &huma.Schema{Type: huma.TypeString, Format: "binary"}}
}

// acceptsFile is for a route whose body is a file like the one named.
func acceptsFile(name string, maxBody int64) routeOption {
	return func(op *huma.Operation, rule *guard.Rule) {
		op.Extensions["x-file"] = name
		rule.MaxBody = maxBody
		rule.MaxValues = 0
	}
}

func fileBody() *huma.RequestBody {
	form := &huma.Schema{
		Type:       huma.TypeObject,
		Required:   []string{"file"},
		Properties: map[string]*huma.Schema{"file": binaryFile().Schema},
	}
	return &huma.RequestBody{
		Content: map[string]*huma.MediaType{
			"application/octet-stream": binaryFile(),
			"multipart/form-data":      {Schema: form},
		},
	}
}

func returnsFile(op *huma.Operation, _ *guard.Rule) {
	op.DefaultStatus = http.StatusOK
	op.Responses["200"] = &huma.Response{
		Description: "The file",
		Content: map[string]*huma.MediaType{
			export.CSV.ContentType():        binaryFile(),
			export.XLSX.ContentType():       binaryFile(),
			export.ShopifyZIP.ContentType(): binaryFile(),
		},
	}
}

var echoPath = strings.NewReplacer("{", ":", "}", "")

// add registers one route. Its operation id is made from the summary, so a summary must never change.
func add[In, Out any](
	r *router, method, path string, g guard.Guard,
	handle func(context.Context, *In) (*Out, error), summary string, options ...routeOption,
) {
	errorSchema := r.api.OpenAPI().Components.Schemas.Schema(reflect.TypeFor[Error](), true, "")
	rule := guard.Rule{Guard: g, MaxValues: defaultMaxValues}
	op := huma.Operation{
		Method:          method,
		Path:            r.prefix + path,
		Summary:         summary,
		OperationID:     text.Slug(summary),
		Tags:            []string{r.tag},
		Security:        security(g),
		MaxBodyBytes:    -1,
		BodyReadTimeout: -1, // the rule has the limit
		Responses: map[string]*huma.Response{
			"default": {
				Description: "An error",
				Content:     map[string]*huma.MediaType{"application/json": {Schema: errorSchema}},
			},
		},
		Extensions: map[string]any{"x-order": len(r.rules), "x-feature": string(g.Action().Feature())},
	}
	for _, apply := range options {
		apply(&op, &rule)
	}
	if method == post {
		op.Parameters = append(op.Parameters, &huma.Param{
			Name: "Idempotency-Key", In: "header", Schema: &huma.Schema{Type: huma.TypeString, MaxLength: new(255)},
			Description: "Makes a retry safe: for a day, the same key gets the same answer.",
		})
	}
	r.rules[method+" "+echoPath.Replace(op.Path)] = rule
	huma.Register(r.api, op, func(ctx context.Context, in *In) (*Out, error) {
		out, err := handle(ctx, in)
		if err != nil {
			return nil, NewError(web.Explain(ctx, r.log, err))
		}
		return out, nil
	})
	if op.Extensions["x-file"] != nil { // described only now, or Huma would read the file as JSON
		r.api.OpenAPI().Paths[op.Path].Post.RequestBody = fileBody()
	}
}

// security lists the ways in, any one of which will do.
func security(g guard.Guard) []map[string][]string {
	if g == guard.Console {
		return []map[string][]string{{"operatorToken": {}}}
	}
	var ways []map[string][]string
	for _, scope := range g.Action().Scopes() {
		ways = append(ways, map[string][]string{"apiKey": {string(scope)}})
	}
	return append(ways, map[string][]string{"cookie": {}})
}
