package feed

import (
	"cmp"
	"slices"
	"strings"

	"stratos/internal/catalog/product"
	"stratos/internal/support/text"
)

// mostOptions bounds the options that are folded into the three a product may have.
const mostOptions = 20

// axis is one option as the file gives it.
type axis struct {
	name     string // empty if no row names it
	position int    // among the file's option columns
}

// readOptions lines up the offers' values by option name, since rows may put
// the same option in different columns.
func (d *draft) readOptions() []axis {
	var inherited []string
	for _, r := range d.rows {
		for i, o := range r.options {
			if i == len(inherited) {
				inherited = append(inherited, "")
			}
			inherited[i] = cmp.Or(inherited[i], o.name)
		}
	}
	var axes []axis
	for n := range d.offers {
		o := &d.offers[n]
		for i, given := range o.row.options {
			if given.value == "" {
				continue
			}
			a := axis{name: cmp.Or(given.name, inherited[i]), position: i}
			k := slices.IndexFunc(axes, func(b axis) bool { return strings.EqualFold(a.name, b.name) && (a.name != "" || i == b.position) })
			if k < 0 {
				k, axes = len(axes), append(axes, a)
			}
			if k >= mostOptions || k < len(o.values) && o.values[k] != "" {
				d.failIn(o.row, given.column, "The option %s is one too many, or repeats another's name. Use at most %d options, each with its own name.", quote(a.name), product.MaxOptions)
				return nil
			}
			o.values = padded(o.values, k+1)
			o.values[k] = text.Line(given.value)
		}
	}
	for n := range d.offers {
		o := &d.offers[n]
		o.values = padded(o.values, len(axes))
		for k := range o.values {
			o.values[k] = cmp.Or(o.values[k], d.dialect.anyValue)
		}
	}
	return d.foldOptions(axes)
}

func padded(values []string, n int) []string {
	return append(values, make([]string, max(0, n-len(values)))...)
}

// foldOptions joins the third option with those after it.
func (d *draft) foldOptions(axes []axis) []axis {
	const last = product.MaxOptions - 1
	if len(axes) <= product.MaxOptions {
		return axes
	}
	for _, a := range axes[last+1:] {
		axes[last].name += " / " + a.name
	}
	for n := range d.offers {
		values := d.offers[n].values
		values[last] = strings.Join(values[last:], " / ")
		d.offers[n].values = values[:product.MaxOptions]
	}
	d.warn(d.offers[0].row, noSlot, "A product has at most %d options, so the last ones were joined into %s.", product.MaxOptions, quote(axes[last].name))
	return axes[:product.MaxOptions]
}

// mergeOptions settles the product's options, and puts the values of both the
// offers and the stored variants in their order. A value that one lacks is empty.
func (d *draft) mergeOptions() {
	axes, stored := d.readOptions(), d.after.Options
	if len(axes) == 0 {
		return
	}
	from := pairOptions(axes, stored)
	names := make([]string, len(axes))
	for k, a := range axes {
		if names[k] = a.name; a.name == "" && from[k] >= 0 {
			names[k] = stored[from[k]]
		} else if a.name == "" {
			r := d.offers[0].row
			d.failIn(r, d.optionColumn(r), "The option with the value %s has no name. Give it one, such as Size, in a column option%d_name.", quote(d.offers[0].values[k]), a.position+1)
		}
	}
	// An option goes only when the file has columns for it, and leaves them empty.
	dropped := len(axes) < len(stored) && !d.dialect.exported && len(d.options) >= len(stored)
	if len(axes) > len(stored) || dropped {
		for i := range d.after.Variants {
			v := &d.after.Variants[i]
			values := make([]string, len(axes))
			for k, old := range from {
				if old >= 0 {
					values[k] = v.Options[old]
				}
			}
			v.Options = values
		}
		d.after.Options = names
		return
	}
	for k, old := range from {
		stored[old] = names[k]
	}
	for n := range d.offers {
		values := make([]string, len(stored))
		for k, old := range from {
			values[old] = d.offers[n].values[k]
		}
		d.offers[n].values = values
	}
}

// pairOptions gives each axis a stored option, or -1: that of the same name,
// else that in the same place, else any that is left, which is then renamed.
func pairOptions(axes []axis, stored []string) []int {
	from := slices.Repeat([]int{-1}, len(axes))
	for _, fits := range []func(a axis, old int) bool{
		func(a axis, old int) bool { return strings.EqualFold(a.name, stored[old]) },
		func(a axis, old int) bool { return a.position == old },
		func(axis, int) bool { return true },
	} {
		for k, a := range axes {
			for old := range stored {
				if from[k] < 0 && !slices.Contains(from, old) && fits(a, old) {
					from[k] = old
				}
			}
		}
	}
	return from
}

// optionColumn is the header to blame for a fault in a row's options.
func (d *draft) optionColumn(r *record) string {
	for _, o := range r.options {
		if o.column != "" {
			return o.column
		}
	}
	return cmp.Or(d.headers[optionValues], d.headers[variations], d.headers[variantName], d.headers[handle], d.headers[title])
}
