package bulk

import (
	"context"
	"encoding/json"
	"slices"
	"time"

	"github.com/google/uuid"

	"stratos/db"
	"stratos/db/store"
	"stratos/internal/access"
	"stratos/internal/bulk/edit"
	"stratos/internal/bulk/pipeline"
	"stratos/internal/bulk/record"
	"stratos/internal/catalog"
	"stratos/internal/catalog/product"
	"stratos/internal/support/fault"
	"stratos/internal/support/text"
)

// smallEdit is the most products of an edit that goes to the queue for small files.
const smallEdit = 2000

// Target is the products that an edit is for.
type Target struct {
	// Selected means those with the IDs. Otherwise it is all that the Filter finds.
	Selected bool
	IDs      []uuid.UUID
	Filter   catalog.Filter
}

// Check refuses an empty selection, or a filter that does not exist.
func (t Target) Check() error {
	if t.Selected {
		return catalog.CheckSelection(t.IDs)
	}
	return t.Filter.Check()
}

// storedEdit is the column imports.edit.
type storedEdit struct {
	Form edit.Form `json:"form"`
	// IDs are the selected products. If there are none, the other fields are a filter.
	IDs          []uuid.UUID        `json:"ids,omitempty"`
	Search       string             `json:"search,omitempty"`
	Status       product.Status     `json:"status,omitempty"`
	Category     string             `json:"category,omitempty"`
	Stock        catalog.StockLevel `json:"stock,omitempty"`
	UpdatedSince time.Time          `json:"updated_since,omitzero"`
}

func newStoredEdit(target Target, form edit.Form) storedEdit {
	form.Value = text.Line(form.Value)
	form.Method = edit.Method(text.Line(string(form.Method)))
	form.Rounding = text.Line(form.Rounding)
	if target.Selected {
		return storedEdit{Form: form, IDs: catalog.SortIDs(slices.Clone(target.IDs))}
	}
	return storedEdit{
		Form:         form,
		Search:       text.Line(target.Filter.Search),
		Status:       target.Filter.Status,
		Category:     text.Line(target.Filter.Category),
		Stock:        target.Filter.Stock,
		UpdatedSince: target.Filter.UpdatedSince,
	}
}

// filter orders by age. In any other order, a product that changes during the reading could come twice.
func (s storedEdit) filter() catalog.Filter {
	return catalog.Filter{
		Search:       s.Search,
		Status:       s.Status,
		Category:     s.Category,
		Stock:        s.Stock,
		UpdatedSince: s.UpdatedSince,
	}
}

// IsEdit reports that the import has no file, but was started by StartEdit.
func (i Import) IsEdit() bool { return i.Edit != nil }

// StartEdit queues the preview of one change to many products. From there on it is an import like any other.
func StartEdit(ctx context.Context, actor access.Actor, target Target, form edit.Form) (i Import, err error) {
	const maxNameLength = 200
	err = actor.Do(ctx, access.Import, func(tx *db.Tx) error {
		if err := target.Check(); err != nil {
			return err
		}
		parsed, err := edit.Parse(form, actor.Currency)
		if err != nil {
			return err
		}
		if err := tx.LockUploads(ctx); err != nil {
			return err
		}
		if err := checkUploads(ctx, tx, 0); err != nil {
			return err
		}
		stored := newStoredEdit(target, form)
		size, err := stored.roughSize(ctx, tx)
		if err != nil {
			return err
		}
		encoded, err := json.Marshal(stored)
		if err != nil {
			return err
		}
		row, err := tx.CreateEdit(ctx, store.CreateEditParams{
			ID:         uuid.Must(uuid.NewV7()),
			ActorID:    actor.ID(),
			UploadedBy: actor.By.Name,
			FileName:   text.Cut(parsed.Summary, maxNameLength),
			Edit:       encoded,
			RowCount:   int32(size),
			Days:       PreviewDays,
		})
		if err != nil {
			return err
		}
		if i, err = decode(row); err != nil {
			return err
		}
		return enqueue(ctx, tx, row)
	})
	return i, err
}

// roughSize counts only far enough to choose a queue.
func (s storedEdit) roughSize(ctx context.Context, tx *db.Tx) (int, error) {
	if len(s.IDs) > 0 {
		return len(s.IDs), nil
	}
	page, err := catalog.ReadPage(ctx, tx, s.filter(), "", smallEdit+1)
	return len(page.Rows), err
}

// readEdit gives p what the edit would do to each of its products now.
func (r *run) readEdit(ctx context.Context, tx *db.Tx, i *Import, p *preview) (report pipeline.Report, err error) {
	var stored storedEdit
	if err := json.Unmarshal(i.Edit, &stored); err != nil {
		return report, err
	}
	change, err := edit.Parse(stored.Form, r.actor.Currency)
	if err != nil { // it was sound when it was stored
		return report, fault.New(fault.Invalid, "This change does not suit the currency that the shop has now.")
	}
	meter, err := access.ReadMeter(ctx, tx, access.Products)
	if err != nil {
		return report, err
	}
	err = stored.eachProduct(ctx, tx, func(found product.Product) error {
		report.Rows++
		r.setProgress(float64(report.Rows) / float64(max(meter.Used, int64(report.Rows)+1)))
		return p.add(ctx, change.Apply(found, report.Rows))
	})
	if gone := len(stored.IDs) - report.Rows; gone > 0 {
		message := text.Count(gone, "selected product") + " could no longer be found."
		report.Warnings = []record.Problem{{Message: message}}
	}
	return report, err
}

func (s storedEdit) eachProduct(ctx context.Context, tx *db.Tx, visit func(product.Product) error) error {
	if len(s.IDs) == 0 {
		return eachFiltered(ctx, tx, s.filter(), visit)
	}
	products, err := catalog.Load(ctx, tx, s.IDs)
	if err != nil {
		return err
	}
	for _, p := range products {
		if err := visit(p); err != nil {
			return err
		}
	}
	return nil
}
