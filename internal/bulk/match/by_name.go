package match

import (
	"context"

	"stratos/internal/bulk/record"
	"stratos/internal/support/text"
)

// byName looks groups up by handle, then by another platform's id. A new handle
// with no known id is a new product, whatever its SKUs.
func (m *matcher) byName(ctx context.Context) error {
	if m.table.Source.Has(record.Handle) {
		if err := m.byNameIn(ctx, ByHandle, handleOf); err != nil {
			return err
		}
		// A handle with invisible characters is stored without them, unless it is from the first release.
		if err := m.byNameIn(ctx, ByHandle, visibleHandleOf); err != nil {
			return err
		}
	}
	if err := m.byNameIn(ctx, BySourceID, sourceIDOf); err != nil {
		return err
	}
	for i, number := range m.products {
		if number != 0 {
			m.states[i].finished = true
		}
	}
	return nil
}

func handleOf(r *record.Record) string        { return r.Get(record.Handle) }
func visibleHandleOf(r *record.Record) string { return text.VisibleSlug(handleOf(r)) }
func sourceIDOf(r *record.Record) string      { return r.Get(record.SourceID) }

func (m *matcher) byNameIn(ctx context.Context, by By, nameOf func(*record.Record) string) error {
	wanted := func(i int32) bool {
		return m.isLeader(i) && m.states[i].named && !m.states[i].finished && m.products[i] == 0
	}
	return m.table.EachBatch(ctx, wanted, func(batch record.Batch) error {
		found, err := m.find(ctx, by, batch, func(_ int32, r *record.Record) string { return nameOf(r) })
		if err != nil {
			return err
		}
		for n, i := range batch.Indexes {
			r := &batch.Records[n]
			hasHandle := r.Filled(record.Handle)
			// Two handles never lead to one product.
			if ids := found[nameOf(r)]; len(ids) > 0 && (!hasHandle || m.numberOf(ids[0]) == 0) {
				m.products[i] = m.claim(ids[0])
			}
			moreToTry := by == ByHandle && (r.Filled(record.SourceID) || nameOf(r) != visibleHandleOf(r))
			if hasHandle && !moreToTry {
				m.states[i].finished = true
			}
		}
		return nil
	})
}
