package platform

import (
	"cmp"
	"crypto/sha256"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"stratos/internal/bulk/dialect"
	"stratos/internal/bulk/dialect/reshape"
	"stratos/internal/bulk/record"
	"stratos/internal/bulk/value"
	"stratos/internal/catalog/product"
	"stratos/internal/support/money"
	"stratos/internal/support/text"
)

// PrestaShop's combinations are the variants of products from an earlier file.
// Each has an "impact", which is added to its product's price. The headers are here
// in English, Spanish and French.
func init() {
	register(dialect.Dialect{
		Name:         "PrestaShop combinations",
		Exported:     true,
		AddsVariants: true,
		Titles:       dialect.RowsStandAlone,
		Priority:     41,
		Signs: []string{
			"Attribute (Name:Type:Position)",
			"Atributo (Nombre:Tipo:Posición)",
			"Attribut (Nom:Type:Position)",
		},
		Columns: map[record.Field]string{
			"source_id": "Product ID|ID del producto|ID produit|ID du produit|ID",
			"option_names": "Attribute (Name:Type:Position)|Atributo (Nombre:Tipo:Posición)|" +
				"Attribut (Nom:Type:Position)",
			"option_values":    "Value (Value:Position)|Valor (Valor:Posición)|Valeur (Valeur:Position)",
			"sku":              "Reference|Referencia",
			"barcode":          "EAN13",
			"other_barcode":    "UPC",
			"price_difference": "Impact on price|Impacto en el precio|Impact sur le prix",
			"stock":            "Quantity|Cantidad|Quantité",
			"weight_kg":        "Impact on weight|Impacto en el peso|Impact sur le poids",
			"variant_image":    "Image URLs (x,y,z...)|Image URLs|Image URL",
		},
		PrepareRecord: prepareCombination,
		ReshapeGroup:  reshapeCombinations,
	})
}

// prepareCombination pairs "Color:color:0, Size:select:1" with "Blue:0, M:1".
func prepareCombination(r, _ *record.Record) {
	dialect.PrefixIDs(r, "prestashop", record.SourceID)
	names := strings.Split(r.Get(record.OptionNames), ",")
	choices := strings.Split(r.Get(record.OptionValues), ",")
	if len(choices) != len(names) { // a value has a comma, so only those after a position count
		choices = afterPosition.Split(r.Get(record.OptionValues), -1)
	}
	for i, choice := range choices {
		option := record.Option{Value: text.Line(lastPosition.ReplaceAllString(choice, ""))}
		if i < len(names) {
			option.Name = reshape.FirstItem(names[i], ":")
		}
		r.Options = append(r.Options, option)
	}
}

var (
	afterPosition = regexp.MustCompile(`:\d+\s*,`)
	lastPosition  = regexp.MustCompile(`:\d+\s*$`)
)

// combinationPrefix starts a combination's stored id, which goes on with its impact
// in minor units. Without that, no later file could tell the product's own price.
const combinationPrefix = "prestashop:impact:"

func combinationID(r *record.Record, impact money.Amount) string {
	options := sha256.Sum256([]byte(r.Combination()))
	return fmt.Sprintf("%s%d:%x", combinationPrefix, int64(impact), options[:8])
}

func isCombination(v product.Variant) bool { return strings.HasPrefix(v.SourceID, combinationPrefix) }

// impactOf is 0 for a variant that is no combination.
func impactOf(v product.Variant) money.Amount {
	if !isCombination(v) {
		return 0
	}
	impact, _ := strconv.ParseInt(reshape.FirstItem(strings.TrimPrefix(v.SourceID, combinationPrefix), ":"), 10, 64)
	return money.Amount(impact)
}

