package feed

import (
	"cmp"
	"slices"
	"strings"

	"stratos/internal/catalog/product"
	"stratos/internal/support/text"
)

var statuses = spellings(map[product.Status]string{
	product.Active:   "active|published|publish|live|public|online|aktiv|actif|activo|attivo|ativo|активен",
	product.Draft:    "draft|unpublished|unlisted|pending|proposed|private|offline|entwurf|inaktiv|brouillon|inactif|borrador|inactivo|bozza|rascunho|черновик",
	product.Archived: "archived|archive|rejected|trash|discontinued|archiviert|archivé|archivado|archiviato|arquivado|в архиве",
})

// mergeProduct sets the product's own fields.
func (d *draft) mergeProduct() {
	p := &d.after
	d.joinPieces()
	for _, r := range d.rows {
		// A row that stands alone on its platform, but is one variant here, does not speak for the product.
		if id := r.cells[sourceID]; id != "" && id == r.cells[variantID] && len(p.Options) > 0 && id != p.SourceID {
			r.drop(productSlots | 1<<sourceID)
		}
	}
	// Later rows leave the product's fields empty, and may come without the first.
	later := d.has.has(title) && !slices.ContainsFunc(d.rows, func(r *record) bool {
		return r.cells[title] != "" || !r.hasOptions() && !r.fills(1<<image|1<<images)
	})
	set := func(field *string, first, second slot) {
		if value, given := d.own(first); value != "" {
			*field = value
		} else if other, _ := d.own(second); other != "" && (given || *field == "") || given && !later {
			*field = other
		}
	}
	value := func(s slot) string { v, _ := d.own(s); return v }

	p.Handle, p.Title, d.slug = cmp.Or(value(handle), p.Handle), cmp.Or(value(title), p.Title), text.Slug(value(slug))
	if i := slices.IndexFunc(d.rows, func(r *record) bool { return r.cells[sourceID] != "" }); i >= 0 && p.SourceID == "" {
		p.SourceID = d.rows[max(i, slices.IndexFunc(d.rows, func(r *record) bool { return r.heading }))].cells[sourceID]
	}
	set(&p.Description, description, summary)
	set(&p.Brand, brand, noSlot)
	set(&p.Category, category, taxonomy)
	if list, given := d.own(tags); list != "" || given && !later {
		p.Tags = text.SplitList(strings.ReplaceAll(list, "\n", ","))
	}
	d.mergeImages(later)
	d.mergeStatus()
}

// own gives the first value that any row has for one of the product's fields,
// and whether the file has the column.
func (d *draft) own(s slot) (value string, given bool) {
	warned := false
	for _, r := range d.rows {
		given = given || r.has.has(s)
		switch cell := r.cells[s]; {
		case cell == "" || cell == value:
		case value == "":
			value, d.origins[s] = cell, r
		case !warned && !strings.EqualFold(cell, value):
			d.warn(r, s, "%s differs from %s in row %d of the same product, which was used. Make them the same, or empty this cell.", quote(cell), quote(value), d.origins[s].number)
			warned = true
		}
	}
	return value, given
}

// pieceMark ends and starts the pieces of a value too long for a workbook's cell.
const pieceMark = "[…]"

func (d *draft) joinPieces() {
	for _, s := range []slot{description, tags, images} {
		const mostPieces = 64
		var open *record
		pieces := 0
		for _, r := range d.rows {
			if piece, goesOn := strings.CutPrefix(r.cells[s], pieceMark); goesOn && open != nil && pieces < mostPieces && strings.HasSuffix(open.cells[s], pieceMark) {
				open.cells[s], r.cells[s] = strings.TrimSuffix(open.cells[s], pieceMark)+piece, ""
				pieces++
			} else if r.cells[s] != "" {
				open = r
			}
		}
	}
}

func (d *draft) mergeStatus() {
	word, _ := d.own(status)
	d.own(published)
	d.own(archived)
	if word == "" {
		if shown := d.answer(d.origins[published], published); shown != nil && *shown {
			d.after.Status = product.Active
		} else if shown != nil && d.after.Status != product.Archived {
			d.after.Status = product.Draft
		}
	} else if known, found := statuses[text.Fold(word)]; found {
		d.after.Status = known
	} else if yes, found := answers[text.Fold(word)]; found {
		d.after.Status = map[bool]product.Status{true: product.Active, false: product.Draft}[yes]
	} else {
		d.fail(d.origins[status], status, "%s is not a status. Write active, draft or archived.", quote(word))
	}
	if gone := d.answer(d.origins[archived], archived); gone != nil && *gone {
		d.after.Status = product.Archived
	}
}
