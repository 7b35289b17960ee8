package merge

import (
	"slices"

	"stratos/internal/bulk/record"
)

// dropDamagedCells warns of each damaged cell that decides nothing, and makes it absent.
// A product's later rows leave its fields empty, so those cells must not clear it either.
func (b *builder) dropDamagedCells() {
	var ofProduct []record.Key
	for _, r := range b.records {
		for _, cell := range r.Damaged {
			b.parser.WarnColumn(r, cell.Column, "%s", cell.Message)
			removeIfEmpty(r, cell.Key)
			if slices.Contains(record.ProductKeys, cell.Key) && !slices.Contains(ofProduct, cell.Key) {
				ofProduct = append(ofProduct, cell.Key)
			}
		}
	}
	for _, key := range ofProduct {
		for _, r := range b.records {
			removeIfEmpty(r, key)
		}
	}
}

func removeIfEmpty(r *record.Record, key record.Key) {
	if !r.Filled(key) {
		r.Remove(key)
	}
}
