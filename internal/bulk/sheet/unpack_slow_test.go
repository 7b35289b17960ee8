//go:build slow && linux

package sheet_test

import (
	"archive/zip"
	"bytes"
	"compress/flate"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"strings"
	"syscall"
	"testing"

	"stratos/internal/bulk/sheet"
)

const (
	megabyte = 1 << 20
	// memoryCap is enforced by the kernel: the process dies if it asks for more.
	memoryCap = 400 * megabyte
	cappedEnv = "STRATOS_TEST_CAPPED"
)

// bulkyPart is a part of a workbook whose middle repeats. A # in the middle is the number of the repeat.
type bulkyPart struct {
	name, start, middle, end string
	times                    int
}

func bulkyWorkbook(t *testing.T, parts ...bulkyPart) string {
	var content bytes.Buffer
	archive := zip.NewWriter(&content)
	archive.RegisterCompressor(zip.Deflate, func(w io.Writer) (io.WriteCloser, error) {
		return flate.NewWriter(w, flate.BestSpeed)
	})
	for _, part := range parts {
		w, err := archive.Create(part.name)
		must(t, err)
		_, err = io.WriteString(w, part.start)
		must(t, err)
		for i := range part.times {
			_, err = io.WriteString(w, strings.Replace(part.middle, "#", fmt.Sprint(i), 1))
			must(t, err)
		}
		_, err = io.WriteString(w, part.end)
		must(t, err)
	}
	must(t, archive.Close())
	return content.String()
}

// countRows keeps none of them.
func countRows(t *testing.T, content string) (rows int, err error) {
	file := io.NewSectionReader(strings.NewReader(content), 0, int64(len(content)))
	reader, err := sheet.Open(t.Context(), file, sheet.Options{IsHeader: func(s string) bool { return s == "title" }})
	if err != nil {
		return 0, err
	}
	defer reader.Close()
	for {
		if _, err := reader.Next(); err != nil {
			return rows, err
		}
		rows++
	}
}

func TestSlowWorkbookAtTheUnpackLimitIsReadUnderAMemoryCap(t *testing.T) {
	if os.Getenv(cappedEnv) == "" {
		capped := exec.CommandContext(t.Context(), os.Args[0], "-test.run=^"+t.Name()+"$")
		capped.Env = append(os.Environ(), cappedEnv+"=1", "GOMAXPROCS=2")
		if output, err := capped.CombinedOutput(); err != nil {
			t.Fatalf("%v:\n%.2000s", err, output)
		}
		return
	}
	must(t, syscall.Setrlimit(syscall.RLIMIT_DATA, &syscall.Rlimit{Cur: memoryCap, Max: memoryCap}))

	// Each of the three parts below unpacks to more than the cap.
	const perPart = sheet.MaxUnpackedBytes / 3 / (megabyte / 2)
	filler := strings.Repeat("x", megabyte/2-200)
	book := bulkyPart{name: "xl/workbook.xml", start: `<workbook><sheet name="A" r:id="a"/></workbook>`}
	relationships := bulkyPart{
		name: "xl/_rels/workbook.xml.rels",
		start: `<r><Relationship Id="a" Type="x/worksheet" Target="a.xml"/>` +
			`<Relationship Id="b" Type="x/styles" Target="styles.xml"/>`,
		middle: `<Relationship Id="#" Type="x/worksheet" Target="` + filler + `"/>`,
		end:    `</r>`,
		times:  perPart,
	}
	styles := bulkyPart{
		name:   "xl/styles.xml",
		middle: `<numFmt numFmtId="#" formatCode="[$EUR]0" note="` + filler + `"/>`,
		times:  perPart,
	}
	rows := bulkyPart{
		name:   "xl/a.xml",
		start:  `<d><row><c t="inlineStr"><is><t>title</t></is></c></row>`,
		middle: `<row><c t="inlineStr"><is><t>` + filler + `</t></is></c></row>`,
		end:    `</d>`,
		times:  perPart,
	}
	parts := []bulkyPart{book, relationships, styles, rows}
	for i := range perPart {
		parts = append(parts, bulkyPart{name: fmt.Sprint("unused", i)})
	}
	n, err := countRows(t, bulkyWorkbook(t, parts...))
	if n != perPart || !errors.Is(err, io.EOF) {
		t.Errorf("just under the limit: read %d of %d rows, then %v", n, perPart, err)
	}

	parts = append(parts, bulkyPart{name: "more", middle: filler, times: 10})
	_, err = countRows(t, bulkyWorkbook(t, parts...))
	table{err: err}.wantFileError(t, "unpacks to more than 2 GB")
}
