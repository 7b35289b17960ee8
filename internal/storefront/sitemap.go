package storefront

import (
	"context"
	"encoding/xml"
	"time"

	"github.com/google/uuid"

	"stratos/db"
	"stratos/db/store"
)

// sitemapSize leaves room for as many shops within the protocol's 50,000.
const sitemapSize = 20_000

// Sitemap is a list of pages, or of further sitemaps.
type Sitemap struct {
	XMLName  xml.Name
	Pages    []Location `xml:"url"`
	Sitemaps []Location `xml:"sitemap"`
}

// Location is an entry of a sitemap.
type Location struct {
	Address string `xml:"loc"`
	Changed string `xml:"lastmod,omitempty"`
}

// ReadSitemap lists the products from an id on, with their shops. From uuid.Nil,
// a marketplace that needs several such lists gets an index of them.
func ReadSitemap(ctx context.Context, d *db.DB, origin string, from uuid.UUID) (m Sitemap, err error) {
	const namespace = "http://www.sitemaps.org/schemas/sitemap/0.9"
	err = d.Visitor(ctx, func(tx *db.Tx) error {
		rows, err := tx.SitemapPage(ctx, store.SitemapPageParams{FirstID: from, PageSize: sitemapSize + 1})
		if err != nil {
			return err
		}
		if from == uuid.Nil && len(rows) > sitemapSize {
			m.XMLName = xml.Name{Space: namespace, Local: "sitemapindex"}
			starts, err := tx.SitemapStarts(ctx, sitemapSize)
			for _, start := range starts {
				m.Sitemaps = append(m.Sitemaps, Location{Address: origin + "/sitemap.xml?from=" + start.String()})
			}
			return err
		}
		m.XMLName = xml.Name{Space: namespace, Local: "urlset"}
		m.Pages = []Location{{Address: origin + "/"}}
		seen := make(map[string]bool)
		for _, row := range rows[:min(len(rows), sitemapSize)] {
			shop := Shop{Slug: row.Slug}
			if !seen[row.Slug] {
				seen[row.Slug] = true
				m.Pages = append(m.Pages, Location{Address: origin + shop.Path()})
			}
			m.Pages = append(m.Pages, Location{
				Address: origin + shop.ProductPath(row.Handle),
				Changed: row.UpdatedAt.UTC().Format(time.RFC3339),
			})
		}
		return nil
	})
	return m, err
}
