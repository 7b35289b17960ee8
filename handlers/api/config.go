package api

import (
	"bytes"
	"encoding/json"
	"errors"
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
		OpenAPI: &huma.OpenAPI{OpenAPI: "3.1.0", Info: &huma.Info{Title: "Stratos", Version: "1"}},
		// The last is what curl -d says that it sends.
		Formats:       map[string]huma.Format{"application/json": strict, "json": strict, "application/x-www-form-urlencoded": strict},
		DefaultFormat: "application/json",
	}
}

// unmarshal refuses text that could not be stored as it was sent.
func unmarshal(data []byte, into any) error {
	if !utf8.Valid(data) {
		return errors.New("it is not in UTF-8")
	}
	if bytes.Contains(bytes.ReplaceAll(data, []byte(`\\`), nil), []byte(`\u0000`)) {
		return errors.New("text cannot hold the NUL character")
	}
	return json.Unmarshal(data, into)
}
