package api

import (
	"encoding/json"
	"reflect"

	"github.com/danielgtaylor/huma/v2"
)

// Optional is a field of a request that can be left out, null, or a value.
// Null stands for T's zero value.
type Optional[T any] struct {
	Given bool
	Value T
}

// UnmarshalJSON is called only for a field that is there.
func (o *Optional[T]) UnmarshalJSON(data []byte) error {
	o.Given = true
	return json.Unmarshal(data, &o.Value)
}

// Schema is T's, or null.
func (Optional[T]) Schema(r huma.Registry) *huma.Schema {
	schema := r.Schema(reflect.TypeFor[T](), true, "")
	schema.Nullable = true
	return schema
}

func (o Optional[T]) setIn(field *T) {
	if o.Given {
		*field = o.Value
	}
}
