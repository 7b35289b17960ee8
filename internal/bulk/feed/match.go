package feed

import (
	"context"
	"fmt"
	"slices"

	"github.com/google/uuid"
)

// matcher finds the stored product of each family. It goes through the whole
// file with one kind of key before it tries a weaker one, so that the result
// does not depend on the order of the rows.
type matcher struct {
	*job
	family []int32
	flags  []flags
	// probes gives a family's row with a shared SKU, where that is not its leader.
	probes map[int32]int32
	// handles holds those that a new product may not get, each with the next
	// number to try after it.
	handles table

	// owner is, for each row, 1 more than the index of its product in ids, or 0.
	// A row without one goes with its leader.
	owner  []int32
	ids    []uuid.UUID
	claims table // index into ids
}

func (m *matcher) match(ctx context.Context, shop Shop) error {
	m.owner, m.claims = make([]int32, len(m.family)), table{expected: len(m.family)}
	steps := []func(context.Context, Shop) error{m.byName, m.byCode, m.byTitle}
	for i, step := range steps {
		if err := step(ctx, shop); err != nil {
			return err
		}
		m.progress(grouped, matched, float64(i+1)/float64(len(steps)))
	}
	m.claims = table{}
	return nil
}

func (m *matcher) claim(id uuid.UUID) int32 {
	index := m.claims.add(keyOf(string(id[:])), int32(len(m.ids)))
	if int(index) == len(m.ids) {
		m.ids = append(m.ids, id)
	}
	return index + 1
}

func (m *matcher) claimed(id uuid.UUID) (index int32, found bool) {
	return m.claims.get(keyOf(string(id[:])))
}

// found is a shop's answer to Find.
type found map[string][]uuid.UUID

// find looks up the value of each row that has one.
func find(ctx context.Context, shop Shop, by Key, rows []record, value func(k int, r *record) string) (found, error) {
	var values []string
	for k := range rows {
		values = append(values, value(k, &rows[k]))
	}
	return findAll(ctx, shop, by, values)
}

func findAll(ctx context.Context, shop Shop, by Key, values []string) (found, error) {
	slices.Sort(values)
	values = slices.DeleteFunc(slices.Compact(values), func(v string) bool { return v == "" })
	all := found{}
	for batch := range slices.Chunk(values, 2*batchRows) {
		some, err := shop.Find(ctx, by, batch)
		if err != nil {
			return nil, fmt.Errorf("find products: %w", err)
		}
		if len(batch) == len(values) {
			return some, nil
		}
		for value, ids := range some {
			all[value] = ids
		}
	}
	return all, nil
}

// byName goes by handles, then by other platforms' ids. A new handle with no
// known id is a new product, whatever its SKUs.
func (m *matcher) byName(ctx context.Context, shop Shop) error {
	open := func(i int32) bool {
		return m.family[i] == i && m.flags[i]&(named|unmatched) == named && m.owner[i] == 0
	}
	for _, step := range []struct {
		by   Key
		slot slot
	}{{ByHandle, handle}, {BySourceID, sourceID}} {
		if step.by == ByHandle && !m.has.has(handle) {
			continue
		}
		err := m.sweep(ctx, open, func(indexes []int32, rows []record) error {
			stored, err := find(ctx, shop, step.by, rows, func(_ int, r *record) string { return r.cells[step.slot] })
			for k, i := range indexes {
				r := &rows[k]
				if ids := stored[r.cells[step.slot]]; len(ids) > 0 {
					// Two handles never lead to one product.
					if _, taken := m.claimed(ids[0]); !taken || r.cells[handle] == "" {
						m.owner[i] = m.claim(ids[0])
					}
				}
				if r.cells[handle] != "" && (m.owner[i] != 0 || step.by == BySourceID || r.cells[sourceID] == "") {
					m.flags[i] |= unmatched
				}
			}
			return err
		})
		if err != nil {
			return err
		}
	}
	for i, owner := range m.owner {
		if owner != 0 {
			m.flags[i] |= unmatched
		}
	}
	return nil
}

// byCode goes by variants' ids, and by SKUs that only one product has.
func (m *matcher) byCode(ctx context.Context, shop Shop) error {
	byName := int32(len(m.ids))
	var crowded table // SKUs of several stored products, which are not asked for again
	open := func(i int32) bool { return m.flags[m.family[i]]&(coded|unmatched) == coded }
	return m.sweep(ctx, open, func(indexes []int32, rows []record) error {
		byID, err := find(ctx, shop, BySourceID, rows, func(_ int, r *record) string {
			if r.cells[variantID] == r.cells[sourceID] {
				return ""
			}
			return r.cells[variantID]
		})
		if err != nil {
			return err
		}
		// A titled row whose SKU recurs in the file is told from the others by its title.
		code := func(k int, r *record) string {
			if _, known := crowded.get(keyOf(r.cells[sku])); known {
				m.mark(indexes[k], sharedSKU|crowdedSKU)
			}
			if f := m.flags[indexes[k]]; len(byID[r.cells[variantID]]) > 0 || f&crowdedSKU != 0 || f&sharedSKU != 0 && (r.cells[title] != "" || r.cells[sourceID] != "") {
				return ""
			}
			return r.cells[sku]
		}
		bySKU, err := find(ctx, shop, BySKU, rows, code)
		for k, i := range indexes {
			ids := byID[rows[k].cells[variantID]]
			if len(ids) == 0 {
				ids = bySKU[code(k, &rows[k])]
			}
			if len(ids) > 1 {
				crowded.add(keyOf(rows[k].cells[sku]), 0)
				m.mark(i, sharedSKU|crowdedSKU)
			} else if len(ids) == 1 {
				m.adopt(i, ids[0], byName)
			}
		}
		return err
	})
}

// adopt gives a row the product that its code led to. The rows of a named
// family stay together, and leave alone a product that another has by name.
func (m *matcher) adopt(i int32, id uuid.UUID, byName int32) {
	leader := m.family[i]
	if m.flags[leader]&named == 0 {
		m.owner[i] = m.claim(id)
	} else if index, taken := m.claimed(id); taken && index < byName {
		return
	}
	if m.owner[leader] == 0 {
		m.owner[leader] = m.claim(id)
	}
}
