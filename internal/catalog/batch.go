package catalog

import (
	"context"
	"fmt"
	"slices"

	"stratos/db"
	"stratos/internal/access"
	"stratos/internal/catalog/product"
	"stratos/internal/support/fault"
	"stratos/internal/support/text"
)

// SKUEdit changes the one variant that has a SKU.
type SKUEdit struct {
	SKU  string
	Edit func(*product.Variant)
}

// BatchResult counts variants.
type BatchResult struct {
	Updated   int      `json:"updated"`
	Unchanged int      `json:"unchanged"`
	Unknown   []string `json:"unknown" doc:"SKUs that no variant has."`
}

// UpdateBySKU makes all of the edits or none. A SKU that no variant has is
// refused, unless skipUnknown is set. Problems are named "variants[INDEX].FIELD".
func UpdateBySKU(
	ctx context.Context, actor access.Actor, edits []SKUEdit, skipUnknown bool,
) (result BatchResult, err error) {
	skus := make([]string, len(edits))
	for i, e := range edits {
		skus[i] = text.Line(e.SKU)
	}
	result.Unknown = []string{}
	err = actor.Do(ctx, access.SyncProducts, func(tx *db.Tx) error {
		reserved, err := ReserveSKUs(ctx, tx, skus)
		if err != nil {
			return err
		}
		problems := fault.Fields{}
		for i, sku := range skus {
			addProblem := func(field, message string) {
				problems.Add(product.FieldError{Variant: i, Field: field}.Path(), message)
			}
			found := reserved.BySKU[sku]
			switch {
			case slices.Index(skus, sku) < i:
				addProblem("sku", fmt.Sprintf("The SKU %q is listed twice.", sku))
			case len(found) == 0 && skipUnknown:
				result.Unknown = append(result.Unknown, sku)
			case len(found) == 0:
				addProblem("sku", fmt.Sprintf("No variant has the SKU %q. Set skip_unknown to skip such SKUs.", sku))
			case len(found) > 1:
				addProblem("sku", fmt.Sprintf(
					"%d variants have the SKU %q. Give them different SKUs, or change them by id.", len(found), sku))
			default:
				p := found[0].Product
				n := found[0].Index
				old := p.Variants[n]
				edits[i].Edit(&p.Variants[n])
				if old.Equal(p.Variants[n]) {
					result.Unchanged++
					continue
				}
				result.Updated++
				alone := *p
				alone.Variants = p.Variants[n : n+1]
				for _, fieldError := range alone.Validate() {
					addProblem(fieldError.Field, fieldError.Message)
				}
			}
		}
		if len(problems) > 0 {
			return problems.Err()
		}
		return reserved.Save(ctx, tx)
	})
	return result, err
}
