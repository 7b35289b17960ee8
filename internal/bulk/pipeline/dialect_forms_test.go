package pipeline_test

import "testing"

func TestEtsyIsReadInEachLanguage(t *testing.T) {
	for language, header := range map[string]string{
		"German": "TITEL,BESCHREIBUNG,PREIS,WÄHRUNGSCODE,STÜCKZAHL,TAGS,BILD1,VARIATIONSNAME 1,VARIATIONSWERT 1," +
			"BESTANDSEINHEIT",
		"French": "TITRE,DESCRIPTION,PRIX,CODE_DEVISE,QUANTITÉ,TAGS,IMAGE 1,NOM VARIATION 1,VALEURS VARIATION 1," +
			"RÉFÉRENCE",
		"Italian": "TITOLO,DESCRIZIONE,PREZZO,CURRENCY_CODE,QUANTITÀ,TAG,IMMAGINE1,NOME VARIANTE 1," +
			"VALORI VARIANTE 1,SKU",
	} {
		t.Run(language, func(t *testing.T) {
			scenario{
				file: lines(
					header,
					`Tee,Soft,20,USD,,"gift_idea,wool",https://x.test/a.jpg,Mod&egrave;le,"S,M","A,B"`,
					"Cap,,5,USD,3,,,,,",
				),
				want: list(
					`tee "Tee" about="Soft" tags=gift idea|wool images=a.jpg [Modèle] (S sku=A 20.00) (M sku=B 20.00)`,
					`cap "Cap" (5.00 stock=3)`,
				),
			}.check(t)
		})
	}
}

func TestShopifyInventoryIsSummedOverLocations(t *testing.T) {
	stored := lines(
		"handle,title,option1_name,option1_value,sku,price,stock",
		"tee,Tee,Size,S,TS,5,1",
		"tee,,,M,,6,1",
		"mug,Mug,,,,3,1",
	)
	const start = "Handle,Title,Option1 Name,Option1 Value,SKU,HS Code,COO,"
	const inRows = start + "Location,Unavailable (not editable),Committed (not editable)," +
		"Available (not editable),On hand (current),On hand (new)"
	run(t, []scenario{{
		name:   "a row for each",
		stored: stored,
		file: lines(
			inRows,
			"tee,Tee,Size,S,TS,,,Shop,1,2,7,10,",
			"tee,Tee,Size,M,,,,Shop,0,1,3,4,21",
			"tee,Tee,Size,S,TS,,,Barn,0,0,4,4,",
			"mug,Mug,Title,Default Title,,,,Shop,0,0,2,2,",
			"mug,Mug,Title,Default Title,,,,Barn,not stocked,not stocked,not stocked,not stocked,",
		),
		want: list(`tee "Tee" [Size] (S sku=TS 5.00 stock=11) (M 6.00 stock=20)`, `mug "Mug" (3.00 stock=2)`),
	}, {
		name:   "a column for each",
		stored: stored,
		file: lines(
			start+"Shop,Barn",
			"tee,Tee,Size,S,TS,,,2,3",
			"mug,Mug,Title,Default Title,,,,not stocked,4",
		),
		want: list(`tee "Tee" [Size] (S sku=TS 5.00 stock=5) (M 6.00 stock=1)`, `mug "Mug" (3.00 stock=4)`),
	}, {
		name:   "no quantity",
		stored: stored,
		file:   lines(inRows, "tee,Tee,Size,S,TS,,,Shop,,,,,"),
		want:   list(`tee "Tee" [Size] (S sku=TS 5.00 stock=1) (M 6.00 stock=1)`, `mug "Mug" (3.00 stock=1)`),
	}, {
		name: "a bad quantity at a later location",
		file: lines(
			inRows,
			"tee,Tee,Size,S,TS,,,Shop,,,,1,",
			"tee,Tee,Size,S,TS,,,Barn,,,,1,lots",
		),
		errors: list(`3/On hand (new): "lots" is not a whole number`),
	}})
}

