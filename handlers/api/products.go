package api

import (
	"context"
	"strconv"
	"strings"

	"stratos/handlers/guard"
	"stratos/internal/catalog"
	"stratos/internal/plan"
	"stratos/internal/product"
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

type productReply struct {
	ETag string `header:"ETag"`
	Body product.Public
}

func replyWith(actor plan.Actor, p product.Product) *productReply {
	return &productReply{ETag: strconv.Quote(strconv.Itoa(int(p.Version))), Body: p.Public(actor.Currency)}
}

// Versioned is a request to change one product.
type Versioned struct {
	ByID
	IfMatch string `header:"If-Match" doc:"The ETag of the version to change. If another is stored, the answer is 409."`
}

func (v Versioned) version() int32 {
	const noVersion = -1
	if v.IfMatch == "" || v.IfMatch == "*" {
		return catalog.AnyVersion
	}
	version, err := strconv.ParseInt(strings.Trim(strings.TrimPrefix(v.IfMatch, "W/"), `"`), 10, 32)
	if err != nil || version < 1 {
		return noVersion
	}
	return int32(version)
}

func readProduct(ctx context.Context, in *ByID) (*productReply, error) {
	actor := guard.Actor(ctx)
	p, err := catalog.Get(ctx, actor, in.id())
	return replyWith(actor, p), err
}

func createProduct(ctx context.Context, in *Body[ProductInput]) (*productReply, error) {
	actor := guard.Actor(ctx)
	var p product.Product
	if err := in.Body.applyTo(&p, actor.Currency); err != nil {
		return nil, err
	}
	p, err := catalog.Create(ctx, actor, p)
	return replyWith(actor, p), err
}

func updateProduct(ctx context.Context, in *struct {
	Versioned
	Body ProductInput
},
) (*productReply, error) {
	actor := guard.Actor(ctx)
	p, err := catalog.Update(ctx, actor, in.id(), in.version(), func(p *product.Product) error { return in.Body.applyTo(p, actor.Currency) })
	return replyWith(actor, p), err
}

func deleteProduct(ctx context.Context, in *Versioned) (*struct{}, error) {
	return nil, catalog.DeleteVersion(ctx, guard.Actor(ctx), in.id(), in.version())
}
