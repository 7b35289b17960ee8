package feed

import (
	"context"

	"github.com/google/uuid"

	"stratos/internal/support/text"
)

// byTitle is for families with no name, and no code but a shared SKU. Where n
// of them and at most n stored products fit each other, they pair off in order.
func (m *matcher) byTitle(ctx context.Context, shop Shop) error {
	// A title with a SKU says more than a title alone, so it chooses first.
	for _, kind := range []flags{coded | needsTitle, 0} {
		t := titleMatcher{waiting: table{expected: len(m.family)}, queues: map[key][]uuid.UUID{}}
		err := m.sweepOpen(ctx, kind, func(_ []int32, rows []record) error {
			for k := range rows {
				*t.waiting.entry(titleKey(&rows[k]), 0)++
			}
			return nil
		})
		if err != nil {
			return err
		}
		err = m.sweepOpen(ctx, kind, func(leaders []int32, rows []record) error {
			if err := t.ask(ctx, shop, rows); err != nil {
				return err
			}
			for k, i := range leaders {
				if rows[k].cells[title] != "" {
					t.pair(m, i, &rows[k])
				} else if m.flags[i]&crowdedSKU != 0 {
					m.flags[i] |= ambiguous
				}
			}
			return nil
		})
		if err != nil {
			return err
		}
	}
	return nil
}

// sweepOpen visits one row for each family of a kind that has no product yet.
func (m *matcher) sweepOpen(ctx context.Context, kind flags, visit func(leaders []int32, rows []record) error) error {
	open := func(i int32) bool {
		return m.family[i] == i && m.owner[i] == 0 && m.flags[i]&(named|unmatched|coded|needsTitle) == kind
	}
	return m.sweep(ctx, open, func(leaders []int32, rows []record) error {
		for k, i := range leaders {
			if probe, other := m.probes[i]; other {
				if _, err := m.load(probe, &rows[k]); err != nil {
					return err
				}
			}
		}
		return visit(leaders, rows)
	})
}

type titleMatcher struct {
	waiting  table               // how many families are yet to come for each titleKey
	queues   map[key][]uuid.UUID // the products left for those, once one has come
	carriers table               // SKUs asked for, alone and with each product that has them
	titles   found
}

func titleKey(r *record) key { return keyOf(text.Fold(r.cells[title]), r.cells[sku]) }

func (t *titleMatcher) ask(ctx context.Context, shop Shop, rows []record) (err error) {
	t.titles, err = find(ctx, shop, ByTitle, rows, func(_ int, r *record) string {
		if _, known := t.queues[titleKey(r)]; known {
			return ""
		}
		return text.Fold(r.cells[title])
	})
	if err != nil {
		return err
	}
	bySKU, err := find(ctx, shop, BySKU, rows, func(_ int, r *record) string {
		if _, known := t.carriers.get(keyOf(r.cells[sku])); known || len(t.titles[text.Fold(r.cells[title])]) == 0 {
			return ""
		}
		return r.cells[sku]
	})
	for code, ids := range bySKU {
		t.carriers.add(keyOf(code), 0)
		for _, id := range ids {
			t.carriers.add(keyOf(code, string(id[:])), 0)
		}
	}
	return err
}

func (t *titleMatcher) pair(m *matcher, i int32, r *record) {
	k := titleKey(r)
	queue, seen := t.queues[k]
	if !seen {
		for _, id := range t.titles[text.Fold(r.cells[title])] {
			_, carries := t.carriers.get(keyOf(r.cells[sku], string(id[:])))
			if _, taken := m.claimed(id); !taken && (carries || r.cells[sku] == "") {
				queue = append(queue, id)
			}
		}
	}
	waiting := t.waiting.entry(k, 0)
	switch {
	case len(queue) > int(*waiting):
		m.flags[i] |= ambiguous
	case len(queue) > 0:
		if m.owner[i], queue = m.claim(queue[0]), queue[1:]; seen || *waiting > 1 {
			m.flags[i] |= inOrder
		}
	}
	if *waiting--; *waiting > 0 && (seen || len(queue) > 0 || m.owner[i] != 0) {
		t.queues[k] = queue
	} else {
		delete(t.queues, k)
	}
}
