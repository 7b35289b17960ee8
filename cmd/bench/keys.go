package main

import (
	"context"
	"io"
	"net/http"
	"strings"
	"time"

	"stratos/handlers/api"
	"stratos/internal/product"
)

// benchKeys takes turns between the cookie and one key, on one product.
func benchKeys(ctx context.Context, l *lab) error {
	const connections, span = 16, 5 * time.Second
	s, err := l.newShop(ctx)
	if err != nil {
		return err
	}
	var cookieRates, keyRates []float64
	_, err = s.serve(ctx, func() error {
		p, err := call[product.Public](ctx, s, http.MethodPost, "/api/seller/products", strings.NewReader(`{"title": "Mug", "variants": [{"price": "5"}]}`))
		if err != nil {
			return err
		}
		key, err := call[api.IssuedKey](ctx, s, http.MethodPost, "/api/seller/api-keys", strings.NewReader(`{"name": "Bench", "scopes": ["products:read"]}`))
		if err != nil {
			return err
		}
		keyed := s.withBearer(key.Secret)
		for range repeats {
			for caller, rates := range map[*shop]*[]float64{s: &cookieRates, keyed: &keyRates} {
				perSecond, err := rate(ctx, connections, span, func() error {
					return caller.send(ctx, http.MethodGet, "/api/seller/products/"+p.ID, nil, io.Discard)
				})
				if *rates = append(*rates, perSecond); err != nil {
					return err
				}
			}
		}
		return nil
	})
	if err != nil {
		return err
	}
	note("product reads with the cookie, 16 connections (median of 3)", median(cookieRates), "/s")
	note("product reads with one key, 16 connections (median of 3)", median(keyRates), "/s")
	share := 100 * median(keyRates) / median(cookieRates)
	l.judge("share of the cookie's rate", share, "%   at least 70", share >= 70)
	return nil
}
