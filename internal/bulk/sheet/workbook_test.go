package sheet_test

import (
	"archive/zip"
	"bytes"
	"io"
	"strings"
	"testing"
	"time"

	"github.com/xuri/excelize/v2"

	"stratos/internal/bulk/sheet"
)

func must(t testing.TB, errs ...error) {
	t.Helper()
	for _, err := range errs {
		if err != nil {
			t.Fatal(err)
		}
	}
}

// workbookOf is written by another program than the reader's own.
func workbookOf(t testing.TB, fill func(*excelize.File)) string {
	t.Helper()
	book := excelize.NewFile()
	if fill != nil {
		fill(book)
	}
	content, err := book.WriteToBuffer()
	must(t, err, book.Close())
	return content.String()
}

func zipOf(t testing.TB, parts map[string]string) string {
	t.Helper()
	var content bytes.Buffer
	archive := zip.NewWriter(&content)
	for name, text := range parts {
		w, err := archive.CreateHeader(&zip.FileHeader{Name: name})
		must(t, err)
		_, err = io.WriteString(w, text)
		must(t, err)
	}
	must(t, archive.Close())
	return content.String()
}

func TestCellsKeepTheirMeaningNotTheirLook(t *testing.T) {
	content := workbookOf(t, func(book *excelize.File) {
		formatted := func(cell string, value float64, format string) error {
			style, err := book.NewStyle(&excelize.Style{CustomNumFmt: &format})
			must(t, err, book.SetCellFloat("Sheet1", cell, value, -1, 64))
			return book.SetCellStyle("Sheet1", cell, cell, style)
		}
		must(t,
			book.SetSheetRow("Sheet1", "A2", &[]string{"title", "price", "sku"}),
			book.SetCellRichText("Sheet1", "A3",
				[]excelize.RichTextRun{{Text: "Big "}, {Text: "<mug>", Font: &excelize.Font{Bold: true}}}),
			formatted("B3", 1234.567, "#,##0.0"), formatted("C3", 12345, "00000000"),
			book.SetCellValue("Sheet1", "A5", time.Date(2030, 1, 2, 0, 0, 0, 0, time.UTC)),
			formatted("B5", 19.989999999999995, `0.00\ [$€-407]`), book.SetCellInt("Sheet1", "C5", 4006381333931),
			book.SetCellBool("Sheet1", "A6", true), book.SetCellFormula("Sheet1", "B6", "1+1"),
			book.SetCellInt("Sheet1", "C6", 123456789012345678),
		)
	})
	read(t, content).want(t, "2:title|price|sku", "3:Big <mug>|1234.567|00012345", "5:2030-01-02|19.99 €|4006381333931",
		"6:TRUE|"+sheet.NoResult+"|1.2345678901234568E+17")
}

func TestTheSheetWithProductsIsChosen(t *testing.T) {
	got := read(t, workbookOf(t, func(book *excelize.File) {
		for _, name := range []string{"Old", "Goods"} {
			_, err := book.NewSheet(name)
			must(t, err, book.SetSheetRow(name, "A1", &[]string{"title", "price"}), book.SetCellStr(name, "A2", name))
		}
		must(t, book.SetCellStr("Sheet1", "A1", "Read me"), book.SetSheetVisible("Old", false))
	}))
	got.want(t, "1:title|price", "2:Goods|")
	if len(got.Tabs) != 2 || got.Tabs[0].Read || got.Tabs[1].Name != "Goods" || !got.Tabs[1].Read {
		t.Errorf("the sheets are %+v", got.Tabs)
	}
}

func bareWorkbook(t testing.TB, rows, shared string) string {
	t.Helper()
	return zipOf(t, map[string]string{
		"xl/workbook.xml": `<x:workbook><x:sheet name="A" sheetId="1" rel:id="a"/></x:workbook>`,
		"xl/_rels/workbook.xml.rels": `<Relationships><Relationship Target="/xl/A.xml" Id="a" Type="x/worksheet"/>` +
			`<Relationship Id="b" Type="x/sharedStrings" Target="s.xml"/></Relationships>`,
		"xl/a.xml": rows, "xl/s.xml": shared,
	})
}

