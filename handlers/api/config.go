package api

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"reflect"
	"strings"
	"unicode/utf8"

	"github.com/danielgtaylor/huma/v2"
)

// Huma has no other way to set these.
func init() {
	huma.NewError = requestError
	huma.DefaultArrayNullable = false
}

func config() huma.Config {
	strict := huma.Format{Marshal: huma.DefaultJSONFormat.Marshal, Unmarshal: unmarshal}
	return huma.Config{
		OpenAPI: &huma.OpenAPI{
			OpenAPI: "3.1.0",
			Info: &huma.Info{Title: "Stratos", Version: "1", Description: "The seller API and the operator API. " +
				"Money is a decimal string in the shop's currency."},
			Components: &huma.Components{
				Schemas: huma.NewMapRegistry("#/components/schemas/", schemaName),
				SecuritySchemes: map[string]*huma.SecurityScheme{
					"apiKey":        {Type: "http", Scheme: "bearer", Description: "A seller's API key."},
					"operatorToken": {Type: "http", Scheme: "bearer", Description: "An operator token."},
					"cookie": {
						Type:        "apiKey",
						In:          "cookie",
						Name:        "stratos_session",
						Description: "The sign-in cookie. On https its name starts with __Host-.",
					},
				},
			},
		},
		// The last is what curl -d says that it sends.
		Formats: map[string]huma.Format{
			"application/json":                  strict,
			"json":                              strict,
			"application/x-www-form-urlencoded": strict,
		},
		DefaultFormat: "application/json",
	}
}

// schemaName calls product.Public a Product, and product.PublicVariant a Variant.
func schemaName(t reflect.Type, hint string) string {
	return cmp.Or(strings.TrimPrefix(huma.DefaultSchemaNamer(t, hint), "Public"), "Product")
}

// unmarshal refuses text that could not be stored as it was sent.
func unmarshal(data []byte, into any) error {
	if !utf8.Valid(data) {
		return errors.New("it is not in UTF-8")
	}
	if bytes.Contains(bytes.ReplaceAll(data, []byte(`\\`), nil), []byte(`\u0000`)) {
		return errors.New("text cannot contain the NUL character")
	}
	err := json.Unmarshal(data, into)
	if wrong, ok := errors.AsType[*json.UnmarshalTypeError](err); ok {
		return fmt.Errorf("%s is no value for %s: it is too large, or not whole", wrong.Value, wrong.Field)
	}
	return err
}
