// Package ods reads the cells of OpenDocument spreadsheets.
//
// It reads the document once from start to end. Empty rows and cells that are
// repeated are only counted, and a repeated row is passed on once, with its count.
package ods

import (
	"encoding/xml"
	"errors"
	"io"

	"stratos/internal/bulk/sheet/cell"
)

// The parts of the archive that are read, by their names in lower case.
const (
	ContentPart  = "content.xml"
	ManifestPart = "meta-inf/manifest.xml"
	// EncryptedPart takes the place of the content in the newer kind of encrypted file.
	EncryptedPart = "encrypted-package"
)

// ErrNoSpreadsheet is the error for a text document, a drawing or a presentation.
var ErrNoSpreadsheet = errors.New("ods: the document is no spreadsheet")

const (
	maxRowNumber    = 1 << 30
	maxRowBytes     = 2 * cell.MaxBytes
	maxHiddenStyles = 1_000
	maxNameBytes    = 1_000
)

// CheckManifest gives cell.ErrEncrypted if the manifest says that a part is encrypted.
func CheckManifest(manifest io.Reader) error {
	err := newTokens(manifest).eachInDocument(func(e xml.StartElement) error {
		if e.Name.Local == "encryption-data" {
			return cell.ErrEncrypted
		}
		return nil
	})
	if errors.Is(err, cell.ErrEncrypted) {
		return err
	}
	return nil // nothing else is needed of the manifest, so it may be damaged
}

type document struct {
	*tokens
	sink          cell.Sink
	isSpreadsheet bool
	hiddenStyles  map[string]bool
	rowsRead      int // in the current sheet
	cells         []cell.Cell
}

// Read gives the visible sheets in a document's content to sink.
func Read(content io.Reader, sink cell.Sink) error {
	d := &document{tokens: newTokens(content), sink: sink, hiddenStyles: map[string]bool{}}
	err := d.eachInDocument(func(e xml.StartElement) error {
		switch e.Name.Local {
		case "style":
			return d.readStyle(e)
		case "spreadsheet":
			d.isSpreadsheet = true
		case "table":
			return d.readSheet(e)
		case "dde-links", "tracked-changes": // they have tables and cells that are on no sheet
			return d.skip()
		}
		return nil
	})
	if err == nil && !d.isSpreadsheet {
		return ErrNoSpreadsheet
	}
	return err
}

// readStyle notes the styles that hide a sheet.
func (d *document) readStyle(style xml.StartElement) error {
	name := attribute(style, "name")
	return d.eachElement(func(e xml.StartElement) error {
		if e.Name.Local != "table-properties" || attribute(e, "display") != "false" {
			return nil
		}
		if len(d.hiddenStyles) == maxHiddenStyles || len(name) > maxNameBytes {
			return cell.ErrDamaged
		}
		d.hiddenStyles[name] = true
		return nil
	})
}

func (d *document) readSheet(table xml.StartElement) error {
	if !d.isSpreadsheet || d.hiddenStyles[attribute(table, "style-name")] {
		return d.skip()
	}
	d.sink.StartSheet(attribute(table, "name"))
	d.rowsRead = 0
	return d.eachElement(func(e xml.StartElement) error {
		switch e.Name.Local {
		case "table-row":
			return d.readRow(e)
		case "shapes":
			return d.skip()
		}
		return nil
	})
}

func (d *document) readRow(row xml.StartElement) error {
	if err := d.readCells(); err != nil {
		return err
	}
	number := d.rowsRead + 1
	repeats := count(row, "number-rows-repeated")
	d.rowsRead += repeats
	if len(d.cells) > 0 && number > maxRowNumber {
		return cell.ErrDamaged
	}
	return d.sink.AddRows(number, repeats, d.cells)
}

// readCells keeps one cell past the last column allowed, so that the sink can tell that there are too many.
func (d *document) readCells() error {
	d.cells = d.cells[:0]
	column := 0
	size := 0
	return d.eachElement(func(e xml.StartElement) error {
		if e.Name.Local != "table-cell" && e.Name.Local != "covered-table-cell" {
			return d.skip()
		}
		c, err := d.readCell(e)
		if err != nil {
			return err
		}
		end := column + count(e, "number-columns-repeated")
		for ; c.Text != "" && column < end && len(d.cells) <= cell.MaxColumns; column++ {
			c.Column = min(column, cell.MaxColumns)
			d.cells = append(d.cells, c)
			size += len(c.Text)
		}
		column = end
		if size > maxRowBytes {
			return cell.ErrTooLarge
		}
		return nil
	})
}
