package merge_test

import (
	"context"
	"testing"
	"time"

	"github.com/google/uuid"

	"stratos/internal/bulk/dialect"
	"stratos/internal/bulk/digest"
	"stratos/internal/bulk/match"
	"stratos/internal/bulk/merge"
	"stratos/internal/bulk/record"
	"stratos/internal/catalog/product"
	"stratos/internal/support/money"
)

var mug = product.Product{
	ID:       uuid.UUID{1},
	Handle:   "mug",
	Title:    "Mug",
	Status:   product.Active,
	Brand:    "Fern",
	Variants: []product.Variant{{ID: uuid.UUID{2}, Price: new(money.Amount(500)), Stock: new(int32(3))}},
}

// mugShop has only the mug.
type mugShop struct{}

func (mugShop) Find(_ context.Context, by match.By, _ []string) (match.Found, error) {
	if by == match.ByHandle {
		return match.Found{mug.Handle: {mug.ID}}, nil
	}
	return nil, nil
}

func (mugShop) Load(context.Context, []uuid.UUID) ([]product.Product, error) {
	return []product.Product{mug.Clone()}, nil
}

type cells map[record.Key]string

// mergeOne merges one record into the product with an id, or into a new one.
func mergeOne(t *testing.T, id uuid.UUID, given cells) (outcome merge.Outcome) {
	t.Helper()
	source := &record.Source{Currency: "USD"}
	r := &record.Record{Row: 2}
	for key, cell := range given {
		source.AddColumn(key, "a header")
		r.Put(key, cell)
	}
	merger := merge.New(merge.Options{
		Source:  source,
		Dialect: &dialect.Dialect{},
		Shop:    mugShop{},
		Now:     time.Date(2027, 6, 15, 12, 0, 0, 0, time.UTC),
		Handles: &digest.Map{},
	})
	matched := match.Product{ID: id, Rows: []int{r.Row}, Records: []*record.Record{r}}
	err := merger.Merge(t.Context(), []match.Product{matched}, func(o merge.Outcome) error {
		outcome = o
		return nil
	})
	if err != nil {
		t.Fatal(err)
	}
	return outcome
}

func TestEffectOnAStoredProduct(t *testing.T) {
	for price, want := range map[string]merge.Effect{"5": merge.Unchanged, "6": merge.Updated, "x": merge.Failed} {
		if got := mergeOne(t, mug.ID, cells{record.Price: price}); got.Effect != want {
			t.Errorf("the price %s gives %+v, want %s", price, got, want)
		}
	}
}

func TestEmptyCellClearsAndAbsentCellDoesNot(t *testing.T) {
	want := mug.Clone()
	want.Brand = ""
	if got := mergeOne(t, mug.ID, cells{record.Brand: ""}); !got.After.Equal(want) {
		t.Errorf("got %+v", got)
	}
}

func TestSaleAppliesOnlyUntilItsEnd(t *testing.T) {
	for end, want := range map[string]money.Amount{"2027-06-15": 800, "2027-06-14": 1000} {
		got := mergeOne(t, mug.ID, cells{record.Price: "10", record.SalePrice: "8", record.SaleTo: end})
		if price := *got.After.Variants[0].Price; price != want {
			t.Errorf("with the end %s the price is %d, want %d", end, price, want)
		}
	}
}

func TestNewProductGetsAFreeHandle(t *testing.T) {
	got := mergeOne(t, uuid.Nil, cells{record.Title: "Mug", record.Price: "5"})
	if got.Effect != merge.Created || got.After.Handle != "mug-2" || len(got.Warnings) != 1 {
		t.Errorf("got %+v", got)
	}
}
