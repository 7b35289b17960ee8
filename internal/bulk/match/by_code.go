package match

import (
	"context"

	"github.com/google/uuid"

	"stratos/internal/bulk/digest"
	"stratos/internal/bulk/record"
)

// byCode looks records up by their variant's id, and by a SKU that only one product has.
func (m *matcher) byCode(ctx context.Context) error {
	foundByName := int32(len(m.ids))
	var sharedInShop digest.Map // SKUs that need not be asked for again
	wanted := func(i int32) bool { return m.groupOf(i).hasCode && !m.groupOf(i).finished }
	return m.table.EachBatch(ctx, wanted, func(batch record.Batch) error {
		byID, err := m.find(ctx, BySourceID, batch, ownVariantID)
		if err != nil {
			return err
		}
		skuToFind := func(i int32, r *record.Record) string {
			if sharedInShop.Has(digest.Of(r.Get(record.SKU))) {
				m.markShared(i, skuSharedInShop)
			}
			if len(byID[r.Get(record.VariantID)]) > 0 || !m.skuMayIdentify(i, r) {
				return ""
			}
			return r.Get(record.SKU)
		}
		bySKU, err := m.find(ctx, BySKU, batch, skuToFind)
		if err != nil {
			return err
		}
		for n, i := range batch.Indexes {
			r := &batch.Records[n]
			ids := byID[r.Get(record.VariantID)]
			if len(ids) == 0 {
				ids = bySKU[skuToFind(i, r)]
			}
			switch {
			case len(ids) == 1:
				m.assign(i, ids[0], foundByName)
			case len(ids) > 1:
				sharedInShop.Add(digest.Of(r.Get(record.SKU)), 0)
				m.markShared(i, skuSharedInShop)
			}
		}
		return nil
	})
}

// ownVariantID leaves out an id that byName has already tried as the product's.
func ownVariantID(_ int32, r *record.Record) string {
	if r.Get(record.VariantID) == r.Get(record.SourceID) {
		return ""
	}
	return r.Get(record.VariantID)
}

// skuMayIdentify is false for a SKU that recurs in the file, if the record has
// a title or an id to tell it from the others.
func (m *matcher) skuMayIdentify(i int32, r *record.Record) bool {
	switch m.states[i].sku {
	case skuSharedInShop:
		return false
	case skuSharedInFile:
		return !r.Filled(record.Title, record.SourceID)
	}
	return true
}

// assign gives a record the product that its code led to. The records of a named
// group stay together, and leave alone a product that another group found by
// name: one whose number is at most foundByName.
func (m *matcher) assign(i int32, id uuid.UUID, foundByName int32) {
	if !m.groupOf(i).named {
		m.products[i] = m.claim(id)
	} else if number := m.numberOf(id); number != 0 && number <= foundByName {
		return
	}
	if leader := m.leaders[i]; m.products[leader] == 0 {
		m.products[leader] = m.claim(id)
	}
}
