package form

import (
	"encoding/base64"
	"encoding/json"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"stratos/internal/catalog/product"
	"stratos/internal/support/fault"
	"stratos/internal/support/jsonlimit"
	"stratos/internal/support/text"
)

// This file counts and measures what was typed before anything is split, copied or multiplied.

// maxBaseValues is more than the JSON of the largest product has.
const maxBaseValues = 16 * product.MaxVariants

// decodeBase gives the zero product for anything that EncodedBase cannot have written.
func decodeBase(encoded string) (base product.Product) {
	data, err := base64.StdEncoding.DecodeString(encoded)
	if err != nil || jsonlimit.Check(data, maxBaseValues) != nil || json.Unmarshal(data, &base) != nil {
		return product.Product{}
	}
	if len(base.Variants) > product.MaxVariants {
		return product.Product{}
	}
	return base
}

// splitTags leaves room for repeats, which count only once.
func splitTags(typed string, problems fault.Fields) []string {
	if n := text.CountList(typed); n > 10*product.MaxTags {
		problems.Add("tags", fmt.Sprintf("Use at most %d tags; this has %s.", product.MaxTags, text.Number(n)))
		return nil
	}
	return text.SplitList(typed)
}

// splitValues gives an option's typed values, unless they are too many or one is too long.
func splitValues(field, typed string, problems fault.Fields) (values []string, ok bool) {
	if n := text.CountList(typed); n > product.MaxVariants {
		problems.Add(field, tooMany(n))
		return nil, false
	}
	values = text.SplitList(typed)
	if slices.ContainsFunc(values, tooLong) {
		problems.Add(field, "Shorten each value to "+strconv.Itoa(product.MaxLine)+" characters.")
		return nil, false
	}
	return values, true
}

// distinctValues keeps the first of those that differ only in case.
func distinctValues(values []string) (distinct []string) {
	seen := make(map[string]bool)
	for _, value := range values {
		if key := strings.ToLower(value); !seen[key] {
			seen[key] = true
			distinct = append(distinct, value)
		}
	}
	return distinct
}

// checkCopiedText reports whether what a new variant copies from its neighbour is short enough to copy.
func (f *Form) checkCopiedText(problems fault.Fields) (ok bool) {
	ok = true
	for i, v := range f.Variants {
		copied := map[string][]string{
			"options":          v.Options,
			"price":            {v.Price},
			"compare_at_price": {v.CompareAt},
			"weight_grams":     {v.Weight},
		}
		for field, values := range copied {
			if slices.ContainsFunc(values, tooLong) {
				path := product.FieldError{Variant: i, Field: field}.Path()
				problems.Add(path, "Shorten this to "+strconv.Itoa(product.MaxLine)+" characters.")
				ok = false
			}
		}
	}
	return ok
}

func tooLong(typed string) bool { return text.Len(typed) > product.MaxLine }
