package order

import (
	"cmp"
	"maps"
	"slices"
	"strings"
	"sync"

	"golang.org/x/text/language"
	"golang.org/x/text/language/display"

	"stratos/internal/support/text"
)

var countriesByCode = sync.OnceValue(func() map[string]string {
	names := make(map[string]string)
	for _, region := range display.Values.Regions() {
		name := display.English.Regions().Name(region)
		if region.IsCountry() && region == region.Canonicalize() && region.ISO3() != "ZZZ" && name != "" {
			names[region.String()] = name
		}
	}
	return names
})

// Countries lists the order form's choices, by their English names.
var Countries = sync.OnceValue(func() []string {
	names := slices.Collect(maps.Values(countriesByCode()))
	slices.SortFunc(names, func(a, b string) int { return strings.Compare(text.Fold(a), text.Fold(b)) })
	return slices.Compact(names)
})

var countriesBySpelling = sync.OnceValue(func() map[string]string {
	names := map[string]string{"uk": countriesByCode()["GB"]}
	for code, name := range countriesByCode() {
		for _, spelling := range []string{code, language.MustParseRegion(code).ISO3(), name} {
			names[text.Fold(spelling)] = name
		}
	}
	return names
})

// countryName makes "DE", "DEU" and "germany" count as one. What it does not know stays as it is.
func countryName(given string) string {
	return cmp.Or(countriesBySpelling()[text.Fold(given)], given)
}
