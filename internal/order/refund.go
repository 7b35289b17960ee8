package order

import (
	"stratos/internal/support/fault"
	"stratos/internal/support/money"
	"stratos/internal/support/text"
)

// ParseRefund reads a typed amount for Change.RefundMore.
func ParseRefund(currency money.Currency, typed string) (money.Amount, error) {
	amount, err := currency.Parse(typed)
	if err != nil {
		return 0, fault.Field("refunded", "%s", text.Sentence(err.Error()))
	}
	if amount <= 0 {
		return 0, fault.Field("refunded", "Enter an amount above zero.")
	}
	return amount, nil
}
