package feed

import (
	"cmp"
	"html"
	"slices"
	"strconv"
	"strings"

	"stratos/internal/catalog/product"
	"stratos/internal/support/text"
)

// The headers are in English, German, French and Italian.
var etsy = learn(dialect{
	name: "Etsy",
	marks: []string{
		"VARIATION 1 VALUES", "TITLE|CURRENCY_CODE|IMAGE1", "TITLE|CURRENCY_CODE|MATERIALS",
		"VARIATIONSWERT 1", "TITEL|WÄHRUNGSCODE|MATERIALIEN",
		"VALEURS VARIATION 1", "TITRE|CODE_DEVISE|MATÉRIAUX",
		"VALORI VARIANTE 1", "TITOLO|CURRENCY_CODE|MATERIALI",
	},
	columns: map[Field]string{
		"title":         "TITLE|TITEL|TITRE|TITOLO",
		"description":   "DESCRIPTION|BESCHREIBUNG|DESCRIZIONE",
		"price":         "PRICE|PREIS|PRIX|PREZZO",
		"currency":      "CURRENCY_CODE|WÄHRUNGSCODE|CODE_DEVISE",
		"stock":         "QUANTITY|STÜCKZAHL|QUANTITÉ|QUANTITÀ",
		"tags":          "TAGS|TAG",
		"image":         "IMAGE#|BILD#|IMMAGINE#",
		"option#_name":  "VARIATION # NAME|VARIATIONSNAME #|NOM VARIATION #|NOME VARIANTE #",
		"option#_value": "VARIATION # VALUES|VARIATIONSWERT #|VALEURS VARIATION #|VALORI VARIANTE #",
		"sku":           "SKU|BESTANDSEINHEIT|RÉFÉRENCE",
	},
	exported: true,
	titled:   rowsStandAlone,
	prepare: func(r, _ *record) {
		r.put(title, html.UnescapeString(r.cells[title]))
		r.put(tags, html.UnescapeString(strings.ReplaceAll(r.cells[tags], "_", " ")))
		r.put(variations, r.cells[sku])
		first, _, _ := strings.Cut(r.cells[sku], ",")
		r.put(sku, strings.TrimSpace(first))
	},
	shape: shapeEtsy,
})

// shapeEtsy makes a row for each combination of a listing's variations.
func shapeEtsy(d *draft, rows []*record) []*record {
	listing := rows[0]
	skus := text.SplitList(listing.cells[variations])
	rows = []*record{listing}
	for i, o := range listing.options {
		seen := map[string]bool{}
		values := slices.DeleteFunc(text.SplitList(html.UnescapeString(o.value)), func(value string) bool {
			repeated := seen[strings.ToLower(value)]
			seen[strings.ToLower(value)] = true
			return repeated
		})
		listing.options[i].name = cmp.Or(html.UnescapeString(o.name), "Variation "+strconv.Itoa(i+1))
		if len(rows)*len(values) > product.MaxVariants {
			d.failIn(listing, o.column, "The variations make more than %s variants. Split the listing.", text.Number(product.MaxVariants))
			return rows
		}
		if len(values) == 0 {
			continue
		}
		var crossed []*record
		for _, r := range rows {
			for _, value := range values {
				variant := *r
				variant.options = slices.Clone(r.options)
				variant.options[i].name, variant.options[i].value = listing.options[i].name, value
				crossed = append(crossed, &variant)
			}
		}
		rows = crossed
	}
	if len(skus) > 1 && len(skus) != len(rows) {
		d.warn(listing, sku, "The %d SKUs in %s cannot be shared out among %s, so each has the first. Set the others after the import.",
			len(skus), quote(listing.cells[variations]), text.Count(len(rows), "variant"))
	}
	if len(rows) > 1 && listing.cells[stock] != "" {
		d.warn(listing, stock, "The quantity %s is for all %d variants together, so it was left out. Set each variant's stock after the import.",
			quote(listing.cells[stock]), len(rows))
	}
	for i, r := range rows {
		if len(skus) == len(rows) {
			r.put(sku, skus[i])
		}
		if len(rows) > 1 {
			r.drop(1 << stock)
		}
		if i > 0 {
			r.drop(productSlots)
		}
	}
	return rows
}
