package platform

import (
	"regexp"
	"slices"
	"strings"

	"stratos/internal/bulk/dialect"
	"stratos/internal/bulk/dialect/reshape"
	"stratos/internal/bulk/record"
	"stratos/internal/bulk/value"
)

// Odoo exports the fields that its user picks, under their technical names or their
// labels. These are here in English, German, French, Spanish, Italian, Portuguese
// and Dutch. A row is a product, or in an export of variants a variant.
func init() {
	register(dialect.Dialect{
		Name:       "Odoo",
		Exported:   true,
		WeightUnit: "kg",
		Signs:      odooSigns(),
		Columns: map[record.Field]string{
			"other_id": "id|External ID|Externe ID|ID externe|ID externo|ID esterno",
			"sku":      odooReference,
			"title":    "name|Nom|Nombre|Nome|Naam|Product Name",
			"description": "description_ecommerce|eCommerce Description|description_sale|Sales Description|" +
				"Sale Description|Verkaufsbeschreibung|Description de vente|Descripción de ventas",
			"price":            odooPrice,
			"compare_at_price": "compare_list_price|Compare to Price",
			"stock":            odooStock,
			"tracked":          "is_storable|Track Inventory",
			"kind": "detailed_type|type|Product Type|Produktart|Produkttyp|Type de produit|Type d'article|" +
				"Tipo de producto|Tipo Prodotto|Tipologia prodotto|Tipo de produto|Productsoort",
			"category": "Product Category/Complete Name|Product Category/Display Name|Product Category|" +
				"Product Category/Name|categ_id|categ_id/name|Internal Category|Category|Produktkategorie|" +
				"Catégorie de produits|Catégorie d'article|Categoría de producto|Categoría del producto|" +
				"Categoria prodotto|Categoria de produto|Categoria|Productcategorie",
			"tags":    "product_tag_ids|Product Tags|Tags",
			"barcode": "barcode|Strichcode|Code-barres|Código de barras|Codice a barre",
			"weight":  "weight|Gewicht|Poids|Peso",
			"images":  "Image URL",
			"published": "is_published|website_published|Published|Visible on current website|Ist veröffentlicht|" +
				"Est publié|Está publicado|È pubblicato|Is gepubliceerd",
			"for_sale": "sale_ok|Can be Sold|Kann verkauft werden|Peut être vendu|Puede ser vendido|Se puede vender|" +
				"Può essere venduto|Pode ser vendido|Kan verkocht worden",
			"status": "active|Aktiv|Actif|Activo|Attivo|Ativo|Actief",
			"option_values": "product_template_variant_value_ids|product_template_attribute_value_ids|Variant Values|" +
				"Attribute Values|Variantenwerte|Valeurs de la variante|Valores de las variantes|Valori variante",
			"variations": "attribute_line_ids/value_ids|Product Attributes/Values",
		},
		PrepareRecord: prepareOdoo,
		NamesAsParent: reshape.RowNumberAsName,
		ReshapeGroup:  reshapeOdoo,
	})
}

const (
	odooReference = "default_code|Internal Reference|Interne Referenz|Référence interne|Referencia interna|" +
		"Riferimento interno|Interne referentie"
	odooPrice = "lst_price|list_price|Sales Price|Sale Price|Public Price|Verkaufspreis|Prix de vente|Prix public|" +
		"Precio de venta|Precio público|Prezzo di vendita|Preço de venda|Verkoopprijs"
	odooStock = "qty_available|Quantity On Hand|On Hand|Bestandsmenge|Vorrätige Menge|Quantité en stock|" +
		"Quantité disponible|Cantidad a mano|Cantidad a la mano|Cantidad disponible|Quantità in possesso|" +
		"Quantità disponibile|Quantità a disposizione|Quantidade em mãos|Quantidade na mão|Aanwezige voorraad"
)

