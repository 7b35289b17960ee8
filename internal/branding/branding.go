// Package branding is how a seller makes their shop look. Nothing that a seller
// types reaches a page as anything but text, a checked colour or a checked link.
package branding

import (
	"context"
	"encoding/json"
	"fmt"
	"strings"

	"github.com/google/uuid"

	"stratos/db"
	"stratos/db/store"
	"stratos/internal/access"
	"stratos/internal/catalog/product"
	"stratos/internal/support/fault"
	"stratos/internal/support/text"
)

// Limits. Lengths count characters.
const (
	MaxLinks   = 5
	MaxTagline = 140
	MaxAbout   = 2000
	maxLabel   = 40
	maxURL     = 500
)

// Branding is a shop's look. The zero Branding is the default one.
type Branding struct {
	Theme
	Logo    string `json:"logo" doc:"The path of an uploaded picture, or empty."`
	Banner  string `json:"banner" doc:"The path of an uploaded picture, or empty."`
	Tagline string `json:"tagline"`
	About   string `json:"about" doc:"Plain text."`
	Links   []Link `json:"links"`
}

// Link is one of a shop's links to elsewhere.
type Link struct {
	Label string `json:"label"`
	URL   string `json:"url"`
}

// Read gives a seller's branding, or the default where the transaction may not see it.
func Read(ctx context.Context, tx *db.Tx, seller uuid.UUID) (Branding, error) {
	row, err := tx.Branding(ctx, seller)
	b := Branding{
		Theme:   Theme{row.PrimaryColor, row.BackgroundColor, row.Font},
		Logo:    row.Logo,
		Banner:  row.Banner,
		Tagline: row.Tagline,
		About:   row.About,
		Links:   []Link{},
	}
	if db.NoRows(err) {
		return b, nil
	} else if err != nil {
		return b, err
	}
	err = json.Unmarshal(row.Links, &b.Links)
	return b, err
}

// Get reads the actor's branding.
func Get(ctx context.Context, actor access.Actor) (b Branding, err error) {
	err = actor.Do(ctx, access.ViewBranding, func(tx *db.Tx) error {
		b, err = Read(ctx, tx, actor.SellerID)
		return err
	})
	return b, err
}

// Update applies edit to the stored branding.
func Update(ctx context.Context, actor access.Actor, edit func(*Branding)) (b Branding, err error) {
	err = actor.Do(ctx, access.EditBranding, func(tx *db.Tx) error {
		if _, err := tx.LockSettings(ctx, actor.SellerID); err != nil {
			return err
		}
		if b, err = Read(ctx, tx, actor.SellerID); err != nil {
			return err
		}
		edit(&b)
		problems := fault.Fields{}
		b.Clean(problems)
		for field, address := range map[string]string{"logo": b.Logo, "banner": b.Banner} {
			id, _ := uuid.Parse(strings.TrimPrefix(address, product.PicturePath))
			exists, err := tx.HasPicture(ctx, id)
			if err != nil {
				return err
			}
			if address != "" && (!exists || address != product.PicturePath+id.String()) {
				problems.Add(field, "Upload the picture first, and give the path that it gets.")
			}
		}
		if len(problems) > 0 {
			return problems.Err()
		}
		links, err := json.Marshal(b.Links)
		if err != nil {
			return err
		}
		return tx.SaveBranding(ctx, store.SaveBrandingParams{
			SellerID:        actor.SellerID,
			Logo:            b.Logo,
			Banner:          b.Banner,
			PrimaryColor:    b.PrimaryColor,
			BackgroundColor: b.BackgroundColor,
			Font:            b.Font,
			Tagline:         b.Tagline,
			About:           b.About,
			Links:           links,
		})
	})
	return b, err
}

// Reset goes back to the default look.
func Reset(ctx context.Context, actor access.Actor) error {
	return actor.Do(ctx, access.EditBranding, func(tx *db.Tx) error { return tx.DeleteBranding(ctx, actor.SellerID) })
}

// Clean puts b's text into its stored form, drops empty links, and adds what is wrong to problems.
func (b *Branding) Clean(problems fault.Fields) {
	b.clean(problems)
	b.Tagline = text.Line(b.Tagline)
	problems.CheckLength("tagline", b.Tagline, MaxTagline)
	b.About = text.Block(b.About)
	problems.CheckLength("about", b.About, MaxAbout)
	links := []Link{}
	for i, link := range b.Links {
		link.Label = text.Line(link.Label)
		link.URL = text.Line(link.URL)
		if link == (Link{}) {
			continue
		}
		address, ok := text.ParseWebAddress(link.URL)
		if !ok || len(link.URL) > maxURL {
			problems.Add(fmt.Sprintf("links[%d].url", i), "Enter a web address that starts with https://.")
		} else if link.Label == "" {
			link.Label = text.Cut(address.Host, maxLabel)
		}
		problems.CheckLength(fmt.Sprintf("links[%d].label", i), link.Label, maxLabel)
		links = append(links, link)
	}
	b.Links = links
	if len(links) > MaxLinks {
		problems.Add("links", "Use at most "+text.Count(MaxLinks, "link")+".")
	}
}
