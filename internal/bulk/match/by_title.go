package match

import (
	"context"

	"github.com/google/uuid"

	"stratos/internal/bulk/digest"
	"stratos/internal/bulk/record"
	"stratos/internal/support/text"
)

// byTitle is for groups with no name, and no code but a shared SKU. Where n
// groups and at most n stored products fit each other, they pair off in order.
func (m *matcher) byTitle(ctx context.Context) error {
	// A title with a SKU says more than a title alone, so it chooses first.
	for _, withSKU := range []bool{true, false} {
		search := titleSearch{waiting: digest.NewMap(m.table.Len()), queues: map[digest.Key][]uuid.UUID{}}
		err := m.eachUnmatched(ctx, withSKU, func(batch record.Batch) error {
			for n := range batch.Records {
				search.waiting.Increase(titleKey(&batch.Records[n]), 1)
			}
			return nil
		})
		if err != nil {
			return err
		}
		err = m.eachUnmatched(ctx, withSKU, func(batch record.Batch) error {
			return m.matchTitles(ctx, &search, batch)
		})
		if err != nil {
			return err
		}
	}
	return nil
}

// titleSearch is what one pass by title remembers from batch to batch.
type titleSearch struct {
	waiting digest.Map                 // how many groups are still to come for each titleKey
	queues  map[digest.Key][]uuid.UUID // the products left for those groups, once one has come
	skus    digest.Map                 // the SKUs asked for, alone and with each product that has them
}

func foldedTitle(r *record.Record) string { return text.Fold(r.Get(record.Title)) }

func titleKey(r *record.Record) digest.Key { return digest.Of(foldedTitle(r), r.Get(record.SKU)) }

// eachUnmatched visits the leaders of the groups that have no product yet:
// either those with a shared SKU, or those with no code at all. A leader comes
// with the record that has the shared SKU.
func (m *matcher) eachUnmatched(ctx context.Context, withSKU bool, visit func(record.Batch) error) error {
	wanted := func(i int32) bool {
		group := m.states[i]
		unmatched := m.isLeader(i) && m.products[i] == 0 && !group.named && !group.finished
		return unmatched && group.hasCode == withSKU && group.needsTitle == withSKU
	}
	return m.table.EachBatch(ctx, wanted, func(batch record.Batch) error {
		for n, leader := range batch.Indexes {
			if other, found := m.sharedSKUAt[leader]; found {
				if _, err := m.table.Load(other, &batch.Records[n]); err != nil {
					return err
				}
			}
		}
		return visit(batch)
	})
}

func (m *matcher) matchTitles(ctx context.Context, search *titleSearch, batch record.Batch) error {
	byTitle, err := m.find(ctx, ByTitle, batch, func(_ int32, r *record.Record) string {
		if _, known := search.queues[titleKey(r)]; known {
			return ""
		}
		return foldedTitle(r)
	})
	if err != nil {
		return err
	}
	bySKU, err := m.find(ctx, BySKU, batch, func(_ int32, r *record.Record) string {
		if search.skus.Has(digest.Of(r.Get(record.SKU))) || len(byTitle[foldedTitle(r)]) == 0 {
			return ""
		}
		return r.Get(record.SKU)
	})
	if err != nil {
		return err
	}
	for sku, ids := range bySKU {
		search.skus.Add(digest.Of(sku), 0)
		for _, id := range ids {
			search.skus.Add(digest.Of(sku, string(id[:])), 0)
		}
	}
	for n, leader := range batch.Indexes {
		r := &batch.Records[n]
		if r.Filled(record.Title) {
			m.takeNextWithTitle(search, leader, r, byTitle)
		} else if m.states[leader].sku == skuSharedInShop {
			m.states[leader].title = titleAmbiguous
		}
	}
	return nil
}

// takeNextWithTitle gives a group the oldest free product with its title and
// SKU, unless there are more such products than groups to take them.
func (m *matcher) takeNextWithTitle(search *titleSearch, leader int32, r *record.Record, byTitle Found) {
	key := titleKey(r)
	queue, seen := search.queues[key]
	if !seen {
		sku := r.Get(record.SKU)
		for _, id := range byTitle[foldedTitle(r)] {
			skuFits := sku == "" || search.skus.Has(digest.Of(sku, string(id[:])))
			if skuFits && m.numberOf(id) == 0 {
				queue = append(queue, id)
			}
		}
	}
	hadProducts := seen || len(queue) > 0
	laterGroups := int(search.waiting.Increase(key, -1))
	switch {
	case len(queue) > laterGroups+1:
		m.states[leader].title = titleAmbiguous
	case len(queue) > 0:
		m.products[leader] = m.claim(queue[0])
		queue = queue[1:]
		if seen || laterGroups > 0 {
			m.states[leader].title = titleInOrder
		}
	}
	if laterGroups > 0 && hadProducts {
		search.queues[key] = queue
	} else {
		delete(search.queues, key)
	}
}
