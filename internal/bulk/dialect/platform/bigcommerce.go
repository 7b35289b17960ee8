package platform

import (
	"cmp"
	"regexp"
	"slices"
	"strings"

	"stratos/internal/bulk/dialect"
	"stratos/internal/bulk/dialect/reshape"
	"stratos/internal/bulk/record"
	"stratos/internal/bulk/value"
)

// BigCommerce has a row for each product. Below it, the newer export has rows for
// variants and pictures, and the older "bulk edit" export for SKUs and rules. The
// older "default" export has only the products, with a calculated price.
func init() {
	register(dialect.Dialect{
		Name:     "BigCommerce",
		Exported: true,
		Titles:   dialect.RowsStandAlone,
		Signs: []string{
			"Item|Inventory Tracking",
			"Item|Options|Is Visible",
			"Item|Image URL (Import)",
			"Item Type|Product Code/SKU",
			"Item Type|Product Name|Track Inventory",
			"Product Name|Product Visible?|Allow Purchases?",
			"Product ID|Calculated Price",
			"Product Inventoried",
		},
		Columns: map[record.Field]string{
			"kind":             "Item|Item Type",
			"source_id":        "Product ID|ID",
			"title":            "Product Name|Name",
			"description":      "Product Description|Description",
			"slug":             "Product URL",
			"brand":            "Brand Name|Brand",
			"category":         "Category|Category String|Category Details|Categories",
			"published":        "Is Visible|Product Visible",
			"for_sale":         "Allow Purchases",
			"sku":              "Product Code/SKU|SKU|Code|Product SKU",
			"barcode":          "Product UPC/EAN|UPC/EAN",
			"other_barcode":    "Global Trade Item Number|Global Trade Number",
			"option_values":    "Options",
			"price":            "Price|Calculated Price",
			"sale_price":       "Sale Price",
			"compare_at_price": "Retail Price",
			"tracked":          "Inventory Tracking|Track Inventory|Product Inventoried",
			"stock":            "Current Stock|Current Stock Level|Stock Level",
			"weight":           "Product Weight|Weight",
			"image":            "Internal Image URL (Export)|Image URL (Import)|Product Image URL - #",
			"images":           "Images|Product Images|Product Image File - #",
			"image_position":   "Image Sort Order",
			"variant_image":    "Variant Image URL",
		},
		PrepareRecord: prepareBigCommerce,
		NamesAsParent: reshape.RowNumberAsName,
		ReshapeGroup:  reshapeBigCommerce,
	})
}

var (
	// These find the parts of "Product Image File: a.jpg, Product Image URL: https://…|Product Image File: …".
	bigCommercePicture  = regexp.MustCompile(`Product Image URL: ([^|\s]*[^|\s,])`)
	bigCommerceCategory = regexp.MustCompile(`Category Path: ([^|]*)`)
	// bigCommerceOption starts each option of "Type=Swatch|Name=Color|Value=Red[#ff0000]", and of
	// "[CS]Color=Red:#ff0000".
	bigCommerceOption = regexp.MustCompile(`Type=[\w ]*\|Name=|(?:^|,)\s*\[[A-Z]{1,2}\]`)
	bigCommerceSwatch = regexp.MustCompile(`(?:\[(?:#|https?:)[^\]]*\]|:(?:#|https?:).*|:[^:]*\.(?:png|jpe?g|gif))$`)
)

