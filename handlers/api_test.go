package handlers_test

import (
	"net/http"
	"strings"
	"testing"

	"stratos/handlers/api"
	"stratos/handlers/sitetest"
	"stratos/internal/access"
	"stratos/internal/billing"
	"stratos/internal/catalog/product"
	"stratos/internal/shoptest"
)

const (
	post     = http.MethodPost
	patch    = http.MethodPatch
	put      = http.MethodPut
	del      = http.MethodDelete
	products = "/api/seller/products"
)

func TestEntitlementsAndRefusalsKeepTheirShape(t *testing.T) {
	s := sitetest.New(t)
	s.Limit("basic", access.Products, 0)
	actor := s.Shop("shop", "basic")
	owner := s.SignIn(actor.Email)
	owner.Get(products + "/bulk-export").Expect(http.StatusForbidden).
		HasJSON(
			`{"error": "Insufficient subscription tier", "code": "tier_required",
			"feature": "bulk", "tier": "basic", "required_tier": "growth"}`)
	owner.Call(post, products, `{"title": "Mug", "variants": [{"price": "1"}]}`).Expect(http.StatusForbidden).
		HasJSON(`{"code": "quota_exceeded", "quota": "products", "used": 0, "limit": 0}`)
	owner.Get("/api/seller/entitlements").
		HasJSON(`{"tier": "basic", "level": 0, "source": "default", "expires_at": null, "features": []}`)
	owner.Get("/api/nothing").Expect(http.StatusNotFound).HasJSON(`{"code": "not_found"}`)

	s.SetTier(actor, billing.Change{Tier: "growth"})
	owner.Get("/api/seller/entitlements").HasJSON(
		`{"tier": "growth", "level": 50, "source": "subscription", "features": ["bulk", "promotions"], "quotas": {
		"products": {"used": 0, "limit": 10000}, "members": {"used": 1, "limit": 5},
		"import_rows": {"used": 0, "limit": 100000},
		"promotions": {"used": 0, "limit": 5}, "api_calls": {"used": 0, "limit": 0}}}`)
}

func TestProductsOverJSON(t *testing.T) {
	s := sitetest.New(t)
	owner := s.SignIn(s.Shop("shop", "basic").Email)
	created := owner.Call(post, products, `{"title": "Mug", "variants": [{"price": "19.9", "sku": "M", "stock": 3}]}`).
		Expect(http.StatusCreated)
	p := sitetest.Decode[product.Public](created)
	path := products + "/" + p.ID
	variant := func(price, stock string) string {
		return `{"variants": [{"id": "` + p.Variants[0].ID + `", "sku": "M", "barcode": "", "options": [], "price": ` +
			price +
			`, "compare_at_price": null, "stock": ` + stock + `, "weight_grams": null}]}`
	}
	created.HasJSON(
		`{"handle": "mug", "title": "Mug", "description": "", "status": "active",
			"brand": "", "category": "", "tags": [], "images": [], "options": []}`).HasJSON(variant(`"19.90"`, "3"))

	shoptest.Equal(t, "ETag after sending it back",
		owner.Call(patch, path, created.Body).Expect(http.StatusOK).Header.Get("ETag"), created.Header.Get("ETag"))
	original := owner.WithHeader("If-Match", created.Header.Get("ETag"))
	original.Call(patch, path, `{"brand": "Acme", "variants": [{"stock": null}]}`).Expect(http.StatusOK).
		HasJSON(`{"title": "Mug", "brand": "Acme"}`).HasJSON(variant(`"19.90"`, "null"))
	original.Call(patch, path, `{"title": "Late"}`).Expect(http.StatusConflict).HasJSON(`{"code": "conflict"}`)
	original.Call(del, path, "").Expect(http.StatusConflict)
	owner.Call(patch, path, `{"status": "draft", "brand": null, "variants": [{"price": null}]}`).
		HasJSON(`{"brand": ""}`).HasJSON(variant("null", "null"))

	owner.Call(post, products, `{"title": "Bowl", "variants": [{"price": "1"}]}`)
	first := sitetest.Decode[api.ProductList](owner.Get(products + "?limit=1"))
	owner.Get(products + "?limit=1&cursor=" + *first.NextCursor).HasJSON(`{"next_cursor": null}`).Contains("Bowl").
		Omits("Mug")
	owner.Get(products + "?q=zzz").HasJSON(`{"products": []}`)
	owner.Call(del, path, "").Expect(http.StatusNoContent)
	owner.Get(path).Expect(http.StatusNotFound)
}

