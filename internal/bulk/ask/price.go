package ask

import (
	"regexp"
	"slices"
	"strings"

	"stratos/internal/bulk/dialect"
	"stratos/internal/bulk/record"
	"stratos/internal/bulk/value"
)

// decidePrice picks the column of prices from those that could be it.
func (r *Reading) decidePrice() {
	named := r.columnFor(record.Price)
	if r.file.Mapped || r.file.Exported && named != nil || r.hasTwins(record.Price) {
		return
	}
	rivals := r.priceRivals(named)
	likeliest := r.likeliestPrice(rivals)
	d := r.choose("price", choiceOf(likeliest))
	taken := r.chosenColumn(d.taken)
	advised := r.advisedPrice()
	for _, c := range rivals {
		c.Field = record.Unused
		c.rivalOf = taken
	}
	if taken == nil {
		r.askForMissingPrice(d)
		return
	}
	taken.Field = "price"
	if !slices.Contains(rivals, taken) {
		rivals = append(rivals, taken)
	}
	plainlyNamed := taken == named || taken.hint.plain && !taken.hint.has(formerWords)
	certain := !d.answered && plainlyNamed && !taken.hint.has(tradeWords)
	if certain && len(rivals) == 1 {
		return
	}
	r.watch(rivals...)
	r.ask(d, func(record.Findings) Question {
		possible := filter(rivals, func(c *Column) bool {
			return c == taken || c == named && c.seen.filled > 0 || c.differs && c.seen.nonZero > 0
		})
		if certain && len(possible) == 1 {
			return Question{}
		}
		if advised != nil && !slices.Contains(possible, advised) {
			possible = append(possible, advised)
		}
		return priceQuestion("Which column is the price that buyers pay?", possible)
	})
}

// advisedPrice is a column such as "RRP" that is read as the compare-at price, or nil.
func (r *Reading) advisedPrice() *Column {
	c := r.columnFor(record.CompareAt)
	if c == nil || c.seen.nonZero == 0 || strings.HasPrefix(dialect.HeaderKey(c.Header), "compare") {
		return nil
	}
	return c
}

// hasTwins reports whether two columns with the same name fill a key. No answer could tell them apart.
func (r *Reading) hasTwins(key record.Key) bool {
	columns := r.columnsWhere(func(c *Column) bool { return c.Field.Key() == key })
	return len(columns) > 1 && dialect.HeaderKey(columns[0].Header) == dialect.HeaderKey(columns[1].Header)
}

// priceRivals are the columns whose headers say that they could be the price.
func (r *Reading) priceRivals(named *Column) []*Column {
	calledPrice := named != nil && named.hint.plain && len(named.hint.words) == 1
	rivals := r.columnsWhere(func(c *Column) bool {
		if c.Field.Key() == record.Price {
			return true
		}
		isSwitch := c.hint.has(showWords) && c.seen.onlyYesOrNo() // such as "Show price"
		ruledOut := isSwitch || calledPrice && c.hint.has(tradeWords) || r.inOtherCurrency(c)
		return c.unread() && c.hint.topic == aboutPrice && !ruledOut
	})
	if len(rivals) > 0 || r.reads(record.SalePrice) {
		return rivals
	}
	return r.columnsWhere(func(c *Column) bool {
		return c.unread() && c.hint.topic == noTopic && len(c.hint.words) == 1 && c.hint.has(vaguePriceWords)
	})
}

var currencyInHeader = regexp.MustCompile(`\b[A-Z]{3}\b|[€£¥₹₽₴]|руб|грн|zł`)

// inOtherCurrency spots a currency that is not the shop's anywhere in a header.
func (r *Reading) inOtherCurrency(c *Column) bool {
	isOther := func(sign string) bool { return value.IsOtherCurrency(sign, r.file.Currency) }
	return dialect.OtherCurrency(c.Header, r.file.Currency) != "" ||
		slices.ContainsFunc(currencyInHeader.FindAllString(c.Header, -1), isOther)
}

// likeliestPrice keeps to the column with a known name, unless another has prices on
// many more rows. It is nil if no column has any.
func (r *Reading) likeliestPrice(rivals []*Column) *Column {
	if r.file.Exported {
		return nil
	}
	possible := filter(rivals, func(c *Column) bool {
		return !c.unread() || c.seen.mostlyNumbers() && c.seen.nonZero > 0
	})
	if len(possible) == 0 {
		return nil
	}
	most := 0
	for _, c := range possible {
		most = max(most, c.seen.nonZero)
	}
	rank := func(c *Column) []int {
		return []int{
			count(c.seen.nonZero*2 > most),
			count(!c.hint.has(tradeWords)),
			count(c.Field != record.Unused),
			count(!c.hint.has(formerWords)),
			count(!c.hint.has(withoutTaxWords)),
			count(c.hint.plain),
		}
	}
	best := slices.MaxFunc(possible, func(a, b *Column) int { return slices.Compare(rank(a), rank(b)) })
	if advised := r.advisedPrice(); advised != nil && best.unread() && best.hint.has(tradeWords) {
		return advised
	}
	return best
}

// count is 1 for true, to rank by.
func count(condition bool) int {
	if condition {
		return 1
	}
	return 0
}

// askForMissingPrice offers the columns of numbers, if the file makes products that need a price.
func (r *Reading) askForMissingPrice(d decision) {
	const maxOffered = 12
	possible := r.columnsWhere(func(c *Column) bool {
		free := c.unread() || c.Field.Key() == record.CompareAt
		hasAmounts := c.seen.mostlyNumbers() && c.seen.nonZero > 0 && !c.seen.onlyYesOrNo()
		mayBeMoney := slices.Contains([]topic{noTopic, aboutCost, aboutPrice, aboutSale}, c.hint.topic)
		foreign := r.file.Exported && r.inOtherCurrency(c)
		return free && hasAmounts && mayBeMoney && !foreign
	})
	slices.SortStableFunc(possible, func(a, b *Column) int {
		return count(a.hint.topic == noTopic) - count(b.hint.topic == noTopic)
	})
	r.ask(d, func(found record.Findings) Question {
		if !found.NewWithoutPrice || r.reads(record.SalePrice) {
			return Question{}
		}
		return priceQuestion("No column of prices was found. Is it one of these?",
			possible[:min(len(possible), maxOffered)])
	})
}

func priceQuestion(text string, possible []*Column) Question {
	noPrice := Choice{Value: none, Label: "no column, so new products are drafts with no price"}
	return Question{Text: text, Choices: append(columnChoices(possible), noPrice)}
}
