package match

import (
	"context"

	"stratos/internal/bulk/record"
)

// byName looks groups up by handle, then by another platform's id. A new handle
// with no known id is a new product, whatever its SKUs.
func (m *matcher) byName(ctx context.Context) error {
	if m.table.Source.Has(record.Handle) {
		if err := m.byNameIn(ctx, ByHandle, record.Handle); err != nil {
			return err
		}
	}
	if err := m.byNameIn(ctx, BySourceID, record.SourceID); err != nil {
		return err
	}
	for i, number := range m.products {
		if number != 0 {
			m.states[i].finished = true
		}
	}
	return nil
}

func (m *matcher) byNameIn(ctx context.Context, by By, key record.Key) error {
	wanted := func(i int32) bool {
		return m.isLeader(i) && m.states[i].named && !m.states[i].finished && m.products[i] == 0
	}
	return m.table.EachBatch(ctx, wanted, func(batch record.Batch) error {
		found, err := m.find(ctx, by, batch, func(_ int32, r *record.Record) string { return r.Get(key) })
		if err != nil {
			return err
		}
		for n, i := range batch.Indexes {
			r := &batch.Records[n]
			hasHandle := r.Filled(record.Handle)
			// Two handles never lead to one product.
			if ids := found[r.Get(key)]; len(ids) > 0 && (!hasHandle || m.numberOf(ids[0]) == 0) {
				m.products[i] = m.claim(ids[0])
			}
			idLeftToTry := by == ByHandle && r.Filled(record.SourceID)
			if hasHandle && !idLeftToTry {
				m.states[i].finished = true
			}
		}
		return nil
	})
}
