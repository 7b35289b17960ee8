package stripetest

import (
	"slices"
)

type customer struct {
	resource
	name, email string
	metadata    map[string]string
	credit      int64
	declines    bool // the card does
}

func (c *customer) json() object {
	return object{"id": c.id, "object": "customer", "name": c.name, "email": c.email, "metadata": c.metadata}
}

func (s *Stripe) listCustomers(r Request) (object, *refusal) {
	var found []object
	for _, c := range s.customers {
		if r.allows("email", c.email) {
			found = append(found, c.json())
		}
	}
	return r.page(found), nil
}

func (s *Stripe) createCustomer(r Request) (object, *refusal) {
	c := &customer{
		resource: resource{s.newID("cus")},
		name:     r.Form.Get("name"),
		email:    r.Form.Get("email"),
		metadata: r.hash("metadata"),
	}
	s.customers = append(s.customers, c)
	s.emit("customer.created", c.json())
	return c.json(), nil
}

// customerWith is the one with the address, who must exist.
func (s *Stripe) customerWith(email string) *customer {
	s.t.Helper()
	i := slices.IndexFunc(s.customers, func(c *customer) bool { return c.email == email })
	if i < 0 {
		s.t.Fatalf("the stand-in has no customer %s", email)
	}
	return s.customers[i]
}

// Customers counts them.
func (s *Stripe) Customers() int {
	s.mu.Lock()
	defer s.mu.Unlock()
	return len(s.customers)
}

// Decline says whether the customer's card fails from now on.
func (s *Stripe) Decline(email string, declines bool) {
	s.t.Helper()
	s.mu.Lock()
	defer s.mu.Unlock()
	s.customerWith(email).declines = declines
}

// DeleteCustomer does as an operator can in the dashboard, which ends the customer's subscriptions.
func (s *Stripe) DeleteCustomer(email string) {
	s.t.Helper()
	s.mu.Lock()
	defer s.mu.Unlock()
	deleted := s.customerWith(email)
	for _, sub := range s.running(deleted) {
		s.end(sub)
	}
	s.customers = slices.DeleteFunc(s.customers, func(c *customer) bool { return c == deleted })
	s.emit("customer.deleted", deleted.json())
}

type portalConfiguration struct {
	resource
	metadata  map[string]string
	canCancel bool
}

func (c *portalConfiguration) json() object {
	return object{"id": c.id, "object": "billing_portal.configuration", "active": true, "metadata": c.metadata}
}

func (s *Stripe) listConfigurations(r Request) (object, *refusal) {
	var all []object
	for _, c := range s.configurations {
		all = append(all, c.json())
	}
	return r.page(all), nil
}

func (s *Stripe) createConfiguration(r Request) (object, *refusal) {
	c := &portalConfiguration{
		resource:  resource{s.newID("bpc")},
		metadata:  r.hash("metadata"),
		canCancel: r.Form.Get("features[subscription_cancel][enabled]") == "true",
	}
	s.configurations = append(s.configurations, c)
	return c.json(), nil
}

type portalSession struct {
	resource
	customer      *customer
	configuration *portalConfiguration
	returnURL     string
}

func (s *Stripe) createPortal(r Request) (object, *refusal) {
	p := &portalSession{
		resource:      resource{s.newID("bps")},
		customer:      find(s.customers, r.Form.Get("customer")),
		configuration: find(s.configurations, r.Form.Get("configuration")),
		returnURL:     r.Form.Get("return_url"),
	}
	if p.customer == nil {
		return nil, missing("customer")
	}
	if p.configuration == nil { // a new account has no default
		return nil, missing("configuration")
	}
	s.portals = append(s.portals, p)
	return object{"id": p.id, "object": "billing_portal.session", "url": s.URL + "/portal/" + p.id}, nil
}