func prepareBigCommerce(r, previous *record.Record) {
	kind := strings.ToLower(r.Get(record.Kind))
	if kind == "sku" {
		kind = "variant"
	}
	r.Set(record.Kind, kind)
	reshape.ClearZeros(r, record.SalePrice, record.CompareAt)
	readBigCommercePictures(r)
	switch kind {
	case "variant", "rule":
		r.Options = bigCommerceOptions(cmp.Or(r.Get(record.OptionValues), r.Get(record.Title)))
		r.Set(record.VariantID, dialect.PlatformID("bigcommerce:"+kind, r.Get(record.SourceID)))
		r.Remove(record.Title, record.SourceID)
		r.ProductOnly = kind == "rule"
		reshape.ContinueRowAbove(r, previous)
	case "image", "video":
		r.Remove(record.SourceID)
		r.ProductOnly = true
		reshape.ContinueRowAbove(r, previous)
	default:
		r.Set(record.Kind, "product")
		dialect.PrefixIDs(r, "bigcommerce", record.SourceID)
		readBigCommerceCategory(r)
		if strings.EqualFold(r.Get(record.Tracked), "none") {
			r.Set(record.Tracked, "no")
		}
	}
}

// readBigCommercePictures prefers addresses to the names of files.
func readBigCommercePictures(r *record.Record) {
	for _, match := range bigCommercePicture.FindAllStringSubmatch(r.Get(record.Images), -1) {
		r.Set(record.Image, r.Get(record.Image)+"\n"+match[1])
	}
	if r.Filled(record.Image) {
		r.Remove(record.Images)
	}
}

func readBigCommerceCategory(r *record.Record) {
	list := r.Get(record.Category)
	if list != "" && strings.Trim(list, "0123456789;, ") == "" {
		r.Remove(record.Category) // the newer export has only their ids
		return
	}
	paths := strings.Split(list, ";")
	if details := bigCommerceCategory.FindAllStringSubmatch(list, -1); details != nil {
		paths = nil
		for _, match := range details {
			paths = append(paths, match[1])
		}
	}
	for i, path := range paths {
		paths[i] = reshape.SlashesToPath.Replace(strings.TrimSpace(path))
	}
	r.Set(record.Category, reshape.DeepestCategory(paths))
}

func bigCommerceOptions(list string) []record.Option {
	var options []record.Option
	for _, piece := range bigCommerceOption.Split(list, -1) {
		name, choice, found := strings.Cut(piece, "|Value=")
		if !found {
			name, choice, found = strings.Cut(piece, "=")
		}
		if found {
			choice = bigCommerceSwatch.ReplaceAllString(strings.Trim(choice, " \r\n;|"), "")
			options = append(options, record.Option{Name: strings.TrimSpace(name), Value: choice})
		}
	}
	return options
}

func reshapeBigCommerce(p dialect.Product) []*record.Record {
	parent := p.Records[0]
	if parent.Get(record.Kind) != "product" {
		p.Parser.Fail(parent, record.Kind, "This row belongs below a product's row, and there is none above it. "+
			"Export the file again, and keep the order of its rows.")
		return p.Records
	}
	variants := reshape.RecordsOfKind(p.Records, "variant")
	if len(variants) == 0 {
		variants = p.Records[:1]
	} else {
		shareBigCommerceProduct(p, parent, variants)
	}
	for _, rule := range reshape.RecordsOfKind(p.Records, "rule") {
		applyBigCommerceRule(p, rule, variants)
	}
	reshape.KeepHigherListPrices(p)
	for _, r := range variants {
		if sale := reshape.PeekAmount(
			p,
			r,
			record.SalePrice,
		); sale > 0 &&
			sale < reshape.PeekAmount(p, r, record.Price) {
			r.Set(record.CompareAt, "") // the price before the sale takes its place
		} else if sale == reshape.PeekAmount(p, r, record.Price) &&
			sale > 0 {
			r.Set(record.SalePrice, "")
		}
		if reshape.IsOff(p, r, record.ForSale) && !value.IsNo(parent.Get(record.Published)) {
			reshape.StopSelling(p, r, record.ForSale)
		}
	}
	return p.Records
}

