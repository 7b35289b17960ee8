package channel

import (
	"strings"

	"stratos/internal/bulk/dialect"
	"stratos/internal/bulk/dialect/reshape"
	"stratos/internal/bulk/record"
	"stratos/internal/bulk/value"
)

// eBay's report of active listings, also in German, and its file for editing prices
// and quantities. A listing with variations starts with a row that sums them up.
func init() {
	register(dialect.Dialect{
		Name:     "eBay",
		Exported: true,
		Titles:   dialect.RowsStandAlone,
		Signs: []string{
			"Item number|Custom label (SKU)",
			"Item number|Start price",
			"Item number|Variation details",
			"Item ID|Custom Label|Quantity Available",
			"Artikelnummer|Startpreis",
		},
		Columns: map[record.Field]string{
			"source_id":     "Item number|Item ID|Artikelnummer",
			"title":         "Title|Item Title|Titel",
			"option_values": "Variation details|Relationship details|Variantendetails",
			"sku":           "Custom label (SKU)|Custom label|Bestandseinheit (SKU)",
			"stock":         "Available quantity|Quantity Available|Quantity|Verfügbare Menge",
			"kind":          "Format|Type",
			"currency":      "Currency|Währung",
			"price":         "Start price|Price|Startpreis",
			"other_price":   "Current price|Aktueller Preis",
			"buy_now_price": "Auction Buy It Now price|Buy It Now price",
			"category":      "eBay category 1 name|Category Leaf Name|Category name",
			"barcode":       "P:UPC",
			"other_barcode": "P:EAN",
			"other_id":      "P:ISBN",
			"images":        "Item photo URL|PicURL",
		},
		PrepareRecord: prepareEBay,
		NamesAsParent: reshape.RowNumberAsName,
		ReshapeGroup:  reshapeEBay,
	})
}

func prepareEBay(r, previous *record.Record) {
	dialect.PrefixIDs(r, "ebay", record.SourceID)
	for _, key := range []record.Key{record.Barcode, record.OtherBarcode, record.OtherID} {
		if !strings.ContainsAny(r.Get(key), "0123456789") {
			r.Set(key, "") // "Does not apply"
		}
	}
	reshape.UseIfEmpty(r, record.OtherBarcode, record.OtherID)
	reshape.ClearZeros(r, record.BuyNowPrice)
	r.Options = reshape.ParseOptions(r.Get(record.OptionValues), "|", "=")
	if !r.Filled(record.SourceID, record.Title) && r.HasOptions() {
		reshape.ContinueRowAbove(r, previous)
	}
}

func reshapeEBay(p dialect.Product) []*record.Record {
	listing := p.Records[0]
	variants := p.Records[1:]
	listsChoices := strings.Contains(listing.Get(record.OptionValues), ";")
	switch {
	case !listing.HasOptions():
		for _, r := range p.Records {
			chooseEBayPrice(p, r)
		}
	case len(variants) == 0 && listsChoices:
		reshape.WarnOfChoices(p, listing, p.Parser.Source.Header(record.OptionValues))
		listing.Options = nil
	case len(variants) > 0 && (listsChoices || listing.Combination() == variants[0].Combination()):
		listing.ProductOnly = true
		for _, r := range variants {
			reshape.Inherit(r, listing, record.Price, record.Currency)
			reshape.KeepOnlyVariantCells(r)
		}
	}
	return p.Records
}

// chooseEBayPrice takes what a buyer pays at once. An auction's first bid is not that.
func chooseEBayPrice(p dialect.Product, r *record.Record) {
	format := strings.ToLower(r.Get(record.Kind))
	isAuction := strings.Contains(format, "auction") || strings.Contains(format, "auktion")
	current := reshape.PeekAmount(p, r, record.OtherPrice)
	switch {
	case isAuction && r.Filled(record.BuyNowPrice):
		r.Set(record.Price, r.Get(record.BuyNowPrice))
	case isAuction:
		p.Parser.Warn(r, record.Price, "This is an auction, and %s is only its opening bid, so the product is "+
			"a draft. Check its price, and make it active.", value.Quote(r.Get(record.Price)))
		r.Set(record.Published, "no")
	case !r.Filled(record.Price):
		reshape.UseIfEmpty(r, record.Price, record.OtherPrice)
	case current > 0 && current != reshape.PeekAmount(p, r, record.Price):
		p.Parser.Warn(r, record.OtherPrice, "The current price %s was used, and not the start price %s.",
			value.Quote(r.Get(record.OtherPrice)), value.Quote(r.Get(record.Price)))
		reshape.SetAmount(p, r, record.Price, current)
	}
}
