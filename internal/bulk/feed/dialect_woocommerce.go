package feed

import (
	"cmp"
	"html"
	"slices"
	"strconv"
	"strings"

	"stratos/internal/support/text"
)

// The headers are in English, German, French, Spanish, Italian, Portuguese and
// Russian, some in the wording of several releases.
var woocommerce = learn(dialect{
	name: "WooCommerce",
	marks: []string{
		"Attribute 1 value(s)", "Type|Regular price|Parent", "Type|Regular price|Published", "Type|Regular price|Categories", "ID|Regular price", "Visibility in catalog",
		"Attribut 1 Wert(e)", "Regulärer Preis|Typ", "Regulärer Preis|ID", "Sichtbarkeit im Katalog",
		"Valeur(s) de l’attribut 1", "Tarif régulier", "Visibilité dans le catalogue",
		"Valor(es) del atributo 1", "Precio normal|Tipo", "Precio normal|ID", "Visibilidad en el catálogo",
		"Valore dell'attributo 1", "Attributo 1 valuta(e)", "Prezzo di listino|Tipo", "Prezzo di listino|ID", "Visibilità nel catalogo",
		"Valores do atributo 1", "Preço|Tipo|Publicado", "Preço normal|Tipo", "Preço|Tipo|Ascendente", "Visibilidade no catálogo",
		"Значения атрибутов 1", "Базовая цена", "Видимость в каталоге",
	},
	columns: map[Field]string{
		"source_id":   "ID",
		"kind":        "Type|Typ|Tipo|Тип",
		"sku":         "SKU|Artikelnummer|UGS|COD|REF|Артикул",
		"barcode":     "GTIN, UPC, EAN*",
		"title":       "Name|Nom|Nombre|Nome|Имя|Название",
		"published":   "Published|Veröffentlicht|Publié|Publicado|Pubblicato|Опубликован|Опубликовано",
		"summary":     "Short description|Kurzbeschreibung|Description courte|Descripción corta|Breve descrizione|Descrição curta|Descrição breve|Краткое описание|Короткое описание",
		"description": "Description|Beschreibung|Descripción|Descrizione|Descrição|Описание",
		"sale_from": "Date sale price starts|Datum, an dem Angebotspreis beginnt|Date de début de promo|Día en que empieza el precio rebajado|" +
			"Data di partenza del prezzo in saldo|Data de preço promocional começa em|Data de início do preço promocional|Дата начала действия скидки|Дата начала действия продажной цены",
		"sale_to": "Date sale price ends|Datum, an dem Angebotspreis endet|Date de fin de promo|Día en que termina el precio rebajado|" +
			"Data in cui termina l'offerta|Termine data del prezzo di vendita|Data de preço promocional termina em|Data de fim do preço promocional|Дата окончания действия скидки|Дата окончания действия продажной цены",
		"in_stock":   "In stock?|Vorrätig?|En stock ?|¿En inventario?|¿Existencias?|¿Hay existencias?|Em estoque?|Em stock?|В наличии?|Наличие",
		"stock":      "Stock|Bestand|Lager|Lagerbestand|Inventario|Existencias|Magazzino|Estoque|Запасы|Запас",
		"weight":     "Weight|Gewicht|Poids|Peso|Вес",
		"sale_price": "Sale price|Angebotspreis|Tarif promo|Prix promo|Precio rebajado|Precio de oferta|Prezzo in offerta|Preço promocional|Акционная цена|Цена распродажи",
		"price":      "Regular price|Regulärer Preis|Tarif régulier|Prix régulier|Precio normal|Precio regular|Prezzo di listino|Preço normal|Preço|Базовая цена|Обычная цена",
		"category":   "Categories|Kategorien|Categorías|Categorie|Категории",
		"tags":       "Tags|Schlagwörter|Schlagworte|Étiquettes|Etiquetas|Tag|Etichette|Метки",
		"images":     "Images|Bilder|Imágenes|Immagine|Immagini|Imagens|Изображения",
		"parent":     "Parent|Übergeordnetes Produkt|Superior|Padre|Genitore|Ascendente|Pai|Родительский|Родитель",
		"brand":      "Brands|Marken|Marques|Marcas|Marchi|Бренды",
		"option#_name": "Attribute # name|Attribut # Name|Nom de l’attribut #|Nombre del atributo #|Nome dell'attributo #|Attributo # nome|Nome do atributo #|Atributo # nome|" +
			"Название атрибута #|Имя атрибута #",
		"option#_value": "Attribute # value(s)|Attribute # value|Attribut # Wert(e)|Valeur(s) de l’attribut #|Valor(es) del atributo #|Valore dell'attributo #|Valore(i) dell'attributo #|" +
			"Attributo # valuta(e)|Valores do atributo #|Atributo # valor(es)|Значения атрибутов #|Значение(-я) аттрибута(-ов) #|Значение(-я) атрибута(-ов) #",
	},
	exported:  true,
	freeSales: true,
	anyValue:  "Any",
	titled:    rowsStandAlone,
	prepare:   prepareWoo,
	adopts: func(r *record) []string {
		if r.cells[kind] != wooVariable {
			return nil
		}
		return []string{r.cells[sku], strings.TrimPrefix(r.cells[sourceID], "woocommerce:")}
	},
	shape: shapeWoo,
})

