package ui

import (
	"context"
	"strings"

	"stratos/internal/support/mail"
)

// ShopParameter names, in the URL that a form posts to, the shop that it was rendered for.
// In the link of a mail, it names the shop to open.
const ShopParameter = mail.ShopParameter

type shopKey struct{}

// WithShop ties the dashboard's forms that are rendered under ctx to a shop.
func WithShop(ctx context.Context, id string) context.Context {
	return context.WithValue(ctx, shopKey{}, id)
}

// FormAction is the URL for a form that posts to path.
func FormAction(ctx context.Context, path string) string {
	id, _ := ctx.Value(shopKey{}).(string)
	return Link(path, ShopParameter, If(strings.HasPrefix(path, "/seller/"), id))
}
