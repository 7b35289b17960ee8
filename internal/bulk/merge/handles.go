package merge

import (
	"cmp"
	"context"
	"slices"

	"stratos/internal/bulk/digest"
	"stratos/internal/bulk/match"
	"stratos/internal/bulk/record"
	"stratos/internal/bulk/value"
	"stratos/internal/catalog/product"
	"stratos/internal/support/text"
)

// mergeHandle stores no handle that has invisible characters. A stored product
// keeps its own, and a new one gets what is visible of it, numbered if that is taken.
func (b *builder) mergeHandle() {
	b.slug = text.Slug(b.productValue(record.Slug))
	handle := b.productValue(record.Handle)
	visible := text.VisibleSlug(handle)
	switch {
	case handle == visible:
		b.after.Handle = cmp.Or(handle, b.after.Handle)
	case visible == "" && b.before == nil:
		b.parser.Fail(b.records[0], record.Handle, "The handle has no letter or digit. Write one such as blue-mug.")
	default:
		b.slug = visible
	}
}

// handleQueue is the new products of a batch that want the same handle.
type handleQueue struct {
	base    string
	waiting []*builder
	next    int // the number to try
}

// chooseHandles numbers the handles of new products that came with none. Each
// round asks the shop about twice as many spare ones, so that a long run of
// taken handles needs few rounds.
func (m *Merger) chooseHandles(ctx context.Context, built []*builder) error {
	queues := m.queueForHandles(built)
	for spare := 0; len(queues) > 0; spare = min(2*spare+1, record.BatchRows) {
		var candidates []string
		for _, q := range queues {
			for n := range len(q.waiting) + spare {
				candidates = append(candidates, product.HandleFor(q.base, q.next+n))
			}
		}
		stored, err := match.FindAll(ctx, m.shop, match.ByHandle, candidates)
		if err != nil {
			return err
		}
		for _, q := range queues {
			m.assignHandles(q, q.next+len(q.waiting)+spare, stored)
		}
		queues = slices.DeleteFunc(queues, func(q *handleQueue) bool { return len(q.waiting) == 0 })
	}
	return nil
}

func (m *Merger) queueForHandles(built []*builder) []*handleQueue {
	var queues []*handleQueue
	byBase := map[string]*handleQueue{}
	for _, b := range built {
		if !b.valid() || b.after.Handle != "" {
			continue
		}
		base := product.HandleFor(cmp.Or(b.slug, b.after.Title), 1)
		q := byBase[base]
		if q == nil {
			next, _ := m.handles.Get(digest.Of(base))
			q = &handleQueue{base: base, next: max(1, int(next))}
			byBase[base] = q
			queues = append(queues, q)
		}
		q.waiting = append(q.waiting, b)
	}
	return queues
}

// assignHandles gives out the free handles whose numbers are below end.
func (m *Merger) assignHandles(q *handleQueue, end int, stored match.Found) {
	for ; q.next < end && len(q.waiting) > 0; q.next++ {
		handle := product.HandleFor(q.base, q.next)
		if m.handles.Has(digest.Of(handle)) || len(stored[handle]) > 0 {
			continue
		}
		m.handles.Add(digest.Of(handle), 1)
		b := q.waiting[0]
		q.waiting = q.waiting[1:]
		b.after.Handle = handle
		if q.next > 1 {
			b.parser.Warn(b.records[0], record.Title,
				"Another product has the handle %s, so this new one gets %s. "+
					"If they are the same product, give their rows the same handle.",
				value.Quote(q.base), value.Quote(handle))
		}
	}
	m.handles.Set(digest.Of(q.base), int32(q.next))
}
