package feed

import (
	"cmp"
	"math"
	"slices"
	"strconv"
	"strings"

	"stratos/internal/catalog/product"
	"stratos/internal/support/money"
)

// mergePrices makes a sale price that applies now the price, and the regular
// price the compare-at price.
func (d *draft) mergePrices(r *record, v *product.Variant) {
	if code := r.cells[currencyCode]; code != "" && (!isCurrency(code) || isForeign(code, d.opts.Currency)) {
		d.fail(r, currencyCode, "The prices are in %s, but your shop sells in %s. Convert them, and write %[2]s here.", quote(code), d.opts.Currency)
	}
	regular := cmp.Or(v.CompareAt, v.Price)
	if r.has.has(price) {
		regular = d.amount(r, price)
		v.Price = regular
		if r.has&(1<<salePrice|1<<discountAmount|1<<discountPercent) != 0 {
			v.CompareAt = nil
		}
	}
	if sale := d.sale(r, regular); sale != nil && d.saleIsOn(r) {
		switch {
		case *sale == 0 && !d.dialect.freeSales && r.cells[salePrice] != "":
			d.warn(r, salePrice, "A sale price of %s was taken to mean no sale. To give this away, make its price 0.", quote(r.cells[salePrice]))
		case regular == nil:
			v.Price = sale
		case *sale < *regular:
			v.Price, v.CompareAt = sale, regular
			if *sale == 0 {
				d.warn(r, salePrice, "The sale makes this free. If it is not on sale, empty the cell.")
			}
		case !r.has.has(price):
			v.Price = sale
		case *sale > *regular:
			d.warn(r, salePrice, "The sale price %s is above the regular price, so the regular price was used.", quote(r.cells[salePrice]))
		}
	}
	if r.cells[compareAt] != "" || r.has.has(compareAt) && r.cells[salePrice] == "" {
		v.CompareAt = d.amount(r, compareAt)
	}
}

func (d *draft) sale(r *record, regular *money.Amount) *money.Amount {
	if r.cells[salePrice] != "" || regular == nil || !r.has.has(price) {
		return d.amount(r, salePrice)
	}
	off, s := d.amount(r, discountAmount), discountAmount
	if cell := r.cells[discountPercent]; cell != "" && (off == nil || *off == 0) {
		n, err := parseNumber(cell)
		percent, _ := strconv.ParseFloat(n.decimal(), 64)
		if err != nil || n.negative || percent > 100 {
			d.fail(r, discountPercent, "%s is not a percentage. Write a number from 0 to 100.", quote(cell))
			return nil
		}
		const whole = 100 * 100 // in hundredths of a percent
		kept := money.Amount(whole - math.Round(percent*100))
		off, s = new(*regular-(*regular*kept+whole/2)/whole), discountPercent
	}
	if off == nil {
		return nil
	}
	if *off > *regular {
		d.fail(r, s, "The discount %s is more than the price. Lower it.", quote(r.cells[s]))
		return nil
	}
	return new(*regular - *off)
}

func (d *draft) saleIsOn(r *record) bool {
	if period := r.cells[salePeriod]; period != "" {
		from, to, _ := strings.Cut(period, "/")
		return d.within(r, salePeriod, from, false) && d.within(r, salePeriod, to, true)
	}
	return d.within(r, saleFrom, r.cells[saleFrom], false) && d.within(r, saleTo, r.cells[saleTo], true)
}

// within reports whether now is on the sale's side of its start or its end.
// The order of day and month is an error only where it matters.
func (d *draft) within(r *record, s slot, cell string, end bool) bool {
	if cell = strings.TrimSpace(cell); cell == "" || strings.HasPrefix(cell, "0000-00-00") {
		return true
	}
	var verdicts []bool
	for _, t := range d.moments(cell, end) {
		verdicts = append(verdicts, d.opts.Now.Before(t) == end)
	}
	switch verdicts = slices.Compact(verdicts); len(verdicts) {
	case 0:
		d.fail(r, s, "%s is not a date. Write it as year-month-day, such as 2030-12-31.", quote(cell))
	case 1:
		return verdicts[0]
	default:
		d.fail(r, s, "In %s either the day or the month could come first. Write it as year-month-day, such as 2030-12-31.", quote(cell))
	}
	return false
}
