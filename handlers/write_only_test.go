package handlers_test

import (
	"net/http"
	"testing"

	"stratos/handlers/api"
	"stratos/handlers/sitetest"
	"stratos/internal/access"
	"stratos/internal/branding"
	"stratos/internal/catalog/product"
	"stratos/internal/shoptest"
)

const secretTee = `{"title": "Secret tee", "handle": "tee", "brand": "Secret", "options": ["Secret size"], "variants": [
	{"sku": "S", "options": ["Secret S"], "price": "77.77", "stock": 7777},
	{"sku": "Secret-M", "options": ["Secret M"], "price": "77.77"}]}`

func TestKeyThatOnlyWritesLearnsNothingFromAReply(t *testing.T) {
	s := sitetest.New(t)
	shop := s.Shop("shop", "scale")
	reader := s.WithKey(shop, access.Scopes...)
	writer := s.WithKey(shop, "products:write", "orders:write", "promotions:write", "branding:write")
	tee := sitetest.Decode[product.Public](reader.Call(post, products, secretTee))
	sale := "/api/seller/orders/" + s.Buy(shop, s.Products(shop)[0], 1).ID.String()
	_, err := branding.Update(t.Context(), shop, func(b *branding.Branding) { b.About = "Secret" })
	shoptest.Check(t, err)
	promote := `{"product_id": "` + tee.ID + `"}`
	variants := `{"variants": [{"id": "` + tee.Variants[0].ID + `", "barcode": "123"}]}`
	secrets := []string{
		"Secret", "secret", "77.77", ":777", "Jo Buyer", "jo@", "1 Road", "Germany", "is paid", `"sale"`,
	}

	importProblems := func(file string) sitetest.Response {
		return writer.Send(post, products+"/bulk-import?dry_run=true", "text/csv", file).AwaitImport()
	}
	importProblems("handle,price\ntee,1\n").Contains("several variants").Omits(secrets...)
	importProblems("handle,sku,price\ntee,X,1\n").Contains("to say which").Omits(secrets...)
	importProblems("handle,option1_name,option1_value,option2_name,option2_value,sku\ntee,A,1,B,2,S\n").
		Contains("stored variant").Omits(secrets...)

	for _, c := range []struct {
		method, path, body string
		status             int
		shown              string
	}{
		{patch, sale, `{}`, http.StatusOK, `{"status": "", "lines": []}`},
		{patch, sale, `{"status": "paid", "carrier": "DHL"}`, http.StatusOK, `{"status": "paid", "carrier": "DHL"}`},
		{patch, sale, `{"refunded": "900"}`, http.StatusUnprocessableEntity, `{}`},
		{patch, sale, `{"status": "new"}`, http.StatusConflict, `{}`},
		{put, "/api/seller/branding", `{"tagline": "Hi"}`, http.StatusOK, `{"tagline": "Hi", "about": ""}`},
		{post, "/api/seller/promotion", promote, http.StatusCreated, promote},
		{post, "/api/seller/promotion", promote, http.StatusConflict, `{}`},
		{patch, products + "/" + tee.ID, `{}`, http.StatusOK, `{"id": "` + tee.ID + `", "status": ""}`},
		{patch, products + "/" + tee.ID, `{"handle": "", "category": "Tops"}`, http.StatusOK, `{"category": "Tops"}`},
		{patch, products + "/" + tee.ID, `{"variants": [{"price": "1"}]}`, http.StatusUnprocessableEntity, `{}`},
		{patch, products + "/" + tee.ID, variants, http.StatusOK, `{}`},
	} {
		writer.Call(c.method, c.path, c.body).Expect(c.status).HasJSON(c.shown).Omits(secrets...)
	}
	writer.Call(patch, products+"/"+tee.ID, variants).Contains(tee.Variants[0].ID, `"barcode":"123"`)
	reader.Call(patch, sale, `{}`).Contains("Jo Buyer")
	reader.Call(patch, sale, `{"refunded": "900"}`).Contains("77.77")
}

func TestStoredReplyShowsNoMoreThanWhoeverRepeatsItMayRead(t *testing.T) {
	s := sitetest.New(t)
	shop := s.Shop("shop", "scale")
	promote := `{"product_id": "` + s.Create(shop, shoptest.Simple("Secret", 1)).ID.String() + `"}`
	send := func(scopes ...access.Scope) sitetest.Response {
		return s.WithKey(shop, scopes...).WithHeader("Idempotency-Key", "one").
			Call(post, "/api/seller/promotion", promote).Expect(http.StatusCreated)
	}
	first := send(access.Scopes...).Contains("Secret")
	send("promotions:write").Contains(sitetest.Decode[api.Promotion](first).ID).Omits("Secret")
	shoptest.Equal(t, "for a reader", send("promotions:write", "promotions:read").Body, first.Body)
}
