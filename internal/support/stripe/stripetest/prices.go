package stripetest

import (
	"cmp"
	"slices"
	"time"
)

type product struct {
	resource
	name string
}

func (p *product) json() object {
	return object{"id": p.id, "object": "product", "name": p.name, "active": true}
}

func (s *Stripe) readProduct(r Request) (object, *refusal) {
	p := find(s.products, r.id)
	if p == nil {
		return nil, notFound(r.id)
	}
	return p.json(), nil
}

func (s *Stripe) createProduct(r Request) (object, *refusal) {
	p := &product{resource{cmp.Or(r.Form.Get("id"), s.newID("prod"))}, r.Form.Get("name")}
	if find(s.products, p.id) != nil {
		return nil, invalid("Product already exists.")
	}
	s.products = append(s.products, p)
	return p.json(), nil
}

func (s *Stripe) updateProduct(r Request) (object, *refusal) {
	p := find(s.products, r.id)
	if p == nil {
		return nil, notFound(r.id)
	}
	p.name = cmp.Or(r.Form.Get("name"), p.name)
	return p.json(), nil
}

type price struct {
	resource
	product   *product
	amount    int64
	currency  string
	interval  string
	lookupKey string
	metadata  map[string]string
}

func (p *price) json() object {
	return object{
		"id":          p.id,
		"object":      "price",
		"active":      true,
		"product":     p.product.id,
		"unit_amount": p.amount,
		"currency":    p.currency,
		"recurring":   object{"interval": p.interval, "interval_count": 1},
		"lookup_key":  p.lookupKey,
		"metadata":    p.metadata,
	}
}

// renewalAfter counts whole intervals from the anchor. In a month that is too short it takes the last day.
func (p *price) renewalAfter(anchor, t time.Time) time.Time {
	step := 1
	if p.interval == "year" {
		step = 12
	}
	for months := 0; ; months += step {
		first := anchor.AddDate(0, 0, 1-anchor.Day()).AddDate(0, months, 0)
		lastDay := first.AddDate(0, 1, -1).Day()
		if renewal := first.AddDate(0, 0, min(anchor.Day(), lastDay)-1); renewal.After(t) {
			return renewal
		}
	}
}

func (s *Stripe) listPrices(r Request) (object, *refusal) {
	var found []object
	for _, p := range s.prices {
		if r.allows("lookup_keys[0]", p.lookupKey) {
			found = append(found, p.json())
		}
	}
	return r.page(found), nil
}

func (s *Stripe) readPrice(r Request) (object, *refusal) {
	p := find(s.prices, r.id)
	if p == nil {
		return nil, notFound(r.id)
	}
	return p.json(), nil
}

func (s *Stripe) createPrice(r Request) (object, *refusal) {
	p := &price{
		resource:  resource{s.newID("price")},
		product:   find(s.products, r.Form.Get("product")),
		amount:    r.number("unit_amount"),
		currency:  r.Form.Get("currency"),
		interval:  r.Form.Get("recurring[interval]"),
		lookupKey: r.Form.Get("lookup_key"),
		metadata:  r.hash("metadata"),
	}
	if p.product == nil {
		return nil, missing("product")
	}
	if i := slices.IndexFunc(s.prices, func(old *price) bool { return old.lookupKey == p.lookupKey }); i >= 0 {
		if r.Form.Get("transfer_lookup_key") != "true" {
			return nil, invalid("A price already uses that lookup key.")
		}
		s.prices[i].lookupKey = ""
	}
	s.prices = append(s.prices, p)
	return p.json(), nil
}

// Coupon is a discount, which Checkout takes by its code.
type Coupon struct {
	Code       string
	PercentOff int64
	Once       bool // else it lasts for ever
	Deleted    bool // it goes on for those who have it
}

func (c *Coupon) identity() string { return c.Code }

func (c *Coupon) json() object {
	duration := "forever"
	if c.Once {
		duration = "once"
	}
	return object{"id": c.Code, "object": "coupon", "percent_off": c.PercentOff, "duration": duration}
}

// SetCoupon adds one, or changes the one with its code.
func (s *Stripe) SetCoupon(c Coupon) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if old := find(s.coupons, c.Code); old != nil {
		*old = c
		return
	}
	s.coupons = append(s.coupons, &c)
}

func (s *Stripe) readCoupon(r Request) (object, *refusal) {
	c := find(s.coupons, r.id)
	if c == nil || c.Deleted {
		return nil, notFound(r.id)
	}
	return c.json(), nil
}
