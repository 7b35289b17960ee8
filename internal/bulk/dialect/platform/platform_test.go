package platform

import (
	"slices"
	"strings"
	"testing"

	"stratos/internal/bulk/dialect"
	"stratos/internal/bulk/record"
)

// This covers a new platform's tables without being told of it.
func TestEveryPlatformHasValidFieldsAndSigns(t *testing.T) {
	if len(All) == 0 {
		t.Fatal("no platform is registered")
	}
	for _, d := range All {
		var headers []string
		for field, list := range d.Columns {
			if !record.Field(strings.Replace(string(field), "#", "1", 1)).Valid() {
				t.Errorf("%s has the unknown field %q", d.Name, field)
			}
			best, _, _ := strings.Cut(list, "|")
			headers = append(headers, strings.Replace(best, "#", "1", 1))
		}
		for _, sign := range d.Signs {
			if got := All.Recognise(append(strings.Split(sign, "|"), headers...)); got != d {
				t.Errorf("%s with the sign %q is recognised as %q", d.Name, sign, got.Name)
			}
		}
	}
}

func TestEtsyListingBecomesARecordForEachCombination(t *testing.T) {
	etsy := All.Recognise([]string{"TITLE", "VARIATION 1 VALUES"})
	listing := &record.Record{Options: []record.Option{{Name: "Size", Value: "S,L"}, {Name: "Trim", Value: "Red,Blue"}}}
	listing.Put(record.SKU, "A,B,C,D")
	etsy.Prepare(listing, &record.Record{})
	parser := &record.Parser{Source: &record.Source{}}
	var got []string
	for _, r := range etsy.Reshape(dialect.Product{Records: []*record.Record{listing}, Parser: parser}) {
		got = append(got, r.Get(record.SKU)+" "+r.Options[0].Value+" "+r.Options[1].Value)
	}
	if want := []string{"A S Red", "B S Blue", "C L Red", "D L Blue"}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}
