package platform

import (
	"stratos/internal/bulk/dialect"
	"stratos/internal/bulk/dialect/reshape"
	"stratos/internal/bulk/record"
	"stratos/internal/bulk/value"
	"stratos/internal/support/text"
)

// Tiendanube, called Nuvemshop in Brazil, has a row for each variant, with the
// product's own fields on the first. Its headers are Spanish or Portuguese.
func init() {
	register(dialect.Dialect{
		Name:       "Tiendanube",
		Exported:   true,
		WeightUnit: "kg",
		Signs:      []string{"Identificador de URL", "Identificador URL"},
		Columns: map[record.Field]string{
			"handle":        "Identificador de URL|Identificador URL",
			"title":         "Nombre|Nome",
			"category":      "Categorías",
			"option#_name":  "Nombre de propiedad #|Nome da variação #",
			"option#_value": "Valor de propiedad #|Valor da variação #",
			"price":         "Precio|Preço",
			"sale_price":    "Precio promocional|Preço promocional",
			"weight":        "Peso",
			"stock":         "Stock|Estoque",
			"sku":           "SKU",
			"barcode":       "Código de barras",
			"published":     "Mostrar en tienda|Exibir na loja",
			"for_sale":      "Visibilidad|Visibilidade",
			"description":   "Descripción|Descrição",
			"tags":          "Tags",
			"brand":         "Marca",
			"images":        "Imágenes|Imagens",
		},
		PrepareRecord: prepareTiendanube,
	})
}

var (
	tiendanubeVisible   = value.NewWords("visible|visível")
	tiendanubeUnlimited = value.NewWords("infinito|-")
)

func prepareTiendanube(r, previous *record.Record) {
	if !r.Filled(record.Handle, record.Title) && r.HasOptions() {
		r.Set(record.Handle, previous.Get(record.Handle))
		r.Set(record.Title, previous.Get(record.Title))
	}
	r.Set(record.Category, reshape.DeepestCategory(text.SplitList(r.Get(record.Category))))
	reshape.ClearZeros(r, record.SalePrice)
	if tiendanubeUnlimited.Has(r.Get(record.Stock)) {
		r.Set(record.Stock, "")
	}
	// A product may also be hidden, or be reached only by its link.
	if visibility := r.Get(record.ForSale); visibility != "" && !tiendanubeVisible.Has(visibility) {
		r.Set(record.Published, "no")
	} else if visibility != "" && !r.Filled(record.Published) {
		r.Set(record.Published, "yes")
	}
}
