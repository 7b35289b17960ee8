// Package edit works out what one change, such as "raise prices by 10%", does to
// a product. Its outcomes are those of an import, and it knows no database.
package edit

import (
	"fmt"

	"stratos/internal/bulk/merge"
	"stratos/internal/bulk/record"
	"stratos/internal/catalog/product"
	"stratos/internal/support/fault"
	"stratos/internal/support/money"
	"stratos/internal/support/text"
)

// Field is what an edit changes.
type Field string

// The fields.
const (
	Price    Field = "price"
	Stock    Field = "stock"
	Status   Field = "status"
	Category Field = "category"
	Tags     Field = "tags"
)

// Fields lists them in menu order.
var Fields = []Field{Price, Stock, Status, Category, Tags}

// Method is how a price, a stock or tags are changed.
type Method string

// Add and Remove are for an amount, a quantity or tags.
const (
	Set           Method = "set"
	Add           Method = "add"
	Remove        Method = "remove"
	AddPercent    Method = "add_percent"
	RemovePercent Method = "remove_percent"
)

// Form is an edit as the seller typed it. Imports store it as JSON.
type Form struct {
	Field    Field  `form:"field" json:"field"`
	Method   Method `form:"method" json:"method,omitempty"`
	Value    string `form:"value" json:"value"`
	Rounding string `form:"rounding" json:"rounding,omitempty"` // the Key of one of Roundings
}

// Edit is a checked Form.
type Edit struct {
	// Summary names the edit in the history: "Raise prices by 10%".
	Summary string
	change  func(*draft)
}

// Parse checks a form. Its errors name the form's fields.
func Parse(f Form, currency money.Currency) (Edit, error) {
	f.Value = text.Line(f.Value)
	switch f.Field {
	case Price:
		return parsePrice(f, currency)
	case Stock:
		return parseStock(f)
	case Status:
		return parseStatus(f)
	case Category:
		return parseCategory(f)
	case Tags:
		return parseTags(f)
	}
	return Edit{}, fault.New(fault.Invalid, "Choose price, stock, status, category or tags.")
}

var errMethod = fault.Field("method", "Choose how to change it.")

// Apply says what the edit does to a stored product. The number stands where a file's row would.
func (e Edit) Apply(stored product.Product, number int) merge.Outcome {
	d := &draft{Product: stored.Clone(), number: number}
	e.change(d)
	changed := !d.Equal(stored)
	if changed && len(d.errors) == 0 {
		for _, invalid := range d.Validate() {
			d.fail(invalid.Variant, invalid.Message)
		}
	}
	o := merge.Outcome{Rows: []int{number}}
	if len(d.errors) > 0 {
		o.Effect = merge.Failed
		o.Errors = d.errors
		return o
	}
	o.Effect = merge.Unchanged
	if changed {
		o.Effect = merge.Updated
	}
	o.Before = &stored
	o.After = d.Product
	o.Warnings = d.warnings
	return o
}

// draft is a product that is being changed.
type draft struct {
	product.Product
	number           int
	errors, warnings []record.Problem
}

func (d *draft) fail(variant int, message string) {
	d.errors = append(d.errors, d.problem(variant, message))
}

func (d *draft) warn(variant int, message string) {
	d.warnings = append(d.warnings, d.problem(variant, message))
}

// problem names the product, as there is no row to look it up by.
func (d *draft) problem(variant int, message string) record.Problem {
	name := text.Cut(d.Title, 80)
	if variant != product.OfProduct && len(d.Options) > 0 {
		name += " (" + text.Cut(d.Variants[variant].Name(), 80) + ")"
	}
	return record.Problem{Row: d.number, Message: fmt.Sprintf("%s: %s", name, message)}
}
