package feed

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/google/uuid"

	"stratos/internal/catalog/product"
)

// draft is one product while its rows are merged into it.
type draft struct {
	*job
	rows    []*record
	numbers []int
	flags   flags
	id      uuid.UUID
	before  *product.Product // nil for a new product

	after   product.Product
	slug    string
	offers  []offer
	origins [slots]*record // the row that each of the product's own values came from
	skipped bool

	faults, remarks []Problem
}

func (d *draft) fail(r *record, s slot, format string, args ...any) {
	d.failIn(r, d.headers[s], format, args...)
}

func (d *draft) failIn(r *record, column, format string, args ...any) {
	d.faults = append(d.faults, Problem{Row: r.number, Column: column, Message: fmt.Sprintf(format, args...)})
}

func (d *draft) warn(r *record, s slot, format string, args ...any) {
	d.warnIn(r, d.headers[s], format, args...)
}

func (d *draft) warnIn(r *record, column, format string, args ...any) {
	d.remarks = append(d.remarks, Problem{Row: r.number, Column: column, Message: fmt.Sprintf(format, args...)})
}

func (d *draft) sound() bool { return len(d.faults) == 0 && !d.skipped }

func (d *draft) merge() {
	for _, r := range d.rows {
		if about, message := r.skipped(); message != "" {
			d.warn(r, about, "%s", message)
			d.skipped = true
			return
		}
	}
	tooMany := len(d.faults) > 0
	for _, r := range d.rows {
		d.faults = append(d.faults, r.errors...)
	}
	// The cells of a damaged row are not judged: they may have slid sideways.
	if tooMany || slices.ContainsFunc(d.faults, func(p Problem) bool { return p.Column == "" }) {
		return
	}
	damaged := len(d.faults)
	if d.shape(); len(d.faults) > damaged || !d.identified() {
		return
	}
	if d.after = (product.Product{Status: product.Active}); d.before != nil {
		d.after = d.before.Clone()
	}
	d.mergeProduct()
	d.mergeVariants()
	if len(d.faults) == 0 {
		d.after.Normalize()
		d.holdBackPriceless()
		d.checkFlaws()
	}
	if d.flags&inOrder != 0 && d.before != nil && !d.after.Equal(*d.before) {
		d.warn(d.rows[0], title, "Several products are called %s, so their rows were matched from the oldest on, and this one to %s. Add a handle column to be sure.",
			quote(d.before.Title), quote(d.before.Handle))
	}
}

// shape lets the dialect at each family in turn.
func (d *draft) shape() {
	if d.dialect.shape == nil {
		return
	}
	slices.SortStableFunc(d.rows, func(a, b *record) int { return cmp.Compare(a.family, b.family) })
	var shaped []*record
	for rows := d.rows; len(rows) > 0; {
		n := 1
		for n < len(rows) && rows[n].family == rows[0].family {
			n++
		}
		shaped, rows = append(shaped, d.dialect.shape(d, rows[:n:n])...), rows[n:]
	}
	d.rows = shaped
}

// identified reports whether the rows lead to one stored product or can make a new one.
func (d *draft) identified() bool {
	r := d.rows[0]
	switch {
	case d.flags&ambiguous != 0 && r.cells[sku] != "":
		d.fail(r, sku, "Several products in your shop have the SKU %s. Add a handle column to say which one this is.", quote(r.cells[sku]))
	case d.flags&ambiguous != 0:
		d.fail(r, title, "Several products in your shop are called %s. Add a handle or sku column to say which one this is.", quote(r.cells[title]))
	case d.before != nil || slices.ContainsFunc(d.rows, func(r *record) bool { return r.cells[title] != "" }):
		return true
	case len(d.faults) > 0: // the damaged cell may be the one that was to identify it
	case r.cells[handle] != "":
		d.fail(r, d.either(title, handle), "No product has the handle %s, and a new one needs a title. Correct the handle, or add a title.", quote(r.cells[handle]))
	case r.cells[sku] != "" && r.cells[description] != "" && !d.has.has(title):
		d.fail(r, sku, "No product has the SKU %s, and a new one needs a title. If the column %s holds the titles, rename it or match it to Title.", quote(r.cells[sku]), quote(d.headers[description]))
	case r.cells[sku] != "":
		d.fail(r, sku, "No product has the SKU %s, and a new one needs a title. Correct the SKU, or add a title.", quote(r.cells[sku]))
	case r.fills(1<<sourceID | 1<<variantID):
		d.fail(r, d.either(sourceID, variantID), "No product was imported with the ID %s, and a new one needs a title. Correct the ID, or add a title.", quote(cmp.Or(r.cells[sourceID], r.cells[variantID])))
	default:
		d.fail(r, d.either(title, d.either(handle, sku)), "This row has no title, handle or SKU, so it belongs to no product. Fill one in, or delete the row.")
	}
	return false
}

