package ask

import (
	"slices"
	"strings"

	"stratos/internal/bulk/record"
	"stratos/internal/bulk/value"
)

var saleKeys = []record.Key{record.SalePrice, record.DiscountAmount, record.DiscountPercent}

// A column about sales is read as one of these fields, or else as a switch.
var (
	amountChoices = []Choice{
		{Value: "sale_price", Label: "it is the sale price"},
		{Value: "discount_percent", Label: "it is a percentage off the price"},
		{Value: "discount_amount", Label: "it is an amount off the price"},
	}
	dateChoices = []Choice{
		{Value: "sale_from", Label: "it is the first day of the sale"},
		{Value: "sale_to", Label: "it is the last day of the sale"},
	}
	switchChoice = Choice{Value: "switch", Label: "the sale price counts only where this says yes"}
)

// decideSales reads the columns of sale prices first, as switches and dates matter only beside one.
func (r *Reading) decideSales() {
	suspects := r.suspects(aboutSale, saleKeys...)
	isAmount := func(c *Column) bool { return c.seen.mostlyNumbers() && !c.seen.onlyYesOrNo() }
	slices.SortStableFunc(suspects, func(a, b *Column) int { return count(isAmount(b)) - count(isAmount(a)) })
	for _, c := range suspects {
		d, applies := r.chooseFor(c, "sale", r.likeliestSaleUse(c))
		if !applies {
			continue
		}
		field := record.Field(d.taken)
		switch {
		case d.taken == switchChoice.Value:
			c.Use = "Whether the sale is on"
			r.rules = append(r.rules, saleOnlyWhereYes(c))
		case field.Valid() && !r.file.Mapped:
			r.readOnly(c, field)
		case d.taken != none:
			continue
		}
		r.ask(d, func(record.Findings) Question { return r.saleQuestion(c, d) })
	}
}

// readOnly gives a field to one column, and takes it from any other.
func (r *Reading) readOnly(c *Column, field record.Field) {
	if other := r.columnFor(field.Key()); other != nil {
		other.Field = record.Unused
	}
	c.Field = field
}

// likeliestSaleUse leaves a bare "Discount" unread: in a supplier's list it is the seller's, not the buyer's.
func (r *Reading) likeliestSaleUse(c *Column) string {
	hasSale := r.reads(saleKeys...)
	switch {
	case !c.hint.plain || c.seen.filled == 0:
	case hasSale && c.seen.onlyYesOrNo() && !c.hint.has(priceWords) && !c.hint.has(percentWords):
		return switchChoice.Value
	case hasSale && c.hasDates() && c.hint.has(startWords) && !r.reads(record.SaleFrom):
		return "sale_from"
	case hasSale && c.hasDates() && c.hint.has(endWords) && !r.reads(record.SaleTo):
		return "sale_to"
	case !hasSale && c.seen.mostlyNumbers() && c.seen.nonZero > 0 && c.hint.has(priceWords):
		return "sale_price"
	}
	return none
}

func (c *Column) hasDates() bool {
	isDate := func(cell string) bool { return strings.Contains(cell, "20") && !value.ShapeOf(cell).Number }
	return slices.ContainsFunc(c.seen.distinct, isDate) && (c.hint.has(startWords) || c.hint.has(endWords))
}

func (r *Reading) saleQuestion(c *Column, d decision) Question {
	text := c.name() + " looks as if it changes prices. What does it mean?"
	offers := func(choices ...Choice) bool { return Question{Choices: choices}.Offers(d.taken) }
	hasSale := r.reads(saleKeys...)
	hasDigits := slices.ContainsFunc(c.seen.distinct, func(cell string) bool {
		return strings.ContainsAny(cell, "123456789")
	})
	switch {
	case offers(amountChoices...):
		return about(c, text, amountChoices...)
	case offers(switchChoice), hasSale && c.seen.onlyYesOrNo() && !c.hint.has(priceWords):
		return about(c, text, switchChoice)
	case offers(dateChoices...), hasSale && c.hasDates():
		return about(c, text, dateChoices...)
	case hasDigits && !c.hasDates() && (!c.seen.onlyYesOrNo() || c.hint.has(priceWords)):
		return about(c, text, amountChoices...)
	}
	return Question{}
}

func saleOnlyWhereYes(c *Column) rule {
	return func(row []string, r *record.Record) {
		if yes, _ := value.IsActive(c.cell(row)); yes {
			return
		}
		for _, key := range saleKeys {
			r.Set(key, "")
		}
	}
}
