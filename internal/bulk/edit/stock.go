package edit

import (
	"regexp"
	"strconv"
	"strings"

	"stratos/internal/catalog/product"
	"stratos/internal/support/fault"
	"stratos/internal/support/text"
)

// plainQuantity takes commas only between thousands, so that 1,5 is not read as 15.
var plainQuantity = regexp.MustCompile(`^(\d+|\d{1,3}(,\d{3})+)$`)

func parseStock(f Form) (Edit, error) {
	n, err := strconv.ParseInt(strings.ReplaceAll(f.Value, ",", ""), 10, 32)
	if err != nil || !plainQuantity.MatchString(f.Value) || n > product.MaxQuantity {
		return Edit{}, fault.Field("value", "Write a whole number from 0 to %s.", text.Number(product.MaxQuantity))
	}
	quantity := int32(n)
	switch f.Method {
	case Set:
		return Edit{Summary: "Set stock to " + text.Number(n), change: setStock(quantity)}, nil
	case Add:
		return Edit{Summary: "Raise stock by " + text.Number(n), change: adjustStock(quantity)}, nil
	case Remove:
		return Edit{Summary: "Lower stock by " + text.Number(n), change: adjustStock(-quantity)}, nil
	}
	return Edit{}, errMethod
}

func setStock(quantity int32) func(*draft) {
	return func(d *draft) {
		for i, v := range d.Variants {
			if v.Stock == nil {
				d.warn(i, "Its stock was not tracked, and will be from now on.")
			}
			d.Variants[i].Stock = &quantity
		}
	}
}

// adjustStock cannot overflow, as twice product.MaxQuantity fits an int32.
func adjustStock(by int32) func(*draft) {
	return func(d *draft) {
		for i, v := range d.Variants {
			if v.Stock == nil {
				d.warn(i, "Its stock is not tracked, and stays that way.")
				continue
			}
			stock := *v.Stock + by
			if by < 0 && stock < 0 {
				d.warn(i, "Its stock goes below zero, to "+text.Number(stock)+".")
			}
			d.Variants[i].Stock = &stock
		}
	}
}
