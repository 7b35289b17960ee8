package api

import (
	"context"

	"stratos/handlers/guard"
	"stratos/internal/catalog"
	"stratos/internal/catalog/product"
)

const maxProduct = 8 << 20

// ProductList is a page of products.
type ProductList struct {
	Products []product.Public `json:"products"`
	SyncPage
}

func listProducts(ctx context.Context, in *struct {
	Paging
	catalog.Filter
},
) (*Body[ProductList], error) {
	actor := guard.Actor(ctx)
	page, err := in.startPage(ctx)
	if err != nil {
		return nil, err
	}
	products, next, err := catalog.Products(ctx, actor, in.Filter, in.Cursor, in.Limit)
	page.NextCursor = nextCursor(next)
	return &Body[ProductList]{ProductList{each(products, func(p product.Product) product.Public { return p.Public(actor.Currency) }), page}}, err
}

func readProduct(ctx context.Context, in *ByID) (*Tagged[product.Public], error) {
	actor := guard.Actor(ctx)
	p, err := catalog.Get(ctx, actor, in.id())
	return tagged(p.Version, p.Public(actor.Currency)), err
}

func createProduct(ctx context.Context, in *Body[ProductInput]) (*Tagged[product.Public], error) {
	actor := guard.Actor(ctx)
	var p product.Product
	if err := in.Body.applyTo(&p, actor.Currency); err != nil {
		return nil, err
	}
	p, err := catalog.Create(ctx, actor, p)
	return tagged(p.Version, p.Public(actor.Currency)), err
}

func updateProduct(ctx context.Context, in *struct {
	Versioned
	Body ProductInput
},
) (*Tagged[product.Public], error) {
	actor := guard.Actor(ctx)
	p, err := catalog.Update(ctx, actor, in.id(), in.version(), func(p *product.Product) error { return in.Body.applyTo(p, actor.Currency) })
	return tagged(p.Version, p.Public(actor.Currency)), err
}

func deleteProduct(ctx context.Context, in *Versioned) (*struct{}, error) {
	return nil, catalog.DeleteVersion(ctx, guard.Actor(ctx), in.id(), in.version())
}
