package stripetest

import (
	"fmt"
	"html/template"
	"net/http"
)

// page is a hosted page: Checkout, the portal or an invoice. Each button posts its label as "do".
type page struct {
	Title     string
	Lines     []string
	TakesCode bool
	Buttons   []string
	Back      string
}

var pageTemplate = template.Must(template.New("").Parse(`<!DOCTYPE html>
<html lang="en">
<head><title>{{.Title}}</title><link rel="icon" href="data:,"></head>
<body><main>
<h1>{{.Title}}</h1>
{{range .Lines}}<p>{{.}}</p>{{end}}
<form method="post">
{{if .TakesCode}}<label for="code">Promotion code</label> <input id="code" name="code">{{end}}
{{range .Buttons}}<button name="do" value="{{.}}">{{.}}</button> {{end}}
</form>
{{with .Back}}<a href="{{.}}">Return</a>{{end}}
</main></body>
</html>`))

func (s *Stripe) routePages(mux *http.ServeMux) {
	mux.HandleFunc("GET /checkout/{id}", s.show(s.checkoutPage))
	mux.HandleFunc("POST /checkout/{id}", s.submitCheckout)
	mux.HandleFunc("/portal/{id}", s.show(s.portalPage))
	mux.HandleFunc("/invoice/{id}", s.show(s.invoicePage))
}

// show serves a page, which build makes after it has done what the button says. It gives nil for an unknown id.
func (s *Stripe) show(build func(id, button string) *page) http.HandlerFunc {
	return func(w http.ResponseWriter, r *http.Request) {
		button := r.PostFormValue("do")
		s.mu.Lock()
		p := build(r.PathValue("id"), button)
		s.mu.Unlock()
		if p == nil {
			http.NotFound(w, r)
			return
		}
		_ = pageTemplate.Execute(w, p) // the browser may have gone
	}
}

func (p *price) String() string {
	return fmt.Sprintf("%s: %d %s a %s", p.product.name, p.amount, p.currency, p.interval)
}

func (s *Stripe) checkoutPage(id, _ string) *page {
	c := find(s.sessions, id)
	if c == nil {
		return nil
	}
	if c.status != "open" {
		return &page{Title: "This session is " + c.status, Back: c.cancelURL}
	}
	return &page{
		Title:     "Checkout",
		Lines:     []string{c.price.String()},
		TakesCode: c.takesCodes,
		Buttons:   []string{"Subscribe"},
		Back:      c.cancelURL,
	}
}

func (s *Stripe) submitCheckout(w http.ResponseWriter, r *http.Request) {
	next, err := s.Pay(r.URL.Path, Payment{Code: r.PostFormValue("code")})
	if err != nil {
		next = r.URL.Path
	}
	http.Redirect(w, r, next, http.StatusSeeOther)
}

func (s *Stripe) portalPage(id, button string) *page {
	const newCard, cancel, renew = "Use another card", "Cancel subscription", "Don't cancel subscription"
	portal := find(s.portals, id)
	if portal == nil {
		return nil
	}
	if button == newCard {
		s.payInvoices(portal.customer)
	}
	p := &page{Title: "Billing portal", Buttons: []string{newCard}, Back: portal.returnURL}
	for _, sub := range s.running(portal.customer) {
		p.Lines = append(p.Lines, sub.price.String())
		if !portal.configuration.canCancel || sub.schedule != nil {
			continue
		}
		if button == cancel || button == renew {
			sub.setPortalCancellation(button == cancel)
			s.changed(sub)
		}
		if sub.cancelAt.IsZero() {
			p.Buttons = append(p.Buttons, cancel)
		} else {
			p.Buttons = append(p.Buttons, renew)
		}
	}
	return p
}

func (s *Stripe) invoicePage(id, button string) *page {
	i := find(s.invoices, id)
	if i == nil {
		return nil
	}
	if button != "" && i.status == "open" {
		i.subscription.customer.declines = false
		s.settle(i)
	}
	p := &page{Title: "Invoice " + i.number, Lines: []string{fmt.Sprintf("%d, %s", i.due, i.status)}}
	if i.status == "open" {
		p.Buttons = []string{"Pay"}
	}
	return p
}
