package sheet_test

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/japanese"
	"golang.org/x/text/encoding/unicode"

	"stratos/internal/bulk/sheet"
)

func known(cell string) bool {
	return slices.Contains([]string{"title", "price", "sku"}, strings.TrimSpace(cell))
}

// table is a file as it was read, a "number:cell|cell" for the header and each row.
type table struct {
	*sheet.Reader
	rows []string
	err  error
}

func readFrom(t testing.TB, file *io.SectionReader) table {
	t.Helper()
	r, err := sheet.Open(t.Context(), file, sheet.Options{IsHeader: known})
	if err != nil {
		return table{Reader: r, err: err}
	}
	defer r.Close()
	got := table{Reader: r, rows: []string{fmt.Sprintf("%d:%s", r.HeaderRow, strings.Join(r.Header, "|"))}}
	for {
		row, err := r.Next()
		if err != nil {
			if !errors.Is(err, io.EOF) {
				got.err = err
			}
			return got
		}
		line := fmt.Sprintf("%d:%s", row.Number, strings.Join(row.Cells[:len(r.Header)], "|"))
		if row.Damage != "" {
			line = fmt.Sprintf("%d! %s", row.Number,
				strings.FieldsFunc(row.Damage, func(r rune) bool { return r == ',' })[0])
		}
		got.rows = append(got.rows, line)
	}
}

func read(t testing.TB, content string) table {
	t.Helper()
	return readFrom(t, io.NewSectionReader(strings.NewReader(content), 0, int64(len(content))))
}

func (got table) want(t *testing.T, rows ...string) {
	t.Helper()
	if got.err != nil || !slices.Equal(got.rows, rows) {
		t.Errorf("got  %.300q, %v\nwant %.300q", got.rows, got.err, rows)
	}
}

func (got table) wantFileError(t *testing.T, part string) {
	t.Helper()
	if fileErr, ok := errors.AsType[*sheet.FileError](got.err); !ok || !strings.Contains(fileErr.Message, part) {
		t.Errorf("the error is %v, want a FileError with %q", got.err, part)
	}
}

func encode(enc encoding.Encoding, s string) string {
	encoded, _ := enc.NewEncoder().String(s)
	return encoded
}

func TestEveryWayOfSavingGivesTheSameRows(t *testing.T) {
	const clean = "title,price\n\"Café, \"\"crème\"\"\",5 €\nMug,6\n"
	for name, content := range map[string]string{
		"clean":             clean,
		"byte-order mark":   "\uFEFF" + clean,
		"Windows-1252":      encode(charmap.Windows1252, clean),
		"UTF-16":            encode(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), clean),
		"UTF-16 unmarked":   encode(unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM), clean),
		"UTF-16 big-endian": encode(unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM), clean),
		"CRLF":              strings.ReplaceAll(clean, "\n", "\r\n"),
		"CR":                strings.ReplaceAll(clean, "\n", "\r"),
		"no last line end":  strings.TrimSpace(clean),
		"semicolons":        "title;price\nCafé, \"crème\";5 €\nMug;6\n",
		"tabs":              "title\tprice\nCafé, \"crème\"\t5 €\nMug\t6\n",
		"bars":              "title|price\nCafé, \"crème\"|5 €\nMug|6\n",
		"sep line":          "sep=;\r\ntitle;price\nCafé, \"crème\";5 €\nMug;6\n",
		"padded":            "title , price,,\n  \"Café, \"\"crème\"\"\"  ,5 €,,\nMug,6,\n,,\n\n\x1A",
		"undoubled quotes":  "title,price\n\"Café, \"crème\"\",5 €\nMug,6\n",
		"backslashes":       "title,price\n\"Café, \\\"crème\\\"\",5 €\nMug,6\n",
	} {
		t.Run(name, func(t *testing.T) {
			got := read(t, content)
			got.want(t, "1:title|price", `2:Café, "crème"|5 €`, "3:Mug|6")
			if len(got.Warnings) > 0 {
				t.Error(got.Warnings)
			}
		})
	}
}

func TestRowsAreNumberedAsInASpreadsheet(t *testing.T) {
	read(t, "Spring, summer, autumn\n\nShop;Fern\ntitle;price\n\"Two\nlines\";1\n\n;\nMug\n").want(t, "4:title|price",
		"5:Two\nlines|1", "8:Mug|")
}

func TestUnknownHeaderIsTheFirstFullRow(t *testing.T) {
	read(t, "Lista;;\nNimi;Hinta;Koko\nMuki;5,50;S\nKuppi;1,00;M\n").want(t, "2:Nimi|Hinta|Koko", "3:Muki|5,50|S",
		"4:Kuppi|1,00|M")
}

func TestStrayQuotesSwallowNoRows(t *testing.T) {
	read(t, "title,price\n\"Big\" mug,1\n12\" pan,2\n\"Open,3\n\"Shut\",4\n\"Last,5\nCup,6\n").
		want(t, "1:title|price", `2:"Big" mug|1`, `3:12" pan|2`, `4:"Open|3`, "5:Shut|4", `6:"Last|5`, "7:Cup|6")
}

func TestDamagedRowsAreMarked(t *testing.T) {
	read(t, "title,price\nMug, big,1\n").want(t, "1:title|price", "2! This row has 3 cells but the header has 2")
	read(t, "price,title\n1,\"Cut of").want(t, "1:price|title", "2! A quote in this row is never closed")
	read(t, "title,price\nMug,1\nCu").want(t, "1:title|price", "2:Mug|1", "3! The file ends in the middle of this row")
}

