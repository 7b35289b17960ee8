// Package match works out which records of a file belong to the same product,
// and which stored product that is.
//
// First it finds the groups: the records that the file itself puts together, by
// a handle, an id, a parent or a title. A group is known by its leader, the
// record that the others refer to. Then it looks the groups up in the shop. It
// goes through the whole file with one kind of key before it tries a weaker
// one, so that the result does not depend on the order of the rows.
package match

import (
	"context"

	"github.com/google/uuid"

	"stratos/internal/bulk/dialect"
	"stratos/internal/bulk/digest"
	"stratos/internal/bulk/record"
)

// state is what is known about one record. There is one for each row of the
// file, so it is kept small.
type state struct {
	// These four are read on a leader, for its whole group.
	named      bool // it has a handle or another platform's id
	hasCode    bool // some record has a SKU or a variant's id
	finished   bool // it is not to be looked up any further
	needsTitle bool // some record's SKU is shared

	sku   skuUse
	title titleResult
}

// skuUse says how well a record's SKU identifies a product.
type skuUse uint8

const (
	skuUnique       skuUse = iota
	skuSharedInFile        // another group has it too
	skuSharedInShop        // several stored products have it
)

// titleResult says what was uncertain in a lookup by title.
type titleResult uint8

const (
	titleCertain   titleResult = iota
	titleInOrder               // the group took the next of several products that fit
	titleAmbiguous             // several products fit equally well
)

// matcher is the work on one table. Its slices have an item for each record.
type matcher struct {
	table *record.Table
	shop  Shop

	leaders []int32
	states  []state
	// sharedSKUAt gives a group's record with a shared SKU, where that is not its leader.
	sharedSKUAt map[int32]int32
	handles     digest.Map

	// products has the number of each record's stored product, or 0 if it goes
	// with its leader. Product n has the id ids[n-1].
	products []int32
	ids      []uuid.UUID
	numbers  digest.Map // of the products in ids
}

// Run matches the records of a table. It tells progress how much is done, from 0 to 1.
func Run(
	ctx context.Context, table *record.Table, titles dialect.TitleRule, shop Shop, progress func(float64),
) (*Result, error) {
	m := &matcher{
		table:       table,
		shop:        shop,
		leaders:     make([]int32, table.Len()),
		states:      make([]state, table.Len()),
		sharedSKUAt: map[int32]int32{},
		numbers:     digest.NewMap(table.Len()),
	}
	if err := m.group(ctx, titles); err != nil {
		return nil, err
	}
	m.products = make([]int32, table.Len())
	steps := []func(context.Context) error{m.byName, m.byCode, m.byTitle}
	for i, step := range steps {
		progress(float64(i+1) / float64(len(steps)+1))
		if err := step(ctx); err != nil {
			return nil, err
		}
	}
	m.numbers = digest.Map{}
	progress(1)
	return m.result(), nil
}

// groupOf is the state of a record's leader.
func (m *matcher) groupOf(i int32) *state { return &m.states[m.leaders[i]] }

func (m *matcher) isLeader(i int32) bool { return m.leaders[i] == i }

// claim gives a stored product's number, and assigns one if it has none yet.
func (m *matcher) claim(id uuid.UUID) int32 {
	next := int32(len(m.ids)) + 1
	number := m.numbers.Add(digest.Of(string(id[:])), next)
	if number == next {
		m.ids = append(m.ids, id)
	}
	return number
}

// numberOf is 0 for a product that no record has claimed.
func (m *matcher) numberOf(id uuid.UUID) int32 {
	number, _ := m.numbers.Get(digest.Of(string(id[:])))
	return number
}

// markShared notes that a record's SKU does not identify its product.
func (m *matcher) markShared(i int32, use skuUse) {
	group := m.groupOf(i)
	if !group.needsTitle && !group.named && !m.isLeader(i) {
		m.sharedSKUAt[m.leaders[i]] = i
	}
	group.needsTitle = true
	m.states[i].sku = max(m.states[i].sku, use)
}

// find looks up one value for each record of a batch.
func (m *matcher) find(
	ctx context.Context, by By, batch record.Batch, valueOf func(i int32, r *record.Record) string,
) (Found, error) {
	values := make([]string, len(batch.Indexes))
	for n, i := range batch.Indexes {
		values[n] = valueOf(i, &batch.Records[n])
	}
	return FindAll(ctx, m.shop, by, values)
}
