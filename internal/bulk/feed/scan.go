package feed

import (
	"context"
	"errors"
	"fmt"
	"io"
	"strings"
	"unicode/utf8"

	"stratos/internal/bulk/sheet"
	"stratos/internal/catalog/product"
	"stratos/internal/support/text"
)

// scan spools the file's rows as records, and notes each column's decimal mark.
func (j *job) scan(ctx context.Context) error {
	r, previous := new(record), new(record)
	var packed []byte
	for {
		row, err := j.sheet.Next()
		if errors.Is(err, io.EOF) {
			return nil
		} else if err != nil {
			return err
		}
		i := len(j.at)
		if i < sampleRows {
			j.sample(row)
		}
		if i%batchRows == 0 {
			if err := ctx.Err(); err != nil {
				return err
			}
			j.progress(0, scanned, j.sheet.Done())
		}
		r, previous = previous, r
		j.take(row, r, previous)
		if j.dialect.adopts != nil {
			for _, name := range j.dialect.adopts(r) {
				if name != "" && j.parents.used < 2*MaxRows {
					j.parents.add(keyOf(name), int32(i))
				}
			}
		}
		packed = r.pack(packed[:0])
		at, err := j.spool.Add(packed)
		if err != nil {
			return err
		}
		j.at, j.numbers = append(j.at, at), append(j.numbers, int32(row.Number))
	}
}

// take sorts a row's cells into r.
func (j *job) take(row sheet.Row, r, previous *record) {
	*r = record{number: row.Number, has: j.has, options: r.options[:0]}
	if j.repeatsHeader(row) {
		r.skip(noSlot, "This row repeats the header, so it was skipped.")
		return
	}
	if row.Damage != "" {
		r.errors = append(r.errors, Problem{Message: row.Damage})
	}
	for _, src := range j.sources {
		cell := j.clean(r, row.Cells[src.place], src.slot, src.header)
		if numberSlots.has(src.slot) {
			cell = j.observe(cell, src.slot, row.IsNumeric(src.place))
		}
		if src.joined {
			cell = r.cells[src.slot] + "\n" + cell
		}
		r.cells[src.slot] = cell
	}
	for _, s := range []slot{published, inStock, tracked, trackedByDefault, imagePosition} { // codes, which some programs save as 2.0
		if i := strings.IndexAny(r.cells[s], ".,"); i > 0 && (r.cells[s][i+1:] == "0" || r.cells[s][i+1:] == "00") {
			r.cells[s] = r.cells[s][:i]
		}
	}
	if cell := r.cells[inStock]; cell != "" && cell != "0" && cell != "1" && allDigits(cell) && !j.dialect.exported {
		j.countsInStock = true
	}
	for _, s := range []slot{tags, image, images, locationStock, newStock} {
		if strings.Trim(r.cells[s], "\n") == "" {
			r.cells[s] = ""
		}
	}
	for _, src := range j.options {
		o := option{name: src.name}
		if src.namePlace >= 0 {
			o.name = text.Line(j.clean(r, row.Cells[src.namePlace], optionNames, j.sheet.Header[src.namePlace]))
		}
		if src.valuePlace >= 0 {
			o.value, o.column = text.Line(j.clean(r, row.Cells[src.valuePlace], optionValues, src.header)), src.header
		}
		r.options = append(r.options, o)
	}
	if given := r.cells[handle]; given != "" {
		if r.cells[handle] = text.Slug(given); r.cells[handle] == "" {
			r.refuse(j.headers[handle], "The handle %s has no letter or digit. Write one such as blue-mug.", quote(given))
		}
	}
	if !r.fills(1<<handle|1<<sku|1<<description) && len(r.cells[title]) < 20 && totals[text.Fold(strings.TrimSuffix(r.cells[title], ":"))] {
		r.skip(title, quote(r.cells[title])+" looks like a row of sums, so it was skipped. If it is a product, give it a handle or a SKU.")
	}
	if t := r.cells[title]; t != "" && !r.fills(1<<handle|variantSlots) && !strings.ContainsFunc(t, isWordy) {
		r.skip(title, quote(t)+" looks like a dividing line, so it was skipped. If it is a product, give it a price.")
	}
	j.dialect.prepare(r, previous)
}

