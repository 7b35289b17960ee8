package form

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"stratos/internal/catalog/product"
	"stratos/internal/support/fault"
	"stratos/internal/support/text"
)

// Button is a button that changes the form without saving it. Its value is a
// verb, then the index of what it is about: "remove-variant 2".
type Button string

// The verbs. Refresh only adds the link and option values that were typed.
const (
	Refresh       Button = "refresh"
	RemoveImage   Button = "remove-image"
	PromoteImage  Button = "promote-image"
	RemoveOption  Button = "remove-option"
	AddVariant    Button = "add-variant"
	RemoveVariant Button = "remove-variant"
)

// At is the value of the button for the item at index i.
func (b Button) At(i int) string { return string(b) + " " + strconv.Itoa(i) }

// Edit does what the pressed button says, if any, and then adds the link
// and the option values that were typed.
func (f *Form) Edit(pressed string, problems fault.Fields) {
	verb, number, _ := strings.Cut(pressed, " ")
	i, _ := strconv.Atoi(number)
	inRange := func(n int) bool { return i >= 0 && i < n }
	button := Button(verb)
	switch {
	case button == RemoveImage && inRange(len(f.Images)):
		f.Images = slices.Delete(f.Images, i, i+1)
	case button == PromoteImage && inRange(len(f.Images)):
		f.Images = slices.Concat(f.Images[i:i+1], f.Images[:i], f.Images[i+1:])
	case button == RemoveOption && inRange(len(f.Options)):
		f.removeOption(i)
	case button == AddVariant && len(f.Options) > 0:
		last := f.Variants[len(f.Variants)-1]
		f.Variants = append(f.Variants, last.sibling(make([]string, len(f.Options))))
	case button == RemoveVariant && inRange(len(f.Variants)) && len(f.Variants) > 1:
		f.Variants = slices.Delete(f.Variants, i, i+1)
	}
	f.addImage(problems)
	if !f.checkCopiedText(problems) {
		return
	}
	for i := range f.Options {
		values, ok := splitValues("options", f.Options[i].Add, problems)
		if ok && f.addValues(i, values, problems) {
			f.Options[i].Add = ""
		}
	}
	f.addOption(problems)
}

func (f *Form) addImage(problems fault.Fields) {
	link := text.Line(f.NewImage)
	switch {
	case link == "":
	case !strings.HasPrefix(link, "https://") || !product.ValidImage(link):
		problems.Add("new_image", "Enter a link that starts with https://.")
	default:
		f.Images = append(f.Images, link)
		f.NewImage = ""
	}
}

// addOption gives the existing variants the new option's first value.
func (f *Form) addOption(problems fault.Fields) {
	name := text.Line(f.NewOption.Name)
	values, ok := splitValues("new_option_values", f.NewOption.Add, problems)
	switch {
	case !ok:
	case name == "" && len(values) == 0:
	case name == "":
		problems.Add("new_option", "Name the option, such as Size.")
	case len(values) == 0:
		problems.Add("new_option_values", "Enter the option's values, with commas between them.")
	case len(f.Options) == product.MaxOptions || len(values)*len(f.Variants) > product.MaxVariants:
		problems.Add("new_option_values", tooMany(len(values)*len(f.Variants)))
	default:
		f.Options = append(f.Options, Option{Name: name})
		f.NewOption = Option{}
		for i := range f.Variants {
			f.Variants[i].Options = append(f.Variants[i].Options, values[0])
		}
		f.addValues(len(f.Options)-1, values[1:], problems)
	}
}

// addValues adds a variant for each value with each combination of the other
// options that is in use, after the last variant that has that combination.
func (f *Form) addValues(option int, values []string, problems fault.Fields) (done bool) {
	if len(values) == 0 {
		return true
	}
	last := make(map[string]int)
	exists := make(map[string]bool)
	for i, v := range f.Variants {
		last[combination(withValue(v.Options, option, ""))] = i
		exists[combination(v.Options)] = true
	}
	// Each combination of the other options ends up with all of the values, at the least.
	values = distinctValues(values)
	if len(values)*len(last) > product.MaxVariants {
		problems.Add("options", tooMany(len(f.Variants)+len(values)*len(last)))
		return false
	}
	var variants []Variant
	for i, v := range f.Variants {
		variants = append(variants, v)
		if last[combination(withValue(v.Options, option, ""))] != i {
			continue
		}
		for _, value := range values {
			if options := withValue(v.Options, option, value); !exists[combination(options)] {
				exists[combination(options)] = true
				variants = append(variants, v.sibling(options))
			}
		}
		if len(variants) > product.MaxVariants {
			problems.Add("options", tooMany(len(f.Variants)+len(values)*len(last)))
			return false
		}
	}
	f.Variants = variants
	return true
}

// removeOption keeps the first of the variants that only this option told apart.
func (f *Form) removeOption(option int) {
	f.Options = slices.Delete(f.Options, option, option+1)
	var variants []Variant
	seen := make(map[string]bool)
	for _, v := range f.Variants {
		v.Options = slices.Delete(v.Options, option, option+1)
		if !seen[combination(v.Options)] {
			seen[combination(v.Options)] = true
			variants = append(variants, v)
		}
	}
	f.Variants = variants
}

// sibling is a new variant at v's price and weight. It has no stock yet.
func (v Variant) sibling(options []string) Variant {
	next := Variant{Options: options, Price: v.Price, CompareAt: v.CompareAt, Weight: v.Weight}
	if strings.TrimSpace(v.Stock) != "" {
		next.Stock = "0"
	}
	return next
}

// withValue is a copy of values that has value at index i.
func withValue(values []string, i int, value string) []string {
	values = slices.Clone(values)
	values[i] = value
	return values
}

func combination(values []string) string { return product.Variant{Options: values}.Combination() }

func tooMany(variants int) string {
	return fmt.Sprintf("This would make %s variants. A product can have up to %d options and %s variants.",
		text.Number(variants), product.MaxOptions, text.Number(product.MaxVariants))
}