// odooSigns pairs the reference with a price or the stock, as a user may export any one language's.
func odooSigns() []string {
	signs := []string{
		"list_price|standard_price",
		"list_price|categ_id/id",
		"External ID|Sales Price",
		"Quantity On Hand|Forecasted Quantity",
		"Can be Sold|Sales Price",
	}
	for reference := range strings.SplitSeq(odooReference, "|") {
		for other := range strings.SplitSeq(odooPrice+"|"+odooStock, "|") {
			signs = append(signs, reference+"|"+other)
		}
	}
	return signs
}

var (
	// odooID is an external id, such as "__export__.product_template_7_2ee06c5e".
	odooID = regexp.MustCompile(`^\w*[A-Za-z_]\w*\.[\w.-]+$`)
	// odooUncounted are the kinds of product whose quantity is 0 because nobody counts it.
	odooUncounted = value.NewWords("service|consumable|consu|dienstleistung|verbrauchsartikel|verbrauchsmaterial|" +
		"consommable|servicio|consumible|servizio|consumabile|serviço|consumível|dienst|verbruiksartikel")
)

func prepareOdoo(r, previous *record.Record) {
	r.Options = reshape.ParseOptions(r.Get(record.OptionValues), ",", ":")
	if odooID.MatchString(r.Get(record.OptionValues)) {
		r.Options = nil
	}
	// A field with several values has each further one on a row of its own.
	if !r.Filled(record.OtherID, record.Title, record.SKU, record.Barcode, record.Price, record.Stock) {
		r.ProductOnly = true
		reshape.ContinueRowAbove(r, previous)
		return
	}
	if id := r.Get(record.OtherID); odooID.MatchString(id) {
		r.Set(record.VariantID, dialect.PlatformID("odoo", id))
	}
	readOdooCategory(r)
	readOdooSwitches(r)
	reshape.ClearZeros(r, record.CompareAt)
	// Odoo writes a minus sign with an apostrophe, so that it is no formula.
	r.Set(record.Stock, strings.TrimPrefix(r.Get(record.Stock), "'"))
	if odooUncounted.Has(r.Get(record.Kind)) && !r.Has(record.Tracked) {
		reshape.ClearZeros(r, record.Stock)
	}
}

func readOdooCategory(r *record.Record) {
	if odooID.MatchString(r.Get(record.Category)) {
		r.Remove(record.Category)
		return
	}
	path := strings.Split(r.Get(record.Category), " / ")
	if path[0] == "All" { // the root of all categories
		path = path[1:]
	}
	r.Set(record.Category, strings.Join(path, " > "))
}

// readOdooSwitches takes an empty cell for no, since that is how Odoo writes it.
func readOdooSwitches(r *record.Record) {
	for _, key := range []record.Key{record.Published, record.ForSale, record.Status, record.Tracked} {
		if r.Has(key) && !r.Filled(key) {
			r.Set(key, "no")
		}
	}
	if value.IsNo(r.Get(record.Status)) {
		r.Set(record.Archived, "yes")
	}
	reshape.UseIfEmpty(r, record.Published, record.ForSale)
	reshape.UseIfEmpty(r, record.Published, record.Status)
	if value.IsNo(r.Get(record.ForSale)) || r.Filled(record.Archived) {
		r.Set(record.Published, "no")
	}
	r.Remove(record.Status)
}

func reshapeOdoo(p dialect.Product) []*record.Record {
	var variants []*record.Record
	for _, r := range p.Records {
		if !r.ProductOnly || len(variants) == 0 {
			variants = append(variants, r)
			continue
		}
		above := variants[len(variants)-1]
		above.Options = append(above.Options, r.Options...)
		if r.Filled(record.Tags) {
			above.Set(record.Tags, above.Get(record.Tags)+","+r.Get(record.Tags))
		}
	}
	first := variants[0]
	if first.Filled(record.Variations) && !first.HasOptions() {
		reshape.WarnOfChoices(p, first, p.Parser.Source.Header(record.Variations))
	}
	if slices.ContainsFunc(variants, func(r *record.Record) bool { return !r.Filled(record.Archived) }) {
		first.Remove(record.Archived)
	}
	reshape.HideVariants(p, first, variants)
	for _, r := range variants[1:] {
		reshape.KeepOnlyVariantCells(r)
	}
	return variants
}
