package pipeline_test

import (
	"testing"

	"stratos/internal/bulk/pipeline"
)

func TestEachPlatformsExportIsUnderstood(t *testing.T) {
	for _, c := range []struct {
		dialect string
		scenario
	}{{"Shopify", scenario{
		name: "shopify.csv",
		want: list(
			`apron "Apron" about="<p>Waxed</p>" brand=Fern in=Kitchen tags=gift|cotton images=a.jpg|b.jpg|c.jpg|v.jpg `+
				`[Size] (S sku=001 bar=0012345 20.00 was=25.00 stock=-2 200g) (L sku=002 22.00 stock=4 250g)`,
			`spoon "Spoon" draft brand=Fern in=Cutlery (3.50 0g)`),
	}}, {"Shopify", scenario{
		name: "shopify-new.csv",
		want: list(
			`apron "Apron" archived about="Waxed" brand=Fern images=a.jpg [Size] (S sku=A-S 20.00 200g) ` +
				`(L sku=A-L 22.00 was=30.00 250g)`),
	}}, {"WooCommerce", scenario{
		name: "woocommerce.csv",
		want: list(
			`apron "Apron" about="Waxed\nand lined" in=Home > Pots & pans tags=a, b|c images=a.jpg|s.jpg `+
				`[Size|Trim] (S|Any 18.00 was=20.00 stock=3 200g) (L|Red sku=AP-L 22.00 300g)`,
			`card "Card" draft about="A note" (sku=CARD 2.50 stock=0)`),
		warnings: list(`6/Type: "Set" is a product of the kind "grouped"`),
	}}, {"Google Merchant", scenario{
		name: "google.xml",
		want: list(
			`apron "Apron" about="<p>Waxed</p>" images=a.jpg|b.jpg|c.jpg?w=1&h=2 [Color|Size] `+
				`(Red|S sku=A-S 18.00 was=20.00) (Blue|L sku=A-L 22.00 stock=0)`,
			`spoon "Spoon" (sku=SP bar=0012345678905 3.50 57g)`),
	}}, {"Google Merchant", scenario{
		name:     "google.tsv",
		currency: "EUR",
		want: list(
			`fern-jam "\"Fern\" jam" images=j.jpg [Variant] (200 g sku=J1 4.00) (400 g sku=J2 7.00)`),
	}}, {"Etsy", scenario{
		name: "etsy.csv",
		want: list(
			`apron "Apron" about="Waxed" tags=gift|cotton images=a.jpg|b.jpg [Size|Trim] (S|Red sku=A1 20.00) `+
				`(S|Blue sku=A2 20.00) (L|Red sku=A3 20.00) (L|Blue sku=A4 20.00)`,
			`cooks-spoon "Cook's spoon" (3.50 stock=4)`),
		warnings: list("2/QUANTITY: for all 4 variants together"),
	}}, {"Square", scenario{
		name: "square.csv",
		want: list(
			`tea "Tea" about="Hot" in=Drinks [Variation] (Regular 3.00 stock=3) (Large 4.00)`,
			`bun "Bun" draft in=Bakery (sku=B1 2.00 113g)`,
			`bun-2 "Bun" archived in=Bakery (2.50)`,
			`tip "Tip" draft ()`,
			`jam "Jam" [Fruit] (Plum 5.00)`,
		),
		warnings: list(`5/Item Name: "bun-2"`, "6/Price: no price"),
	}}, {"PrestaShop", scenario{
		name: "prestashop.csv",
		want: list(
			`waxed-apron "Apron" about="Waxed" brand=Fern in=Kitchen images=a.jpg|b.jpg `+
				`(sku=AP bar=012345678905 17.50 was=20.00 stock=7 200g)`,
			`spoon "Spoon" draft in=Home (sku=SP 2.92 stock=0 0g)`),
		warnings: list("3/Price tax excluded: rounded to 2.92", "0/Weight: read as kilograms"),
	}}, {"Magento", scenario{
		name: "magento.csv",
		want: list(
			`waxed-apron "Apron" in=Home > Kitchen [Size] (S sku=AP-S 18.00 was=20.00 stock=3 227g) `+
				`(L sku=AP-L 22.00 stock=0 454g)`,
			`lesson "Lesson" draft (sku=SP 3.50)`),
		warnings: list(
			`4/store_view_code: "de"`,
			"5/base_image: not a web address",
			`7/product_type: "bundle"`,
			"0/weight: read as pounds",
		),
	}}, {"Medusa", scenario{
		name: "medusa-v1.csv",
		want: list(
			`apron "Apron" in=Kitchen tags=gift|cotton images=a.jpg|b.jpg [Size] (S sku=A-S 20.00 stock=3 200g) ` +
				`(L sku=A-L 22.00 250g)`),
	}}, {"Medusa", scenario{
		name: "medusa-v2.csv",
		want: list(
			`spoon "Spoon" draft tags=oak|gift images=s.jpg (sku=SP bar=4006381333931 3.50)`),
	}}, {"Vendure", scenario{
		name: "vendure.csv",
		want: list(
			`apron "Apron" about="Waxed" brand=Fern in=Home > Kitchen tags=gift images=a.jpg [size|trim] ` +
				`(S|Red sku=A-S 20.00 stock=3) (L|Red sku=A-L 22.00)`),
	}}} {
		t.Run(c.name, func(t *testing.T) {
			c.file = readFile(t, fixtures, c.name)
			c.check(t)

			// The matching screen sends back what it was shown.
			s := newShop()
			s.opts.Currency = c.currency
			layout, problems, err := pipeline.Inspect(t.Context(), fileOf(c.file), s.opts)
			if err != nil || len(problems) > 0 || layout.Dialect != c.dialect {
				t.Fatalf("Inspect gives %q, %v, %v; want %q", layout.Dialect, problems, err, c.dialect)
			}
			for _, column := range layout.Columns {
				s.opts.Mapping = append(s.opts.Mapping, column.Field)
			}
			s.mustImport(t, c.file)
			s.opts.Currency = "USD"
			s.want(t, c.want...)
		})
	}
}

