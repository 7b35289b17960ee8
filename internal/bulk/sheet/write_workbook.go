package sheet

import (
	"archive/zip"
	"bufio"
	"compress/flate"
	"fmt"
	"io"
	"strconv"
	"strings"
	"unicode/utf8"
)

// MaxWorkbookCell is how many UTF-16 units Excel allows in a cell.
const MaxWorkbookCell = 32_767

const (
	rowsPerSheet = 1 << 20

	prolog        = `<?xml version="1.0" encoding="UTF-8" standalone="yes"?>` + "\n"
	schemas       = "http://schemas.openxmlformats.org/"
	mainSchema    = schemas + "spreadsheetml/2006/main"
	relationships = schemas + "officeDocument/2006/relationships"
	contentType   = "application/vnd.openxmlformats-officedocument.spreadsheetml."

	// The styles are, in order: general, text, and bold text.
	stylesPart = `<styleSheet xmlns="` + mainSchema + `">` +
		`<fonts count="2"><font><sz val="11"/><name val="Calibri"/></font>` +
		`<font><b/><sz val="11"/><name val="Calibri"/></font></fonts>` +
		`<fills count="2"><fill><patternFill patternType="none"/></fill>` +
		`<fill><patternFill patternType="gray125"/></fill></fills>` +
		`<borders count="1"><border/></borders>` +
		`<cellStyleXfs count="1"><xf/></cellStyleXfs>` +
		`<cellXfs count="3"><xf xfId="0"/><xf numFmtId="49" xfId="0" applyNumberFormat="1"/>` +
		`<xf numFmtId="49" fontId="1" xfId="0" applyNumberFormat="1" applyFont="1"/></cellXfs>` +
		`<cellStyles count="1"><cellStyle name="Normal" xfId="0" builtinId="0"/></cellStyles></styleSheet>`
	generalStyle = "0"
	textStyle    = "1"
	headerStyle  = "2"
)

// workbookWriter packs each row as it comes. excelize's stream writer sends
// nothing until the last row is written, and then packs the file in memory.
type workbookWriter struct {
	archive *zip.Writer
	out     *bufio.Writer
	columns []Column
	sheets  int
	rows    int // in the current sheet
}

// NewWorkbook writes XLSX. When a sheet is full, rows go on in another one.
// Text columns are formatted as text, so that typed codes keep their zeros.
func NewWorkbook(w io.Writer, columns []Column) (Writer, error) {
	x := &workbookWriter{archive: zip.NewWriter(w), columns: columns}
	x.archive.RegisterCompressor(zip.Deflate, func(w io.Writer) (io.WriteCloser, error) {
		return flate.NewWriter(w, flate.BestSpeed)
	})
	return x, x.startSheet()
}

func (x *workbookWriter) startSheet() error {
	x.sheets++
	x.rows = 0
	part, err := x.archive.Create(fmt.Sprintf("xl/worksheets/sheet%d.xml", x.sheets))
	if err != nil {
		return err
	}
	x.out = bufio.NewWriterSize(part, 64<<10)
	start := []byte(prolog + `<worksheet xmlns="` + mainSchema + `"><sheetViews><sheetView workbookViewId="0">` +
		`<pane ySplit="1" topLeftCell="A2" activePane="bottomLeft" state="frozen"/></sheetView></sheetViews><cols>`)
	for i, column := range x.columns {
		style := textStyle
		if column.Numeric {
			style = generalStyle
		}
		start = fmt.Appendf(start, `<col min="%d" max="%[1]d" width="18" style="%s" customWidth="1"/>`, i+1, style)
	}
	if _, err := x.out.Write(append(start, `</cols><sheetData>`...)); err != nil {
		return err
	}
	return x.Write(names(x.columns))
}

func (x *workbookWriter) endSheet() error {
	if _, err := x.out.WriteString(`</sheetData></worksheet>`); err != nil {
		return err
	}
	return x.out.Flush()
}

