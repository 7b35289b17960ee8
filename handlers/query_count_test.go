package handlers_test

import (
	"fmt"
	"strings"
	"testing"

	"stratos/handlers/sitetest"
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

// addRows adds size rows to every list, and returns the pages of a product, an order and an import
// that each have so many parts.
func addRows(s *sitetest.Site, owner access.Actor, buyer *sitetest.Visitor, size int) map[string]string {
	t := s.T
	ctx := s.T.Context()
	var cart []order.CartItem
	varied := product.Product{Title: fmt.Sprint("Varied ", size), Options: []string{"Size"}}
	file := "title,price\n"
	for i := range size {
		name := fmt.Sprintf("n%d-%d", size, i)
		p := shoptest.Stocked(name, 5)
		p.Category = name
		p = s.Create(owner, p)
		s.Buy(owner, p, 1)
		s.Promote(owner, p)
		fillCart(buyer, p, "")
		cart = append(cart, shoptest.Cart(p, 1)...)
		file = file + name + " imported,1\n" + name + " wrong,lots\n"
		varied.Variants = append(varied.Variants, product.Variant{Options: []string{name}, Price: p.Variants[0].Price})
		other := s.SetTier(s.Shop(name, "basic"), billing.Change{Tier: "scale", Status: billing.Trialing})
		s.Promote(other, s.Create(other, shoptest.Simple(name, 1)))
		s.AddAdmin(name + "-admin@example.com")
		s.Import(owner, file, bulk.Upload{DryRun: true})
		_, errKey := apikey.Create(ctx, owner, apikey.Spec{Name: name, Scopes: access.Scopes})
		_, errToken := operator.Create(ctx, s.Admin, name)
		for _, err := range []error{
			errKey, errToken, billing.RequestUpgrade(ctx, other, billing.Ask{Tier: "scale"}),
			team.Invite(ctx, owner, name+"-staff@example.com", access.Staff),
			manager.Write(ctx, owner, manager.Draft{Body: name}), manager.Write(ctx, other, manager.Draft{Body: name}),
			manager.Reply(ctx, s.Admin, owner.Slug, manager.Draft{Body: name}),
		} {
			shoptest.Check(t, err)
		}
	}
	varied = s.Create(owner, varied)
	token := order.NewToken(owner.SellerID)
	shoptest.Check(t, order.Place(ctx, s.DB, token, shoptest.Buyer, cart))
	placed, err := order.Track(ctx, s.DB, token)
	shoptest.Check(t, err)
	return map[string]string{
		"/seller/products/:id":          "/seller/products/" + varied.ID.String(),
		"/shops/:slug/products/:handle": "/shops/shop/products/" + varied.Handle,
		"/seller/orders/:id":            "/seller/orders/" + placed.ID.String(),
		"/orders/:token":                token.Path(),
		"/seller/bulk/imports/:id": "/seller/bulk/imports/" + s.Import(owner, file, bulk.Upload{DryRun: true}).
			ID.String(),
	}
}

func TestNoPageSendsMoreStatementsForMoreRows(t *testing.T) {
	s := sitetest.New(t)
	owner := s.Shop("shop", "scale")
	member := s.SignIn(owner.Email)
	admin := s.SignInAdmin()
	billing := s.WithOperatorToken()
	few := map[string]int{}
	for _, size := range []int{1, 3} {
		paths := addRows(s, owner, member, size)
		for route := range s.Server.Rules {
			route, isGet := strings.CutPrefix(route, "GET ")
			if path := strings.NewReplacer(":slug", "shop").Replace(route); isGet &&
				!strings.ContainsAny(path, ":*") && !strings.HasPrefix(path, "/account/second-factor") {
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
			if n := v.CountStatements(path); size == 1 {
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
