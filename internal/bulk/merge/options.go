package merge

import (
	"cmp"
	"slices"
	"strings"

	"stratos/internal/bulk/record"
	"stratos/internal/bulk/value"
	"stratos/internal/catalog/product"
	"stratos/internal/support/text"
)

// maxFileOptions bounds the options that are joined into the three that a product may have.
const maxFileOptions = 20

// fileOption is one of the product's options as the file gives it.
type fileOption struct {
	name     string // empty if no row names it
	position int    // among the file's option columns
}

// sameAs compares by name, or by position if there is no name.
func (o fileOption) sameAs(other fileOption) bool {
	return strings.EqualFold(o.name, other.name) && (o.name != "" || o.position == other.position)
}

// mergeOptions decides the product's options, and puts the values of both the
// rows and the stored variants in their order. A value that one lacks is empty.
func (b *builder) mergeOptions() {
	options := b.readOptions()
	if len(options) == 0 {
		return
	}
	stored := b.after.Options
	storedAt := pairOptions(options, stored)
	names := b.optionNames(options, storedAt)

	// An option is removed only when the file has columns for it, and leaves them empty.
	removed := len(options) < len(stored) && !b.source.Exported && b.source.OptionColumns >= len(stored)
	if len(options) > len(stored) || removed {
		b.useFileOrder(names, storedAt)
	} else {
		b.useStoredOrder(names, storedAt)
	}
}

// readOptions lines up the rows' values by option name, since rows may put the
// same option in different columns.
func (b *builder) readOptions() []fileOption {
	var columnNames []string // the first name that any record gives each column
	for _, r := range b.records {
		columnNames = padded(columnNames, len(r.Options))
		for i, o := range r.Options {
			columnNames[i] = cmp.Or(columnNames[i], o.Name)
		}
	}
	var options []fileOption
	for n := range b.variantRows {
		row := &b.variantRows[n]
		for i, given := range row.record.Options {
			if !given.Filled() {
				continue
			}
			option := fileOption{name: cmp.Or(given.Name, columnNames[i]), position: i}
			k := slices.IndexFunc(options, option.sameAs)
			if k < 0 {
				k = len(options)
				options = append(options, option)
			}
			row.values = padded(row.values, k+1)
			if k >= maxFileOptions || row.values[k] != "" {
				b.parser.FailColumn(row.record, given.Column,
					"The option %s is one too many, or repeats another's name. "+
						"Use at most %d options, each with its own name.", value.Quote(option.name), product.MaxOptions)
				return nil
			}
			row.values[k] = text.Line(given.Value)
		}
	}
	for n := range b.variantRows {
		row := &b.variantRows[n]
		row.values = padded(row.values, len(options))
		for k := range row.values {
			row.values[k] = cmp.Or(row.values[k], b.dialect.MissingOptionValue)
		}
	}
	return b.joinExtraOptions(options)
}

// padded adds empty strings until there are at least n.
func padded(values []string, n int) []string {
	return append(values, make([]string, max(0, n-len(values)))...)
}

// joinExtraOptions joins the last option that a product may have with those after it.
func (b *builder) joinExtraOptions(options []fileOption) []fileOption {
	const last = product.MaxOptions - 1
	if len(options) <= product.MaxOptions {
		return options
	}
	for _, extra := range options[last+1:] {
		options[last].name += " / " + extra.name
	}
	for n := range b.variantRows {
		row := &b.variantRows[n]
		row.values[last] = strings.Join(row.values[last:], " / ")
		row.values = row.values[:product.MaxOptions]
	}
	b.parser.Warn(b.variantRows[0].record, record.NoKey,
		"A product has at most %d options, so the last ones were joined into %s.",
		product.MaxOptions, value.Quote(options[last].name))
	return options[:product.MaxOptions]
}

// pairOptions gives each of the file's options the index of a stored one, or -1:
// that of the same name, else that in the same position, else any that is left.
func pairOptions(options []fileOption, stored []string) []int {
	sameName := func(o fileOption, old int) bool { return strings.EqualFold(o.name, stored[old]) }
	samePosition := func(o fileOption, old int) bool { return o.position == old }
	anyOther := func(fileOption, int) bool { return true }

	storedAt := slices.Repeat([]int{-1}, len(options))
	for _, fits := range []func(fileOption, int) bool{sameName, samePosition, anyOther} {
		for k, option := range options {
			for old := range stored {
				if storedAt[k] < 0 && !slices.Contains(storedAt, old) && fits(option, old) {
					storedAt[k] = old
				}
			}
		}
	}
	return storedAt
}

// optionNames takes each name from the file, or else from the stored option.
func (b *builder) optionNames(options []fileOption, storedAt []int) []string {
	names := make([]string, len(options))
	for k, option := range options {
		switch {
		case option.name != "":
			names[k] = option.name
		case storedAt[k] >= 0:
			names[k] = b.after.Options[storedAt[k]]
		default:
			first := b.variantRows[0]
			b.parser.FailColumn(first.record, b.optionColumn(first.record),
				"The option with the value %s has no name. Give it one, such as Size, in a column option%d_name.",
				value.Quote(first.values[k]), option.position+1)
		}
	}
	return names
}

// useFileOrder gives the product the file's options, and reorders the stored variants' values.
func (b *builder) useFileOrder(names []string, storedAt []int) {
	for i := range b.after.Variants {
		v := &b.after.Variants[i]
		values := make([]string, len(names))
		for k, old := range storedAt {
			if old >= 0 {
				values[k] = v.Options[old]
			}
		}
		v.Options = values
	}
	b.after.Options = names
}

// useStoredOrder keeps the stored options under the file's names, and reorders the rows' values.
func (b *builder) useStoredOrder(names []string, storedAt []int) {
	for k, old := range storedAt {
		b.after.Options[old] = names[k]
	}
	for n := range b.variantRows {
		row := &b.variantRows[n]
		values := make([]string, len(b.after.Options))
		for k, old := range storedAt {
			values[old] = row.values[k]
		}
		row.values = values
	}
}

// optionColumn is the header to name in a problem with a record's options.
func (b *builder) optionColumn(r *record.Record) string {
	for _, o := range r.Options {
		if o.Column != "" {
			return o.Column
		}
	}
	return cmp.Or(
		b.source.Header(record.OptionValues),
		b.source.Header(record.Variations),
		b.source.Header(record.VariantName),
		b.source.Header(record.Handle),
		b.source.Header(record.Title),
	)
}
