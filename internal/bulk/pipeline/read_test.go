package pipeline_test

import (
	"context"
	"errors"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"stratos/internal/bulk/export"
	"stratos/internal/bulk/match"
	"stratos/internal/bulk/merge"
	"stratos/internal/bulk/pipeline"
	"stratos/internal/bulk/record"
	"stratos/internal/bulk/scan"
)

func TestLayoutListsEveryColumnWithSamples(t *testing.T) {
	r := newShop().read(t, lines("Spring list", "Product Name;Shelf;Qty", "Mug;A1;2", "Cup;A1;", "Jug;;4", "Pot;;5"))
	want := scan.Layout{
		Format:    "CSV",
		Encoding:  "utf-8",
		Signature: r.Layout.Signature,
		Columns: []scan.Column{
			{Header: "Product Name", Field: "title", Samples: list("Mug", "Cup", "Jug")},
			{Header: "Shelf", Field: record.Unused, Samples: list("A1")},
			{Header: "Qty", Field: "stock", Samples: list("2", "4", "5")},
		},
	}
	if diff := cmp.Diff(want, r.Layout); diff != "" {
		t.Error(diff)
	}
	wantProblems(t, r.Warnings, `0/: not imported: "Shelf"`)
}

func TestSignatureIgnoresCaseAndSpacing(t *testing.T) {
	signature := func(header string) string { return newShop().read(t, header).Layout.Signature }
	a := signature("Product Name,Qty")
	if a != signature(" PRODUCT  name ;qty;") || a == signature("Qty,Product Name") {
		t.Error("the signature must change with the columns, and with nothing else")
	}
}

func TestUnknownSheetIsReadOnceMatched(t *testing.T) {
	file := lines("Esine;Hinta;Koko", "Muki;5,50;S")
	s := newShop()
	r := s.read(t, file)
	wantProblems(t, r.errors, "1/: No column says which product")
	if got := r.Layout.Columns[1]; got.Header != "Hinta" || !slices.Equal(got.Samples, list("5,50")) {
		t.Errorf("the second column is %+v", got)
	}
	s.opts.Mapping = []record.Field{"title", "price", "option"}
	s.mustImport(t, file)
	s.want(t, `muki "Muki" [Koko] (S 5.50)`)

	s.opts.Mapping = []record.Field{"title", "price", "price"}
	wantProblems(t, s.read(t, file).errors, `1/Koko: Columns B ("Hinta") and C ("Koko")`)
	s.opts.Mapping = []record.Field{"title"}
	wantProblems(t, s.read(t, file).errors, "0/: does not fit this file's 3 columns", "1/: No column")
}

func TestRepeatedHeaderNameIsRefused(t *testing.T) {
	wantProblems(t, newShop().read(t, lines("title,price,Price", "Mug,1,2")).errors,
		"1/Price: would both be read as Price")
}

func TestChosenEncodingIsUsed(t *testing.T) {
	const file = "title,price\n\xCA\xF0\xF3\xE6\xEA\xE0,5\n"
	s := newShop()
	wantProblems(t, s.read(t, file).errors, "0/: Choose its encoding")
	s.opts.Encoding = "windows-1251"
	s.mustImport(t, file)
	s.want(t, `кружка "Кружка" (5.00)`)
}

func TestBrokenLetterFailsItsRow(t *testing.T) {
	wantProblems(t, newShop().read(t, "title,price\nCrème brûlée,5\nCaf\xE9,5\n").errors,
		"3/title: not in the file's encoding")
}

func TestReadStopsWhenToldTo(t *testing.T) {
	file := "title,price\n" + strings.Repeat("Mug,1\n", 3000)
	full := errors.New("full")
	failing := func(merge.Outcome) error { return full }
	_, err := pipeline.Read(t.Context(), fileOf(file), pipeline.Options{}, match.EmptyShop{}, failing)
	if !errors.Is(err, full) {
		t.Errorf("with a failing emit the error is %v", err)
	}
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	_, err = pipeline.Read(ctx, fileOf(file), pipeline.Options{}, match.EmptyShop{}, func(merge.Outcome) error {
		cancel()
		return nil
	})
	if !errors.Is(err, context.Canceled) {
		t.Errorf("once cancelled the error is %v", err)
	}
}

func TestLargeFileGroupsDistantRowsAndLeavesNothingBehind(t *testing.T) {
	temporary := t.TempDir()
	t.Setenv("TMPDIR", temporary)
	var progress []float64
	opts := pipeline.Options{Progress: func(done float64) { progress = append(progress, done) }}
	const rows = 60_000
	products := 0
	_, err := pipeline.Read(t.Context(), fileOf(scattered(rows)), opts, match.EmptyShop{}, func(o merge.Outcome) error {
		first := products + 2
		want := []int{first, first + rows/3, first + rows/3*2}
		if !slices.Equal(o.Rows, want) || len(o.After.Variants) != 3 {
			t.Fatalf("product %d has rows %v and errors %v", products, o.Rows, o.Errors)
		}
		products++
		return nil
	})
	if left, _ := os.ReadDir(temporary); err != nil || products != rows/3 || len(left) > 0 {
		t.Errorf("%d products, error %v, files left %v", products, err, left)
	}
	if !slices.IsSorted(progress) || progress[len(progress)-1] != 1 {
		t.Errorf("progress went %v", progress)
	}
}

func FuzzRead(f *testing.F) {
	files, _ := os.ReadDir(fixtures)
	for _, file := range files {
		content := readFile(f, fixtures, file.Name())
		f.Add(content, content)
	}
	f.Add(tee, lines("sku,stock,Weight (kg),Color", `T-S,"1,200",1.5E+00,Red`))
	f.Fuzz(func(t *testing.T, first, second string) {
		s := newShop()
		s.apply(s.read(t, first))
		s.apply(s.read(t, second))
		s.wantUnchanged(t, s.export(t, export.CSV))
	})
}
