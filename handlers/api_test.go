package handlers_test

import (
	"encoding/json"
	"net/http"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"stratos/handlers/api"
	"stratos/internal/access"
	"stratos/internal/billing"
	"stratos/internal/bulk"
	"stratos/internal/catalog/product"
	"stratos/internal/shoptest"
)

const (
	post, patch, put, del = http.MethodPost, http.MethodPatch, http.MethodPut, http.MethodDelete
	products              = "/api/seller/products"
)

// has checks the fields of want, by their names on the wire, and ignores the others.
func (r reply) has(want string) reply {
	t := r.from.site.t
	t.Helper()
	var fields map[string]any
	shoptest.Check(t, json.Unmarshal([]byte(want), &fields))
	got := decode[map[string]any](r)
	for name, value := range fields {
		if _, present := got[name]; !present || !cmp.Equal(got[name], value) {
			t.Errorf("%s: %s is %v, want %v", r.request, name, got[name], value)
		}
	}
	return r
}

func TestEntitlementsAndRefusalsKeepTheirShape(t *testing.T) {
	s := newSite(t)
	s.Limit("basic", access.Products, 0)
	actor := s.Shop("shop", "basic")
	owner := s.signIn(actor.Email)
	owner.get(products + "/bulk-export").is(http.StatusForbidden).
		has(`{"error": "Insufficient subscription tier", "code": "tier_required", "feature": "bulk", "tier": "basic", "required_tier": "growth"}`)
	owner.call(post, products, `{"title": "Mug", "variants": [{"price": "1"}]}`).is(http.StatusForbidden).
		has(`{"code": "quota_exceeded", "quota": "products", "used": 0, "limit": 0}`)
	owner.get("/api/seller/entitlements").has(`{"tier": "basic", "level": 0, "source": "default", "expires_at": null, "features": []}`)
	owner.get("/api/nothing").is(http.StatusNotFound).has(`{"code": "not_found"}`)

	s.SetTier(actor, billing.Change{Tier: "growth"})
	owner.get("/api/seller/entitlements").has(`{"tier": "growth", "level": 50, "source": "subscription", "features": ["bulk", "promotions"], "quotas": {
		"products": {"used": 0, "limit": 10000}, "members": {"used": 1, "limit": 5}, "import_rows": {"used": 0, "limit": 100000},
		"promotions": {"used": 0, "limit": 5}, "api_calls": {"used": 0, "limit": 0}}}`)
}

func TestProductsOverJSON(t *testing.T) {
	s := newSite(t)
	owner := s.signIn(s.Shop("shop", "basic").Email)
	created := owner.call(post, products, `{"title": "Mug", "variants": [{"price": "19.9", "sku": "M", "stock": 3}]}`).is(http.StatusCreated)
	p := decode[product.Public](created)
	path := products + "/" + p.ID
	variant := func(price, stock string) string {
		return `{"variants": [{"id": "` + p.Variants[0].ID + `", "sku": "M", "barcode": "", "options": [], "price": ` + price +
			`, "compare_at_price": null, "stock": ` + stock + `, "weight_grams": null}]}`
	}
	created.has(`{"handle": "mug", "title": "Mug", "description": "", "status": "active", "brand": "", "category": "", "tags": [], "images": [], "options": []}`).has(variant(`"19.90"`, "3"))

	shoptest.Equal(t, "ETag after sending it back", owner.call(patch, path, created.body).is(http.StatusOK).header.Get("ETag"), created.header.Get("ETag"))
	original := owner.with("If-Match", created.header.Get("ETag"))
	original.call(patch, path, `{"brand": "Acme", "variants": [{"stock": null}]}`).is(http.StatusOK).has(`{"title": "Mug", "brand": "Acme"}`).has(variant(`"19.90"`, "null"))
	original.call(patch, path, `{"title": "Late"}`).is(http.StatusConflict).has(`{"code": "conflict"}`)
	original.call(del, path, "").is(http.StatusConflict)
	owner.call(patch, path, `{"status": "draft", "brand": null, "variants": [{"price": null}]}`).has(`{"brand": ""}`).has(variant("null", "null"))

	owner.call(post, products, `{"title": "Bowl", "variants": [{"price": "1"}]}`)
	first := decode[api.ProductList](owner.get(products + "?limit=1"))
	owner.get(products + "?limit=1&cursor=" + *first.NextCursor).has(`{"next_cursor": null}`).says("Bowl").omits("Mug")
	owner.get(products + "?q=zzz").has(`{"products": []}`)
	owner.call(del, path, "").is(http.StatusNoContent)
	owner.get(path).is(http.StatusNotFound)
}

