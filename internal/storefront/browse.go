// Package storefront is what buyers see. It reads as a visitor, whom the
// database shows only the active products of shops that are not suspended.
package storefront

import (
	"cmp"
	"context"
	"encoding/json"
	"maps"
	"math/rand/v2"
	"net/url"
	"slices"

	"github.com/google/uuid"

	"stratos/db"
	"stratos/db/search"
	"stratos/db/store"
	"stratos/internal/branding"
	"stratos/internal/catalog"
	"stratos/internal/catalog/product"
	"stratos/internal/support/fault"
	"stratos/internal/support/money"
	"stratos/internal/support/text"
)

const (
	pageSize       = 24
	promotedPlaces = 4
	shopsOnHome    = 8
)

// ErrNotFound is the same for what is hidden and what does not exist.
var ErrNotFound = fault.New(fault.NotFound, "This is not on sale here, or no longer is.")

// Shop is a seller as buyers see them.
type Shop struct {
	ID         uuid.UUID
	Slug, Name string
	Currency   money.Currency
	Branding   branding.Branding
}

// Path is the address of the shop's page.
func (s Shop) Path() string { return "/shops/" + s.Slug }

// ProductPath is the address of one of its products' pages.
func (s Shop) ProductPath(handle string) string {
	return s.Path() + "/products/" + url.PathEscape(handle)
}

// FindShop reads a shop, with its branding if its tier has that.
func FindShop(ctx context.Context, d *db.DB, slug string) (shop Shop, err error) {
	err = d.Visitor(ctx, func(tx *db.Tx) error {
		shop, err = findShop(ctx, tx, slug)
		return err
	})
	return shop, err
}

func findShop(ctx context.Context, tx *db.Tx, slug string) (Shop, error) {
	row, err := tx.ShopBySlug(ctx, text.Line(slug))
	if db.NoRows(err) {
		return Shop{}, ErrNotFound
	} else if err != nil {
		return Shop{}, err
	}
	brand, err := branding.Read(ctx, tx, row.ID)
	return Shop{
		ID:       row.ID,
		Slug:     row.Slug,
		Name:     row.Name,
		Currency: money.Currency(row.Currency),
		Branding: brand,
	}, err
}

// Card is a product in a grid.
type Card struct {
	product.Totals
	ID                   uuid.UUID
	Shop                 Shop // without its branding
	Handle, Title, Image string
	Available            bool
	PromotionID          uuid.UUID // in a promoted place
}

// Search narrows a grid. The tags name its parameters.
type Search struct {
	Text     string `query:"q"`
	Category string `query:"category"`
	Before   string `query:"before"` // the last id of the page before
}

// Page is a page of products, newest first.
type Page struct {
	Cards      []Card
	Next       string // the Before of the next page; empty on the last
	Categories []string
}

func readPage(ctx context.Context, tx *db.Tx, seller *uuid.UUID, s Search) (page Page, err error) {
	before, _ := uuid.Parse(s.Before)
	ids, err := tx.ListedPage(ctx, store.ListedPageParams{
		SellerID: seller,
		Patterns: search.Patterns(s.Text),
		Category: text.Line(s.Category),
		BeforeID: cmp.Or(before, uuid.Max),
		PageSize: pageSize + 1,
	})
	if err != nil {
		return page, err
	}
	if len(ids) > pageSize {
		page.Next = ids[pageSize-1].String()
		ids = ids[:pageSize]
	}
	if page.Cards, err = readCards(ctx, tx, ids); err != nil {
		return page, err
	}
	if seller == nil {
		page.Categories, err = tx.MarketCategories(ctx)
	} else {
		page.Categories, err = tx.ShopCategories(ctx, *seller)
	}
	return page, err
}