// shareBigCommerceProduct gives the variants what they leave to their product.
func shareBigCommerceProduct(p dialect.Product, parent *record.Record, variants []*record.Record) {
	parent.ProductOnly = true
	for _, r := range variants {
		reshape.KeepOnlyVariantCells(r)
		for _, key := range []record.Key{record.Price, record.Weight} {
			r.Set(key, strings.TrimPrefix(r.Get(key), "[FIXED]"))
		}
		ownPrice := r.Filled(record.Price) &&
			reshape.PeekAmount(p, r, record.Price) != reshape.PeekAmount(p, parent, record.Price)
		if !ownPrice {
			reshape.Inherit(r, parent, record.SalePrice)
		} else if parent.Filled(record.SalePrice) && !r.Filled(record.SalePrice) {
			p.Parser.Warn(r, record.SalePrice, "This variant has a price of its own, so its product's sale price "+
				"was not applied to it. If it is on sale, give it a sale price.")
		}
		reshape.Inherit(r, parent, record.Price, record.CompareAt, record.Weight)
		r.Set(record.Tracked, parent.Get(record.Tracked))
		if value.IsNo(parent.Get(record.ForSale)) {
			r.Set(record.ForSale, "no")
		}
	}
	if !slices.ContainsFunc(variants, (*record.Record).HasOptions) {
		reshape.NameVariants(variants, record.SKU)
	}
	if strings.HasSuffix(strings.ToLower(parent.Get(record.Tracked)), "product") {
		reshape.LeaveOutSharedStock(p, parent, variants)
	}
}

// applyBigCommerceRule changes the variants that a rule names by their SKU or their options.
func applyBigCommerceRule(p dialect.Product, rule *record.Record, variants []*record.Record) {
	applied := false
	for _, r := range variants {
		if !bigCommerceRuleFits(rule, r) {
			continue
		}
		applied = true
		if rule.Filled(record.Price) {
			applyBigCommercePrice(p, rule, r)
		}
		if value.IsNo(rule.Get(record.ForSale)) || value.IsNo(rule.Get(record.Published)) {
			r.Set(record.ForSale, "no")
		}
	}
	if !applied && rule.Filled(record.Price) {
		p.Parser.Warn(rule, record.Price, "The rule %s is for a choice that is no variant, so it was left out. "+
			"Add the variant with its price after the import.", value.Quote(rule.Get(record.Price)))
	}
	reshape.KeepOnlyVariantCells(rule)
}

// bigCommerceRuleFits needs one of the rule's values for each option that it names.
func bigCommerceRuleFits(rule, variant *record.Record) bool {
	if rule.Filled(record.SKU) {
		return rule.Get(record.SKU) == variant.Get(record.SKU)
	}
	for _, condition := range rule.Options {
		met := func(o record.Option) bool { return o.Name == condition.Name && slices.Contains(rule.Options, o) }
		if !slices.ContainsFunc(variant.Options, met) {
			return false
		}
	}
	return len(rule.Options) > 0
}

// applyBigCommercePrice follows "[FIXED]20.00", "[ADD]2.50" or "[REMOVE]10%".
func applyBigCommercePrice(p dialect.Product, rule, r *record.Record) {
	cell := rule.Get(record.Price)
	change, adds := strings.CutPrefix(cell, "[ADD]")
	change, removes := strings.CutPrefix(change, "[REMOVE]")
	if !adds && !removes {
		r.Set(record.Price, strings.TrimPrefix(cell, "[FIXED]"))
		r.Set(record.SalePrice, "")
		return
	}
	source := p.Parser.Source
	for _, key := range []record.Key{record.Price, record.SalePrice} {
		price := p.Parser.Amount(r, key)
		if price == nil {
			continue
		}
		result := value.Amount(change, source.Currency, source.Style(record.Price))
		if percent, inPercent := strings.CutSuffix(change, "%"); inPercent {
			result = value.PercentOf(percent, *price)
		}
		switch difference := record.Report(p.Parser, rule, record.Price, result); {
		case difference == nil:
		case adds:
			reshape.SetAmount(p, r, key, *price+*difference)
		default:
			reshape.SetAmount(p, r, key, *price-*difference)
		}
	}
}
