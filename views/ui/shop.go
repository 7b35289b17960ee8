package ui

import (
	"context"
	"strings"
)

// ShopParameter names, in the address that a form posts to, the shop that it was drawn for.
const ShopParameter = "shop"

type shopKey struct{}

// WithShop ties the dashboard's forms that are drawn under ctx to a shop.
func WithShop(ctx context.Context, id string) context.Context {
	return context.WithValue(ctx, shopKey{}, id)
}

// Here is the address for a form that posts to path.
func Here(ctx context.Context, path string) string {
	id, _ := ctx.Value(shopKey{}).(string)
	return Link(path, ShopParameter, Either(strings.HasPrefix(path, "/seller/"), id, ""))
}
