package pipeline_test

import (
	"bytes"
	"context"
	"fmt"
	"io"
	"slices"
	"strings"
	"time"

	"github.com/google/go-cmp/cmp"
	"github.com/google/uuid"

	"stratos/internal/bulk/export"
	"stratos/internal/bulk/match"
	"stratos/internal/bulk/merge"
	"stratos/internal/bulk/pipeline"
	"stratos/internal/bulk/record"
	"stratos/internal/catalog/product"
	"stratos/internal/support/money"
	"stratos/internal/support/text"
)

// tester is what *testing.T and *rapid.T share.
type tester interface {
	Helper()
	Errorf(format string, args ...any)
	Fatalf(format string, args ...any)
}

// shop keeps products in memory, oldest first.
type shop struct {
	opts     pipeline.Options
	products []product.Product
	calls    int
}

var today = time.Date(2027, 6, 15, 12, 0, 0, 0, time.UTC)

func newShop() *shop { return &shop{opts: pipeline.Options{Currency: money.USD, Now: today}} }

// shopWith is a shop that has imported the files.
func shopWith(t tester, files ...string) *shop {
	t.Helper()
	s := newShop()
	for _, file := range files {
		s.mustImport(t, file)
	}
	return s
}

func keysOf(p product.Product, by match.By) []string {
	var keys []string
	switch by {
	case match.ByHandle:
		keys = append(keys, p.Handle)
	case match.ByTitle:
		keys = append(keys, text.Fold(p.Title))
	case match.BySourceID:
		keys = append(keys, p.SourceID)
		for _, v := range p.Variants {
			keys = append(keys, v.SourceID)
		}
	case match.BySKU:
		for _, v := range p.Variants {
			keys = append(keys, v.SKU)
		}
	}
	slices.Sort(keys)
	return slices.Compact(keys)
}

func (s *shop) Find(_ context.Context, key match.By, values []string) (match.Found, error) {
	s.calls++
	found := map[string][]uuid.UUID{}
	for _, p := range s.products {
		for _, value := range keysOf(p, key) {
			if slices.Contains(values, value) {
				found[value] = append(found[value], p.ID)
			}
		}
	}
	return found, nil
}

func (s *shop) Load(_ context.Context, ids []uuid.UUID) ([]product.Product, error) {
	s.calls++
	var loaded []product.Product
	for _, p := range slices.Backward(s.products) {
		if slices.Contains(ids, p.ID) {
			loaded = append(loaded, p.Clone())
		}
	}
	return loaded, nil
}

func fileOf(content string) pipeline.File {
	return io.NewSectionReader(strings.NewReader(content), 0, int64(len(content)))
}

type result struct {
	pipeline.Report
	outcomes         []merge.Outcome
	errors, warnings []record.Problem // of the file and its rows
}

// read previews a file, and checks what Read promises of any outcomes.
func (s *shop) read(t tester, content string) result {
	t.Helper()
	var r result
	var err error
	r.Report, err = pipeline.Read(context.Background(), fileOf(content), s.opts, s, func(o merge.Outcome) error {
		r.outcomes = append(r.outcomes, o)
		r.errors = append(r.errors, o.Errors...)
		r.warnings = append(r.warnings, o.Warnings...)
		return nil
	})
	if err != nil {
		t.Fatalf("Read: %v", err)
	}
	r.errors = append(r.errors, r.Errors...)
	r.warnings = append(r.warnings, r.Warnings...)
	if len(r.Errors) == 0 {
		s.checkInvariants(t, r)
	}
	return r
}

func (s *shop) checkInvariants(t tester, r result) {
	t.Helper()
	owners := map[string]uuid.UUID{}
	seen := map[uuid.UUID]bool{}
	rows := map[int]bool{}
	first := 0
	for _, p := range s.products {
		owners[p.Handle] = p.ID
	}
	for _, o := range r.outcomes {
		if !slices.IsSorted(o.Rows) || o.Rows[0] <= first {
			t.Errorf("rows %v are out of order", o.Rows)
		}
		first = o.Rows[0]
		for _, row := range o.Rows {
			if rows[row] {
				t.Errorf("row %d is in two outcomes", row)
			}
			rows[row] = true
		}
		if (o.Effect == merge.Failed) != (len(o.Errors) > 0) {
			t.Errorf("%s with errors %v", o.Effect, o.Errors)
		}
		if o.Effect == merge.Failed || o.Effect == merge.Skipped {
			continue
		}
		normal := o.After.Clone()
		normal.Normalize()
		if !normal.Equal(o.After) || len(o.After.Validate()) > 0 || o.After.Handle == "" {
			t.Errorf("%+v is not fit to store: %v", o.After, o.After.Validate())
		}
		if id, taken := owners[o.After.Handle]; taken && (id != o.After.ID || id == uuid.Nil) || seen[o.After.ID] {
			t.Errorf("%s is given out twice", o.After.Handle)
		}
		owners[o.After.Handle] = o.After.ID
		seen[o.After.ID] = o.Before != nil
		sameID := func(a, b product.Variant) bool { return a.ID == b.ID }
		if o.Before != nil && !slices.EqualFunc(o.Before.Variants, o.After.Variants[:len(o.Before.Variants)], sameID) {
			t.Errorf("%s lost a stored variant", o.After.Handle)
		}
	}
	if len(rows) != r.Rows {
		t.Errorf("outcomes account for %d of %d rows", len(rows), r.Rows)
	}
}