func reshapeCombinations(p dialect.Product) []*record.Record {
	first := p.Records[0]
	if p.Stored == nil {
		p.Parser.Fail(
			first,
			record.SourceID,
			"A combination is added to a product, and none was imported with the ID %s. "+
				"Import PrestaShop's file of products first, with its Product ID column.",
			value.Quote(strings.TrimPrefix(first.Get(record.SourceID), "prestashop:")),
		)
		return p.Records
	}
	i := slices.IndexFunc(p.Stored.Variants, isCombination)
	if i < 0 && len(p.Stored.Options) > 0 {
		p.Parser.Fail(
			first,
			record.SourceID,
			"%s has variants from elsewhere, so the price that an impact is added to "+
				"is not known. Add its variants with Stratos's own columns.",
			value.Quote(p.Stored.Title),
		)
		return p.Records
	}
	base := p.Stored.Variants[max(i, 0)]
	stored := map[string]product.Variant{} // by combination
	for _, v := range p.Stored.Variants {
		stored[strings.ToLower(strings.Join(v.Options, "\n"))] = v
	}
	for _, r := range p.Records {
		old, exists := stored[r.Combination()]
		impact := impactOf(old)
		if r.Has(record.PriceDifference) {
			impact = reshape.ReadDifference(p, r, record.PriceDifference)
		}
		r.Set(record.VariantID, combinationID(r, impact))
		if !exists || impact != impactOf(old) {
			priceCombination(p, r, base, impact)
		}
		weighCombination(p, r)
	}
	return p.Records
}

// priceCombination adds an impact to the product's price, which base has apart from its own impact.
func priceCombination(p dialect.Product, r *record.Record, base product.Variant, impact money.Amount) {
	if base.Price == nil {
		return
	}
	onSale := base.CompareAt != nil && *base.CompareAt > *base.Price
	regular := *base.Price
	if onSale {
		regular = *base.CompareAt
	}
	own := regular - impactOf(base) + impact
	if own < 0 {
		p.Parser.Fail(r, record.PriceDifference, "The impact %s makes the price negative. Correct it.",
			value.Quote(r.Get(record.PriceDifference)))
		return
	}
	reshape.SetAmount(p, r, record.Price, own)
	r.Put(record.SalePrice, "")
	if !onSale {
		return
	}
	reshape.SetAmount(p, r, record.SalePrice, reshape.Scale(own, *base.Price, regular))
	if own != regular {
		p.Parser.Warn(r, record.PriceDifference, "The product is on sale, so this combination was reduced by the same "+
			"percentage. If the discount is an amount, import the file of products again.")
	}
}

// weighCombination adds an impact to the product's weight, which is known only before it has variants.
func weighCombination(p dialect.Product, r *record.Record) {
	impact := cmp.Or(r.Get(record.Weight), "0")
	r.Remove(record.Weight)
	base := p.Stored.Variants[0].WeightGrams
	if len(p.Stored.Options) > 0 || base == nil {
		return
	}
	impact, negative := strings.CutPrefix(impact, "-")
	result := value.Grams(impact, value.UnitHints{Header: "kg"}, p.Parser.Source.Style(record.Weight))
	grams := record.Report(p.Parser, r, record.Weight, result)
	if grams == nil {
		return
	}
	if negative {
		*grams = -*grams
	}
	r.Set(record.Weight, fmt.Sprintf("%d g", max(0, *base+*grams)))
}

var discountKeys = []record.Key{record.DiscountAmount, record.DiscountPercent, record.SaleFrom, record.SaleTo}

// withStoredCombinations gives a product's row, and a copy with its price for each
// stored combination. The row's own SKU and quantity are those of none of them.
func withStoredCombinations(p dialect.Product) []*record.Record {
	parent := p.Records[0]
	parent.ProductOnly = true
	reshaped := []*record.Record{parent}
	price := p.Parser.Amount(parent, record.Price)
	for _, v := range p.Stored.Variants {
		if price == nil || !isCombination(v) {
			continue
		}
		r := &record.Record{Row: parent.Row}
		for _, key := range discountKeys {
			if parent.Has(key) {
				r.Put(key, parent.Get(key))
			}
		}
		reshape.SetAmount(p, r, record.Price, *price+impactOf(v))
		for k, name := range p.Stored.Options {
			r.Options = append(r.Options, record.Option{Name: name, Value: v.Options[k]})
		}
		reshaped = append(reshaped, r)
	}
	return reshaped
}