func readCards(ctx context.Context, tx *db.Tx, ids []uuid.UUID) ([]Card, error) {
	rows, err := tx.Cards(ctx, ids)
	cards := make([]Card, len(rows))
	for i, r := range rows {
		cards[i] = Card{
			ID:        r.ID,
			Handle:    r.Handle,
			Title:     r.Title,
			Image:     r.Image,
			Available: r.Available,
			Shop:      Shop{ID: r.SellerID, Slug: r.Slug, Name: r.Shop, Currency: money.Currency(r.Currency)},
			Totals:    product.Totals{MinPrice: (*money.Amount)(r.MinPrice), MaxPrice: (*money.Amount)(r.MaxPrice)},
		}
	}
	return cards, err
}

// Listed is a shop in the directory.
type Listed = store.ShopsRow

// Market is the home page, or a search of the whole marketplace.
type Market struct {
	Page
	Promoted []Card   // on the first page
	Shops    []Listed // on the home page itself
}

// Browse reads the home page, or a page of a search across all shops.
func Browse(ctx context.Context, d *db.DB, s Search) (m Market, err error) {
	err = d.Visitor(ctx, func(tx *db.Tx) error {
		if m.Page, err = readPage(ctx, tx, nil, s); err != nil || s.Before != "" {
			return err
		}
		if m.Promoted, err = drawPromoted(ctx, tx, s); err != nil || s != (Search{}) {
			return err
		}
		m.Shops, err = tx.Shops(ctx, store.ShopsParams{PageSize: shopsOnHome})
		return err
	})
	return m, err
}

func drawPromoted(ctx context.Context, tx *db.Tx, s Search) ([]Card, error) {
	drawn, err := tx.DrawPromotions(ctx, store.DrawPromotionsParams{
		Patterns: search.Patterns(s.Text),
		Category: text.Line(s.Category),
		Places:   promotedPlaces,
	})
	if err != nil {
		return nil, err
	}
	var promotions map[uuid.UUID]uuid.UUID // by product
	if err := json.Unmarshal(drawn, &promotions); err != nil {
		return nil, err
	}
	ids := slices.Collect(maps.Keys(promotions))
	rand.Shuffle(len(ids), func(i, j int) { ids[i], ids[j] = ids[j], ids[i] })
	cards, err := readCards(ctx, tx, ids)
	for i := range cards {
		cards[i].PromotionID = promotions[cards[i].ID]
	}
	return cards, err
}

// Directory lists the shops that have something for sale, from after a slug.
func Directory(ctx context.Context, d *db.DB, after string) (shops []Listed, next string, err error) {
	const size = 48
	err = d.Visitor(ctx, func(tx *db.Tx) error {
		shops, err = tx.Shops(ctx, store.ShopsParams{AfterSlug: text.Line(after), PageSize: size + 1})
		return err
	})
	if len(shops) > size {
		next = shops[size-1].Slug
		shops = shops[:size]
	}
	return shops, next, err
}

// ReadShop reads a shop's page.
func ReadShop(ctx context.Context, d *db.DB, slug string, s Search) (shop Shop, page Page, err error) {
	err = d.Visitor(ctx, func(tx *db.Tx) error {
		if shop, err = findShop(ctx, tx, slug); err != nil {
			return err
		}
		page, err = readPage(ctx, tx, &shop.ID, s)
		return err
	})
	return shop, page, err
}

// ReadProduct reads a product's page.
func ReadProduct(ctx context.Context, d *db.DB, slug, handle string) (shop Shop, p product.Product, err error) {
	err = d.Visitor(ctx, func(tx *db.Tx) error {
		if shop, err = findShop(ctx, tx, slug); err != nil {
			return err
		}
		id, err := tx.ListedByHandle(ctx, store.ListedByHandleParams{SellerID: shop.ID, Handle: text.Line(handle)})
		if err != nil && !db.NoRows(err) {
			return err
		}
		found, err := catalog.Load(ctx, tx, []uuid.UUID{id})
		if err != nil {
			return err
		}
		if len(found) == 0 || len(found[0].Variants) == 0 {
			return ErrNotFound
		}
		p = found[0]
		return nil
	})
	return shop, p, err
}