func TestBadJSONGetsAnErrorThatNamesTheField(t *testing.T) {
	s := newSite(t)
	owner := s.signIn(s.Shop("shop", "basic").Email)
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
		r := owner.call(post, products, body).is(http.StatusUnprocessableEntity)
		if e := decode[api.Error](r); e.Code != "invalid" || e.Fields[field] == "" {
			t.Errorf("%s: %s does not name %s", body, r.body, field)
		}
	}
	for _, query := range []string{"limit=251", "limit=x", "cursor=x", "sort=x"} {
		owner.get(products + "?" + query).is(http.StatusUnprocessableEntity)
	}
	owner.call(post, products, strings.Repeat(" ", 8<<20+1)).is(http.StatusRequestEntityTooLarge).has(`{"code": "too_large"}`)
}

// settled follows an import until it is at rest.
func (r reply) settled() reply {
	path := "/api/seller/imports/" + decode[api.Import](r).ID
	shoptest.Eventually(r.from.site.t, "the import comes to rest", func() bool {
		r = r.from.get(path).is(http.StatusOK)
		status := decode[api.Import](r).Status
		return status != bulk.Queued && status != bulk.Running
	})
	return r
}

func TestImportsOverJSON(t *testing.T) {
	s := newSite(t)
	owner := s.signIn(s.Shop("shop", "growth").Email)
	const file, upload = "title,price\nMug,5\nBowl,6\n", products + "/bulk-import"
	command := func(r reply, verb string) reply {
		return owner.call(post, "/api/seller/imports/"+decode[api.Import](r).ID+"/"+verb, "")
	}
	previewed := owner.send(post, upload+"?dry_run=true", "application/x-www-form-urlencoded", file).is(http.StatusAccepted).settled().
		has(`{"status": "previewed", "created": 2, "updated": 0, "unchanged": 0, "errors": [], "warnings": []}`)
	command(previewed, "undo").is(http.StatusConflict)
	command(previewed, "apply").is(http.StatusOK).settled().has(`{"status": "applied", "created": 2}`)
	command(previewed, "cancel").is(http.StatusConflict)

	export := owner.get(products + "/bulk-export").is(http.StatusOK)
	if disposition := export.header.Get("Content-Disposition"); !strings.HasPrefix(disposition, "attachment; filename=shop-products-") {
		t.Errorf("sent as %q", disposition)
	}
	owner.upload(upload, nil, "file", export.body).is(http.StatusAccepted).settled().has(`{"status": "applied", "created": 0, "updated": 0, "unchanged": 2}`)
	owner.get(products+"/bulk-export?q=bowl&format=shopify").says("Variant Price", "Bowl").omits("Mug")

	owner.call(post, upload, "title,price\nCup,1\nJug,free\n").settled().has(`{"status": "failed", "created": 0}`).says(`"row":3,"column":"price"`)
	command(owner.call(post, upload+"?dry_run=true", file), "cancel").has(`{"status": "cancelled"}`)
	owner.call(post, upload, "").is(http.StatusUnprocessableEntity)
	owner.upload(upload, nil, "wrong-field", file).is(http.StatusUnprocessableEntity)

	command(previewed, "undo").settled().has(`{"status": "undone"}`)
	owner.get(products).has(`{"products": []}`)
}
