package pipeline_test

import "testing"

func TestPriceListsAreReadAsTheyAre(t *testing.T) {
	run(t, []scenario{{
		name:     "headings in another column",
		file:     lines("No.,Name,Price", "Pens,,", "1,Nib,2", "Inks:,,", "2,Blue,3"),
		want:     list(`nib "Nib" in=Pens (2.00)`, `blue "Blue" in=Inks (3.00)`),
		warnings: list("2/: section heading", "4/: section heading", "0/: not imported"),
	}, {
		name:     "a heading with a remark",
		file:     lines("Code,Name,Price,Remarks", "Pens,,,new", "P1,Nib,2,"),
		want:     list(`nib "Nib" in=Pens (sku=P1 2.00)`),
		warnings: list("2/: section heading", "0/: not imported"),
	}, {
		name:     "headings among the titles",
		file:     lines("Name,Price", "Pens,", "Nib,2", "Inks,", "Blue,3"),
		want:     list(`nib "Nib" in=Pens (2.00)`, `blue "Blue" in=Inks (3.00)`),
		warnings: list("2/: section heading", "4/: section heading"),
	}, {
		name:     "a product with no price is no heading",
		file:     lines("Name,Price", "Nib,2", "Quill,", "Blue,3"),
		want:     list(`nib "Nib" (2.00)`, `quill "Quill" draft ()`, `blue "Blue" (3.00)`),
		warnings: list("3/Price: no price"),
	}, {
		name: "titles with no header",
		file: lines("ORDER LIST", ",Barcode,Retail price inc. 19% VAT", "Balm,123,9.50"),
		want: list(`balm "Balm" (bar=123 9.50)`),
	}, {
		name:   "a guessed title renames nothing",
		stored: lines("title,sku,price", "Mug,M,5"),
		file:   lines("sku,,price", "M,ask Jo first,6"),
		want:   list(`mug "Mug" (sku=M 6.00)`),
	}, {
		name:     "a dash keeps stored stock",
		stored:   lines("title,price,stock", "Mug,5,7"),
		file:     lines("title,stock", "Mug,-"),
		want:     list(`mug "Mug" (5.00 stock=7)`),
		warnings: list("2/stock: the stored stock stays"),
	}, {
		name:     "prices by the piece",
		currency: "PHP",
		file:     lines("Item,Price", "Reel,P450 / pc", `Box,"P1,350.50 per set"`, "Nail,2 each"),
		want:     list(`reel "Reel" (450.00)`, `box "Box" (1350.50)`, `nail "Nail" (2.00)`),
	}, {
		name:     "sums under the handles",
		file:     lines("handle,title,price", "mat,Mat,12", "Total,,12"),
		want:     list(`mat "Mat" (12.00)`),
		warnings: list("3/: row of sums"),
	}, {
		name:   "a product whose handle is total",
		stored: lines("handle,title,price", "total,Total,12"),
		file:   lines("handle,price", "total,13"),
		want:   list(`total "Total" (13.00)`),
	}})
}

func TestHeadersAreKnownInTheMainEuropeanLanguages(t *testing.T) {
	for _, header := range []string{
		"Artikel;Verkaufspreis;Bestand", "Article;Prix de vente;Quantité", "Artículo;Precio venta;Existencias",
		"Articolo;Prezzo;Giacenza", "Designação;Preço;Estoque", "Artikelnaam;Verkoopprijs;Voorraad",
		"Nazwa towaru;Cena brutto;Ilość", "Název;Cena s DPH;Množství", "Benämning;Pris;Antal",
		"Tuote;Hinta;Määrä", "Megnevezés;Ár;Készlet", "Denumire;Preț;Stoc", "Назва;Ціна;Кількість",
		"Название_позиции;Цена;Остаток", "Ürün adı;Fiyat;Stok", "Ονομασία;Τιμή;Απόθεμα",
	} {
		t.Run(header, func(t *testing.T) {
			scenario{file: lines(header, "Mug;4,50;3"), want: list(`mug "Mug" (4.50 stock=3)`)}.check(t)
		})
	}
}

func TestDamagedCellThatDecidesNothingIsAbsent(t *testing.T) {
	const header = "handle,title,tags,option1_name,option1_value,barcode,price"
	scenario{
		stored:   lines(header, "tee,Tee,wool,Size,S,123,5", "tee,,,,M,,5"),
		file:     lines(header, "tee,Tee,#NAME?,Size,S,4.00638E+12,6", "tee,,,,M,,6"),
		want:     list(`tee "Tee" tags=wool [Size] (S bar=123 6.00) (M 6.00)`),
		warnings: list("2/tags: The cell was left out", "2/barcode: The cell was left out"),
	}.check(t)
}

func TestOnlyGoingOnSaleAtZeroIsSingledOut(t *testing.T) {
	s := newShop()
	wantProblems(t, s.mustImport(t, lines("title,price,status", "Mug,0,draft", "Cup,0,")).warnings,
		"3/price: on sale at 0")
	wantProblems(t, s.mustImport(t, lines("title,status", "Mug,active", "Cup,active")).warnings, "2/: on sale at 0")
}
