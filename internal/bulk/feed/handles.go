package feed

import (
	"cmp"
	"context"

	"stratos/internal/catalog/product"
)

// wish is the new products of a batch that want the same handle.
type wish struct {
	base   string
	drafts []*draft
	next   int // the number to try
}

// chooseHandles numbers the handles of new products that came with none. It
// asks for twice as many each round, so a long run of taken ones costs few.
func (b *builder) chooseHandles(ctx context.Context, batch []*draft) error {
	var wishes []*wish
	byBase := map[string]*wish{}
	for _, d := range batch {
		if !d.sound() || d.after.Handle != "" {
			continue
		}
		base := product.HandleFor(cmp.Or(d.slug, d.after.Title), 1)
		if byBase[base] == nil {
			next, _ := b.handles.get(keyOf(base))
			byBase[base] = &wish{base: base, next: max(1, int(next))}
			wishes = append(wishes, byBase[base])
		}
		byBase[base].drafts = append(byBase[base].drafts, d)
	}
	for spare := 0; len(wishes) > 0; spare = min(2*spare+1, batchRows) {
		var candidates []string
		for _, w := range wishes {
			for n := range len(w.drafts) + spare {
				candidates = append(candidates, product.HandleFor(w.base, w.next+n))
			}
		}
		stored, err := findAll(ctx, b.shop, ByHandle, candidates)
		if err != nil {
			return err
		}
		open := wishes[:0]
		for _, w := range wishes {
			if b.grant(w, w.next+len(w.drafts)+spare, stored); len(w.drafts) > 0 {
				open = append(open, w)
			}
		}
		wishes = open
	}
	return nil
}

// grant hands out the free handles whose numbers are below end.
func (b *builder) grant(w *wish, end int, stored found) {
	for ; w.next < end && len(w.drafts) > 0; w.next++ {
		candidate := product.HandleFor(w.base, w.next)
		if _, taken := b.handles.get(keyOf(candidate)); taken || len(stored[candidate]) > 0 {
			continue
		}
		b.handles.add(keyOf(candidate), 1)
		d := w.drafts[0]
		d.after.Handle, w.drafts = candidate, w.drafts[1:]
		if w.next > 1 {
			d.warn(d.rows[0], title, "Another product has the handle %s, so this new one gets %s. If they are the same product, give their rows the same handle.", quote(w.base), quote(candidate))
		}
	}
	*b.handles.entry(keyOf(w.base), 0) = int32(w.next)
}