const wooSimple, wooVariable, wooVariation = "simple", "variable", "variation"

var wooLineBreaks = strings.NewReplacer(`\\n`, `\n`, "\r\n"+`\n`, "\n", "\n"+`\n`, "\n", "\r"+`\n`, "\n", `\n`, "\n")

func prepareWoo(r, _ *record) {
	id, kinds := source("woocommerce", strings.TrimSuffix(r.cells[sourceID], ".0")), strings.ToLower(r.cells[kind])
	r.put(description, wooLineBreaks.Replace(r.cells[description]))
	r.put(summary, wooLineBreaks.Replace(r.cells[summary]))
	r.put(category, deepest(text.SplitList(r.cells[category])))
	r.put(brand, deepest(text.SplitList(r.cells[brand])))
	for _, s := range []slot{title, category, brand, tags} {
		r.put(s, html.UnescapeString(r.cells[s]))
	}
	if strings.EqualFold(r.cells[stock], "parent") {
		r.put(stock, "")
	}
	if r.cells[published] == "2" {
		r.put(published, "pending")
	}
	switch {
	case r.skipKind("grouped", "external", "bundle", "composite", "woosb"):
	case strings.Contains(kinds, wooVariation), kinds == "" && r.cells[parent] != "":
		r.put(kind, wooVariation)
		r.put(variantID, id)
		parentID, byID := strings.CutPrefix(r.cells[parent], "id:")
		if !byID {
			parentID = source("sku", parentID)
		}
		r.put(sourceID, source("woocommerce", parentID))
		r.put(variantImage, r.cells[images])
		r.drop(productSlots)
		for i := range r.options {
			r.options[i].value = html.UnescapeString(strings.ReplaceAll(r.options[i].value, `\,`, ","))
		}
	case strings.Contains(kinds, wooVariable):
		r.put(kind, wooVariable)
		r.put(sourceID, cmp.Or(id, source("woocommerce", source("sku", r.cells[sku]))))
		r.drop(1 << parent)
		r.heading = true
		for i := range r.options {
			r.options[i].value = "" // every choice, which the variations say again
		}
	default:
		r.put(kind, wooSimple)
		r.put(sourceID, id)
		r.put(variantID, id)
		r.drop(1 << parent)
		r.options = nil // a simple product's attributes describe it, and offer no choice
	}
}

func shapeWoo(d *draft, rows []*record) []*record {
	i := slices.IndexFunc(rows, func(r *record) bool { return r.cells[kind] != wooVariation })
	if i < 0 {
		if d.before == nil {
			d.fail(rows[0], parent, "This variation's parent %s is neither in the file nor in your shop. Add the parent's row, or correct its ID or SKU.", quote(rows[0].cells[parent]))
		}
		return rows
	}
	head := rows[i]
	if len(rows) == 1 && d.before == nil {
		head.heading = false // with no variations, its own SKU and price are all there is
	}
	if head.heading && head.cells[stock] != "" && len(rows) > 1 {
		d.warn(head, stock, "The stock of %s is for all variations together, and Stratos counts each on its own. Give each variation its stock.", quote(head.cells[stock]))
	}
	for _, r := range rows {
		r.put(weight, cmp.Or(r.cells[weight], head.cells[weight]))
	}
	numberTwins(d, rows)
	return rows
}

// numberTwins tells apart variations with the same attributes, which WooCommerce allows.
func numberTwins(d *draft, rows []*record) {
	seen := map[string]int{}
	for _, r := range rows {
		if r.cells[kind] != wooVariation {
			continue
		}
		var choice []string
		for _, o := range r.options {
			if o.value != "" {
				choice = append(choice, strings.ToLower(o.name+"\n"+o.value))
			}
		}
		slices.Sort(choice)
		k := strings.Join(choice, "\n")
		if seen[k]++; seen[k] > 1 && k != "" {
			o := &r.options[slices.IndexFunc(r.options, func(o option) bool { return o.value != "" })]
			o.value += " (" + strconv.Itoa(seen[k]) + ")"
			d.warnIn(r, o.column, "An earlier variation has the same attributes, so this one was named %s. Rename or delete one of them.", quote(o.value))
		}
	}
}

// deepest picks one category from a list: the first, or a later one inside it.
func deepest(paths []string) string {
	best := ""
	for _, path := range paths {
		if best == "" || strings.HasPrefix(path, best+" > ") {
			best = path
		}
	}
	return best
}
