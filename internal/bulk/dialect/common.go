package dialect

import (
	"strings"

	"stratos/internal/bulk/record"
)

// common is any sheet from no known platform. A bare "ID" is left unused, as it
// often only numbers the rows, and would tie unrelated files to the same products.
var common = New(Dialect{
	Columns: map[record.Field]string{
		"handle": "handle|url handle|slug|url key|product handle|product slug",
		"title": "title|product title|product name|item name|item title|name|post title|listing title|" +
			"article name|product|item|titel|produktname|artikelname|artikelbezeichnung|bezeichnung|produkt|titre|" +
			"nom du produit|nom|désignation|libellé|produit|título|nombre del producto|nombre|producto|titolo|" +
			"nome prodotto|nome do produto|nome|prodotto|produto|productnaam|naam|nazwa|nazwa produktu|название|" +
			"наименование|название товара|товар|商品名|наименование товара|название позиции|номенклатура|назва|" +
			"назва товару|назва позиції|найменування|nazwa towaru|název|název produktu|název zboží|názov|" +
			"nombre producto|nombre del artículo|nom produit|intitulé|nome articolo|denominazione|designação|" +
			"artikelnaam|produktnamn|benämning|namn|produktnavn|varenavn|navn|tuotenimi|tuotteen nimi|tuote|" +
			"terméknév|megnevezés|denumire|denumire produs|nume produs|naziv|ürün adı|όνομα προϊόντος|ονομασία|" +
			"artikel|article|artículo|articolo|artigo",
		"description": "description|product description|long description|item description|full description|" +
			"body html|body|post content|details|desc|beschreibung|produktbeschreibung|artikelbeschreibung|" +
			"descripción|descrizione|descrição|omschrijving|beschrijving|opis|описание|опис|popis|" +
			"beskrivning|beskrivelse|kuvaus|leírás|descriere|açıklama|περιγραφή",
		"summary": "short description|summary|kurzbeschreibung|description courte|descripción corta",
		"status":  "status|product status|post status|statut|estado|stato|статус",
		"published": "published|active|visible|enabled|is active|is published|online|aktiv|veröffentlicht|actif|" +
			"publié|activo|publicado|attivo|ativo",
		"brand": "brand|brand name|vendor|manufacturer|make|brands|marke|hersteller|marque|fabricant|marca|" +
			"fabricante|merk|marka|бренд|производитель|виробник|producent|výrobce|značka|" +
			"varumärke|mærke|merke|valmistaja|gyártó|producător|marchio|produttore",
		"category": "category|product category|category name|categories|product type|type|collection|department|" +
			"kategorie|warengruppe|catégorie|categoría|kategoria|категория|категорія|categorie|kategori|" +
			"tuoteryhmä|κατηγορία|famille|familia|rubro",
		"tags": "tags|tag|tag #|product tags|keywords|labels|schlagwörter|mots-clés|étiquettes|etiquetas|метки|" +
			"теги",
		"images": "images|image|image #|image url|image urls|image url #|image # url|image link|image src|" +
			"main image|main image url|product image|product image url|additional images|photo|photos|photo #|" +
			"photo url|picture|pictures|picture #|picture url|img|img url|thumbnail|bild|bilder|bild #|bild url|" +
			"imagen|imágenes|immagine|immagini|imagem|imagens|foto|afbeelding|zdjęcie|изображение|изображения|фото",
		"source_id": "parent sku|parent id|group id|item group id|product group id|style number|" +
			"style code",
		"option#_name":  "option# name|option name #|attribute # name|variation # name",
		"option#_value": "option# value|option value #|attribute # value|variation # value",
		"option1_name":  "option name",
		"option1_value": "option value",
		record.NamedOption: "size|color|colour|variant|variation|größe|farbe|variante|taille|couleur|talla|" +
			"tamaño|taglia|colore|tamanho|cor|maat|kleur|rozmiar|kolor|размер|цвет",
		"sku": "sku|variant sku|product sku|item sku|seller sku|sku code|sku number|product code|item code|" +
			"item number|item no|stock code|article number|article no|part number|part no|reference|ref|code|" +
			"artikelnummer|artikelnr|art nr|ugs|referencia|código|codice|codice articolo|артикул|" +
			"code article|réf article|código artículo|código producto|cod articolo|codice prodotto|" +
			"riferimento interno|internal reference|interne referenz|référence interne|referencia interna|" +
			"product number|bestellnummer|artikelcode|varenummer|varenr|tuotekoodi|kod produktu|kod|indeks|" +
			"cikkszám|cod produs|šifra|ürün kodu|stok kodu|κωδικός",
		"barcode": "barcode|gtin|ean|ean13|ean code|upc|upc code|upc ean|ean upc|isbn|jan|strichcode|code-barres|" +
			"code barre|código de barras|codice a barre|штрихкод|code ean|código ean|codice ean|" +
			"kod ean|kod kreskowy|čárový kód|streckkod|stregkode|viivakoodi|vonalkód|cod de bare|barkod",
		"price": "price|regular price|selling price|sell price|sales price|retail price|unit price|product price|" +
			"item price|price each|list price|preis|verkaufspreis|vk preis|vk|einzelpreis|prix|prix de vente|" +
			"prix ttc|prix unitaire|tarif|precio|precio de venta|precio unitario|pvp|prezzo|prezzo di vendita|" +
			"preço|preço de venda|prijs|cena|цена|価格|precio venta|prezzo vendita|preço venda|prix vente|" +
			"verkoopprijs|cena sprzedaży|prodejní cena|ціна|розничная цена|pris|hinta|ár|preț|cijena|fiyat|τιμή",
		"compare_at_price": "compare at price|compare at|compare price|original price|old price|was price|msrp|" +
			"mrp|rrp|uvp|streichpreis|prix barré|precio anterior|старая цена|strikethrough price",
		"sale_price": "sale price|special price|discount price|discounted price|offer price|promo price|" +
			"angebotspreis|prix promo|precio de oferta|precio promocional|preço promocional|prezzo scontato|" +
			"aktionspreis|actieprijs|cena promocyjna|akční cena",
		"currency": "currency|currency code|währung|währungscode|devise|code devise|moneda|valuta|" +
			"moeda|валюта",
		"stock": "stock|stock quantity|stock qty|stock level|stock count|quantity|qty|inventory|" +
			"inventory quantity|inventory qty|inventory count|quantity in stock|qty in stock|units in stock|" +
			"quantity on hand|qty on hand|stock on hand|on hand|available quantity|quantity available|" +
			"qty available|available stock|available qty|current stock|bestand|lagerbestand|menge|anzahl|stückzahl|" +
			"quantité|cantidad|existencias|inventario|quantità|giacenza|estoque|quantidade|voorraad|aantal|ilość|" +
			"остаток|количество|在庫|quantità in possesso|кількість|залишок|stan magazynowy|množství|lagersaldo|" +
			"antal|antall|määrä|készlet|stoc|cantitate|količina|stok|απόθεμα|ποσότητα",
		"in_stock":     "in stock|availability|stock status|available",
		"weight_grams": "weight grams|weight g|grams|weight in grams",
		"weight_kg":    "weight kg|kg",
		"weight_lb":    "weight lb|weight lbs|lbs",
		"weight_oz":    "weight oz|ounces",
		"weight": "weight|shipping weight|product weight|item weight|net weight|gewicht|poids|peso|" +
			"waga|вес",
		"weight_unit": "weight unit|unit of weight|gewichtseinheit",
	},
	PrepareRecord: prepareCommon,
})

var tagSeparators = strings.NewReplacer(";", ",", "|", ",")

func prepareCommon(r, previous *record.Record) {
	if tags := r.Get(record.Tags); !strings.Contains(tags, ",") {
		r.Set(record.Tags, tagSeparators.Replace(tags))
	}
	PrepareSheet(r, previous)
}

// PrepareSheet lets a variant's row leave out the title of the row above, as
// merged cells do. In a file with a column of handles or ids, only those count.
func PrepareSheet(r, previous *record.Record) {
	PrefixIDs(r, "sheet", record.SourceID, record.VariantID)
	unnamed := !r.Filled(record.Title) && !r.Has(record.Handle, record.SourceID)
	if unnamed && r.HasOptions() && previous.HasOptions() {
		r.Set(record.Title, previous.Get(record.Title))
	}
}
