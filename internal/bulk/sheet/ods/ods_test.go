package ods_test

import (
	"archive/zip"
	"fmt"
	"io"
	"strings"
	"testing"

	"stratos/internal/bulk/sheet/sheettest"
)

// archive takes each part's name and then its content.
func archive(t testing.TB, parts ...string) string {
	t.Helper()
	var file strings.Builder
	w := zip.NewWriter(&file)
	for i := 0; i < len(parts); i += 2 {
		part, err := w.CreateHeader(&zip.FileHeader{Name: parts[i]})
		if err != nil {
			t.Fatal(err)
		}
		if _, err := io.WriteString(part, parts[i+1]); err != nil {
			t.Fatal(err)
		}
	}
	if err := w.Close(); err != nil {
		t.Fatal(err)
	}
	return file.String()
}

func read(t *testing.T, content string) sheettest.File {
	t.Helper()
	return sheettest.Read(t, archive(t, "content.xml", content), "")
}

func cell(attributes, shown string) string {
	return "<t:table-cell " + attributes + "><x:p>" + shown + "</x:p></t:table-cell>"
}

func text(shown string) string { return cell(`o:value-type="string"`, shown) }

func number(kind, value, shown string) string {
	return cell(fmt.Sprintf(`o:value-type=%q o:value=%q`, kind, value), shown)
}

func rows(count string, cells ...string) string {
	return `<t:table-row t:number-rows-repeated="` + count + `">` + strings.Join(cells, "") + "</t:table-row>"
}

func row(cells ...string) string { return rows("1", cells...) }

var header = row(text("title"), text("price"))

func document(tables string) string {
	return `<?xml version="1.0" encoding="UTF-8"?><o:document-content><o:automatic-styles>` +
		`<s:style s:name="hidden"><s:table-properties t:display="false"/></s:style>` +
		`</o:automatic-styles><o:body><o:spreadsheet>` + tables + `</o:spreadsheet></o:body></o:document-content>`
}

func oneSheet(rows ...string) string {
	return document(`<t:table t:name="Goods">` + header + strings.Join(rows, "") + `</t:table>`)
}

var everyKindOfCell = oneSheet(
	row(number("float", "12345", "00012345"), number("float", "1234.567", "1.234,6")),
	row(number("percentage", "0.25", "25 %"), number("currency", "19.989999999999995", "19,99\u00a0€")),
	row(number("currency", "-5", "-$5.00"), cell(`o:value-type="currency" o:currency="CHF" o:value="5"`, "")),
	row(cell(`o:value-type="date" o:date-value="2030-01-02"`, "2.1.30"),
		cell(`o:value-type="date" o:date-value="2030-01-02T10:29:59.9999"`, "")),
	row(cell(`o:value-type="time" o:time-value="PT10H30M00S"`, "10:30"),
		cell(`o:value-type="boolean" o:boolean-value="true"`, "WAHR")),
	row(cell(`t:formula="of:=A1" o:value-type="string" o:string-value="#FF0000"`, "#FF0000"),
		cell(`t:formula="of:=1+1" o:value-type="float" o:value="500"`, "Net: 500")),
	row(cell(`t:formula="of:=NA()" o:value-type="string" o:string-value="" c:value-type="error"`, "#NV"),
		cell(`t:formula="of:=1/0" o:value-type="float" o:value="0"`, "#DIV/0!")),
	row(cell(`t:formula="of:=T(1)"`, ""), `<t:table-cell t:formula="of:=1+1"/>`),
	row(`<t:table-cell><o:annotation><x:p>Note</x:p></o:annotation><x:p>A<x:s x:c="2"/><x:span>&lt;b</x:span></x:p>`+
		`<x:p>c<x:tab/>d<x:line-break/></x:p></t:table-cell>`, number("float", "123456789012345678", "1.2E+17")),
)

