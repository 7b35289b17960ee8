package api

import (
	"encoding/json"
	"reflect"

	"github.com/danielgtaylor/huma/v2"
	"github.com/google/uuid"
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

// Body is a reply with nothing but a body.
type Body[T any] struct{ Body T }

// ByID is a request for one thing.
type ByID struct {
	ID string `path:"id"`
}

// id is one that nothing has, for text that is no id.
func (b ByID) id() uuid.UUID {
	id, _ := uuid.Parse(b.ID)
	return id
}
