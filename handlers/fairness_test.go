package handlers_test

import (
	"fmt"
	"net/http"
	"net/url"
	"strings"
	"testing"

	"github.com/google/uuid"

	"stratos/db/dbtest"
	"stratos/handlers/sitetest"
	"stratos/internal/access"
	"stratos/internal/bulk"
	"stratos/internal/catalog"
	"stratos/internal/catalog/product"
	"stratos/internal/shoptest"
)

// lockAsAnImport locks what an import that is being applied would, until the function is called.
func lockAsAnImport(s *sitetest.Site, shop access.Actor) (unlock func()) {
	holder := s.Connect(s.T)
	_, err := holder.Exec(s.T.Context(), fmt.Sprintf(`BEGIN;
		SELECT FROM usage WHERE seller_id = '%s' AND quota = 'products' FOR UPDATE;
		SELECT FROM products WHERE seller_id = '%[1]s' FOR UPDATE`, shop.SellerID))
	shoptest.Check(s.T, err)
	return func() { shoptest.Check(s.T, holder.Close(s.T.Context())) }
}

func TestShopWhoseWritersWaitStillReadsAndHurtsNobody(t *testing.T) {
	s := sitetest.New(t)
	shop := s.Shop("shop", "scale")
	s.Create(shop, shoptest.Stocked("Cup", 100))
	preview := s.Import(shop, "title,price\nBowl,1\n", previewOnly)
	key := s.WithKey(shop, access.Scopes...)
	owner := s.SignIn(shop.Email)
	neighbour := s.SignIn(s.Shop("other", "basic").Email)
	operator := s.WithOperatorToken()
	unlock := lockAsAnImport(s, shop)

	answers := make(chan string)
	go func() {
		answers <- fmt.Sprint(statuses(25, func() sitetest.Response { return key.Call(post, products, mug) }))
	}()
	go func() {
		answers <- fmt.Sprint(statuses(25, func() sitetest.Response {
			return operator.Call(post, "/api/admin/sellers/shop/orders",
				`{"orders": [{"external_id": "A", "lines": [{"sku": "Cup", "quantity": 1, "unit_price": "1"}]}]}`)
		}))
	}()
	shoptest.Eventually(t, "the writers have arrived", func() bool { return s.Used(shop, access.APICalls) == 25 })
	s.Visitor().Get("/readyz").Expect(http.StatusOK)
	owner.Get("/seller/products").Expect(http.StatusOK)
	key.Get(products).Expect(http.StatusOK)
	key.Call(post, "/api/seller/imports/"+preview.ID.String()+"/cancel", "").Expect(http.StatusOK)
	neighbour.Call(post, products, mug).Expect(http.StatusCreated)
	waiting := dbtest.Value[int](t, s.Database,
		"SELECT count(*) FROM pg_stat_activity WHERE datname = current_database() AND wait_event_type = 'Lock'")
	if waiting > 6 {
		t.Errorf("%d connections wait for the lock", waiting)
	}
	unlock()
	for range 2 {
		if got := <-answers; got != "map[201:25]" && got != "map[200:25]" {
			t.Errorf("the writers got %s", got)
		}
	}
}

func TestOnlyPlacedOrdersCountAndEveryProcessSeesThem(t *testing.T) {
	s := sitetest.New(t)
	p := s.Create(s.Shop("shop", "basic"), shoptest.Simple("Mug", 100))
	buyer := s.Visitor()
	counted := func() int { return dbtest.Value[int](t, s.Database, "SELECT count(*) FROM rate_limits") }
	form := fillCart(buyer, p, "")
	form.Set("name", "")
	buyer.Upload(checkout, form, "", "").Expect(http.StatusUnprocessableEntity)
	shoptest.Equal(t, "after a refused form", counted(), 0)
	form.Set("name", "Jo")
	buyer.Upload(checkout, form, "", "").Expect(http.StatusSeeOther)
	shoptest.Equal(t, "after an order", counted(), 1)

	s.Exec(t, "UPDATE rate_limits SET full_at = now() + interval '15 minutes'") // as other processes would
	buyer.Upload(checkout, form, "", "").Expect(http.StatusSeeOther)            // the same order again
	refused := buyer.Upload(checkout, fillCart(buyer, p, ""), "", "").Expect(http.StatusTooManyRequests)
	shoptest.Equal(t, "it says when to retry", refused.Header.Get("Retry-After") != "", true)
	shoptest.Equal(t, "orders", dbtest.Value[int](t, s.Database, "SELECT count(*) FROM orders"), 1)
}

func TestInvitationsAndResetsAreCountedInTheDatabase(t *testing.T) {
	s := sitetest.New(t)
	owner := s.SignIn(s.Shop("shop", "scale").Email)
	for _, path := range []string{"/seller/team/invitations", "/forgot"} {
		owner.Post(path, "email", "sam@example.com", "role", "staff").Expect(http.StatusSeeOther)
		s.Exec(t, "UPDATE rate_limits SET full_at = now() + interval '2 hours'")
		owner.Post(path, "email", "sam@example.com", "role", "staff").Expect(http.StatusTooManyRequests)
	}
}

