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
	Products   []product.Public `json:"products"`
	NextCursor *string          `json:"next_cursor" doc:"Null on the last page."`
}

// Paging asks for a page of a list.
type Paging struct {
	Limit  int    `query:"limit" default:"50" minimum:"1" maximum:"250"`
	Cursor string `query:"cursor" doc:"The next_cursor of the page before."`
}

func nextCursor(cursor string) *string {
	if cursor == "" {
		return nil
	}
	return &cursor
}

func listProducts(ctx context.Context, in *struct {
	Paging
	catalog.Filter
},
) (*Body[ProductList], error) {
	actor := guard.Actor(ctx)
	products, next, err := catalog.Products(ctx, actor, in.Filter, in.Cursor, in.Limit)
	list := ProductList{Products: make([]product.Public, len(products)), NextCursor: nextCursor(next)}
	for i, p := range products {
		list.Products[i] = p.Public(actor.Currency)
	}
	return &Body[ProductList]{list}, err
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
