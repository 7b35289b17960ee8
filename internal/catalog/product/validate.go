package product

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/google/uuid"

	"stratos/internal/support/text"
)

// Limits on one product. Lengths count characters.
const (
	MaxLine        = 255 // title, handle, brand, category, a tag, an option, a SKU, a barcode
	MaxDescription = 100_000
	MaxTags        = 250
	MaxImages      = 250
	MaxImageURL    = 2048
	MaxOptions     = 3
	MaxVariants    = 2048
	MaxQuantity    = 1_000_000_000 // stock either side of zero, and grams
)

// PicturePath starts the address of an uploaded picture; its id follows.
const PicturePath = "/pictures/"

// Uploaded tells an uploaded picture from a linked one.
func Uploaded(address string) bool { return strings.HasPrefix(address, PicturePath) }

// FieldError is one reason why a product cannot be stored.
type FieldError struct {
	Field   string // as Public names it
	Variant int    // index into Variants, or OfProduct
	Message string // a sentence that says what to change
}

// OfProduct marks an error that belongs to the product itself, not to a variant.
const OfProduct = -1

// Path names the field within a request: "variants[0].price".
func (f FieldError) Path() string {
	if f.Variant == OfProduct {
		return f.Field
	}
	return fmt.Sprintf("variants[%d].%s", f.Variant, f.Field)
}

// Normalize puts p's text into its stored form. Doing it twice changes nothing.
func (p *Product) Normalize() {
	p.Handle = text.LooseSlug(p.Handle)
	p.Title = text.Line(p.Title)
	p.Brand = text.Line(p.Brand)
	p.Category = text.Line(p.Category)
	p.Description = text.Block(p.Description)
	p.Tags = distinct(p.Tags, text.Line)
	p.Images = distinct(p.Images, func(s string) string { return strings.ReplaceAll(text.Line(s), " ", "%20") })
	p.Options = lines(p.Options)
	for i := range p.Variants {
		v := &p.Variants[i]
		v.SKU = text.Line(v.SKU)
		v.Barcode = text.Line(v.Barcode)
		v.Options = lines(v.Options)
	}
}

func lines(items []string) []string {
	var out []string
	for _, item := range items {
		out = append(out, text.Line(item))
	}
	return out
}

func distinct(items []string, clean func(string) string) []string {
	var out []string
	seen := make(map[string]bool)
	for _, item := range items {
		item = clean(item)
		if item != "" && !seen[item] {
			seen[item] = true
			out = append(out, item)
		}
	}
	return out
}

// HandleFor is the nth choice of handle for a title: "mug", "mug-2", "mug-3".
func HandleFor(title string, n int) string {
	const roomForNumber = 10
	handle := strings.TrimRight(text.Cut(text.Slug(title), MaxLine-roomForNumber), "-")
	if handle == "" {
		handle = "product"
	}
	if n > 1 {
		handle += "-" + strconv.Itoa(n)
	}
	return handle
}

// ValidImage accepts a web address, or the path of an uploaded picture.
func ValidImage(address string) bool {
	if id, uploaded := strings.CutPrefix(address, PicturePath); uploaded {
		return uuid.Validate(id) == nil
	}
	_, ok := text.ParseWebAddress(address)
	return ok && len(address) <= MaxImageURL
}

// Validate checks a normalized product. An empty handle is no error: whoever stores
// the product picks a free one.
func (p Product) Validate() []FieldError {
	c := checker{variant: OfProduct}
	c.addIf(p.Title == "", "title", "Enter a title.")
	c.maxLength("title", MaxLine, p.Title)
	c.maxLength("handle", MaxLine, p.Handle)
	c.maxLength("description", MaxDescription, p.Description)
	c.maxLength("brand", MaxLine, p.Brand)
	c.maxLength("category", MaxLine, p.Category)
	c.maxLength("tags", MaxLine, p.Tags...)
	c.maxLength("options", MaxLine, p.Options...)
	c.addIf(!slices.Contains(Statuses, p.Status), "status", "Choose active, draft or archived.")
	c.maxCount("tags", len(p.Tags), MaxTags)
	c.maxCount("images", len(p.Images), MaxImages)
	c.maxCount("options", len(p.Options), MaxOptions)
	c.maxCount("variants", len(p.Variants), MaxVariants)
	if i := slices.IndexFunc(p.Images, func(s string) bool { return !ValidImage(s) }); i >= 0 {
		address := text.Cut(p.Images[i], 80)
		c.add("images", fmt.Sprintf("%q is not a picture's web address. Use one that starts with https://.", address))
	}
	if slices.Contains(p.Options, "") {
		c.add("options", "Give every option a name, such as Size.")
	} else if len(p.Options) > 1 {
		repeated := len(distinct(p.Options, strings.ToLower)) < len(p.Options)
		c.addIf(repeated, "options", "Give each option a different name.")
	}
	c.addIf(len(p.Variants) == 0, "variants", "Add at least one variant.")

	seen := make(map[string]bool)
	for i, v := range p.Variants {
		c.variant = i
		combination := v.Combination()
		c.checkVariant(p, v, seen[combination])
		seen[combination] = true
	}
	return c.fieldErrors
}

type checker struct {
	variant     int
	fieldErrors []FieldError
}

func (c *checker) checkVariant(p Product, v Variant, repeated bool) {
	c.maxLength("sku", MaxLine, v.SKU)
	c.maxLength("barcode", MaxLine, v.Barcode)
	c.maxLength("options", MaxLine, v.Options...)
	c.addIf(v.Price == nil && p.Status == Active, "price", "Enter a price, or make the product a draft.")
	if v.Stock != nil && (*v.Stock > MaxQuantity || *v.Stock < -MaxQuantity) {
		c.add("stock", "Enter a stock of at most 1,000,000,000.")
	}
	if v.WeightGrams != nil && (*v.WeightGrams < 0 || *v.WeightGrams > MaxQuantity) {
		c.add("weight_grams", "Enter a weight from 0 to 1,000,000,000 grams.")
	}
	switch {
	case len(p.Options) == 0 && len(v.Options) > 0:
		c.add("options", "Name the product's options before giving a variant values for them.")
	case len(v.Options) != len(p.Options) || slices.Contains(v.Options, ""):
		c.add("options", "Give this variant one value for each option.")
	case repeated && len(p.Options) == 0:
		c.add("options", "Add an option, such as Size, to tell this variant from the first.")
	case repeated:
		c.add("options", fmt.Sprintf("Another variant is already %q. Change or remove one of them.", v.Name()))
	}
}

func (c *checker) add(field, message string) {
	c.fieldErrors = append(c.fieldErrors, FieldError{Field: field, Variant: c.variant, Message: message})
}

func (c *checker) addIf(bad bool, field, message string) {
	if bad {
		c.add(field, message)
	}
}

func (c *checker) maxLength(field string, limit int, values ...string) {
	for _, value := range values {
		if len(value) > limit && text.Len(value) > limit {
			length := text.Number(text.Len(value))
			c.add(field, fmt.Sprintf("Shorten this to %s characters; it has %s.", text.Number(limit), length))
			return
		}
	}
}

func (c *checker) maxCount(field string, n, limit int) {
	if n > limit {
		c.add(field, fmt.Sprintf("Use at most %s %s; this has %s.", text.Number(limit), field, text.Number(n)))
	}
}
