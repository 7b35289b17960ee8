package export

import (
	"stratos/internal/bulk/dialect"
	"stratos/internal/bulk/record"
	"stratos/internal/bulk/sheet"
	"stratos/internal/bulk/value"
	"stratos/internal/catalog/product"
	"stratos/internal/support/text"
)

func stratosColumns() []sheet.Column {
	var columns []sheet.Column
	for _, field := range dialect.StratosColumns {
		numeric := field.Key().ValueKind() == value.Numeric
		columns = append(columns, sheet.Column{Name: string(field), Numeric: numeric})
	}
	return columns
}

// writeStratos writes a row for each variant, and more if a long value needs them.
func (w *Writer) writeStratos(p product.Product) error {
	descriptions := w.pieces(p.Description)
	tags := w.pieces(text.JoinList(p.Tags))
	images := w.pieces(value.JoinImages(p.Images))
	for i := range max(len(p.Variants), len(descriptions), len(tags), len(images)) {
		var first product.Product // empty after the first row
		if i == 0 {
			first = p
		}
		v := at(p.Variants, i)
		w.addEscaped(value.Text, p.Handle, first.Title, at(descriptions, i), string(first.Status))
		w.addEscaped(value.Text, first.Brand, first.Category, at(tags, i), at(images, i))
		w.addOptions(first.Options, v.Options)
		w.addEscaped(record.SKU.ValueKind(), v.SKU)
		w.addEscaped(record.Barcode.ValueKind(), v.Barcode)
		w.add(w.amount(v.Price), w.amount(v.CompareAt), count(v.Stock), count(v.WeightGrams))
		if err := w.endRow(); err != nil {
			return err
		}
	}
	return nil
}

// pieces cuts a value into as many cells as the format needs.
func (w *Writer) pieces(cell string) []string {
	if w.format == XLSX {
		return value.SplitLong(cell)
	}
	return []string{cell}
}
