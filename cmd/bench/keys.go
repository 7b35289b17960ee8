package main

import (
	"context"
	"net/http"
	"strings"

	"stratos/handlers/api"
	"stratos/internal/catalog/product"
)

// benchKeys alternates between the cookie and one key, on one product.
func benchKeys(ctx context.Context, r *runner) error {
	s, err := r.newShop(ctx)
	if err != nil {
		return err
	}
	var cookieRates, keyRates []float64
	var floor float64
	_, err = s.serve(ctx, func() error {
		mug := strings.NewReader(`{"title": "Mug", "variants": [{"price": "5"}]}`)
		p, err := call[product.Public](ctx, s, http.MethodPost, "/api/seller/products", mug)
		if err != nil {
			return err
		}
		spec := strings.NewReader(`{"name": "Bench", "scopes": ["products:read"]}`)
		key, err := call[api.IssuedKey](ctx, s, http.MethodPost, "/api/seller/api-keys", spec)
		if err != nil {
			return err
		}
		keyed := s.withBearer(key.Secret)
		for range rounds {
			for caller, rates := range map[*shop]*[]float64{s: &cookieRates, keyed: &keyRates} {
				run, err := caller.load(ctx, "/api/seller/products/"+p.ID, connections, loadTime)
				if err != nil {
					return err
				}
				*rates = append(*rates, run.rate)
			}
		}
		floor, err = s.floor(ctx, "/api/seller/products/"+p.ID, connections, loadTime)
		return err
	})
	if err != nil {
		return err
	}
	noteWithFloor("product reads with the cookie, 16 connections (median of 9)", median(cookieRates), floor, "/s")
	note("product reads with one key, 16 connections (median of 9)", median(keyRates), "/s")
	r.atLeast("share of the cookie's rate", 100*median(keyRates)/median(cookieRates), 70, "%")
	return nil
}