var totals = spellings(map[bool]string{true: "total|totals|grand total|subtotal|sum|summe|gesamt|totale|итого"})

func (j *job) repeatsHeader(row sheet.Row) bool {
	for _, src := range j.sources {
		if !strings.EqualFold(strings.Trim(row.Cells[src.place], " \uFEFF"), src.header) {
			return false
		}
	}
	return len(j.sources) > 1
}

// clean gives a cell's value, or nothing for a cell that it finds damaged.
func (j *job) clean(r *record, cell string, s slot, header string) string {
	switch cell = strings.TrimSpace(cell); {
	case cell == "", (s == compareAt || s == salePrice || s == weight) && isPlaceholder(cell):
	case !utf8.ValidString(cell):
		r.refuse(header, "%s has letters that are not in the file's encoding, %s. Retype them, or choose another encoding.", quote(cell), j.layout.Encoding)
		return strings.ToValidUTF8(text.Line(cell), "")
	case cell == sheet.NoResult:
		r.refuse(header, "This formula has no result saved with it. Open the workbook in a spreadsheet program, and save it again.")
	case isSpreadsheetError(cell):
		r.refuse(header, "%s is a spreadsheet's error, not a value. Mend the formula, or empty the cell.", quote(cell))
	case codeSlots.has(s) && isRounded(cell):
		r.refuse(header, "%s is a long number that a spreadsheet has rounded, and its last digits are lost. Format the column as Text, and copy the codes in again from their source.", quote(cell))
	case (s == sourceID || s == variantID || s == parent) && text.Len(cell) > product.MaxLine:
		r.refuse(header, "%s is too long for an ID. Shorten it to %d characters.", quote(cell), product.MaxLine)
	case codeSlots.has(s) || s == title:
		return text.Line(unguard(cell, s))
	default:
		return unguard(cell, s)
	}
	return ""
}

// isPlaceholder reports whether a cell is a way to write "none". Prices and
// stock have no such way, as a dash there may also be a spreadsheet's 0.
func isPlaceholder(cell string) bool {
	return strings.Trim(cell, "-–—") == "" || strings.EqualFold(cell, "n/a") || strings.EqualFold(cell, "null")
}

func (j *job) observe(cell string, s slot, numeric bool) string {
	cell = strings.ReplaceAll(cell, "\n", " ")
	if !strings.ContainsAny(cell, ".,") {
		return cell
	}
	if numeric {
		return unmistakable(cell)
	}
	if n, err := parseNumber(cell); err == nil {
		j.clues[s] |= n.shows
		j.grouping |= n.groups
	}
	return cell
}

func (r *record) refuse(column, format string, args ...any) {
	r.errors = append(r.errors, Problem{Row: r.number, Column: column, Message: fmt.Sprintf(format, args...)})
}

func (j *job) warnAboutColumns() {
	if len(j.at) == 0 {
		j.warnOnce(noSlot, "The file has a header but no rows, so there is nothing to import.")
	}
	for s, shown := range j.clues {
		if shown == point|comma {
			j.warnOnce(slot(s), "This column has both decimal points and decimal commas. Each number was read by its own; check them, or use one kind.")
		}
	}
	// A platform's export always has columns to spare, but in a seller's own
	// sheet one may be misspelt.
	if j.dialect.exported || j.opts.Mapping != nil {
		return
	}
	var unused []string
	for i, column := range j.layout.Columns {
		if column.Field == Unused && len(column.Samples) > 0 {
			name := quote(column.Header)
			if column.Header == "" {
				name = sheet.ColumnName(j.places[i])
			}
			unused = append(unused, name)
		}
	}
	if len(unused) > mostFileProblems {
		unused = append(unused[:mostFileProblems], fmt.Sprintf("and %d more", len(unused)-mostFileProblems))
	}
	if len(unused) > 0 {
		j.warnOnce(noSlot, "These columns were not imported: "+strings.Join(unused, ", ")+". To import one, rename it or match it to a field.")
	}
}
