package reshape

import (
	"math"
	"strings"

	"stratos/internal/bulk/dialect"
	"stratos/internal/bulk/record"
	"stratos/internal/bulk/value"
	"stratos/internal/support/money"
)

// PeekAmount reads a cell without reporting its problems. It is 0 for a cell that is empty or no amount.
func PeekAmount(p dialect.Product, r *record.Record, key record.Key) money.Amount {
	source := p.Parser.Source
	if amount := value.Amount(r.Get(key), source.Currency, source.Style(key)).Value; amount != nil {
		return *amount
	}
	return 0
}

// ReadDifference reads an amount that may be negative. It is 0 for an empty cell.
func ReadDifference(p dialect.Product, r *record.Record, key record.Key) money.Amount {
	source := p.Parser.Source
	unsigned, negative := strings.CutPrefix(r.Get(key), "-")
	amount := record.Report(p.Parser, r, key, value.Amount(unsigned, source.Currency, source.Style(key)))
	switch {
	case amount == nil:
		return 0
	case negative:
		return -*amount
	}
	return *amount
}

// SetAmount writes a cell so that it reads the same whatever the file's decimal mark is.
func SetAmount(p dialect.Product, r *record.Record, key record.Key, amount money.Amount) {
	r.Set(key, value.Unambiguous(p.Parser.Source.Currency.Decimal(amount)))
}

// Scale gives amount × part / whole, rounded.
func Scale(amount, part, whole money.Amount) money.Amount {
	return money.Amount(math.Round(float64(amount) * float64(part) / float64(whole)))
}

// KeepHigherListPrices empties the compare-at prices that show no saving, since
// platforms fill in a list price that is 0 or the price itself.
func KeepHigherListPrices(p dialect.Product) {
	for _, r := range p.Records {
		ClearZeros(r, record.CompareAt)
		list := PeekAmount(p, r, record.CompareAt)
		if list > 0 && list <= PeekAmount(p, r, record.Price) {
			r.Set(record.CompareAt, "")
		}
	}
}
