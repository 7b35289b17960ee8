package order

import (
	"cmp"
	"maps"
	"slices"
	"strings"
	"sync"

	"golang.org/x/text/language"
	"golang.org/x/text/language/display"

	"stratos/internal/text"
)

var countriesByCode = sync.OnceValue(func() map[string]string {
	names := make(map[string]string)
	for _, region := range display.Values.Regions() {
		if name := display.English.Regions().Name(region); region.IsCountry() && region == region.Canonicalize() && region.ISO3() != "ZZZ" && name != "" {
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

// countryName spells out a two-letter code, so that "DE" and "Germany" count as one.
func countryName(given string) string {
	if region, err := language.ParseRegion(given); err == nil && len(given) == 2 {
		return cmp.Or(countriesByCode()[region.Canonicalize().String()], given)
	}
	return given
}
