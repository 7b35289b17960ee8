package match

import (
	"cmp"
	"context"

	"github.com/google/uuid"

	"stratos/internal/bulk/digest"
	"stratos/internal/bulk/record"
)

// Limits on the records of one product, which are in memory together.
const (
	maxProductRecords = 10_000
	maxProductBytes   = 32 << 20
)

// BatchRecords is about the most records in a batch of products.
const BatchRecords = 4 * record.BatchRows

// Product is the records of one product.
type Product struct {
	ID   uuid.UUID // of the stored product, or uuid.Nil for a new one
	Rows []int     // as a spreadsheet numbers them, rising
	// Records are fewer than Rows if the product is too large to load.
	Records []*record.Record

	Named     bool // a record has a handle or another platform's id
	SharedSKU bool // a record's SKU is another product's too, in the file or in the shop
	Ambiguous bool // several stored products fit equally well, so none was taken
	InOrder   bool // it took the next of several stored products with its title
}

// Result is the products of a table.
type Result struct {
	// Handles has the value 1 for each handle in the file, which a new product
	// must not be given. It is empty if every record has a handle.
	Handles digest.Map

	table   *record.Table
	ids     []uuid.UUID
	leaders []int32
	states  []state
	// products is as in matcher.
	products []int32
	// next links each record to the following one of its product, and ends with 0.
	next []int32
	// linked marks the records that are not their product's first.
	linked []bool
}

func (m *matcher) result() *Result {
	count := m.table.Len()
	r := &Result{
		Handles:  m.handles,
		table:    m.table,
		ids:      m.ids,
		leaders:  m.leaders,
		states:   m.states,
		products: m.products,
		next:     make([]int32, count),
		linked:   make([]bool, count),
	}
	// Going backwards, these have the earliest record so far of each new and each stored product.
	firstOfGroup := make([]int32, count)
	firstOfStored := make([]int32, len(m.ids)+1)
	for i := int32(count) - 1; i >= 0; i-- {
		first := &firstOfGroup[r.leaders[i]]
		if number := r.productOf(i); number != 0 {
			first = &firstOfStored[number]
		}
		if *first != 0 {
			r.next[i] = *first
			r.linked[*first] = true
		}
		*first = i
	}
	return r
}

func (r *Result) productOf(i int32) int32 { return cmp.Or(r.products[i], r.products[r.leaders[i]]) }

// EachBatch visits all products in the order of their first rows. Every record
// is in exactly one product. A batch's memory is reused for the next.
func (r *Result) EachBatch(ctx context.Context, visit func([]Product) error) error {
	var batch []Product
	var pool recordPool
	bytes := 0
	for i := range int32(len(r.next)) {
		if !r.linked[i] {
			p, size, err := r.load(i, &pool)
			if err != nil {
				return err
			}
			batch = append(batch, p)
			bytes += size
		}
		full := len(batch) == record.BatchRows || pool.used >= BatchRecords || bytes > record.BatchBytes
		last := int(i) == len(r.next)-1
		if !full && !last {
			continue
		}
		if err := ctx.Err(); err != nil {
			return err
		}
		if err := visit(batch); err != nil {
			return err
		}
		batch = batch[:0]
		bytes = 0
		pool.used = 0
	}
	return nil
}

// load reads the product whose first record is given, and gives its size in bytes.
func (r *Result) load(first int32, pool *recordPool) (p Product, bytes int, err error) {
	if number := r.productOf(first); number != 0 {
		p.ID = r.ids[number-1]
	}
	for i := first; ; i = r.next[i] {
		p.Rows = append(p.Rows, r.table.Row(i))
		if len(p.Records) < maxProductRecords && bytes <= maxProductBytes {
			loaded := pool.take()
			size, err := r.table.Load(i, loaded)
			if err != nil {
				return p, 0, err
			}
			bytes += size
			loaded.Group = r.leaders[i]
			p.add(loaded, r.states[i])
		}
		if r.next[i] == 0 {
			return p, bytes, nil
		}
	}
}

func (p *Product) add(r *record.Record, s state) {
	p.Records = append(p.Records, r)
	p.Named = p.Named || s.named
	p.SharedSKU = p.SharedSKU || s.sku != skuUnique
	p.Ambiguous = p.Ambiguous || s.title == titleAmbiguous
	p.InOrder = p.InOrder || s.title == titleInOrder
}

// recordPool reuses records from batch to batch.
type recordPool struct {
	records []*record.Record
	used    int
}

func (p *recordPool) take() *record.Record {
	if p.used == len(p.records) {
		p.records = append(p.records, new(record.Record))
	}
	p.used++
	return p.records[p.used-1]
}
