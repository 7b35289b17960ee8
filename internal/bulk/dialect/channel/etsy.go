package channel

import (
	"cmp"
	"html"
	"slices"
	"strconv"
	"strings"

	"stratos/internal/bulk/dialect"
	"stratos/internal/bulk/record"
	"stratos/internal/bulk/value"
	"stratos/internal/catalog/product"
	"stratos/internal/support/text"
)

// Etsy's headers are here in English, German, French and Italian. A row is a
// listing, with lists of the values of its variations.
func init() {
	register(dialect.Dialect{
		Name:     "Etsy",
		Exported: true,
		Titles:   dialect.RowsStandAlone,
		Priority: 60,
		Signs: []string{
			"VARIATION 1 VALUES",
			"TITLE|CURRENCY_CODE|IMAGE1",
			"TITLE|CURRENCY_CODE|MATERIALS",
			"VARIATIONSWERT 1",
			"TITEL|WÄHRUNGSCODE|MATERIALIEN",
			"VALEURS VARIATION 1",
			"TITRE|CODE_DEVISE|MATÉRIAUX",
			"VALORI VARIANTE 1",
			"TITOLO|CURRENCY_CODE|MATERIALI",
		},
		Columns: map[record.Field]string{
			"title":        "TITLE|TITEL|TITRE|TITOLO",
			"description":  "DESCRIPTION|BESCHREIBUNG|DESCRIZIONE",
			"price":        "PRICE|PREIS|PRIX|PREZZO",
			"currency":     "CURRENCY_CODE|WÄHRUNGSCODE|CODE_DEVISE",
			"stock":        "QUANTITY|STÜCKZAHL|QUANTITÉ|QUANTITÀ",
			"tags":         "TAGS|TAG",
			"image":        "IMAGE#|BILD#|IMMAGINE#",
			"option#_name": "VARIATION # NAME|VARIATIONSNAME #|NOM VARIATION #|NOME VARIANTE #",
			"option#_value": "VARIATION # VALUES|VARIATIONSWERT #|VALEURS VARIATION #|" +
				"VALORI VARIANTE #",
			"sku": "SKU|BESTANDSEINHEIT|RÉFÉRENCE",
		},
		PrepareRecord: prepareEtsy,
		ReshapeGroup:  reshapeEtsy,
	})
}

func prepareEtsy(r, _ *record.Record) {
	r.Set(record.Title, html.UnescapeString(r.Get(record.Title)))
	r.Set(record.Tags, html.UnescapeString(strings.ReplaceAll(r.Get(record.Tags), "_", " ")))
	// The listing is matched by its first SKU. The whole list waits for reshapeEtsy.
	r.Set(record.Variations, r.Get(record.SKU))
	first, _, _ := strings.Cut(r.Get(record.SKU), ",")
	r.Set(record.SKU, strings.TrimSpace(first))
}

// reshapeEtsy makes a record for each combination of a listing's variations.
func reshapeEtsy(p dialect.Product) []*record.Record {
	listing := p.Records[0]
	variants := []*record.Record{listing}
	for i, o := range listing.Options {
		name := cmp.Or(html.UnescapeString(o.Name), "Variation "+strconv.Itoa(i+1))
		values := withoutRepeats(text.SplitList(html.UnescapeString(o.Value)))
		listing.Options[i].Name = name
		if len(variants)*len(values) > product.MaxVariants {
			p.Parser.FailColumn(listing, o.Column, "The variations make more than %s variants. Split the listing.",
				text.Number(product.MaxVariants))
			return variants
		}
		tooLong := func(s string) bool { return text.Len(s) > product.MaxLine }
		if tooLong(name) || slices.ContainsFunc(values, tooLong) { // before each variant gets a copy
			p.Parser.FailColumn(listing, o.Column, "Shorten the variation's name and values to %d characters.",
				product.MaxLine)
			return variants
		}
		if len(values) > 0 {
			variants = copyForEachValue(variants, i, name, values)
		}
	}

	skus := text.SplitList(listing.Get(record.Variations))
	if len(skus) > 1 && len(skus) != len(variants) {
		p.Parser.Warn(listing, record.SKU,
			"The %d SKUs in %s cannot be shared out among %s, so each has the first. Set the others after the import.",
			len(skus), value.Quote(listing.Get(record.Variations)), text.Count(len(variants), "variant"))
	}
	if len(variants) > 1 && listing.Filled(record.Stock) {
		p.Parser.Warn(listing, record.Stock,
			"The quantity %s is for all %d variants together, so it was left out. "+
				"Set each variant's stock after the import.", value.Quote(listing.Get(record.Stock)), len(variants))
	}
	for i, r := range variants {
		if len(skus) == len(variants) {
			r.Set(record.SKU, skus[i])
		}
		if len(variants) > 1 {
			r.Remove(record.Stock)
		}
		if i > 0 {
			r.Remove(record.ProductKeys...)
		}
	}
	return variants
}

// copyForEachValue copies each record once for each value of one option.
func copyForEachValue(records []*record.Record, option int, name string, values []string) []*record.Record {
	var copies []*record.Record
	for _, r := range records {
		for _, choice := range values {
			variant := *r
			variant.Options = slices.Clone(r.Options)
			variant.Options[option].Name = name
			variant.Options[option].Value = choice
			copies = append(copies, &variant)
		}
	}
	return copies
}

// withoutRepeats drops the values that differ from an earlier one only in case.
func withoutRepeats(values []string) []string {
	seen := map[string]bool{}
	return slices.DeleteFunc(values, func(v string) bool {
		repeated := seen[strings.ToLower(v)]
		seen[strings.ToLower(v)] = true
		return repeated
	})
}
