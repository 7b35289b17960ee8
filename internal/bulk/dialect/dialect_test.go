package dialect

import (
	"slices"
	"testing"

	"stratos/internal/bulk/record"
)

func TestBestHeaderGetsTheField(t *testing.T) {
	headers := []string{"Name", "Price (incl. tax)", "Price", "Price (EUR)", "Weight", "Weight (kg)", "Image 2", "Size"}
	want := []record.Field{"title", "", "price", "", "", "weight_kg", "images", "option"}
	if got := (Platforms{}).Recognise(headers).Fields(headers, "USD"); !slices.Equal(got, want) {
		t.Errorf("the fields are %q, want %q", got, want)
	}
}
