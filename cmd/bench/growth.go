package main

import (
	"context"
	"errors"
	"fmt"
	"html"
	"net/http"
	"regexp"
	"strings"
	"time"

	"stratos/internal/catalog"
)

// view is a page, and who opens it.
type view struct{ name, who, path string }

// benchGrowth opens the same pages in a market and in one with ten times the data.
func benchGrowth(ctx context.Context, r *runner) error {
	return r.withBothMarkets(ctx, func(small, large *market) error {
		lastOfSmall, errSmall := small.lastPage(ctx)
		lastOfLarge, errLarge := large.lastPage(ctx)
		if err := errors.Join(errSmall, errLarge); err != nil {
			return err
		}
		if _, err := r.compare(ctx, small, large, lastOfSmall, lastOfLarge); err != nil {
			return err
		}
		for _, v := range []view{
			{"the first page of products", "bench", productList},
			{"products by price", "bench", productList + "?sort=price"},
			{"a search for one word, in 1 product of 16", "bench", productList + "?q=kettle"},
			{"a search for two words, in 1 of 256", "bench", productList + "?q=pewter+kettle"},
			{"a search for one SKU", "bench", productList + "?q=SKU-0012345"},
			{"a search that finds nothing", "bench", productList + "?q=zebra"},
			{"the list of orders", "busy", "/seller/orders"},
			{"the console's list of sellers", "admin", "/admin/sellers"},
			{"its sellers on Scale", "admin", "/admin/sellers?tier=scale"},
			{"a search for one seller", "admin", "/admin/sellers?q=importer"},
			{"the marketplace's home", "bench", "/"},
		} {
			if _, err := r.compare(ctx, small, large, v, v); err != nil {
				return err
			}
		}
		return nil
	})
}

var nextLink = regexp.MustCompile(`href="([^"]*)" rel="next"`)

// lastPage follows the links to the end of the list.
func (m *market) lastPage(ctx context.Context) (view, error) {
	last := view{"the last page of products", "bench", productList}
	for pages := 1; ; pages++ {
		var page strings.Builder
		if err := m.send(ctx, http.MethodGet, last.path, nil, &page); err != nil {
			return last, err
		}
		if link := nextLink.FindStringSubmatch(page.String()); link != nil {
			last.path = html.UnescapeString(link[1])
		} else if pages == m.products/catalog.PageSize {
			return last, nil
		} else {
			return last, fmt.Errorf("the list of %d products ended after %d pages", m.products, pages)
		}
	}
}

// compare opens a page in each market in turn, and gives its median milliseconds in the large one.
func (r *runner) compare(ctx context.Context, small, large *market, inSmall, inLarge view) (float64, error) {
	const loads = 101
	a, errSmall := small.as(ctx, inSmall.who)
	b, errLarge := large.as(ctx, inLarge.who)
	if err := errors.Join(errSmall, errLarge); err != nil {
		return 0, err
	}
	var before, after []float64
	for range loads {
		x, errSmall := timed(a.get(ctx, inSmall.path))
		y, errLarge := timed(b.get(ctx, inLarge.path))
		if err := errors.Join(errSmall, errLarge); err != nil {
			return 0, err
		}
		before = append(before, x)
		after = append(after, y)
	}
	floor, err := b.floor(ctx, inLarge.path, 1, time.Second)
	if err != nil {
		return 0, err
	}
	noteWithFloor(inLarge.name, median(after), 1000/floor, "ms")
	label := fmt.Sprintf("  against %.2f ms with a tenth of the data", median(before))
	r.atMost(label, median(after)/median(before), 2, "x")
	return median(after), nil
}