func TestRequestsAreCountedBeforeAnythingIsBuilt(t *testing.T) {
	s := sitetest.New(t)
	owner := s.SignIn(s.Shop("shop", "scale").Email)
	for _, field := range []string{"variants", "tags"} {
		owner.Call(post, products, `{"`+field+`": [`+strings.Repeat("{},", 100_000)+`{}]}`).
			Expect(http.StatusUnprocessableEntity).Contains("over 10,000 entries")
	}
	variant := `{"options": [` + strings.Repeat(`"",`, 99) + `""]},`
	owner.Call(post, products, `{"variants": [`+strings.Repeat(variant, 1000)+`{}]}`).
		Expect(http.StatusUnprocessableEntity).Contains("over 50,000 values")
	owner.Post("/seller/branding", "about", strings.Repeat("x", 1<<20)).Expect(http.StatusRequestEntityTooLarge)
	owner.Upload("/seller/branding", url.Values{"link_url": make([]string, 201)}, "", "").
		Expect(http.StatusRequestEntityTooLarge).Contains("200 fields")

	// Whatever is long must come back once, and not once for each variant.
	long := strings.Repeat("x", 100_000)
	var sizes []string
	for i := range 200 {
		sizes = append(sizes, fmt.Sprint(i))
	}
	for name, form := range map[string]url.Values{
		"an option's name": {"new_option": {long}, "new_option_values": {strings.Join(sizes, ",")}},
		"a price":          {"price": {long}, "new_option": {"Size"}, "new_option_values": {strings.Join(sizes, ",")}},
		"a new value": {
			"option": {"Size"}, "value0": sizes, "price": sizes, "new_option": {"Cut"}, "new_option_values": {long},
		},
		"pictures": {"image": strings.Fields(strings.Repeat("https://example.com/a.png ", 20_000))},
	} {
		if size := len(owner.Upload("/seller/products/new", form, "", "").Body); size > 2<<20 {
			t.Errorf("%s makes a page of %d bytes", name, size)
		}
	}
}

func TestFullArchiveRefusesNewProductsAndDeletesNothing(t *testing.T) {
	s := sitetest.New(t)
	s.Limit("growth", access.Products, 100)
	shop := s.Shop("shop", "growth")
	owner := s.SignIn(shop.Email)
	live := s.Create(shop, shoptest.Simple("Cup", 100))
	s.Exec(t, `INSERT INTO products (seller_id, id, handle, title, status)
		SELECT $1, gen_random_uuid(), n, n, 'archived' FROM generate_series(1, $2::int) n`,
		shop.SellerID, catalog.MinArchive)
	owner.Call(post, products, `{"title": "Old", "status": "archived", "variants": [{}]}`).
		Expect(http.StatusUnprocessableEntity).Contains("20,000 archived products")
	failed := s.Import(shop, "title,price,status\nOld,1,archived\n", bulk.Upload{})
	shoptest.Equal(t, "the import", failed.Status, bulk.Failed)

	_, err := catalog.SetStatus(t.Context(), shop, []uuid.UUID{live.ID}, product.Archived)
	shoptest.Check(t, err)
	owner.Call(post, products, mug).Expect(http.StatusUnprocessableEntity).Contains("would have 20,001")
	shoptest.Equal(t, "products", dbtest.Value[int](t, s.Database, "SELECT count(*) FROM products"), 20_001)
	owner.Call(del, products+"/"+live.ID.String(), "").Expect(http.StatusNoContent)
	owner.Call(post, products, mug).Expect(http.StatusCreated)
}

func TestWaitingUploadsAreBounded(t *testing.T) {
	s := sitetest.New(t)
	shop := s.Shop("shop", "growth")
	owner := s.SignIn(shop.Email)
	upload := func() sitetest.Response {
		return owner.Send(post, products+"/bulk-import?dry_run=true", "text/csv", "title,price\nBowl,1\n")
	}
	s.Exec(t, `INSERT INTO imports
			(seller_id, id, actor_id, uploaded_by, file_name, file_size, status, dry_run, expires_at)
		SELECT $1, gen_random_uuid(), $1, '', '', 1, 'previewed', true, now() + interval '1 day'
		FROM generate_series(1, $2::int)`, shop.SellerID, bulk.MaxWaiting)
	upload().Expect(http.StatusConflict).Contains("200 imports waiting")
	one := dbtest.Value[string](t, s.Database, "SELECT id::text FROM imports LIMIT 1")
	owner.Call(post, "/api/seller/imports/"+one+"/cancel", "").Expect(http.StatusOK)
	upload().Expect(http.StatusAccepted)
	s.Exec(t, "UPDATE imports SET status = 'cancelled', file_size = 500 << 20 WHERE file_size = 1")
	upload().Expect(http.StatusConflict).Contains("20 GB")
}
