package feed

import (
	"context"
	"strconv"

	"stratos/internal/support/text"
)

// A family is the rows that the file itself puts in one product. It goes by the
// index of its leader, the row that names it.

type flags uint8

// The first four are set on a leader, for its family.
const (
	named      flags = 1 << iota // by a handle or another platform's id
	coded                        // some row has a SKU or a variant's id
	unmatched                    // never to be looked up any further
	needsTitle                   // some row's SKU is shared
	sharedSKU                    // the row's SKU is another product's too, in the file or in the shop
	crowdedSKU                   // several stored products have it
	ambiguous                    // several stored products fit the row equally well
	inOrder                      // it took the next of several that fit
)

// sweep visits the rows that pick accepts, a batch at a time.
func (j *job) sweep(ctx context.Context, pick func(i int32) bool, visit func(indexes []int32, rows []record) error) error {
	if j.batch == nil {
		j.batch = make([]record, min(batchRows, len(j.at)))
	}
	rows := j.batch
	var indexes []int32
	size := 0
	for i := range int32(len(j.at)) {
		if pick(i) {
			n, err := j.load(i, &rows[len(indexes)])
			if err != nil {
				return err
			}
			indexes, size = append(indexes, i), size+n
		}
		if len(indexes) == len(rows) || size > batchBytes || len(indexes) > 0 && int(i) == len(j.at)-1 {
			if err := ctx.Err(); err != nil {
				return err
			}
			if err := visit(indexes, rows[:len(indexes)]); err != nil {
				return err
			}
			indexes, size = indexes[:0], 0
		}
	}
	return nil
}

// grouper finds each row's family.
type grouper struct {
	*matcher
	leaders table
	repeats table // how often a title has come with the same options
	skus    table // the first row with each
	// unhandled says that some row has no handle. If none is, codes cannot matter.
	unhandled bool
}

func (j *job) group(ctx context.Context) (*matcher, error) {
	n := len(j.at)
	g := grouper{matcher: &matcher{job: j, family: make([]int32, n), flags: make([]flags, n), probes: map[int32]int32{}}}
	g.leaders.expected = n
	all := func(int32) bool { return true }
	err := j.sweep(ctx, all, func(indexes []int32, rows []record) error {
		for k, i := range indexes {
			g.family[i] = g.leaderOf(i, &rows[k])
		}
		j.progress(scanned, grouped, float64(indexes[0])/float64(n))
		return nil
	})
	if err != nil {
		return nil, err
	}
	for i, leader := range g.family {
		g.family[i] = g.family[leader] // a parent's row may itself have a leader
	}
	g.leaders, g.repeats, j.parents = table{}, table{}, table{}
	if !g.unhandled {
		return g.matcher, nil
	}
	g.skus, g.handles = table{expected: n}, table{expected: n}
	return g.matcher, j.sweep(ctx, all, func(indexes []int32, rows []record) error {
		for k, i := range indexes {
			g.noteCodes(i, &rows[k])
		}
		return nil
	})
}

func (g *grouper) leaderOf(i int32, r *record) int32 {
	if r.cells[skipReason] != "" {
		g.flags[i] |= unmatched
	}
	if name := r.cells[handle]; name != "" {
		g.flags[i] |= named
		if r.cells[title] != "" && r.hasOptions() && g.dialect.titled != rowsStandAlone {
			g.leaders.add(keyOf("title", text.Fold(r.cells[title])), i)
		}
		return g.leaders.add(keyOf("handle", name), i)
	}
	g.unhandled = true
	if leader, found := g.parents.get(keyOf(r.cells[parent])); found {
		return leader
	}
	if id := r.cells[sourceID]; id != "" {
		g.flags[i] |= named
		return g.leaders.add(keyOf("id", id), i)
	}
	if r.cells[title] == "" || !r.hasOptions() || g.dialect.titled == rowsStandAlone {
		return i
	}
	name := text.Fold(r.cells[title])
	if g.dialect.titled == itemsShareTitle {
		times := g.repeats.entry(keyOf(name, r.combination()), 0)
		*times++
		name += "\n" + strconv.Itoa(int(*times))
	}
	return g.leaders.add(keyOf("title", name), i)
}

func (g *grouper) noteCodes(i int32, r *record) {
	if name := r.cells[handle]; name != "" {
		g.handles.add(keyOf(name), 1)
	}
	if r.fills(1<<sku | 1<<variantID) {
		g.flags[g.family[i]] |= coded
	}
	// A row with only a SKU makes no claim to be another product.
	if r.cells[sku] == "" || r.heading || r.cells[title] == "" && g.flags[g.family[i]]&named == 0 {
		return
	}
	if first := g.skus.add(keyOf(r.cells[sku]), i); g.family[first] != g.family[i] {
		g.mark(first, sharedSKU)
		g.mark(i, sharedSKU)
	}
}

// mark flags a row whose SKU does not tell its product.
func (m *matcher) mark(i int32, f flags) {
	if leader := m.family[i]; m.flags[leader]&(needsTitle|named) == 0 && i != leader {
		m.probes[leader] = i
	}
	m.flags[i] |= f
	m.flags[m.family[i]] |= needsTitle
}
