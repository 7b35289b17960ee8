package merge

import (
	"cmp"
	"strings"

	"stratos/internal/bulk/record"
	"stratos/internal/bulk/value"
	"stratos/internal/catalog/product"
	"stratos/internal/support/money"
)

// mergePrices makes a sale price that applies now the price, and the regular
// price the compare-at price.
func (b *builder) mergePrices(r *record.Record, v *product.Variant) {
	b.checkCurrency(r)
	regular := cmp.Or(v.CompareAt, v.Price)
	if r.Has(record.Price) {
		regular = b.parser.Amount(r, record.Price)
		v.Price = regular
		if r.Has(record.SalePrice, record.DiscountAmount, record.DiscountPercent) {
			v.CompareAt = nil
		}
	}
	if sale := b.salePrice(r, regular); sale != nil && b.saleIsOn(r) {
		b.applySale(r, v, regular, sale)
	}
	if r.Filled(record.CompareAt) || r.Has(record.CompareAt) && !r.Filled(record.SalePrice) {
		v.CompareAt = b.parser.Amount(r, record.CompareAt)
	}
}

func (b *builder) checkCurrency(r *record.Record) {
	code := r.Get(record.Currency)
	if code != "" && (!value.IsCurrency(code) || value.IsOtherCurrency(code, b.source.Currency)) {
		b.parser.Fail(r, record.Currency,
			"The prices are in %s, but your shop sells in %s. Convert them, and write %[2]s here.",
			value.Quote(code), b.source.Currency)
	}
}

func (b *builder) applySale(r *record.Record, v *product.Variant, regular, sale *money.Amount) {
	cell := r.Get(record.SalePrice)
	switch {
	case *sale == 0 && !b.dialect.SaleCanBeFree && cell != "":
		b.parser.Warn(r, record.SalePrice,
			"A sale price of %s was taken to mean no sale. To give this away, make its price 0.", value.Quote(cell))
	case regular == nil:
		v.Price = sale
	case *sale < *regular:
		v.Price = sale
		v.CompareAt = regular
	case !r.Has(record.Price):
		v.Price = sale
	case *sale > *regular:
		b.parser.Warn(r, record.SalePrice,
			"The sale price %s is above the regular price, so the regular price was used.", value.Quote(cell))
	}
}

// salePrice reads the sale price, or else works it out from a discount on the record's price.
func (b *builder) salePrice(r *record.Record, regular *money.Amount) *money.Amount {
	if r.Filled(record.SalePrice) || regular == nil || !r.Has(record.Price) {
		return b.parser.Amount(r, record.SalePrice)
	}
	key := record.DiscountAmount
	discount := b.parser.Amount(r, key)
	if r.Filled(record.DiscountPercent) && (discount == nil || *discount == 0) {
		key = record.DiscountPercent
		discount = record.Report(&b.parser, r, key, value.PercentOf(r.Get(key), *regular))
	}
	if discount == nil {
		return nil
	}
	if *discount > *regular {
		b.parser.Fail(r, key, "The discount %s is more than the price. Lower it.", value.Quote(r.Get(key)))
		return nil
	}
	return new(*regular - *discount)
}

func (b *builder) saleIsOn(r *record.Record) bool {
	if r.Has(record.OnSale) {
		if on := b.parser.YesNo(r, record.OnSale); on == nil || !*on {
			return false
		}
	}
	within := func(key record.Key, date string, bound value.Bound) bool {
		yes := record.Report(&b.parser, r, key, b.clock.Within(date, bound))
		return yes != nil && *yes
	}
	if period := r.Get(record.SalePeriod); period != "" {
		from, to, _ := strings.Cut(period, "/")
		return within(record.SalePeriod, from, value.Start) && within(record.SalePeriod, to, value.End)
	}
	return within(record.SaleFrom, r.Get(record.SaleFrom), value.Start) &&
		within(record.SaleTo, r.Get(record.SaleTo), value.End)
}
