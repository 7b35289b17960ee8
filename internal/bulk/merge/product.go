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

// mergeProduct sets the product's own fields.
func (b *builder) mergeProduct() {
	p := &b.after
	for _, key := range []record.Key{record.Description, record.Tags, record.Images} {
		b.joinLongValue(key)
	}
	for _, r := range b.records {
		// A row that is a product on its platform, but one variant here, does not describe the product.
		id := r.Get(record.SourceID)
		if id != "" && id == r.Get(record.VariantID) && len(p.Options) > 0 && id != p.SourceID {
			r.Remove(record.ProductKeys...)
			r.Remove(record.SourceID)
		}
	}
	// A product's later rows leave its fields empty. If they come without the
	// first row, their empty cells must not clear anything.
	mayClear := !b.source.Has(record.Title) || slices.ContainsFunc(b.records, mayBeFirstRow)

	b.mergeTitle()
	b.mergeHandle()
	if p.SourceID == "" {
		p.SourceID = b.sourceID()
	}
	p.Description = b.mergeText(p.Description, record.Description, record.Summary, mayClear)
	p.Brand = b.mergeText(p.Brand, record.Brand, record.NoKey, mayClear)
	p.Category = b.mergeText(p.Category, record.Category, record.Taxonomy, mayClear)
	if tags := b.productValue(record.Tags); tags != "" || mayClear && b.anyHas(record.Tags) {
		p.Tags = text.SplitList(strings.ReplaceAll(tags, "\n", ","))
	}
	b.mergeImages(mayClear)
	b.mergeStatus()
}

// mergeTitle never renames a stored product by a column that was only guessed to be the titles.
func (b *builder) mergeTitle() {
	if b.source.TitleGuessed {
		if b.before != nil {
			return
		}
		b.found.NewWithGuessedTitle = true
	}
	b.after.Title = cmp.Or(b.productValue(record.Title), b.after.Title)
}

func mayBeFirstRow(r *record.Record) bool {
	return r.Filled(record.Title) || !r.HasOptions() && !r.Filled(record.Image, record.Images)
}

// anyHas reports whether any record has one of the cells, even if it is empty.
func (b *builder) anyHas(keys ...record.Key) bool {
	for _, r := range b.records {
		if r.Has(keys...) {
			return true
		}
	}
	return false
}

// productValue gives the first value that any record has for one of the
// product's fields, and warns if a later record has another.
func (b *builder) productValue(key record.Key) string {
	first := ""
	for _, r := range b.records {
		cell := r.Get(key)
		switch {
		case cell == "" || cell == first:
		case first == "":
			first = cell
			b.origins[key] = r
		case !strings.EqualFold(cell, first):
			b.parser.Warn(r, key,
				"%s differs from %s in row %d of the same product, which was used. "+
					"Make them the same, or empty this cell.",
				value.Quote(cell), value.Quote(first), b.origins[key].Row)
			return first
		}
	}
	return first
}

// mergeText gives a field's new value. The fallback cell is used where the main
// one is empty, but replaces a stored value only if the file has the main column.
func (b *builder) mergeText(stored string, key, fallbackKey record.Key, mayClear bool) string {
	if cell := b.productValue(key); cell != "" {
		return cell
	}
	given := b.anyHas(key)
	if fallback := b.productValue(fallbackKey); fallback != "" && (given || stored == "") {
		return fallback
	}
	if given && mayClear {
		return ""
	}
	return stored
}

// sourceID prefers the id of the product's own row to that of a variant above it.
func (b *builder) sourceID() string {
	firstWithID := slices.IndexFunc(b.records, func(r *record.Record) bool { return r.Filled(record.SourceID) })
	if firstWithID < 0 {
		return ""
	}
	productRow := slices.IndexFunc(b.records, func(r *record.Record) bool { return r.ProductOnly })
	return b.records[max(firstWithID, productRow)].Get(record.SourceID)
}

// joinLongValue puts together a value that an exported workbook spreads over several rows.
func (b *builder) joinLongValue(key record.Key) {
	const maxPieces = 64
	var start *record.Record
	pieces := 0
	for _, r := range b.records {
		if !r.Filled(key) {
			continue
		}
		if start != nil && pieces < maxPieces {
			if joined, continues := value.JoinLong(start.Get(key), r.Get(key)); continues {
				start.Set(key, joined)
				r.Set(key, "")
				pieces++
				continue
			}
		}
		start = r
	}
}

// mergeStatus reads the status, or else "published". "Archived" overrides both.
func (b *builder) mergeStatus() {
	status := b.productValue(record.Status)
	published := b.productValue(record.Published)
	archived := b.productValue(record.Archived)
	if status != "" {
		if s := record.Report(&b.parser, b.origins[record.Status], record.Status, value.Status(status)); s != nil {
			b.after.Status = *s
		}
	} else if published != "" {
		yes := b.parser.YesNo(b.origins[record.Published], record.Published)
		switch {
		case yes == nil:
		case *yes:
			b.after.Status = product.Active
		case b.after.Status != product.Archived:
			b.after.Status = product.Draft
		}
	}
	if archived != "" {
		if yes := b.parser.YesNo(b.origins[record.Archived], record.Archived); yes != nil && *yes {
			b.after.Status = product.Archived
		}
	}
}