func (s *shop) apply(r result) {
	for _, o := range r.outcomes {
		p := o.After.Clone()
		p.AssignIDs()
		if o.Effect == merge.Created {
			s.products = append(s.products, p)
		}
		if o.Effect == merge.Updated {
			s.products[slices.IndexFunc(s.products, func(q product.Product) bool { return q.ID == p.ID })] = p
		}
	}
}

// mustImport applies a file with no errors, which must change nothing a second time.
func (s *shop) mustImport(t tester, content string) result {
	t.Helper()
	r := s.read(t, content)
	if len(r.errors) > 0 {
		t.Fatalf("errors: %+v", r.errors)
	}
	s.apply(r)
	s.wantUnchanged(t, content)
	return r
}

func (s *shop) wantUnchanged(t tester, content string) {
	t.Helper()
	r := s.read(t, content)
	if len(r.errors) > 0 {
		t.Fatalf("errors against the shop that has the file's products: %+v", r.errors)
	}
	s.wantNoChange(t, r)
}

func (s *shop) wantNoChange(t tester, r result) {
	t.Helper()
	for _, o := range r.outcomes {
		if o.Effect == merge.Created {
			t.Fatalf("rows %v would create %s", o.Rows, describe(o.After, s.opts.Currency))
		}
		if o.Effect == merge.Updated {
			t.Fatalf("rows %v would change a product:\n%s", o.Rows, cmp.Diff(*o.Before, o.After))
		}
	}
}

func (s *shop) export(t tester, format export.Format) string {
	t.Helper()
	var file bytes.Buffer
	w, err := export.NewWriter(&file, format, s.opts.Currency)
	if err != nil {
		t.Fatalf("NewWriter: %v", err)
	}
	w.Origin = "https://shop.test"
	for _, p := range s.products {
		if err := w.Write(p); err != nil {
			t.Fatalf("Write: %v", err)
		}
	}
	if err := w.Close(); err != nil {
		t.Fatalf("Close: %v", err)
	}
	return file.String()
}

// describe writes what is set in a product on one line:
// `tee "Tee" brand=Acme [Size] (S sku=A 5.00 was=6.00 stock=2 100g)`.
func describe(p product.Product, currency money.Currency) string {
	var b strings.Builder
	put := func(format, value string) {
		if value != "" {
			fmt.Fprintf(&b, format, value)
		}
	}
	fmt.Fprintf(&b, "%s %q", p.Handle, p.Title)
	put(" %s", strings.TrimPrefix(string(p.Status), "active"))
	put(" about=%q", p.Description)
	put(" brand=%s", p.Brand)
	put(" in=%s", p.Category)
	put(" tags=%s", strings.Join(p.Tags, "|"))
	put(" images=%s", strings.ReplaceAll(strings.Join(p.Images, "|"), "https://x.test/", ""))
	put(" [%s]", strings.Join(p.Options, "|"))
	for _, v := range p.Public(currency).Variants {
		b.WriteString(" (")
		put("%s ", strings.Join(v.Options, "|"))
		put("sku=%s ", v.SKU)
		put("bar=%s ", v.Barcode)
		put("%s ", shown(v.Price))
		put("was=%s ", shown(v.CompareAt))
		put("stock=%s ", shown(v.Stock))
		put("%sg ", shown(v.WeightGrams))
		b.WriteString(")")
	}
	return strings.ReplaceAll(b.String(), " )", ")")
}

func shown[T any](value *T) string {
	if value == nil {
		return ""
	}
	return fmt.Sprint(*value)
}

func (s *shop) want(t tester, want ...string) {
	t.Helper()
	var got []string
	for _, p := range s.products {
		got = append(got, describe(p, s.opts.Currency))
	}
	if !slices.Equal(got, want) {
		t.Errorf("the shop has\n\t%s\nwant\n\t%s", strings.Join(got, "\n\t"), strings.Join(want, "\n\t"))
	}
}

// wantProblems takes one "row/column: part of the message" for each problem.
func wantProblems(t tester, got []record.Problem, want ...string) {
	t.Helper()
	if !slices.EqualFunc(got, want, func(p record.Problem, w string) bool {
		place, part, _ := strings.Cut(w, ": ")
		return place == fmt.Sprintf("%d/%s", p.Row, p.Column) && strings.Contains(p.Message, part)
	}) {
		t.Errorf("problems are %+v\nwant %q", got, want)
	}
}

// scenario is a file imported into a shop that has imported another.
type scenario struct {
	name, stored, file string
	currency           money.Currency
	want               []string
	errors, warnings   []string
}

func (c scenario) check(t tester) {
	t.Helper()
	s := newShop()
	if c.currency != "" {
		s.opts.Currency = c.currency
	}
	if c.stored != "" {
		s.mustImport(t, c.stored)
	}
	if len(c.errors) > 0 {
		wantProblems(t, s.read(t, c.file).errors, c.errors...)
		return
	}
	wantProblems(t, s.mustImport(t, c.file).warnings, c.warnings...)
	s.want(t, c.want...)
}

func lines(rows ...string) string { return strings.Join(rows, "\n") + "\n" }

func list(items ...string) []string { return items }
