package merge

import (
	"cmp"
	"math"
	"slices"
	"strconv"
	"strings"

	"stratos/internal/bulk/record"
	"stratos/internal/bulk/value"
	"stratos/internal/catalog/product"
)

// mergeImages replaces the stored pictures with those of all the records. A
// product's later rows on their own, and variants' pictures on their own, only add.
func (b *builder) mergeImages(mayClear bool) {
	records := b.records
	if b.source.Has(record.ImagePosition) {
		records = slices.Clone(records)
		slices.SortStableFunc(records, func(a, b *record.Record) int {
			return cmp.Compare(imagePosition(a), imagePosition(b))
		})
	}
	var images []string
	warningsBefore := len(b.parser.Warnings)
	for _, r := range records {
		if r.Filled(record.Image) {
			images = b.appendImages(images, r, record.Image, strings.Split(r.Get(record.Image), "\n"))
		}
		images = b.appendImages(images, r, record.Images, value.SplitImages(r.Get(record.Images)))
	}
	allRefused := len(images) == 0 && len(b.parser.Warnings) > warningsBefore
	if !b.anyHas(record.Image, record.Images) || !mayClear || allRefused {
		images = append(b.after.Images, images...)
	}
	for _, r := range records {
		images = b.appendImages(images, r, record.VariantImage, value.SplitImages(r.Get(record.VariantImage)))
	}
	b.after.Images = images
}

// appendImages adds the valid addresses of one cell, and warns once about the others.
func (b *builder) appendImages(images []string, r *record.Record, key record.Key, addresses []string) []string {
	const magentoNoImage = "no_selection"
	warned := false
	for _, address := range addresses {
		address = value.WebAddress(address)
		switch {
		case product.ValidImage(address):
			images = append(images, address)
		case address != "" && address != magentoNoImage && !warned:
			b.parser.Warn(r, b.source.FirstOf(key, record.Image, record.Images),
				"%s is not a web address, so the picture was left out. "+
					"Use its full address, starting with https://, or add it after the import.", value.Quote(address))
			warned = true
		}
	}
	return images
}

// imagePosition puts a record without one last.
func imagePosition(r *record.Record) int {
	n, err := strconv.Atoi(r.Get(record.ImagePosition))
	if err != nil {
		return math.MaxInt
	}
	return n
}
