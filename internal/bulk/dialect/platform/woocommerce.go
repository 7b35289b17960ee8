package platform

import (
	"cmp"
	"html"
	"slices"
	"strconv"
	"strings"

	"stratos/internal/bulk/dialect"
	"stratos/internal/bulk/dialect/reshape"
	"stratos/internal/bulk/record"
	"stratos/internal/bulk/value"
	"stratos/internal/support/text"
)

// WooCommerce's headers are here in English, German, French, Spanish, Italian,
// Portuguese and Russian, some in the wording of several releases. Those of other
// languages are found by recogniseWooRows.
func init() {
	register(dialect.Dialect{
		Name:               "WooCommerce",
		Exported:           true,
		SaleCanBeFree:      true,
		MissingOptionValue: "Any",
		Titles:             dialect.RowsStandAlone,
		Priority:           80,
		Signs: []string{
			"Attribute 1 value(s)",
			"Type|Regular price|Parent",
			"Type|Regular price|Published",
			"Type|Regular price|Categories",
			"ID|Regular price",
			"Visibility in catalog",
			"Attribut 1 Wert(e)",
			"Regulärer Preis|Typ",
			"Regulärer Preis|ID",
			"Sichtbarkeit im Katalog",
			"Valeur(s) de l’attribut 1",
			"Tarif régulier",
			"Visibilité dans le catalogue",
			"Valor(es) del atributo 1",
			"Precio normal|Tipo",
			"Precio normal|ID",
			"Visibilidad en el catálogo",
			"Valore dell'attributo 1",
			"Attributo 1 valuta(e)",
			"Prezzo di listino|Tipo",
			"Prezzo di listino|ID",
			"Visibilità nel catalogo",
			"Valores do atributo 1",
			"Preço|Tipo|Publicado",
			"Preço normal|Tipo",
			"Preço|Tipo|Ascendente",
			"Visibilidade no catálogo",
			"Значения атрибутов 1",
			"Базовая цена",
			"Видимость в каталоге",
		},
		Columns: map[record.Field]string{
			"source_id": "ID",
			"kind":      "Type|Typ|Tipo|Тип",
			"sku":       "SKU|Artikelnummer|UGS|COD|REF|Артикул",
			"barcode":   "GTIN, UPC, EAN*",
			"title":     "Name|Nom|Nombre|Nome|Имя|Название",
			"published": "Published|Veröffentlicht|Publié|Publicado|Pubblicato|Опубликован|" +
				"Опубликовано",
			"summary": "Short description|Kurzbeschreibung|Description courte|Descripción corta|" +
				"Breve descrizione|Descrição curta|Descrição breve|Краткое описание|Короткое описание",
			"description": "Description|Beschreibung|Descripción|Descrizione|Descrição|Описание",
			"sale_from": "Date sale price starts|Datum, an dem Angebotspreis beginnt|Date de début de promo|" +
				"Día en que empieza el precio rebajado|Data di partenza del prezzo in saldo|" +
				"Data de preço promocional começa em|Data de início do preço promocional|" +
				"Дата начала действия скидки|Дата начала действия продажной цены",
			"sale_to": "Date sale price ends|Datum, an dem Angebotspreis endet|Date de fin de promo|" +
				"Día en que termina el precio rebajado|Data in cui termina l'offerta|" +
				"Termine data del prezzo di vendita|Data de preço promocional termina em|" +
				"Data de fim do preço promocional|Дата окончания действия скидки|" +
				"Дата окончания действия продажной цены",
			"in_stock": "In stock?|Vorrätig?|En stock ?|¿En inventario?|¿Existencias?|¿Hay existencias?|" +
				"Em estoque?|Em stock?|В наличии?|Наличие",
			"stock": "Stock|Bestand|Lager|Lagerbestand|Inventario|Existencias|Magazzino|Estoque|" +
				"Запасы|Запас",
			"weight": "Weight|Gewicht|Poids|Peso|Вес",
			"sale_price": "Sale price|Angebotspreis|Tarif promo|Prix promo|Precio rebajado|Precio de oferta|" +
				"Prezzo in offerta|Preço promocional|Акционная цена|Цена распродажи",
			"price": "Regular price|Regulärer Preis|Tarif régulier|Prix régulier|Precio normal|Precio regular|" +
				"Prezzo di listino|Preço normal|Preço|Базовая цена|Обычная цена",
			"category": "Categories|Kategorien|Categorías|Categorie|Категории",
			"tags":     "Tags|Schlagwörter|Schlagworte|Étiquettes|Etiquetas|Tag|Etichette|Метки",
			"images":   "Images|Bilder|Imágenes|Immagine|Immagini|Imagens|Изображения",
			"parent": "Parent|Übergeordnetes Produkt|Superior|Padre|Genitore|Ascendente|Pai|" +
				"Родительский|Родитель",
			"brand": "Brands|Marken|Marques|Marcas|Marchi|Бренды",
			"option#_name": "Attribute # name|Attribut # Name|Nom de l’attribut #|Nombre del atributo #|" +
				"Nome dell'attributo #|Attributo # nome|Nome do atributo #|Atributo # nome|Название атрибута #|" +
				"Имя атрибута #",
			"option#_value": "Attribute # value(s)|Attribute # value|Attribut # Wert(e)|" +
				"Valeur(s) de l’attribut #|Valor(es) del atributo #|Valore dell'attributo #|" +
				"Valore(i) dell'attributo #|Attributo # valuta(e)|Valores do atributo #|Atributo # valor(es)|" +
				"Значения атрибутов #|Значение(-я) аттрибута(-ов) #|Значение(-я) атрибута(-ов) #",
		},
		RecogniseRows: recogniseWooRows,
		PrepareRecord: prepareWoo,
		NamesAsParent: wooParentNames,
		ReshapeGroup:  reshapeWoo,
	})
}