func TestBadJSONGetsAnErrorThatNamesTheField(t *testing.T) {
	s := sitetest.New(t)
	owner := s.SignIn(s.Shop("shop", "basic").Email)
	for body, field := range map[string]string{
		``:                      "body",
		`{"title": `:            "body",
		`[]`:                    "body",
		`{"title": "a\u0000"}`:  "body",
		"{\"title\": \"\xff\"}": "body",
		`{"title": "A"}`:        "variants",
		`{"title": 5}`:          "title",
		`{"colour": "red"}`:     "colour",
		`{"status": "gone"}`:    "status",
		`{"variants": [null]}`:  "variants[0]",
		`{"variants": [{}]}`:    "title",
		`{"title": "A", "variants": [{"price": 1.5}]}`:                 "variants[0].price",
		`{"title": "A", "variants": [{"price": "1.005"}]}`:             "variants[0].price",
		`{"title": "A", "variants": [{"price": "-1"}]}`:                "variants[0].price",
		`{"title": "A", "variants": [{"price": "1", "stock": 1e12}]}`:  "body",
		`{"title": "A", "variants": [{"price": "1"}, {"price": "1"}]}`: "variants[1].options",
	} {
		r := owner.Call(post, products, body).Expect(http.StatusUnprocessableEntity)
		if e := sitetest.Decode[api.Error](r); e.Code != "invalid" || e.Fields[field] == "" {
			t.Errorf("%s: %s does not name %s", body, r.Body, field)
		}
	}
	for _, query := range []string{"limit=251", "limit=x", "cursor=x", "sort=x"} {
		owner.Get(products + "?" + query).Expect(http.StatusUnprocessableEntity)
	}
	owner.Call(post, products, strings.Repeat(" ", 8<<20+1)).Expect(http.StatusRequestEntityTooLarge).
		HasJSON(`{"code": "too_large"}`)
}

func TestImportsOverJSON(t *testing.T) {
	s := sitetest.New(t)
	owner := s.SignIn(s.Shop("shop", "growth").Email)
	const file, upload = "title,price\nMug,5\nBowl,6\n", products + "/bulk-import"
	command := func(r sitetest.Response, verb string) sitetest.Response {
		return owner.Call(post, "/api/seller/imports/"+sitetest.Decode[api.Import](r).ID+"/"+verb, "")
	}
	previewed := owner.Send(post, upload+"?dry_run=true", "application/x-www-form-urlencoded", file).
		Expect(http.StatusAccepted).AwaitImport().
		HasJSON(`{"status": "previewed", "created": 2, "updated": 0, "unchanged": 0, "errors": [], "warnings": []}`)
	command(previewed, "undo").Expect(http.StatusConflict)
	command(previewed, "apply").Expect(http.StatusOK).AwaitImport().HasJSON(`{"status": "applied", "created": 2}`)
	command(previewed, "cancel").Expect(http.StatusConflict)

	export := owner.Get(products + "/bulk-export").Expect(http.StatusOK)
	if disposition := export.Header.Get("Content-Disposition"); !strings.HasPrefix(disposition,
		"attachment; filename=shop-products-") {
		t.Errorf("sent as %q", disposition)
	}
	owner.Upload(upload, nil, "file", export.Body).Expect(http.StatusAccepted).AwaitImport().
		HasJSON(`{"status": "applied", "created": 0, "updated": 0, "unchanged": 2}`)
	owner.Get(products+"/bulk-export?q=bowl&format=shopify").Contains("Variant Price", "Bowl").Omits("Mug")

	owner.Call(post, upload, "title,price\nCup,1\nJug,free\n").AwaitImport().
		HasJSON(`{"status": "failed", "created": 0}`).Contains(`"row":3,"column":"price"`)
	command(owner.Call(post, upload+"?dry_run=true", file), "cancel").HasJSON(`{"status": "cancelled"}`)
	owner.Call(post, upload, "").Expect(http.StatusUnprocessableEntity)
	owner.Upload(upload, nil, "wrong-field", file).Expect(http.StatusUnprocessableEntity)

	command(previewed, "undo").AwaitImport().HasJSON(`{"status": "undone"}`)
	owner.Get(products).HasJSON(`{"products": []}`)
}
