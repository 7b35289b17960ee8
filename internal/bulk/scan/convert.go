package scan

import (
	"strings"
	"unicode/utf8"

	"stratos/internal/bulk/record"
	"stratos/internal/bulk/sheet"
	"stratos/internal/bulk/value"
	"stratos/internal/catalog/product"
	"stratos/internal/support/text"
)

// converter makes records of rows, and notes in source what it learns about the file.
type converter struct {
	plan     *Plan
	header   []string
	source   *record.Source
	sections sections
}

// convert fills r from a row. previous is the record of the row above.
func (c *converter) convert(row sheet.Row, r, previous *record.Record) {
	r.Reset(row.Number)
	if c.repeatsHeader(row) {
		r.Skip = record.Skip{Message: "This row repeats the header, so it was skipped."}
		return
	}
	if row.Damage != "" {
		r.Fail("", "%s", row.Damage)
	}
	c.readCells(row, r)
	tidyCells(r)
	c.noteCountInStock(r.Get(record.InStock))
	c.readOptions(row, r)
	c.readHandle(r)
	c.plan.reading.Apply(row.Cells, r)
	c.skipNonProduct(row, r)
	c.sections.apply(row, r)
	c.plan.Dialect.Prepare(r, previous)
}

func (c *converter) repeatsHeader(row sheet.Row) bool {
	for _, column := range c.plan.cells {
		cell := strings.Trim(row.Cells[column.position], " \uFEFF")
		if !strings.EqualFold(cell, column.header) {
			return false
		}
	}
	return len(c.plan.cells) > 1
}

func (c *converter) readCells(row sheet.Row, r *record.Record) {
	for _, column := range c.plan.cells {
		cell := c.clean(r, row.Cells[column.position], column.key, column.header)
		if column.key.ValueKind() == value.Numeric {
			cell = c.observeNumber(cell, column.key, row.IsNumeric(column.position))
		}
		if r.Has(column.key) { // an earlier column fills the same list
			cell = r.Get(column.key) + "\n" + cell
		}
		r.Put(column.key, cell)
	}
}

func (c *converter) observeNumber(cell string, key record.Key, fromNumberCell bool) string {
	cell = strings.ReplaceAll(cell, "\n", " ")
	if !strings.ContainsAny(cell, ".,") {
		return cell
	}
	if fromNumberCell {
		return value.Unambiguous(cell)
	}
	c.source.ObserveNumber(key, cell)
	return cell
}

var (
	// smallNumberKeys have values such as 0, 1 and 2, which some programs save as 2.0.
	smallNumberKeys = []record.Key{
		record.Published, record.InStock, record.Tracked, record.TrackedByDefault, record.ImagePosition,
	}
	// joinedKeys are empty if all their columns are.
	joinedKeys = []record.Key{record.Tags, record.Image, record.Images, record.LocationStock, record.NewStock}
)

func tidyCells(r *record.Record) {
	for _, key := range smallNumberKeys {
		cell := r.Get(key)
		mark := strings.IndexAny(cell, ".,")
		if mark > 0 && (cell[mark+1:] == "0" || cell[mark+1:] == "00") {
			r.Set(key, cell[:mark])
		}
	}
	for _, key := range joinedKeys {
		if strings.Trim(r.Get(key), "\n") == "" {
			r.Set(key, "")
		}
	}
}

func (c *converter) noteCountInStock(cell string) {
	if cell == "" || c.source.Exported || c.source.CountsInStock {
		return
	}
	if _, isAnswer := value.IsActive(cell); !isAnswer && value.ShapeOf(cell).Number {
		c.source.CountsInStock = true
	}
}

func (c *converter) readOptions(row sheet.Row, r *record.Record) {
	for _, columns := range c.plan.options {
		option := record.Option{Name: columns.name, Column: columns.valueHeader}
		if at := columns.namePosition; at != noColumn {
			option.Name = text.Line(c.clean(r, row.Cells[at], record.OptionNames, c.header[at]))
		}
		if at := columns.valuePosition; at != noColumn {
			option.Value = text.Line(c.clean(r, row.Cells[at], record.OptionValues, columns.valueHeader))
		}
		r.Options = append(r.Options, option)
	}
}

func (c *converter) readHandle(r *record.Record) {
	given := r.Get(record.Handle)
	if given == "" {
		return
	}
	r.Set(record.Handle, text.LooseSlug(given))
	if !r.Filled(record.Handle) {
		r.Fail(c.source.Header(record.Handle),
			"The handle %s has no letter or digit. Write one such as blue-mug.", value.Quote(given))
	}
}

// clean gives a cell's value. For a damaged cell it adds an error or a warning to r.
func (c *converter) clean(r *record.Record, cell string, key record.Key, header string) string {
	cell = strings.TrimSpace(cell)
	if cell == "" || takesPlaceholder(key) && value.IsPlaceholder(cell) {
		return ""
	}
	kind := key.ValueKind()
	switch {
	case !utf8.ValidString(cell):
		r.Fail(header, "%s has letters that are not in the file's encoding, %s. "+
			"Retype them, or choose another encoding.", value.Quote(cell), c.plan.Layout.Encoding)
		return strings.ToValidUTF8(text.Line(cell), "")
	case cell == sheet.NoResult:
		reportDamage(r, key, header, "This formula has no result saved with it.",
			"Open the workbook in a spreadsheet program, and save it again.")
	case value.IsSpreadsheetError(cell):
		reportDamage(r, key, header, value.Quote(cell)+" is a spreadsheet's error, not a value.",
			"Fix the formula, or empty the cell.")
	case value.IsRoundedCode(cell, kind):
		reportDamage(r, key, header,
			value.Quote(cell)+" is a long number that a spreadsheet has rounded, and its last digits are lost.",
			"Format the column as Text, and copy the codes in again from their source.")
	case isID(key) && text.Len(cell) > product.MaxLine:
		r.Fail(header, "%s is too long for an ID. Shorten it to %d characters.", value.Quote(cell), product.MaxLine)
	case kind.IsCode() || key == record.Title:
		return text.Line(value.Unescape(cell, kind))
	default:
		return value.Unescape(cell, kind)
	}
	return ""
}

func reportDamage(r *record.Record, key record.Key, header, what, fix string) {
	if !key.DecidesNothing() {
		r.Fail(header, "%s %s", what, fix)
		return
	}
	message := what + " The cell was left out. " + fix
	r.Damaged = append(r.Damaged, record.DamagedCell{Key: key, Column: header, Message: message})
}

// takesPlaceholder is false for a price and for stock, where a dash may also be a spreadsheet's 0.
func takesPlaceholder(key record.Key) bool {
	return key == record.CompareAt || key == record.SalePrice || key == record.Weight
}

func isID(key record.Key) bool {
	return key == record.SourceID || key == record.VariantID || key == record.Parent
}
