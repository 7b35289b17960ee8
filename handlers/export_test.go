package handlers_test

import (
	"archive/zip"
	"io"
	"net/url"
	"strings"
	"testing"

	"stratos/handlers"
	"stratos/handlers/sitetest"
	"stratos/internal/bulk"
	"stratos/internal/shoptest"
)

func TestShopifyExportHasPicturesAtTheRequestsOrigin(t *testing.T) {
	checkShopifyPictures(t, nil)
}

func TestShopifyExportHasPicturesAtTheBaseURL(t *testing.T) {
	checkShopifyPictures(t, &url.URL{Scheme: "http", Host: "market.test"})
}

func checkShopifyPictures(t *testing.T, base *url.URL) {
	t.Helper()
	const picture = "/pictures/018f0000-0000-7000-8000-000000000000"
	s := sitetest.New(t, func(c *handlers.Config) { c.BaseURL = base })
	actor := s.Shop("shop", "growth")
	s.Import(actor, "title,price\nMug,5\n", bulk.Upload{})
	s.Exec(t, "UPDATE products SET images = '{"+picture+"}'")
	want := "," + s.URL + picture
	if base != nil {
		want = "," + base.String() + picture
	}
	owner := s.SignIn(actor.Email)
	for _, path := range []string{"/seller/bulk/export", "/api/seller/products/bulk-export"} {
		single := owner.Get(path + "?format=shopify").Body
		if !strings.Contains(single, want) {
			t.Errorf("%s lacks %s:\n%s", path, want, single)
		}
		split := owner.Get(path + "?format=shopify-zip").Body
		archive, err := zip.NewReader(strings.NewReader(split), int64(len(split)))
		shoptest.Check(t, err)
		part, err := archive.Open("products-001.csv")
		shoptest.Check(t, err)
		content, err := io.ReadAll(part)
		shoptest.Check(t, err)
		if string(content) != single {
			t.Errorf("the archive from %s has %q, want %q", path, content, single)
		}
	}
}
