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

type listProductsRequest struct {
	Paging
	catalog.Filter
}

func listProducts(ctx context.Context, in *listProductsRequest) (*Body[ProductList], error) {
	actor := guard.Actor(ctx)
	page, err := in.startPage(ctx)
	if err != nil {
		return nil, err
	}
	products, next, err := catalog.Products(ctx, actor, in.Filter, in.Cursor, in.Limit)
	if err != nil {
		return nil, err
	}
	page.NextCursor = nextCursor(next)
	public := mapSlice(products, func(p product.Product) product.Public { return p.Public(actor.Currency) })
	return &Body[ProductList]{ProductList{Products: public, SyncPage: page}}, nil
}

func readProduct(ctx context.Context, in *ByID) (*WithETag[product.Public], error) {
	actor := guard.Actor(ctx)
	p, err := catalog.Get(ctx, actor, in.id())
	if err != nil {
		return nil, err
	}
	return withETag(p.Version, p.Public(actor.Currency)), nil
}

func createProduct(ctx context.Context, in *Body[ProductInput]) (*WithETag[product.Public], error) {
	actor := guard.Actor(ctx)
	var p product.Product
	if err := in.Body.applyTo(&p, actor.Currency); err != nil {
		return nil, err
	}
	p, err := catalog.Create(ctx, actor, p)
	if err != nil {
		return nil, err
	}
	return withETag(p.Version, p.Public(actor.Currency)), nil
}

type updateProductRequest struct {
	Versioned
	Body ProductInput
}

func updateProduct(ctx context.Context, in *updateProductRequest) (*WithETag[product.Public], error) {
	actor := guard.Actor(ctx)
	p, err := catalog.Update(ctx, actor, in.id(), in.version(),
		func(p *product.Product) error { return in.Body.applyTo(p, actor.Currency) })
	if err != nil {
		return nil, err
	}
	return withETag(p.Version, redactProduct(actor, p.Public(actor.Currency), in.Body)), nil
}

func deleteProduct(ctx context.Context, in *Versioned) (*struct{}, error) {
	return nil, catalog.DeleteVersion(ctx, guard.Actor(ctx), in.id(), in.version())
}