func TestLessCommonColumnsOfExportsAreRead(t *testing.T) {
	run(t, []scenario{{
		name: "Magento's labels, brand and disabled variant",
		file: lines(
			"sku,name,product_online,price,additional_attributes,configurable_variations,configurable_variation_labels",
			"S,Tee-S,1,5,,,",
			"M,Tee-M,2,5,,,",
			`T,Tee,1,,"manufacturer=Fern, Ltd,fit=Slim","sku=S,top_sz=S|sku=M,top_sz=M",top_sz=Size`,
		),
		want:     list(`tee "Tee" brand=Fern, Ltd [Size] (S sku=S 5.00) (M sku=M 5.00)`),
		warnings: list(`3/product_online: "M" is disabled`),
	}, {
		name: "Magento's unmanaged stock",
		file: lines(
			"sku,name,product_online,price,qty,manage_stock,use_config_manage_stock",
			"A,Lesson,1,5,0,0,0",
			"B,Mug,1,5,7,0,1",
		),
		want: list(`lesson "Lesson" (sku=A 5.00)`, `mug "Mug" (sku=B 5.00 stock=7)`),
	}, {
		name:     "PrestaShop's French product list",
		currency: "EUR",
		file: lines(
			"Product ID;Nom;Référence;Catégorie;Montant HT;Montant TTC;Quantité",
			"4;Bol;B1;Cuisine;10.500000;12,60 €;8",
		),
		want: list(`bol "Bol" in=Cuisine (sku=B1 10.50 stock=8)`),
	}, {
		name: "Medusa's tag ids",
		file: lines(
			"Product Handle,Product Title,Variant Title,Variant Price USD,Product Tag 1,Product Tag 2",
			"mug,Mug,One,5,ptag_01AAAAAAAAAAAAAAAAAAAAAAAA,gift",
		),
		want: list(`mug "Mug" tags=gift (5.00)`),
	}, {
		name: "an Italian sale that has ended",
		file: lines(
			"ID,Nome,Termine data del prezzo di vendita,Prezzo in offerta,Prezzo di listino,Etichette",
			"1,Tazza,2020-01-01,4,5,blu",
		),
		want: list(`tazza "Tazza" tags=blu (5.00)`),
	}, {
		name: "sold out in Russian",
		file: lines("Артикул,Имя,Наличие,Базовая цена", "A,Mug,0,5"),
		want: list(`mug "Mug" (sku=A 5.00 stock=0)`),
	}, {
		name: "WooCommerce ids written as decimals",
		file: lines(
			"ID,Type,Name,Published,Regular price,Parent,Attribute 1 name,Attribute 1 value(s)",
			"1.0,variable,Tee,-1.0,,,Size,S",
			"2.0,variation,,1.0,5,id:1,Size,S",
		),
		want: list(`tee "Tee" draft [Size] (S 5.00)`),
	}, {
		name: "Shopify's positions written as decimals",
		file: lines(
			"Handle,Title,Variant Price,Image Src,Image Position",
			"mug,Mug,5,https://x.test/b.jpg,2.0",
			"mug,,,https://x.test/a.jpg,1.0",
		),
		want: list(`mug "Mug" images=a.jpg|b.jpg (5.00)`),
	}, {
		name: "Magento's codes written as decimals",
		file: lines(
			"sku,name,product_online,price,qty,manage_stock,use_config_manage_stock",
			"A,Lesson,2.0,5,0,0.0,0.0",
		),
		want: list(`lesson "Lesson" draft (sku=A 5.00)`),
	}})
}

func TestWordsInPlaceOfNumbers(t *testing.T) {
	run(t, []scenario{{
		name: "availability",
		file: lines("id,title,price,availability", "A,Mug,5,auf Lager", "B,Cup,5,nicht auf Lager", "C,Pot,5,Épuisé"),
		want: list(`mug "Mug" (sku=A 5.00)`, `cup "Cup" (sku=B 5.00 stock=0)`, `pot "Pot" (sku=C 5.00 stock=0)`),
	}, {
		name: "stock, and none of an optional number",
		file: lines(
			"Name,Price,MRP,Current stock,Weight (g)",
			"Mug,5,-,Unlimited,N/A",
			"Cup,5,6,Sold out,—",
		),
		want: list(`mug "Mug" (5.00)`, `cup "Cup" (5.00 was=6.00 stock=0)`),
	}, {
		name:   "a dash that may be 0",
		file:   lines("Name,Price,Stock", "Mug,-,1", "Cup,5,-"),
		errors: list("2/Price: not an amount"),
	}})
}

func TestTitlesUnderAnotherNameAreAskedAbout(t *testing.T) {
	scenario{
		file:     lines("Item Code,Item Description,Unit Price", "A1,Blue mug,5"),
		want:     list(`blue-mug "Blue mug" about="Blue mug" (sku=A1 5.00)`),
		warnings: list("0/Item Description: have the titles of new products?"),
	}.check(t)
}
