package pipeline_test

import (
	"bytes"
	"fmt"
	"io"
	"strings"
	"testing"

	"stratos/internal/bulk/export"
	"stratos/internal/bulk/match"
	"stratos/internal/bulk/merge"
	"stratos/internal/bulk/pipeline"
)

// scattered has products of three variants, each in another third of the file.
func scattered(rows int) string {
	var file strings.Builder
	file.WriteString("handle,title,description,brand,tags,images,option1_name,option1_value,sku,barcode,price," +
		"stock,weight_grams\n")
	for i := range rows / 3 * 3 {
		n, size := i%(rows/3), "SML"[i/(rows/3)]
		fmt.Fprintf(&file, `shirt-%d,Linen shirt %[1]d,`+
			`"<p>A light shirt for warm days, cut wide and washed soft.</p>",Fern,"linen, summer",`+
			"https://x.test/%[1]d.jpg,Size,%c,SH-%d,%013[3]d,%d.99,%[4]d,180\n", n, size, i, i%90)
	}
	return file.String()
}

const benchmarkRows = 100_000

func exportScattered(b *testing.B, w io.Writer, format export.Format, outcomes []merge.Outcome) {
	b.Helper()
	out, err := export.NewWriter(w, format, "USD")
	if err != nil {
		b.Fatal(err)
	}
	for _, o := range outcomes {
		if err := out.Write(o.After); err != nil {
			b.Fatal(err)
		}
	}
	if err := out.Close(); err != nil {
		b.Fatal(err)
	}
}

func BenchmarkRead(b *testing.B) {
	read := func(file string) func(*testing.B) {
		return func(b *testing.B) {
			b.SetBytes(int64(len(file)))
			for b.Loop() {
				report, err := pipeline.Read(b.Context(), fileOf(file), pipeline.Options{}, match.EmptyShop{},
					func(merge.Outcome) error { return nil })
				if err != nil || len(report.Errors) > 0 {
					b.Fatal(err, report.Errors)
				}
			}
		}
	}
	var workbook bytes.Buffer
	exportScattered(b, &workbook, export.XLSX, newShop().read(b, scattered(benchmarkRows)).outcomes)
	b.Run("csv-100k", read(scattered(benchmarkRows)))
	b.Run("xlsx-100k", read(workbook.String()))
	b.Run("csv-1m", func(b *testing.B) { read(scattered(10 * benchmarkRows))(b) })
}

func BenchmarkWrite(b *testing.B) {
	outcomes := newShop().read(b, scattered(benchmarkRows)).outcomes
	for _, format := range formats {
		b.Run(string(format)+"-100k", func(b *testing.B) {
			for b.Loop() {
				exportScattered(b, io.Discard, format, outcomes)
			}
		})
	}
}
