// Package picture stores the pictures that sellers upload. A picture that a
// product only links to is never fetched by the server.
package picture

import (
	"context"
	"errors"
	"io"

	"github.com/google/uuid"

	"stratos/db"
	"stratos/db/store"
	"stratos/internal/access"
	"stratos/internal/catalog/product"
	"stratos/internal/support/fault"
	"stratos/internal/support/text"
)

// Picture is ready to be sent.
type Picture = store.PictureRow

// ErrNotFound is also the answer for another seller's picture.
var ErrNotFound = fault.New(fault.NotFound, "There is no such picture.")

// Add checks, re-encodes and stores an upload, and returns its address. The
// action is the one that the picture is for.
func Add(ctx context.Context, actor access.Actor, action access.Action, upload io.Reader) (address string, err error) {
	if err := actor.Check(action); err != nil {
		return "", err
	}
	encoded, err := encode(ctx, upload)
	if err != nil {
		return "", err
	}
	err = actor.Do(ctx, action, func(tx *db.Tx) error {
		if err := checkStorage(ctx, tx); err != nil {
			return err
		}
		id, err := tx.AddPicture(ctx, encoded)
		address = product.PicturePath + id.String()
		return err
	})
	return address, err
}

// A shop's storage for pictures grows with its products, and so is bounded by their quota.
const (
	bytesPerShop    = 500 << 20
	bytesPerProduct = 10 << 20
)

// checkStorage takes no lock, so parallel uploads can each pass the limit by one picture.
func checkStorage(ctx context.Context, tx *db.Tx) error {
	products, err := access.ReadMeter(ctx, tx, access.Products)
	if err != nil {
		return err
	}
	used, err := tx.PictureBytes(ctx)
	if err != nil {
		return err
	}
	limit := bytesPerShop + bytesPerProduct*products.Used
	if used >= limit {
		return fault.New(fault.Invalid,
			"The shop's %s MB for pictures are full. "+
				"Link to the picture instead, or remove others; their space is freed a month later.",
			text.Number(limit>>20))
	}
	return nil
}

// Get reads one of the actor's pictures, or its thumbnail.
func Get(ctx context.Context, actor access.Actor, id uuid.UUID, small bool) (p Picture, err error) {
	err = actor.Do(ctx, access.ViewShop, func(tx *db.Tx) error {
		p, err = read(ctx, tx, id, small)
		return err
	})
	return p, err
}

// Public reads a picture that the storefront shows.
func Public(ctx context.Context, d *db.DB, id uuid.UUID, small bool) (p Picture, err error) {
	err = d.Visitor(ctx, func(tx *db.Tx) error {
		p, err = read(ctx, tx, id, small)
		return err
	})
	return p, err
}

func read(ctx context.Context, tx *db.Tx, id uuid.UUID, small bool) (Picture, error) {
	p, err := tx.Picture(ctx, store.PictureParams{ID: id, Small: small})
	if db.NoRows(err) {
		return p, ErrNotFound
	}
	return p, err
}

// Purge deletes the pictures that nothing has shown for so many days. Until
// then, undoing an import can bring one back.
func Purge(ctx context.Context, d *db.DB, days int32) error {
	var sellers []uuid.UUID
	err := d.Platform(ctx, func(tx *db.Tx) (err error) {
		sellers, err = tx.SellersWithPictures(ctx)
		return err
	})
	if err != nil {
		return err
	}
	for _, seller := range sellers {
		failure := d.Seller(ctx, seller, db.Short, func(tx *db.Tx) error {
			if err := tx.MarkUnusedPictures(ctx); err != nil {
				return err
			}
			return tx.DeleteUnusedPictures(ctx, days)
		})
		err = errors.Join(err, failure)
	}
	return err
}
