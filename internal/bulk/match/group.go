package match

import (
	"context"
	"strconv"

	"stratos/internal/bulk/dialect"
	"stratos/internal/bulk/digest"
	"stratos/internal/bulk/record"
	"stratos/internal/support/text"
)

// group finds each record's leader, and the SKUs that several groups share.
func (m *matcher) group(ctx context.Context, titles dialect.TitleRule) error {
	finder := leaderFinder{titles: titles, parents: m.table.Parents, leaders: digest.NewMap(m.table.Len())}
	m.table.Parents = digest.Map{} // only this step needs it, and it can be large
	allHaveHandles := true
	err := m.eachRecord(ctx, func(i int32, r *record.Record) {
		m.leaders[i], m.states[i].named = finder.find(i, r)
		m.states[i].finished = r.Skipped()
		allHaveHandles = allHaveHandles && r.Filled(record.Handle) && handleOf(r) == visibleHandleOf(r)
	})
	if err != nil {
		return err
	}
	for i, leader := range m.leaders {
		m.leaders[i] = m.leaders[leader] // a parent's record may itself have a leader
	}
	if allHaveHandles { // then codes cannot matter, and no handle has to be chosen
		return nil
	}
	return m.noteCodes(ctx)
}

func (m *matcher) eachRecord(ctx context.Context, visit func(i int32, r *record.Record)) error {
	all := func(int32) bool { return true }
	return m.table.EachBatch(ctx, all, func(batch record.Batch) error {
		for n, i := range batch.Indexes {
			visit(i, &batch.Records[n])
		}
		return nil
	})
}

// leaderFinder remembers the first record with each handle, id and title.
type leaderFinder struct {
	titles  dialect.TitleRule
	parents digest.Map
	leaders digest.Map
	repeats digest.Map // how often a title has come with the same options
}

// find gives a record's leader, and whether its own handle or id led there.
func (f *leaderFinder) find(i int32, r *record.Record) (leader int32, named bool) {
	groupsByTitle := r.Filled(record.Title) && r.HasOptions() && f.titles != dialect.RowsStandAlone
	if handle := r.Get(record.Handle); handle != "" {
		if groupsByTitle {
			f.leaders.Add(digest.Of("title", text.Fold(r.Get(record.Title))), i)
		}
		return f.leaders.Add(digest.Of("handle", handle), i), true
	}
	if parent, found := f.parents.Get(digest.Of(r.Get(record.Parent))); found {
		return parent, false
	}
	if id := r.Get(record.SourceID); id != "" {
		return f.leaders.Add(digest.Of("id", id), i), true
	}
	if !groupsByTitle {
		return i, false
	}
	title := text.Fold(r.Get(record.Title))
	if f.titles == dialect.ItemsShareTitle {
		times := f.repeats.Increase(digest.Of(title, r.Combination()), 1)
		title += "\n" + strconv.Itoa(int(times))
	}
	return f.leaders.Add(digest.Of("title", title), i), false
}

// noteCodes finds the groups that have codes, the shared SKUs, and the handles in the file.
func (m *matcher) noteCodes(ctx context.Context) error {
	firstWithSKU := digest.NewMap(m.table.Len())
	m.handles = digest.NewMap(m.table.Len())
	return m.eachRecord(ctx, func(i int32, r *record.Record) {
		if handle := r.Get(record.Handle); handle != "" {
			m.handles.Add(digest.Of(handle), 1)
		}
		group := m.groupOf(i)
		if r.Filled(record.SKU, record.VariantID) {
			group.hasCode = true
		}
		// A row with only a SKU does not claim to be another product.
		onlySKU := !r.Filled(record.Title) && !group.named
		if !r.Filled(record.SKU) || r.ProductOnly || onlySKU {
			return
		}
		first := firstWithSKU.Add(digest.Of(r.Get(record.SKU)), i)
		if m.leaders[first] != m.leaders[i] {
			m.markShared(first, skuSharedInFile)
			m.markShared(i, skuSharedInFile)
		}
	})
}