const (
	bareRows = `<d><row><c t="s"><v>1</v></c><c t="inlineStr"><is><t>price</t></is></c></row>` +
		`<row r="4"><c t="s"><v>0</v></c><c r="B4"><f>1+1</f><v>2</v></c></row></d>`
	bareShared = `<sst><si><t>a_x000D_b</t><rPh><t>guide</t></rPh></si> <si> <t>title</t> </si></sst>`
)

func TestWorkbooksOfOtherWritersAreRead(t *testing.T) {
	read(t, bareWorkbook(t, bareRows, bareShared)).want(t, "1:title|price", "4:a\rb|2")
}

func TestEscapedSurrogatePairsAreOneCharacter(t *testing.T) {
	shared := `<sst><si><t>a_xD83D__xDE00_ _xD83D_ _x005F_x0041_</t></si><si><t>title</t></si></sst>`
	read(t, bareWorkbook(t, bareRows, shared)).want(t, "1:title|price", "4:a😀 \uFFFD _x0041_|2")
}

func TestThePackageSaysWhereItsWorkbookIs(t *testing.T) {
	for _, folder := range []string{"", "xl/", "a/b/"} {
		read(t, zipOf(t, map[string]string{
			"_rels/.rels": `<Relationships><Relationship Type="x/thumbnail" Target="t.png"/>` +
				`<Relationship Type="x/officeDocument" Target="/` + folder + `Main.xml"/></Relationships>`,
			folder + "main.xml": `<workbook><sheet name="A" r:id="a"/></workbook>`,
			folder + "_rels/main.xml.rels": `<Relationships><Relationship Target="a.xml" Id="a" Type="x/worksheet"/>` +
				`<Relationship Id="b" Type="x/sharedStrings" Target="s.xml"/></Relationships>`,
			folder + "a.xml": bareRows,
			folder + "s.xml": bareShared,
		})).want(t, "1:title|price", "4:a\rb|2")
	}
}

func TestBadWorkbooksAreRefusedByName(t *testing.T) {
	whole := bareWorkbook(t, bareRows, bareShared)
	read(t, whole[:len(whole)/2]).wantFileError(t, "damaged or was cut off")
	read(t, strings.Replace(whole, "<v>2</v>", "<v>3</v>", 1)).wantFileError(t, "damaged")
	read(t, bareWorkbook(t, strings.TrimSuffix(bareRows, "</row></d>"), bareShared)).wantFileError(t, "damaged")
	read(t, bareWorkbook(t, bareRows, "<sst/>")).wantFileError(t, "damaged")
	read(t, bareWorkbook(t, `<d><row><c r="ALM1"><v>1</v></c></row></d>`, "")).wantFileError(t, "1,000 columns")
	read(t, zipOf(t, map[string]string{"xl/workbook.bin": ""})).wantFileError(t, "binary Excel")
	read(t, zipOf(t, map[string]string{"products.csv": ""})).wantFileError(t, "ZIP archive")

	var huge bytes.Buffer
	archive := zip.NewWriter(&huge)
	_, err := archive.CreateRaw(&zip.FileHeader{
		Name:               "xl/workbook.xml",
		UncompressedSize64: sheet.MaxUnpackedBytes + 1,
	})
	must(t, err, archive.Close())
	read(t, huge.String()).wantFileError(t, "unpacks to more than 2 GB")
}

func TestRowsPastAFullSheetGoOnInAnother(t *testing.T) {
	var content bytes.Buffer
	w, err := sheet.NewWorkbook(&content, []sheet.Column{{Name: "title"}})
	must(t, err)
	for range 1<<20 - 1 {
		if err := w.Write(nil); err != nil {
			t.Fatal(err)
		}
	}
	must(t, w.Write([]string{"last"}), w.Close())
	book, err := excelize.OpenReader(&content)
	must(t, err)
	defer book.Close()
	rows, err := book.GetRows("Products 2")
	if err != nil || len(rows) != 2 || rows[0][0] != "title" || rows[1][0] != "last" {
		t.Errorf("the second sheet has %q, %v", rows, err)
	}
}

func FuzzWorkbook(f *testing.F) {
	f.Add(bareRows, bareShared)
	f.Fuzz(func(t *testing.T, rows, shared string) { wantRowsOrFileError(t, bareWorkbook(t, rows, shared)) })
}