// either is the first slot if the file has a column for it.
func (p *plan) either(first, second slot) slot {
	if p.has.has(first) {
		return first
	}
	return second
}

func (d *draft) holdBackPriceless() {
	const message = "There is no price, so the product is a draft that buyers cannot see. Add a price, and make it active."
	priceless := func(v product.Variant) bool { return v.Price == nil }
	if d.after.Status == product.Archived || !slices.ContainsFunc(d.after.Variants, priceless) {
		return
	}
	warned := len(d.remarks)
	for _, o := range d.offers {
		if priceless(d.after.Variants[o.variant]) && (o.row.has.has(price) || d.before == nil) {
			d.warn(o.row, price, message)
		}
	}
	if len(d.remarks) == warned && d.after.Status == product.Active {
		d.warn(d.rows[0], price, message)
	}
	d.after.Status = product.Draft
}

func (d *draft) checkFlaws() {
	flaws := d.after.Validate()
	if len(flaws) == 0 {
		return
	}
	rowOf := map[int]*record{}
	for _, o := range d.offers {
		rowOf[o.variant] = o.row
	}
	for _, flaw := range flaws {
		s := meanings[Field(flaw.Field)].slot
		r := cmp.Or(rowOf[flaw.Variant], d.origins[s], d.rows[0])
		switch {
		case rowOf[flaw.Variant] == nil && flaw.Variant != product.OfProduct && d.before != nil && flaw.Variant < len(d.before.Variants):
			stored := d.before.Variants[flaw.Variant]
			d.failIn(r, d.optionColumn(r), "The stored variant %s is not in the file, and does not fit the file's options. Add its row with its SKU, or delete it first.",
				quote(cmp.Or(stored.Name(), stored.SKU, d.before.Title)))
		case flaw.Field == "options":
			d.failIn(r, d.optionColumn(r), "%s", flaw.Message)
		case r.cells[s] != "" && s != images:
			d.fail(r, s, "%s does not fit. %s", quote(r.cells[s]), flaw.Message)
		default:
			d.fail(r, s, "%s", flaw.Message)
		}
	}
}

func (d *draft) outcome() Outcome {
	o := Outcome{Rows: d.numbers, Errors: tidy(d.faults), Warnings: tidy(d.remarks)}
	switch {
	case d.skipped:
		o.Effect, o.Errors = Skipped, nil
	case len(d.faults) > 0:
		o.Effect = Failed
	case d.before == nil:
		o.Effect, o.After = Created, d.after
	case d.after.Equal(*d.before):
		o.Effect, o.Before, o.After = Unchanged, d.before, *d.before
	default:
		o.Effect, o.Before, o.After = Updated, d.before, d.after
	}
	return o
}

// tidy orders problems by row, and drops the repeats that come of a row with several variants.
func tidy(problems []Problem) []Problem {
	if len(problems) < 2 {
		return problems
	}
	slices.SortStableFunc(problems, func(a, b Problem) int { return a.Row - b.Row })
	seen := map[Problem]bool{}
	return slices.DeleteFunc(problems, func(p Problem) bool {
		repeated := seen[p]
		seen[p] = true
		return repeated
	})
}
