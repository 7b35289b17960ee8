package demo

import (
	"bytes"
	"cmp"
	"context"
	"fmt"
	"hash/fnv"
	"image"
	"image/jpeg"
	"strings"

	"stratos/internal/access"
	"stratos/internal/catalog"
	"stratos/internal/catalog/picture"
	"stratos/internal/catalog/product"
	"stratos/internal/support/money"
	"stratos/internal/support/text"
)

// sample is the recipe for one product.
type sample struct {
	title, category string
	price           money.Amount
	shape           shape
	colour          uint32
	option          string // "Size: S, M, L"; each later value costs step more
	step            money.Amount
	description     string
	status          product.Status
}

func upload(ctx context.Context, owner access.Actor, drawing image.Image) (address string, err error) {
	var file bytes.Buffer
	if err := jpeg.Encode(&file, drawing, &jpeg.Options{Quality: 95}); err != nil {
		return "", err
	}
	return picture.Add(ctx, owner, access.EditProducts, &file)
}

func (g sample) create(ctx context.Context, owner access.Actor) (product.Product, error) {
	address, err := upload(ctx, owner, g.shape.draw(g.colour))
	if err != nil {
		return product.Product{}, err
	}
	p := product.Product{
		Title:       g.title,
		Description: g.description,
		Status:      cmp.Or(g.status, product.Active),
		Brand:       owner.Name,
		Category:    g.category,
		Tags:        []string{strings.ToLower(g.category)},
		Images:      []string{address},
	}
	name, list, hasOption := strings.Cut(g.option, ":")
	values := []string{""}
	if hasOption {
		p.Options = []string{name}
		values = text.SplitList(list)
	}
	for i, value := range values {
		hash := fnv.New32a()
		_, _ = hash.Write([]byte(g.title + value))
		n := hash.Sum32()
		v := product.Variant{
			SKU:         fmt.Sprintf("%s-%04d", strings.ToUpper(owner.Slug[:3]), n%10_000),
			Price:       new(g.price + g.step*money.Amount(i)),
			Stock:       new(int32(n % 11 * (1 + n>>8%9))),
			WeightGrams: new(int32(100 + n%16*50)),
		}
		if hasOption {
			v.Options = []string{value}
		}
		if n%6 == 0 {
			v.CompareAt = new(*v.Price * 5 / 4 / 100 * 100)
		}
		p.Variants = append(p.Variants, v)
	}
	return catalog.Create(ctx, owner, p)
}
