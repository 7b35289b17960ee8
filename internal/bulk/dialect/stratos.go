package dialect

import (
	"stratos/internal/bulk/record"
)

// StratosName is the name of the dialect of Stratos's own files.
const StratosName = "Stratos"

// StratosColumns are those of Stratos's own files, in the order of an export.
var StratosColumns = []record.Field{
	"handle", "title", "description", "status", "brand", "category", "tags", "images",
	"option1_name", "option1_value", "option2_name", "option2_value", "option3_name", "option3_value",
	"sku", "barcode", "price", "compare_at_price", "stock", "weight_grams",
}

// stratos is a sheet whose known columns all have Stratos's own names.
var stratos = func() *Dialect {
	columns := map[record.Field]string{}
	for _, field := range StratosColumns {
		columns[field] = string(field)
	}
	return New(Dialect{Name: StratosName, Columns: columns, PrepareRecord: PrepareSheet})
}()
