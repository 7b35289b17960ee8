// Package api is the JSON routes. They call the same operations as the pages.
package api

import (
	"context"
	"log/slog"
	"net/http"
	"strings"

	"github.com/danielgtaylor/huma/v2"
	"github.com/danielgtaylor/huma/v2/adapters/humaecho"
	"github.com/labstack/echo/v4"

	"stratos/handlers/guard"
	"stratos/internal/plan"
)

// Register adds every JSON route to e, and its rule to rules.
func Register(e *echo.Echo, rules guard.Rules, log *slog.Logger) {
	const get, post, patch, del = http.MethodGet, http.MethodPost, http.MethodPatch, http.MethodDelete
	var (
		r        = router{humaecho.NewV4(e, config()), rules, log}
		shop     = guard.Member(plan.ViewShop)
		products = guard.Member(plan.EditProducts)
		bulk     = guard.Member(plan.UseBulk)
	)
	add(r, route{method: get, path: "/api/seller/entitlements", guard: shop}, readEntitlements)

	add(r, route{method: get, path: "/api/seller/products", guard: products}, listProducts)
	add(r, route{method: post, path: "/api/seller/products", guard: products, status: http.StatusCreated, maxBody: maxProduct}, createProduct)
	add(r, route{method: get, path: "/api/seller/products/{id}", guard: products}, readProduct)
	add(r, route{method: patch, path: "/api/seller/products/{id}", guard: products, maxBody: maxProduct}, updateProduct)
	add(r, route{method: del, path: "/api/seller/products/{id}", guard: products}, deleteProduct)

	add(r, route{method: post, path: "/api/seller/products/bulk-import", guard: bulk, status: http.StatusAccepted, maxBody: MaxUpload}, importProducts)
	add(r, route{method: get, path: "/api/seller/products/bulk-export", guard: bulk, status: http.StatusOK}, exportProducts)
	add(r, route{method: get, path: "/api/seller/imports/{id}", guard: bulk}, readImport)
	add(r, route{method: post, path: "/api/seller/imports/{id}/apply", guard: bulk}, applyImport)
	add(r, route{method: post, path: "/api/seller/imports/{id}/cancel", guard: bulk}, cancelImport)
	add(r, route{method: post, path: "/api/seller/imports/{id}/undo", guard: bulk}, undoImport)
}

type router struct {
	api   huma.API
	rules guard.Rules
	log   *slog.Logger
}

type route struct {
	method, path string
	guard        guard.Guard
	status       int // of success, where it is not 200 or, with no body, 204
	maxBody      int64
}

var echoPath = strings.NewReplacer("{", ":", "}", "")

func add[In, Out any](r router, rt route, handle func(context.Context, *In) (*Out, error)) {
	r.rules[rt.method+" "+echoPath.Replace(rt.path)] = guard.Rule{Guard: rt.guard, MaxBody: rt.maxBody}
	op := huma.Operation{Method: rt.method, Path: rt.path, DefaultStatus: rt.status, MaxBodyBytes: -1, BodyReadTimeout: -1}
	huma.Register(r.api, op, func(ctx context.Context, in *In) (*Out, error) {
		out, err := handle(ctx, in)
		if err != nil {
			return nil, NewError(Explain(ctx, r.log, err))
		}
		return out, nil
	})
}
