package export

import (
	"archive/zip"
	"bytes"
	"encoding/csv"
	"fmt"
	"io"
	"slices"
	"strings"
	"testing"

	"stratos/internal/catalog/product"
	"stratos/internal/support/money"
)

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func readCSV(t *testing.T, file []byte) [][]string {
	t.Helper()
	rows, err := csv.NewReader(bytes.NewReader(bytes.TrimPrefix(file, []byte("\uFEFF")))).ReadAll()
	check(t, err)
	return rows
}

func TestShopifyFileHasNothingThatOnlyStratosReads(t *testing.T) {
	const picture = "/pictures/018f0000-0000-7000-8000-000000000000"
	var file bytes.Buffer
	w, err := NewWriter(&file, Shopify, money.USD)
	check(t, err)
	w.Origin = "https://shop.test"
	check(t, w.Write(product.Product{
		Handle:      "glasses",
		Title:       "=Glasses",
		Description: "- light",
		Tags:        []string{"red, white", `a\b`},
		Images:      []string{picture, "https://x.test/b.jpg"},
		Options:     []string{"Strength"},
		Variants:    []product.Variant{{Options: []string{"+1.50"}, SKU: "007", Barcode: "0012345678905"}},
	}))
	check(t, w.Close())
	rows := readCSV(t, file.Bytes())
	for header, want := range map[string][]string{
		"Title":           {"'=Glasses", ""},
		"Body (HTML)":     {"&#45; light", ""},
		"Tags":            {`red white, a\b`, ""},
		"Option1 Value":   {"+1.50", ""},
		"Variant SKU":     {"007", ""},
		"Variant Barcode": {"0012345678905", ""},
		"Image Src":       {"https://shop.test" + picture, "https://x.test/b.jpg"},
	} {
		column := slices.Index(rows[0], header)
		if got := []string{rows[1][column], rows[2][column]}; !slices.Equal(got, want) {
			t.Errorf("%s is %q, want %q", header, got, want)
		}
	}
}

func TestSplitFilesFitShopifyAndKeepProductsWhole(t *testing.T) {
	const products, variants = 160, 3
	var file bytes.Buffer
	w, err := NewWriter(&file, ShopifyZIP, money.USD)
	check(t, err)
	for i := range products {
		check(t, w.Write(product.Product{
			Handle:      fmt.Sprint("p", i),
			Description: strings.Repeat("a", product.MaxDescription),
			Variants:    make([]product.Variant, variants),
		}))
	}
	check(t, w.Close())
	archive, err := zip.NewReader(bytes.NewReader(file.Bytes()), int64(file.Len()))
	check(t, err)
	var counts []int
	for _, part := range archive.File {
		opened, err := part.Open()
		check(t, err)
		content, err := io.ReadAll(opened)
		check(t, err)
		rows := readCSV(t, content)
		if len(content) > ShopifyMaxBytes || !slices.Equal(rows[0], shopifyHeaders) {
			t.Errorf("%s has %d bytes, and the header %q", part.Name, len(content), rows[0])
		}
		counts = append(counts, len(rows)-1)
	}
	if want := []int{149 * variants, 11 * variants}; !slices.Equal(counts, want) {
		t.Errorf("the files have %v rows, want %v", counts, want)
	}
}