func TestWooCommerceIsReadInEachLanguage(t *testing.T) {
	for language, header := range map[string]string{
		"German": "ID;Typ;Artikelnummer;Name;Veröffentlicht;Bestand;Gewicht (kg);Angebotspreis;" +
			"Regulärer Preis;Kategorien;Übergeordnetes Produkt;Attribut 1 Name;Attribut 1 Wert(e)",
		"French": "ID;Type;UGS;Nom;Publié;Stock;Poids (kg);Tarif promo;Tarif régulier;Catégories;Parent;" +
			"Nom de l’attribut 1;Valeur(s) de l’attribut 1 ",
		"Spanish": "ID;Tipo;SKU;Nombre;Publicado;Inventario;Peso (kg);Precio rebajado;Precio normal;" +
			"Categorías;Superior;Nombre del atributo 1;Valor(es) del atributo 1",
		"Italian": "ID;Tipo;SKU;Nome;Pubblicato;Magazzino;Peso (kg);Prezzo in offerta;Prezzo di listino;" +
			"Categorie;Genitore;Nome dell'attributo 1;Valore dell'attributo 1",
		"old Italian": "ID;Tipo;COD;Nome;Pubblicato;Magazzino;Peso (kg);Prezzo in offerta;Prezzo di listino;" +
			"Categorie;Genitore;Attributo 1 nome;Attributo 1 valuta(e)",
		"Portuguese": "ID;Tipo;SKU;Nome;Publicado;Estoque;Peso (kg);Preço promocional;Preço;Categorias;" +
			"Ascendente;Nome do atributo 1;Valores do atributo 1",
		"Russian": "ID;Тип;Артикул;Имя;Опубликован;Запасы;Вес (кг);Акционная цена;Базовая цена;Категории;" +
			"Родительский;Название атрибута 1;Значения атрибутов 1",
	} {
		t.Run(language, func(t *testing.T) {
			scenario{
				file: lines(
					header,
					"1;variable;;Tee;0;;0,2;;;Tops;;Size;S",
					"2;variation;S1;Tee - S;1;3;;8,50;10;;id:1;Size;S",
				),
				want: list(`tee "Tee" draft in=Tops [Size] (S sku=S1 8.50 was=10.00 stock=3 200g)`),
			}.check(t)
		})
	}
}