// The kinds of row. A variable product is the parent of its variations.
const (
	wooSimple    = "simple"
	wooVariable  = "variable"
	wooVariation = "variation"
)

var wooLineBreaks = strings.NewReplacer(`\\n`, `\n`, "\r\n"+`\n`, "\n", "\n"+`\n`, "\n", "\r"+`\n`, "\n", `\n`, "\n")

func prepareWoo(r, _ *record.Record) {
	r.Set(record.Description, wooLineBreaks.Replace(r.Get(record.Description)))
	r.Set(record.Summary, wooLineBreaks.Replace(r.Get(record.Summary)))
	r.Set(record.Category, reshape.DeepestCategory(text.SplitList(r.Get(record.Category))))
	r.Set(record.Brand, reshape.DeepestCategory(text.SplitList(r.Get(record.Brand))))
	for _, key := range []record.Key{record.Title, record.Category, record.Brand, record.Tags} {
		r.Set(key, html.UnescapeString(r.Get(key)))
	}
	if strings.EqualFold(r.Get(record.Stock), "parent") {
		r.Set(record.Stock, "")
	}
	if r.Get(record.Published) == "2" {
		r.Set(record.Published, "pending")
	}
	if reshape.SkipKinds(r, "grouped", "external", "bundle", "composite", "woosb") {
		return
	}
	id := dialect.PlatformID("woocommerce", strings.TrimSuffix(r.Get(record.SourceID), ".0"))
	kinds := strings.ToLower(r.Get(record.Kind))
	switch {
	case strings.Contains(kinds, wooVariation), kinds == "" && r.Filled(record.Parent):
		prepareWooVariation(r, id)
	case strings.Contains(kinds, wooVariable):
		r.Set(record.Kind, wooVariable)
		r.Set(record.SourceID, cmp.Or(id, wooIDOfSKU(r.Get(record.SKU))))
		r.Remove(record.Parent)
		r.ProductOnly = true
		for i := range r.Options {
			r.Options[i].Value = "" // it lists every choice, which the variations repeat
		}
	default:
		r.Set(record.Kind, wooSimple)
		r.Set(record.SourceID, id)
		r.Set(record.VariantID, id)
		r.Remove(record.Parent)
		r.Options = nil // a simple product's attributes describe it, and offer no choice
	}
}

func prepareWooVariation(r *record.Record, id string) {
	r.Set(record.Kind, wooVariation)
	r.Set(record.VariantID, id)
	if parent, byID := strings.CutPrefix(r.Get(record.Parent), "id:"); byID {
		r.Set(record.SourceID, dialect.PlatformID("woocommerce", parent))
	} else {
		r.Set(record.SourceID, wooIDOfSKU(parent))
	}
	r.Set(record.VariantImage, r.Get(record.Images))
	r.Remove(record.ProductKeys...)
	for i, o := range r.Options {
		r.Options[i].Value = html.UnescapeString(strings.ReplaceAll(o.Value, `\,`, ","))
	}
}

// wooIDOfSKU is the SourceID of a parent that is known only by its SKU.
func wooIDOfSKU(sku string) string { return dialect.PlatformID("woocommerce:sku", sku) }

func wooParentNames(r *record.Record) []string {
	if r.Get(record.Kind) != wooVariable {
		return nil
	}
	return []string{r.Get(record.SKU), strings.TrimPrefix(r.Get(record.SourceID), "woocommerce:")}
}

func reshapeWoo(p dialect.Product) []*record.Record {
	records := p.Records
	i := slices.IndexFunc(records, func(r *record.Record) bool { return r.Get(record.Kind) != wooVariation })
	if i < 0 {
		if p.Stored == nil {
			p.Parser.Fail(records[0], record.Parent,
				"This variation's parent %s is neither in the file nor in your shop. "+
					"Add the parent's row, or correct its ID or SKU.", value.Quote(records[0].Get(record.Parent)))
		}
		return records
	}
	parent := records[i]
	if len(records) == 1 && p.Stored == nil {
		parent.ProductOnly = false // with no variations, its own SKU and price are all there is
	}
	if parent.ProductOnly && parent.Filled(record.Stock) && len(records) > 1 {
		p.Parser.Warn(parent, record.Stock,
			"The stock of %s is for all variations together, and Stratos counts each on its own. "+
				"Give each variation its stock.", value.Quote(parent.Get(record.Stock)))
	}
	for _, r := range records {
		r.Set(record.Weight, cmp.Or(r.Get(record.Weight), parent.Get(record.Weight)))
	}
	numberWooDuplicates(p)
	return records
}

// numberWooDuplicates tells apart variations with the same attributes, which WooCommerce allows.
func numberWooDuplicates(p dialect.Product) {
	seen := map[string]int{}
	for _, r := range p.Records {
		if r.Get(record.Kind) != wooVariation || !r.HasOptions() {
			continue
		}
		var attributes []string
		for _, o := range r.Options {
			if o.Filled() {
				attributes = append(attributes, strings.ToLower(o.Name+"\n"+o.Value))
			}
		}
		slices.Sort(attributes)
		key := strings.Join(attributes, "\n")
		seen[key]++
		if seen[key] == 1 {
			continue
		}
		first := &r.Options[slices.IndexFunc(r.Options, record.Option.Filled)]
		first.Value += " (" + strconv.Itoa(seen[key]) + ")"
		p.Parser.WarnColumn(r, first.Column,
			"An earlier variation has the same attributes, so this one was named %s. Rename or delete one of them.",
			value.Quote(first.Value))
	}
}
