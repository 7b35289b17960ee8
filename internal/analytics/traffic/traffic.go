// Package traffic counts what visitors see and click. It keeps numbers only, in
// memory, and adds them to the database now and then; a crash loses the last few.
package traffic

import (
	"context"
	"regexp"
	"sync"
	"time"

	"github.com/google/uuid"

	"stratos/db"
	"stratos/db/store"
	"stratos/internal/analytics"
)

// FlushEvery is how often a process should flush.
const FlushEvery = 3 * time.Second

// No time zone starts its day inside a quarter of an hour.
const timeStep = 15 * time.Minute

// maxPending bounds the memory for one seller, whatever visitors send.
const maxPending = 50_000

var crawler = regexp.MustCompile(
	`(?i)bot\b|bot[/;_-]|crawl|spider|slurp|scrapy|externalhit|preview|lighthouse|monitor|^$`,
)

// IsCrawler recognises the crawlers that say so in their User-Agent.
func IsCrawler(userAgent string) bool { return crawler.MatchString(userAgent) }

type kind int

const (
	view kind = iota
	impression
	click
)

type event struct {
	kind               kind
	product, promotion uuid.UUID
	at                 time.Time
}

// Counter keeps what has not been flushed. Its zero value is ready for use.
type Counter struct {
	mu      sync.Mutex
	pending map[uuid.UUID]map[event]int64 // by seller
}

// View counts a view of a product's page.
func (c *Counter) View(seller, product uuid.UUID) {
	c.add(seller, event{kind: view, product: product, at: time.Now().Truncate(timeStep)}, 1)
}

// Impression counts a promotion being shown.
func (c *Counter) Impression(seller, product, promotion uuid.UUID) {
	c.add(seller, event{kind: impression, product: product, promotion: promotion}, 1)
}

// Click counts a promotion being followed.
func (c *Counter) Click(seller, product, promotion uuid.UUID) {
	c.add(seller, event{kind: click, product: product, promotion: promotion}, 1)
}

func (c *Counter) add(seller uuid.UUID, e event, n int64) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.pending == nil {
		c.pending = make(map[uuid.UUID]map[event]int64)
	}
	if c.pending[seller] == nil {
		c.pending[seller] = make(map[event]int64)
	}
	if len(c.pending[seller]) < maxPending {
		c.pending[seller][e] += n
	}
}

// Flush stores the counts. Those that it cannot store wait for the next flush.
func (c *Counter) Flush(ctx context.Context, d *db.DB) (err error) {
	c.mu.Lock()
	pending := c.pending
	c.pending = nil
	c.mu.Unlock()
	for seller, events := range pending {
		var views []analytics.Views
		for e, n := range events {
			if e.kind == view {
				views = append(views, analytics.Views{ProductID: e.product, At: e.at, Count: n})
			} else if failure := countPromotion(ctx, d, seller, e, n); failure != nil {
				err = failure
				c.add(seller, e, n)
			}
		}
		if len(views) == 0 {
			continue
		}
		failure := d.Seller(ctx, seller, db.Short, func(tx *db.Tx) error { return analytics.AddViews(ctx, tx, views) })
		if failure != nil {
			err = failure
			for _, v := range views {
				c.add(seller, event{kind: view, product: v.ProductID, at: v.At}, v.Count)
			}
		}
	}
	return err
}

func countPromotion(ctx context.Context, d *db.DB, seller uuid.UUID, e event, n int64) error {
	counts := store.CountPromotionParams{SellerID: seller, ID: e.promotion, ProductID: e.product, Impressions: n}
	if e.kind == click {
		counts.Impressions = 0
		counts.Clicks = n
	}
	return d.Platform(ctx, func(tx *db.Tx) error { return tx.CountPromotion(ctx, counts) })
}
