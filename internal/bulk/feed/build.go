package feed

import (
	"cmp"
	"context"
	"fmt"

	"github.com/google/uuid"

	"stratos/internal/catalog/product"
	"stratos/internal/support/text"
)

// Bounds on the rows of one product, which are in memory together.
const (
	mostProductRows  = 10_000
	mostProductBytes = 32 << 20
)

// builder merges each product's rows into what is stored, and emits the outcomes.
type builder struct {
	*matcher
	shop Shop
	emit func(Outcome) error
	// next links each row to the following one of its product, and ends with 0.
	next  []int32
	later []bool // the row is not its product's first
	skus  table  // the number of the first row with each

	records []*record // reused from batch to batch
	used    int
}

func (m *matcher) builder(shop Shop, emit func(Outcome) error) *builder {
	n := len(m.family)
	b := &builder{matcher: m, shop: shop, emit: emit, next: make([]int32, n), later: make([]bool, n), skus: table{expected: n}}
	ofFamily, ofOwner := make([]int32, n), make([]int32, len(m.ids)+1)
	for i := n - 1; i >= 0; i-- {
		following := &ofFamily[m.family[i]]
		if owner := m.ownerOf(int32(i)); owner != 0 {
			following = &ofOwner[owner]
		}
		if b.next[i], *following = *following, int32(i); b.next[i] != 0 {
			b.later[b.next[i]] = true
		}
	}
	return b
}

func (m *matcher) ownerOf(i int32) int32 { return cmp.Or(m.owner[i], m.owner[m.family[i]]) }

func (b *builder) build(ctx context.Context) error {
	var batch []*draft
	size, done := 0, 0
	for i := range int32(len(b.next)) {
		if !b.later[i] {
			d, n, err := b.gather(i)
			if err != nil {
				return err
			}
			batch, size, done = append(batch, d), size+n, done+len(d.numbers)
		}
		if len(batch) == batchRows || b.used >= batchVariants || size > batchBytes || int(i) == len(b.next)-1 {
			if err := b.finishBatch(ctx, batch); err != nil {
				return err
			}
			b.progress(matched, 1, float64(done)/float64(len(b.next)))
			batch, size, b.used = batch[:0], 0, 0
		}
	}
	return nil
}

// gather loads the rows of the product whose first row is given.
func (b *builder) gather(first int32) (d *draft, size int, err error) {
	d = &draft{job: b.job}
	if owner := b.ownerOf(first); owner != 0 {
		d.id = b.ids[owner-1]
	}
	for i := first; i != 0 || d.numbers == nil; i = b.next[i] {
		d.numbers = append(d.numbers, int(b.numbers[i]))
		if len(d.rows) == mostProductRows || size > mostProductBytes {
			continue
		}
		if b.used == len(b.records) {
			b.records = append(b.records, new(record))
		}
		r := b.records[b.used]
		n, err := b.load(i, r)
		if err != nil {
			return nil, 0, err
		}
		r.family, d.flags = b.family[i], d.flags|b.flags[i]
		b.used, size, d.rows = b.used+1, size+n, append(d.rows, r)
	}
	if len(d.rows) < len(d.numbers) {
		d.fail(d.rows[0], handle, "The %s rows of this product are more than one product can hold. It may have %s variants; check that each product has its own handle, or split it.",
			text.Number(len(d.numbers)), text.Number(product.MaxVariants))
	}
	return d, size, nil
}

func (b *builder) finishBatch(ctx context.Context, batch []*draft) error {
	if err := ctx.Err(); err != nil {
		return err
	}
	if err := b.loadStored(ctx, batch); err != nil {
		return err
	}
	// One row may unfold into many variants, so a batch may go out in parts.
	for first, i, variants := 0, 0, 0; i < len(batch); i++ {
		batch[i].merge()
		if variants += len(batch[i].rows); variants < batchVariants && i < len(batch)-1 {
			continue
		}
		if err := b.send(ctx, batch[first:i+1]); err != nil {
			return err
		}
		clear(batch[first : i+1])
		first, variants = i+1, 0
	}
	return nil
}

func (b *builder) send(ctx context.Context, batch []*draft) error {
	if err := b.chooseHandles(ctx, batch); err != nil {
		return err
	}
	if err := b.warnAboutSKUs(ctx, batch); err != nil {
		return err
	}
	for _, d := range batch {
		if err := b.emit(d.outcome()); err != nil {
			return err
		}
	}
	return nil
}

func (b *builder) loadStored(ctx context.Context, batch []*draft) error {
	var ids []uuid.UUID
	wanted := map[uuid.UUID]*draft{}
	for _, d := range batch {
		if d.id != uuid.Nil {
			ids, wanted[d.id] = append(ids, d.id), d
		}
	}
	if len(ids) == 0 {
		return nil
	}
	stored, err := b.shop.Load(ctx, ids)
	if err != nil {
		return fmt.Errorf("load products: %w", err)
	}
	for i, p := range stored {
		if d := wanted[p.ID]; d != nil {
			d.before = &stored[i]
		}
	}
	return nil
}
