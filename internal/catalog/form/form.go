// Package form is a product as someone is typing it. Every value stays
// text until it is saved, so a form that is refused can be shown as it was.
package form

import (
	"encoding/base64"
	"encoding/json"
	"net/url"
	"slices"
	"strconv"
	"strings"

	"github.com/google/uuid"

	"stratos/internal/catalog"
	"stratos/internal/catalog/product"
	"stratos/internal/support/fault"
	"stratos/internal/support/money"
	"stratos/internal/support/text"
)

// Form is the product page's fields.
type Form struct {
	// Base is the product as it was when the form was opened, and has no id
	// for a new one. It travels with the form, so that a change made by
	// someone else meanwhile can be told from one made here.
	Base product.Product

	Title, Description, Status    string
	Brand, Category, Tags, Handle string
	Images                        []string
	NewImage                      string // a link that has not been added to Images yet
	Options                       []Option
	NewOption                     Option
	Variants                      []Variant
}

// Option is an option's name, and typed values that are not variants yet.
type Option struct{ Name, Add string }

// Variant is one row of the variants.
type Variant struct {
	ID                                            string
	Options                                       []string
	Price, CompareAt, Stock, SKU, Barcode, Weight string
}

// Blank is the form for a new product.
func Blank() Form { return Form{Status: string(product.Active), Variants: []Variant{{}}} }

// Of fills a form with p, as an edit of base.
func Of(p, base product.Product, c money.Currency) Form {
	f := Form{
		Base:        base,
		Title:       p.Title,
		Description: p.Description,
		Status:      string(p.Status),
		Brand:       p.Brand,
		Category:    p.Category,
		Tags:        text.JoinList(p.Tags),
		Handle:      p.Handle,
		Images:      p.Images,
	}
	for _, name := range p.Options {
		f.Options = append(f.Options, Option{Name: name})
	}
	count := func(n int32) string { return strconv.Itoa(int(n)) }
	for _, v := range p.Variants {
		values := make([]string, len(p.Options))
		copy(values, v.Options)
		f.Variants = append(f.Variants, Variant{
			ID:        v.ID.String(),
			Options:   values,
			SKU:       v.SKU,
			Barcode:   v.Barcode,
			Price:     show(v.Price, c.Decimal),
			CompareAt: show(v.CompareAt, c.Decimal),
			Stock:     show(v.Stock, count),
			Weight:    show(v.WeightGrams, count),
		})
	}
	return f
}

func show[T money.Amount | int32](value *T, format func(T) string) string {
	if value == nil {
		return ""
	}
	return format(*value)
}

// EncodedBase is Base as the value of a hidden field.
func (f Form) EncodedBase() string {
	encoded, _ := json.Marshal(f.Base) // strings, numbers and ids always encode
	return base64.StdEncoding.EncodeToString(encoded)
}

// Parse reads a posted form. The fields of the variants repeat, once for each row. Of more
// pictures or variants than a product can have it keeps one too many, which is then refused.
func Parse(values url.Values) Form {
	f := Form{
		Base:        decodeBase(values.Get("base")),
		Title:       values.Get("title"),
		Description: values.Get("description"),
		Status:      values.Get("status"),
		Brand:       values.Get("brand"),
		Category:    values.Get("category"),
		Tags:        values.Get("tags"),
		Handle:      values.Get("handle"),
		Images:      values["image"][:min(len(values["image"]), product.MaxImages+1)],
		NewImage:    values.Get("new_image"),
		NewOption:   Option{values.Get("new_option"), values.Get("new_option_values")},
	}
	nth := func(name string, i int) string {
		if i < len(values[name]) {
			return values[name][i]
		}
		return ""
	}
	for i := range min(len(values["option"]), product.MaxOptions) {
		f.Options = append(f.Options, Option{nth("option", i), nth("option_values", i)})
	}
	for i := range min(max(1, len(values["price"])), product.MaxVariants+1) {
		v := Variant{
			ID:        nth("variant", i),
			Price:     nth("price", i),
			CompareAt: nth("compare_at_price", i),
			Stock:     nth("stock", i),
			SKU:       nth("sku", i),
			Barcode:   nth("barcode", i),
			Weight:    nth("weight_grams", i),
		}
		for n := range f.Options {
			v.Options = append(v.Options, nth("value"+strconv.Itoa(n), i))
		}
		f.Variants = append(f.Variants, v)
	}
	return f
}

// Product reads the form, and adds all that is wrong with it to problems.
func (f Form) Product(c money.Currency, problems fault.Fields) product.Product {
	p := product.Product{
		Title:       f.Title,
		Description: f.Description,
		Status:      product.Status(f.Status),
		Brand:       f.Brand,
		Category:    f.Category,
		Tags:        splitTags(f.Tags, problems),
		Handle:      f.Handle,
		Images:      f.Images,
	}
	for _, o := range f.Options {
		p.Options = append(p.Options, o.Name)
	}
	for i, v := range f.Variants {
		reporter := func(field string) func(error) {
			return func(err error) {
				problems.Add(product.FieldError{Field: field, Variant: i}.Path(), text.Sentence(err.Error()))
			}
		}
		id, _ := uuid.Parse(v.ID) // a new variant has none
		p.Variants = append(p.Variants, product.Variant{
			ID:          id,
			SKU:         v.SKU,
			Barcode:     v.Barcode,
			Options:     slices.Clone(v.Options),
			Price:       read(v.Price, c.Parse, reporter("price")),
			CompareAt:   read(v.CompareAt, c.Parse, reporter("compare_at_price")),
			Stock:       read(v.Stock, wholeNumber, reporter("stock")),
			WeightGrams: read(v.Weight, wholeNumber, reporter("weight_grams")),
		})
	}
	p.Normalize()
	catalog.AddFieldErrors(problems, p)
	return p
}

func read[T money.Amount | int32](typed string, parse func(string) (T, error), report func(error)) *T {
	typed = strings.TrimSpace(typed)
	if typed == "" {
		return nil
	}
	value, err := parse(typed)
	if err != nil {
		report(err)
		return nil
	}
	return &value
}

func wholeNumber(s string) (int32, error) {
	n, err := strconv.ParseInt(s, 10, 32)
	if err != nil {
		return 0, fault.New(fault.Invalid, "Write a whole number of up to nine digits, such as 12.")
	}
	return int32(n), nil
}
