package handlers_test

import (
	"fmt"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"

	"stratos/db"
	"stratos/internal/access"
	"stratos/internal/apikey"
	"stratos/internal/apikey/operator"
	"stratos/internal/billing"
	"stratos/internal/bulk"
	"stratos/internal/catalog/product"
	"stratos/internal/order"
	"stratos/internal/seller/manager"
	"stratos/internal/shoptest"
	"stratos/internal/team"
)

// statements counts what one GET sends to the database.
func (v *visitor) statements(path string) (n int) {
	t := v.site.t
	t.Helper()
	request := httptest.NewRequestWithContext(db.Trace(t.Context(), func(trip ...db.Statement) { n += len(trip) }), http.MethodGet, v.site.url+path, nil)
	request.Header = v.header.Clone()
	for _, cookie := range v.client.Jar.Cookies(request.URL) {
		request.AddCookie(cookie)
	}
	reply := httptest.NewRecorder()
	if v.site.server.ServeHTTP(reply, request); reply.Code >= http.StatusBadRequest {
		t.Errorf("%s answers %d", path, reply.Code)
	}
	return n
}

// grow adds size rows to every list, and returns the pages of a product, an order and an import that each have so many parts.
func (s *site) grow(owner access.Actor, buyer *visitor, size int) map[string]string {
	t, ctx := s.t, s.t.Context()
	var cart []order.CartItem
	varied, file := product.Product{Title: fmt.Sprint("Varied ", size), Options: []string{"Size"}}, "title,price\n"
	for i := range size {
		name := fmt.Sprintf("n%d-%d", size, i)
		p := shoptest.Stocked(name, 5)
		p.Category = name
		p = s.Create(owner, p)
		s.Buy(owner, p, 1)
		s.Promote(owner, p)
		buyer.fillCart(p, "")
		cart, file = append(cart, shoptest.Cart(p, 1)...), file+name+" imported,1\n"+name+" wrong,lots\n"
		varied.Variants = append(varied.Variants, product.Variant{Options: []string{name}, Price: p.Variants[0].Price})
		other := s.SetTier(s.Shop(name, "basic"), billing.Change{Tier: "scale", Status: billing.Trialing})
		s.Promote(other, s.Create(other, shoptest.Simple(name, 1)))
		s.AddAdmin(name + "-admin@example.com")
		s.Import(owner, file, bulk.Upload{DryRun: true})
		_, errKey := apikey.Create(ctx, owner, apikey.Spec{Name: name, Scopes: access.Scopes})
		_, errToken := operator.Create(ctx, s.Admin, name)
		for _, err := range []error{
			errKey, errToken, billing.RequestUpgrade(ctx, other, billing.Ask{Tier: "scale"}), team.Invite(ctx, owner, name+"-staff@example.com", access.Staff),
			manager.Write(ctx, owner, manager.Draft{Body: name}), manager.Write(ctx, other, manager.Draft{Body: name}), manager.Reply(ctx, s.Admin, owner.Slug, manager.Draft{Body: name}),
		} {
			shoptest.Check(t, err)
		}
	}
	varied, token := s.Create(owner, varied), order.NewToken(owner.SellerID)
	shoptest.Check(t, order.Place(ctx, s.DB, token, shoptest.Buyer, cart))
	placed, err := order.Track(ctx, s.DB, token)
	shoptest.Check(t, err)
	return map[string]string{
		"/seller/products/:id": "/seller/products/" + varied.ID.String(), "/shops/:slug/products/:handle": "/shops/shop/products/" + varied.Handle,
		"/seller/orders/:id": "/seller/orders/" + placed.ID.String(), "/orders/:token": token.Path(),
		"/seller/bulk/imports/:id": "/seller/bulk/imports/" + s.Import(owner, file, bulk.Upload{DryRun: true}).ID.String(),
	}
}

func TestNoPageSendsMoreStatementsForMoreRows(t *testing.T) {
	s := newSite(t)
	owner := s.Shop("shop", "scale")
	member, admin, billing := s.signIn(owner.Email), s.admin(), s.operator()
	few := map[string]int{}
	for _, size := range []int{1, 3} {
		paths := s.grow(owner, member, size)
		for route := range s.server.Rules {
			route, isGet := strings.CutPrefix(route, "GET ")
			if path := strings.NewReplacer(":slug", "shop").Replace(route); isGet && !strings.ContainsAny(path, ":*") && !strings.HasPrefix(path, "/account/second-factor") {
				paths[route] = path
			}
		}
		for route, path := range paths {
			v := member
			if strings.HasPrefix(path, "/admin") {
				v = admin
			} else if strings.HasPrefix(path, "/api/admin") {
				v = billing
			}
			if n := v.statements(path); size == 1 {
				few[route] = n
			} else {
				shoptest.Equal(t, "statements of "+route, n, few[route])
			}
		}
	}
	if few["/seller/products"] == 0 {
		t.Error("no statements were seen")
	}
}
