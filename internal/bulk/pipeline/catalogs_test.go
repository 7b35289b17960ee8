package pipeline_test

import (
	"flag"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"stratos/internal/bulk/pipeline"
	"stratos/internal/support/money"
)

const fixtures = "testdata/catalogs"

var catalogs = flag.String("catalogs", fixtures, "a folder of catalog files with an expected.tsv")

func readFile(t tester, path ...string) string {
	t.Helper()
	content, err := os.ReadFile(filepath.Join(path...))
	if err != nil {
		t.Fatalf("%v", err)
	}
	return string(content)
}

// The first columns of expected.tsv are file, currency, products, variants and
// price_sum. A file whose figures are empty only has to read without errors.
func TestCatalogsGiveTheirExpectedFigures(t *testing.T) {
	for _, line := range strings.Split(strings.TrimSpace(readFile(t, *catalogs, "expected.tsv")), "\n")[1:] {
		cells := strings.Split(strings.TrimSuffix(line, "\r")+"\t\t\t", "\t")
		t.Run(cells[0], func(t *testing.T) {
			s := &shop{opts: pipeline.Options{Currency: money.Currency(cells[1]), Now: time.Now()}}
			r := s.mustImport(t, readFile(t, *catalogs, cells[0]))
			// Another folder may have suppliers' price lists, which come from no platform.
			if *catalogs == fixtures && r.Layout.Dialect == "" {
				t.Error("the dialect was not recognised")
			}
			if r.Layout.Dialect != "" && len(r.Layout.Questions) > 0 {
				t.Errorf("a known platform's file asks %+v", r.Layout.Questions)
			}
			variants, sum := 0, money.Amount(0)
			for _, p := range s.products {
				for _, v := range p.Variants {
					variants++
					if v.Price != nil {
						sum += *v.Price
					}
				}
			}
			got := list(strconv.Itoa(len(s.products)), strconv.Itoa(variants), s.opts.Currency.Decimal(sum))
			if want := cells[2:5]; want[0] != "" && !slices.Equal(got, want) {
				t.Errorf("products, variants and price sum are %v, want %v", got, want)
			}
			for _, format := range formats {
				s.wantUnchanged(t, s.export(t, format))
			}
		})
	}
}