func (x *workbookWriter) Write(cells []string) error {
	if x.rows == rowsPerSheet {
		if err := x.endSheet(); err != nil {
			return err
		}
		if err := x.startSheet(); err != nil {
			return err
		}
	}
	x.rows++
	number := strconv.Itoa(x.rows)
	row := appendAll(x.out.AvailableBuffer(), `<row r="`, number, `">`)
	for i, cell := range cells {
		if cell == "" {
			continue
		}
		row = appendAll(row, `<c r="`, ColumnName(i), number)
		style := textStyle
		switch {
		case x.rows == 1:
			style = headerStyle
		case x.columns[i].Numeric:
			row = appendAll(row, `"><v>`, cell, `</v></c>`)
			continue
		case len(cell) > 255:
			style = generalStyle // Excel shows longer cells in the text format as ####
		}
		row = appendAll(row, `" s="`, style, `" t="inlineStr"><is><t xml:space="preserve">`)
		row = append(appendText(row, cell), `</t></is></c>`...)
	}
	_, err := x.out.Write(append(row, `</row>`...))
	return err
}

func appendAll(b []byte, parts ...string) []byte {
	for _, part := range parts {
		b = append(b, part...)
	}
	return b
}

func appendText(b []byte, s string) []byte {
	for i, r := range s {
		switch {
		case r == '<':
			b = append(b, "&lt;"...)
		case r == '>':
			b = append(b, "&gt;"...)
		case r == '&':
			b = append(b, "&amp;"...)
		case r < ' ' && r != '\n' && r != '\t', r == 0xFFFE, r == 0xFFFF, r == '_' && looksEncoded(s[i:]):
			b = fmt.Appendf(b, "_x%04X_", r)
		default:
			b = utf8.AppendRune(b, r)
		}
	}
	return b
}

// looksEncoded reports whether s starts like the "_x000D_" that decodeText would change.
func looksEncoded(s string) bool {
	return strings.HasPrefix(s, "_x") && encodedCharacter.MatchString(s[:min(len(s), len("_x000D"))]+"_")
}

func (x *workbookWriter) Close() error {
	if err := x.endSheet(); err != nil {
		return err
	}
	for _, part := range describeWorkbook(x.sheets) {
		w, err := x.archive.Create(part.name)
		if err != nil {
			return err
		}
		if _, err := io.WriteString(w, prolog+part.content); err != nil {
			return err
		}
	}
	return x.archive.Close()
}

type workbookPart struct{ name, content string }

// describeWorkbook gives the parts that list a workbook's sheets and styles.
func describeWorkbook(sheetCount int) []workbookPart {
	var types, sheets, links string
	for n := 1; n <= sheetCount; n++ {
		name := "Products"
		if n > 1 {
			name += " " + strconv.Itoa(n)
		}
		part := fmt.Sprintf("worksheets/sheet%d.xml", n)
		types += typeOverride(part, "worksheet")
		sheets += fmt.Sprintf(`<sheet name="%s" sheetId="%d" r:id="rId%[2]d"/>`, name, n)
		links += link(n, "worksheet", part)
	}
	const linksStart = `<Relationships xmlns="` + schemas + `package/2006/relationships">`
	const linksEnd = `</Relationships>`
	contentTypes := `<Types xmlns="` + schemas + `package/2006/content-types">` +
		`<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>` +
		typeOverride("workbook.xml", "sheet.main") + typeOverride("styles.xml", "styles") + types + `</Types>`
	book := `<workbook xmlns="` + mainSchema + `" xmlns:r="` + relationships + `">` +
		`<bookViews><workbookView/></bookViews><sheets>` + sheets + `</sheets></workbook>`
	return []workbookPart{
		{"[Content_Types].xml", contentTypes},
		{"_rels/.rels", linksStart + link(0, "officeDocument", "xl/workbook.xml") + linksEnd},
		{"xl/_rels/workbook.xml.rels", linksStart + link(0, "styles", "styles.xml") + links + linksEnd},
		{"xl/workbook.xml", book},
		{"xl/styles.xml", stylesPart},
	}
}

func typeOverride(part, kind string) string {
	return fmt.Sprintf(`<Override PartName="/xl/%s" ContentType="%s%s+xml"/>`, part, contentType, kind)
}

func link(id int, kind, target string) string {
	return fmt.Sprintf(`<Relationship Id="rId%d" Type="%s/%s" Target="%s"/>`, id, relationships, kind, target)
}
