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
	stylesPart = `<styleSheet xmlns="` + mainSchema + `"><fonts count="2"><font><sz val="11"/><name val="Calibri"/></font>` +
		`<font><b/><sz val="11"/><name val="Calibri"/></font></fonts><fills count="2"><fill><patternFill patternType="none"/></fill>` +
		`<fill><patternFill patternType="gray125"/></fill></fills><borders count="1"><border/></borders>` +
		`<cellStyleXfs count="1"><xf/></cellStyleXfs><cellXfs count="3"><xf xfId="0"/><xf numFmtId="49" xfId="0" applyNumberFormat="1"/>` +
		`<xf numFmtId="49" fontId="1" xfId="0" applyNumberFormat="1" applyFont="1"/></cellXfs>` +
		`<cellStyles count="1"><cellStyle name="Normal" xfId="0" builtinId="0"/></cellStyles></styleSheet>`
	generalStyle, textStyle, headerStyle = "0", "1", "2"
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
	x.sheets, x.rows = x.sheets+1, 0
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
		case r < ' ' && r != '\n' && r != '\t', r == 0xFFFE, r == 0xFFFF,
			r == '_' && strings.HasPrefix(s[i:], "_x") && encodedCharacter.MatchString(s[i:min(len(s), i+6)]+"_"):
			b = fmt.Appendf(b, "_x%04X_", r)
		default:
			b = utf8.AppendRune(b, r)
		}
	}
	return b
}

func (x *workbookWriter) Close() error {
	if err := x.endSheet(); err != nil {
		return err
	}
	var types, sheets, links []byte
	for n := 1; n <= x.sheets; n++ {
		name := strings.TrimSuffix("Products "+strconv.Itoa(n), " 1")
		types = fmt.Appendf(types, `<Override PartName="/xl/worksheets/sheet%d.xml" ContentType="%sworksheet+xml"/>`, n, contentType)
		sheets = fmt.Appendf(sheets, `<sheet name="%s" sheetId="%d" r:id="rId%[2]d"/>`, name, n)
		links = fmt.Appendf(links, `<Relationship Id="rId%d" Type="%s/worksheet" Target="worksheets/sheet%[1]d.xml"/>`, n, relationships)
	}
	const startLinks = `<Relationships xmlns="` + schemas + `package/2006/relationships"><Relationship Id="rId0" Type="` + relationships
	for _, part := range [][2]string{
		{"[Content_Types].xml", `<Types xmlns="` + schemas + `package/2006/content-types">` +
			`<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>` +
			`<Override PartName="/xl/workbook.xml" ContentType="` + contentType + `sheet.main+xml"/>` +
			`<Override PartName="/xl/styles.xml" ContentType="` + contentType + `styles+xml"/>` + string(types) + `</Types>`},
		{"_rels/.rels", startLinks + `/officeDocument" Target="xl/workbook.xml"/></Relationships>`},
		{"xl/_rels/workbook.xml.rels", startLinks + `/styles" Target="styles.xml"/>` + string(links) + `</Relationships>`},
		{"xl/workbook.xml", `<workbook xmlns="` + mainSchema + `" xmlns:r="` + relationships + `"><bookViews><workbookView/></bookViews><sheets>` + string(sheets) + `</sheets></workbook>`},
		{"xl/styles.xml", stylesPart},
	} {
		w, err := x.archive.Create(part[0])
		if err != nil {
			return err
		}
		if _, err := io.WriteString(w, prolog+part[1]); err != nil {
			return err
		}
	}
	return x.archive.Close()
}