func TestPartsOfAnExportUpdateWhatItCreated(t *testing.T) {
	const wooHeader = "ID,Type,SKU,Name,Regular price,Parent,Attribute 1 name,Attribute 1 value(s)"
	woo := lines(
		wooHeader,
		"1,variable,TEE,Tee,,,Size,S",
		"2,variation,,Tee - S,10,TEE,Size,S",
		"3,variation,,Tee - M,11,TEE,Size,M",
	)
	const magentoHeader = "sku,product_online,name,price,configurable_variations"
	run(t, []scenario{{
		name:   "a variation without its parent",
		stored: woo,
		file:   lines(wooHeader, "3,variation,,Tee - M,12,TEE,Size,M"),
		want:   list(`tee "Tee" [Size] (S 10.00) (M 12.00)`),
	}, {
		name:   "a variation's id alone",
		stored: woo,
		file:   lines("ID,Name,Regular price", "2,Tee - S,9", "3,Tee - M,8"),
		want:   list(`tee "Tee" [Size] (S 9.00) (M 8.00)`),
	}, {
		name:   "a parent alone",
		stored: woo,
		file:   lines(wooHeader, "1,variable,TEE,Shirt,,,Size,S"),
		want:   list(`tee "Shirt" [Size] (S 10.00) (M 11.00)`),
	}, {
		name:   "a variation whose parent is nowhere",
		file:   lines(wooHeader, "3,variation,,Tee - M,12,id:9,Size,M"),
		errors: list(`2/Parent: "id:9" is neither in the file nor in your shop`),
	}, {
		name:   "a configurable product's child",
		stored: lines(magentoHeader, "S,1,Tee-S,10,", `T,1,Tee,,"sku=S,size=S"`),
		file:   lines(magentoHeader, "S,1,Tee-S,9,"),
		want:   list(`tee "Tee" [Size] (S sku=S 9.00)`),
	}, {
		name: "back in stock",
		stored: lines(
			"id,title,price,availability",
			"A,Mug,5,out of stock",
		),
		file: lines("id,title,price,availability", "A,Mug,5,in stock"),
		want: list(`mug "Mug" (sku=A 5.00)`),
	}})
}

func TestUntidyExportsAreTakenWithAWarningAtMost(t *testing.T) {
	run(t, []scenario{{
		name: "duplicate variations",
		file: lines(
			"Type,SKU,Name,Regular price,Parent,Attribute 1 name,Attribute 1 value(s)",
			"variable,T,Tee,,,Size,S",
			"variation,,,1,T,,S",
			"variation,,,2,T,,S",
		),
		want:     list(`tee "Tee" [Size] (S 1.00) (S (2) 2.00)`),
		warnings: list(`4/Attribute 1 value(s): named "S (2)"`),
	}, {
		name: "picture rows that repeat their variant",
		file: lines(
			"Handle,Title,Option1 Name,Option1 Value,Variant Grams,Variant Price,Image Src,"+
				"Tags (product.metafields.custom.tags)",
			"tee,Tee,Size,S,907.185,1,https://x.test/a.jpg,x",
			"tee,,Size,S,0,,https://x.test/b.jpg,",
		),
		want: list(`tee "Tee" images=a.jpg|b.jpg [Size] (S 1.00 907g)`),
	}, {
		name:     "stock by the kilo",
		file:     lines("Token,Item Name,Price,Current Quantity Shop", "T,Plums,2,7.5"),
		want:     list(`plums "Plums" (2.00 stock=7)`),
		warnings: list("2/Current Quantity Shop: decimals were dropped"),
	}, {
		name: "zero for no sale",
		file: lines(
			"id,title,price,sale_price,availability",
			"A,Mug,5 USD,0.00 USD,in stock",
		),
		want:     list(`mug "Mug" (sku=A 5.00)`),
		warnings: list("2/sale_price: no sale"),
	}, {
		name:     "a variation with no name, and too few SKUs",
		file:     lines("TITLE,PRICE,VARIATION 1 NAME,VARIATION 1 VALUES,SKU", `Tee,1,,"S,M,s,L","A,B"`),
		want:     list(`tee "Tee" [Variation 1] (S sku=A 1.00) (M sku=A 1.00) (L sku=A 1.00)`),
		warnings: list("2/SKU: cannot be shared out among 3 variants"),
	}})
}

func TestOptionsPastTheThirdAreJoined(t *testing.T) {
	scenario{
		file: lines(
			"id,item_group_id,title,price,color,size,material,pattern",
			"1,G,Tee,5,Red,S,Wool,Dots",
			"2,G,Tee,5,Red,S,Silk,Plain",
		),
		want: list(
			`tee "Tee" [Color|Size|Material / Pattern] (Red|S|Wool / Dots sku=1 5.00) (Red|S|Silk / Plain sku=2 5.00)`,
		),
		warnings: list("2/: at most 3 options"),
	}.check(t)
}

func TestAtomFeedIsRead(t *testing.T) {
	scenario{
		file: `<feed xmlns="http://www.w3.org/2005/Atom" xmlns:g="http://base.google.com/ns/1.0"><title>Fern</title>
			<entry><g:id>A</g:id><title>Mug</title><summary>Tall</summary>
			<link href="https://x.test/mug"/><g:price>5 USD</g:price></entry></feed>`,
		want: list(`mug "Mug" about="Tall" (sku=A 5.00)`),
	}.check(t)
}
