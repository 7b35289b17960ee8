// Package ui is the small set of components that every page is made of.
package ui

import (
	"fmt"
	"net/url"
	"strings"
	"time"

	"stratos/internal/catalog/product"
	"stratos/internal/support/money"
	"stratos/internal/support/text"
)

// Date writes the day of t in a zone.
func Date(t time.Time, zone *time.Location) string { return t.In(zone).Format("2 Jan 2006") }

// DateTime writes t to the minute in a zone.
func DateTime(t time.Time, zone *time.Location) string { return t.In(zone).Format("2 Jan 2006, 15:04") }

// EndDate writes the end of a period. One that ends at midnight is named by its last day.
func EndDate(end time.Time, zone *time.Location) string {
	if hour, minute, second := end.In(zone).Clock(); hour+minute+second == 0 {
		return Date(end.Add(-time.Second), zone)
	}
	return DateTime(end, zone)
}

// TierPrice writes an amount without decimals if it is whole: "$50", but "$49.90".
func TierPrice(currency money.Currency, price money.Amount) string {
	return strings.TrimSuffix(currency.Format(price), "."+strings.Repeat("0", currency.Digits()))
}

// PriceRange writes what a product's variants cost.
func PriceRange(t product.Totals, c money.Currency) string {
	switch {
	case t.MinPrice == nil:
		return "No price"
	case *t.MinPrice == *t.MaxPrice:
		return c.Format(*t.MinPrice)
	}
	return c.Format(*t.MinPrice) + "\u00a0– " + c.Format(*t.MaxPrice)
}

// FileSize writes a number of bytes.
func FileSize(bytes int64) string {
	if bytes < 1<<20 {
		return fmt.Sprintf("%d KB", (bytes+1023)>>10)
	}
	if bytes >= 1<<30 {
		return fmt.Sprintf("%.2g GB", float64(bytes)/(1<<30))
	}
	return fmt.Sprintf("%.3g MB", float64(bytes)/(1<<20))
}

// Capitalize gives a word a capital letter.
func Capitalize(s string) string { return strings.TrimSuffix(text.Sentence(s), ".") }

// JoinDetails joins those that are not empty: "Blue · 3 variants".
func JoinDetails(facts ...string) (joined string) {
	for _, fact := range facts {
		if joined != "" && fact != "" {
			joined += " · "
		}
		joined += fact
	}
	return joined
}

// Initial is the first letter of a name, for an avatar.
func Initial(name string) string { return strings.ToUpper(text.Cut(name, 1)) }

// Excerpt shortens s to about n characters, and shows that it did.
func Excerpt(s string, n int) string {
	if text.Len(s) <= n {
		return s
	}
	return text.Cut(s, n) + "…"
}

// Link is a local URL. Pairs are a name and a value, and empty values are left out.
func Link(path string, pairs ...string) string { return LinkWith(path, url.Values{}, pairs...) }

// LinkWith is Link with parameters to start from, which it changes.
func LinkWith(path string, query url.Values, pairs ...string) string {
	for i := 0; i+1 < len(pairs); i += 2 {
		name, value := pairs[i], pairs[i+1]
		query.Del(name)
		if value != "" {
			query.Set(name, value)
		}
	}
	if len(query) == 0 {
		return path
	}
	return path + "?" + query.Encode()
}

// Either is a conditional expression.
func Either[T ~string](condition bool, yes, no T) T {
	if condition {
		return yes
	}
	return no
}

// If is value when the condition is true, and empty otherwise.
func If(condition bool, value string) string { return Either(condition, value, "") }

// thumbnailURL is empty for a URL that the page may not load.
func thumbnailURL(imageURL string) string {
	if product.Uploaded(imageURL) {
		return imageURL + "?size=small"
	}
	return If(strings.HasPrefix(imageURL, "https://"), imageURL)
}

// PageSummary counts the rows of a list: "3 orders" if that is all of them, or else "50 orders on this page".
func PageSummary(rows int, noun string, onlyPage bool) string {
	if onlyPage {
		return text.Count(rows, noun)
	}
	return text.Count(rows, noun) + " on this page"
}