func TestEncodingIsDecidedByTheWholeFile(t *testing.T) {
	got := read(t, "title,price\n"+strings.Repeat(strings.Repeat("a", 1000)+",1\n", 5000)+"Caf\xE9,2\n")
	if last := got.rows[len(got.rows)-1]; last != "5002:Café|2" || got.Encoding != "windows-1252" {
		t.Errorf("the last row is %q in %s", last, got.Encoding)
	}
}

func TestUnlikelyWesternLettersAreWarnedOf(t *testing.T) {
	if got := read(t, encode(charmap.Windows1250, "title,price\nPudełko,1\n")); len(got.Warnings) != 1 {
		t.Errorf("the warnings are %q", got.Warnings)
	}
}

func TestUnreadableFilesAreRefusedByName(t *testing.T) {
	for part, content := range map[string]string{
		"empty":                   " \n,,\n",
		"workbook is damaged":     "\xD0\xCF\x11\xE0\xA1\xB1\x1A\xE1",
		"PDF":                     "%PDF-1.7",
		"JSON":                    `[{"title": "Mug"}]`,
		"not a spreadsheet":       "\x7FELF\x02\x01\x01\x00\x00\x00\x00\xF3\xF4\xF5",
		"no Google Merchant feed": "<html><table><tr><td>Mug<br></td></tr></table></html>",
		"XML is cut off":          "<rss><channel><item><title>Mug</title></item><item><tit",
		"Choose its encoding":     encode(japanese.ShiftJIS, "title,price\nマグカップ青,1\n"),
		"packed into one cell":    "\"title,sku,price\";;\n\"Mug,A,1\";;\n",
		"1,000 columns":           "title,price" + strings.Repeat(",x", 999) + "\n",
		"more than 1 MB":          "title,price\n" + strings.Repeat("x", sheet.MaxCellBytes+1) + ",1\n",
		"never closed":            "title,price\n\"" + strings.Repeat("x", 5*sheet.MaxCellBytes),
	} {
		t.Run(part, func(t *testing.T) { read(t, content).wantFileError(t, part) })
	}
	readFrom(t, io.NewSectionReader(strings.NewReader(""), 0, sheet.MaxBytes+1)).wantFileError(t, "500 MB")
}

func TestTheRowAfterTheMillionthIsRefused(t *testing.T) {
	content := "title\n" + strings.Repeat("a\n", sheet.MaxRows+1)
	r, err := sheet.Open(t.Context(), io.NewSectionReader(strings.NewReader(content), 0, int64(len(content))),
		sheet.Options{})
	rows := -1
	for ; err == nil; rows++ {
		_, err = r.Next()
	}
	table{err: err}.wantFileError(t, "1,000,000 rows")
	if rows != sheet.MaxRows {
		t.Errorf("%d rows were given", rows)
	}
}

type brokenDisk struct{ io.ReaderAt }

var errDisk = errors.New("disk")

func (d brokenDisk) ReadAt(p []byte, offset int64) (int, error) {
	if offset > 0 {
		return 0, errDisk
	}
	return d.ReaderAt.ReadAt(p, offset)
}

func TestStorageFailureIsNotBlamedOnTheFile(t *testing.T) {
	book := workbookOf(t, nil)
	got := readFrom(t, io.NewSectionReader(brokenDisk{strings.NewReader(book)}, 0, int64(len(book))))
	if !errors.Is(got.err, errDisk) {
		t.Errorf("the error is %v", got.err)
	}
}

func TestFeedItemsBecomeRows(t *testing.T) {
	read(t, "<?xml version='1.0' encoding='ISO-8859-2'?><!-- <item> --><rss>"+
		"<item><g:id>1</g:id><title>Pude\xB3ko &lt;&#65;&gt; & co?a&copy=1</title></item>"+
		"<item><title><![CDATA[<b>&amp;]]></title><link href='a>b'/></item></rss>").
		want(t, "1:id|title|link", "2:1|Pudełko <A> & co?a&copy=1|", "3:|<b>&amp;|a>b")
}

func TestSpoolGivesBackWhatOutgrewMemory(t *testing.T) {
	var spool sheet.Spool
	defer spool.Close()
	value := func(i int) string { return strings.Repeat(string(rune('a'+i%26)), i*7%9000) }
	places := make([]uint32, 3000)
	for i := range places {
		var err error
		if places[i], err = spool.Add([]byte(value(i))); err != nil {
			t.Fatal(err)
		}
	}
	for i, at := range slices.Backward(places) {
		if got, err := spool.Get(at); err != nil || got != value(i) {
			t.Fatalf("value %d has %d bytes, %v", i, len(got), err)
		}
	}
}

func wantRowsOrFileError(t *testing.T, content string) {
	t.Helper()
	got := read(t, content)
	if _, isFileError := errors.AsType[*sheet.FileError](got.err); got.err != nil && !isFileError {
		t.Errorf("%v is not a FileError", got.err)
	}
}

func FuzzText(f *testing.F) {
	f.Add("sep=;\ntitle;price\r\n\"a \"b\" c\";\"1\"\"\n")
	f.Add("\xFF\xFEt\x00,\x00")
	f.Add(`<rss><item><g:id a="1">&#65;</g:id><x/><![CDATA[]]></item></rss>`)
	f.Fuzz(wantRowsOrFileError)
}