func TestCellsReadAsInXLSX(t *testing.T) {
	read(t, everyKindOfCell).Want("1:title|price", "2:=00012345|=1234.567", "3:=25%|=19.99 €", "4:=-5 $|=5 CHF",
		"5:2030-01-02|2030-01-02 10:30:00", "6:1899-12-30 10:30:00|TRUE", "7:#FF0000|=500", "8:#ERROR!|#DIV/0!",
		"9:|#NO-RESULT!", "10:A  <b\nc\td\n|=1.2345678901234568E+17")
}

const (
	endless    = "99999999999999999999"
	emptyCells = `<t:table-cell t:number-columns-repeated="` + endless + `"/>`
)

var repeats = oneSheet(
	rows("2", cell(`t:number-columns-repeated="2"`, "x"), emptyCells),
	rows("1000", emptyCells),
	"<t:table-row-group>"+row("<t:covered-table-cell/>", text("y"))+"</t:table-row-group>",
	rows(endless, text(" "), emptyCells),
)

func TestRepeatsKeepCellsInTheirPlaces(t *testing.T) {
	read(t, repeats).Want("1:title|price", "2:x|x", "3:x|x", "1004:|y")
}

func TestOnlyVisibleSheetsAreListed(t *testing.T) {
	got := read(t, document(`<t:table t:name="Notes">`+row(text("Read me"))+`</t:table>`+
		`<t:table t:name="Old" t:style-name="hidden">`+header+row(text("Old mug"))+`</t:table>`+
		`<t:table t:name="Goods">`+header+row(text("Mug"))+`</t:table>`))
	got.Want("1:title|price", "2:Mug|")
	if len(got.Tabs) != 2 || got.Tabs[0].Name != "Notes" || got.Tabs[1].Name != "Goods" {
		t.Errorf("the sheets are %+v", got.Tabs)
	}
}

func TestBadFilesAreRefusedByName(t *testing.T) {
	spaces := `<x:s x:c="` + endless + `"/>`
	for name, c := range map[string]struct{ content, words string }{
		"endless rows":    {oneSheet(rows(endless, text("x"))), "1,000,000 rows"},
		"endless columns": {oneSheet(row(cell(`t:number-columns-repeated="`+endless+`"`, "x"))), "1,000 columns"},
		"far column":      {oneSheet(row(emptyCells, text("x"))), "1,000 columns"},
		"far row":         {oneSheet(rows(endless), row(text("x"))), "damaged"},
		"endless spaces":  {oneSheet(row(text(strings.Repeat(spaces, 2000)))), "more than 1 MB"},
		"long tag":        {oneSheet(row(cell(`a="`+strings.Repeat("a", 5<<20)+`"`, ""))), "more than 1 MB"},
		"repeated text":   {oneSheet(rows("900000", text(strings.Repeat("x", 3000)))), "2 GB"},
		"cut off":         {strings.TrimSuffix(oneSheet(), "</o:document-content>"), "cut off"},
		"entity":          {`<!DOCTYPE d [<!ENTITY e "x">]>` + oneSheet(row(text("&e;"))), "damaged"},
		"letter":          {"<o:text><t:table>" + header + "</t:table></o:text>", "not a spreadsheet"},
	} {
		t.Run(name, func(t *testing.T) { read(t, c.content).WantRefusal(c.words) })
	}

	manifest := `<m:manifest><m:file-entry><m:encryption-data/></m:file-entry></m:manifest>`
	sheettest.Read(t, archive(t, "content.xml", "\x01", "META-INF/manifest.xml", manifest), "").WantRefusal("password")
	sheettest.Read(t, archive(t, "encrypted-package", "\x01"), "").WantRefusal("password")
	wrongChecksum := strings.Replace(archive(t, "content.xml", oneSheet()), "price", "prize", 1)
	sheettest.Read(t, wrongChecksum, "").WantRefusal("damaged")
}

func FuzzContent(f *testing.F) {
	f.Add(everyKindOfCell)
	f.Add(repeats)
	f.Fuzz(func(t *testing.T, content string) { read(t, content) })
}
