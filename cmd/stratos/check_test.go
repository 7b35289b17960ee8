package main

import (
	"encoding/json"
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"stratos/internal/bulk/record"
	"stratos/internal/catalog/product"
)

func checkContent(t *testing.T, c checkCmd, content string) (string, error) {
	t.Helper()
	c.File = filepath.Join(t.TempDir(), "catalog.csv")
	if err := os.WriteFile(c.File, []byte(content), 0o600); err != nil {
		t.Fatal(err)
	}
	var out strings.Builder
	err := c.check(t.Context(), &out)
	return out.String(), err
}

const mixedCatalog = "title,price,shelf\nMug,5,A1\nCup,cheap,\nJug,,\n"

func TestCheckPrintsProductsAndProblemsAsJSON(t *testing.T) {
	out, err := checkContent(t, checkCmd{Currency: "kwd", JSON: true}, mixedCatalog)
	if !errors.Is(err, errReported) {
		t.Errorf("the error is %v", err)
	}
	var got struct {
		Products         []product.Public
		Errors, Warnings []record.Problem
	}
	if err := json.Unmarshal([]byte(out), &got); err != nil {
		t.Fatal(err)
	}
	if len(got.Products) != 2 || *got.Products[0].Variants[0].Price != "5.000" {
		t.Errorf("the products are wrong in %s", out)
	}
	if len(got.Errors) != 1 || got.Errors[0].Row != 3 || len(got.Warnings) != 2 {
		t.Errorf("got %s", out)
	}
}

func TestCheckPrintsJSONForAFileThatIsRefused(t *testing.T) {
	out, err := checkContent(t, checkCmd{Currency: "USD", JSON: true}, "")
	if !errors.Is(err, errReported) || !json.Valid([]byte(out)) || !strings.Contains(out,
		`"products": []`) || !strings.Contains(out, "is empty") {
		t.Errorf("got %s, %v", out, err)
	}
}

func TestCheckSummarises(t *testing.T) {
	out, _ := checkContent(t, checkCmd{Currency: "USD"}, mixedCatalog)
	for _, want := range []string{
		"Stratos, CSV, utf-8",
		"Not used  shelf",
		`row 3, price: "cheap"`,
		"3 rows: 2 products with 2 variants, 1 failed, 0 skipped.",
	} {
		if !strings.Contains(out, want) {
			t.Errorf("%q is missing from\n%s", want, out)
		}
	}
}

func TestCheckPassesAFileWithOnlyWarnings(t *testing.T) {
	out, err := checkContent(t, checkCmd{Currency: "USD", Encoding: "cp1251"}, "title,price\n\xD7\xE0\xE9,\n")
	if err != nil {
		t.Errorf("got %s, %v", out, err)
	}
}

func TestCheckFailsAFileThatImportsNothing(t *testing.T) {
	for _, content := range []string{"title,price\n", "title,price\nTotal,0\n"} {
		for _, asJSON := range []bool{false, true} {
			out, err := checkContent(t, checkCmd{Currency: "USD", JSON: asJSON}, content)
			if !errors.Is(err, errReported) || !strings.Contains(out, "would import nothing") {
				t.Errorf("got %s, %v", out, err)
			}
		}
	}
}

func TestCheckGivesOneReasonOnce(t *testing.T) {
	content := "Title,Variant Price\nFree,0\n" + strings.Repeat("Mug,ask\n", 142)
	out, _ := checkContent(t, checkCmd{Currency: "USD"}, content)
	for _, want := range []string{
		"is not an amount", "142 rows (3–144)", "Most rows fail", "export from Shopify",
		"1 product would go on sale at 0",
	} {
		if strings.Count(out, want) != 1 {
			t.Errorf("%q is not once in\n%s", want, out)
		}
	}
}
