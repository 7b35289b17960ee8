package pipeline_test

import (
	"slices"
	"strings"
	"testing"
)

func TestSiteBuildersKeepTheirSalesAndVisibility(t *testing.T) {
	const wix = "handleId,fieldType,name,productImageUrl,collection,sku,price,surcharge,visible,discountMode," +
		"discountValue,inventory,productOptionName1,productOptionDescription1"
	run(t, []scenario{{
		name: "Wix takes its discount from the price with the surcharge",
		file: lines(
			wix,
			`a,Product,Scarf,ab_12~mv2.jpg,Wool;New,,40.0,,true,PERCENT,25.0,InStock,Color,`+
				`"rgb(0,0,51):Blue;#fff:White"`,
			`a,Variant,,,,S-B,,-4.0,true,,,3,,"rgb(0,0,51):Blue"`,
			"a,Variant,,,,S-W,,,false,,,9,,#fff:White",
			"b,Product,Tea,,,T,8.0,,false,AMOUNT,1.5,OutOfStock,Flavour,Mint;Lime",
		),
		want: list(
			`scarf "Scarf" in=Wool images=https://static.wixstatic.com/media/ab_12~mv2.jpg [Color] `+
				`(Blue sku=S-B 27.00 was=36.00 stock=3) (White sku=S-W 30.00 was=40.00 stock=0)`,
			`tea "Tea" draft (sku=T 6.50 was=8.00 stock=0)`),
		warnings: list("4/visible: stock was set to 0", "5/productOptionDescription1: has choices"),
	}, {
		name:   "a Wix discount of no kind",
		file:   lines(wix, "a,Product,Scarf,,,,40,,true,,25,,,"),
		errors: list("2/discountMode: an amount or a percentage"),
	}, {
		name: "Wix's newer catalog",
		file: lines(
			"handle,fieldType,name,visible,media,price,strikethroughPrice,inventory,productOptionName1,"+
				"productOptionChoices1",
			"P1,PRODUCT,Bag,TRUE,,,,,Size,S;L",
			"P1,VARIANT,,TRUE,,20,25,IN_STOCK,Size,S",
			"P1,VARIANT,,TRUE,,22,,4,Size,L",
			"P1,MEDIA,,,https://x.test/a.jpg,,,,,",
		),
		want: list(`bag "Bag" images=a.jpg [Size] (S 20.00 was=25.00) (L 22.00 stock=4)`),
	}, {
		name: "Squarespace's sale counts only when it is on",
		file: lines(
			"Product ID [Non Editable],Title,Option Name 1,Option Value 1,Price,Sale Price,On Sale,Stock,"+
				"Categories,Visible",
			"p1,Vase,Size,S,20.00,12.00,No,Unlimited,/home/glass,No",
			",,Size,L,30.00,24.00,Yes,2,,",
			",Bowl,Size,S,9.00,0.00,No,1,,Yes",
			",,Size,L,11.00,0.00,No,1,,",
		),
		want: list(
			`vase "Vase" draft in=home > glass [Size] (S 20.00) (L 24.00 was=30.00 stock=2)`,
			`bowl "Bowl" [Size] (S 9.00 stock=1) (L 11.00 stock=1)`),
	}, {
		name: "BigCommerce's newer export",
		file: lines(
			"Item,ID,Name,SKU,Options,Inventory Tracking,Current Stock,Price,Retail Price,Sale Price,Categories,"+
				"Is Visible,Internal Image URL (Export),Image Sort Order",
			"Product,1,Towel,T,,variant,0,20.00,0.00,15.00,23;18,TRUE,,",
			"Variant,1,,T-S,Type=Rectangle|Name=Size|Value=SType=Swatch|Name=Color|Value=Red[#ff0000],,3,,,,,,,",
			"Variant,2,,T-L,Type=Rectangle|Name=Size|Value=LType=Swatch|Name=Color|Value=Red[#ff0000],,4,26,,,,,,",
			"Image,1,,,,,,,,,,,https://x.test/b.jpg,1",
			"Image,2,,,,,,,,,,,https://x.test/a.jpg,0",
			"Product,2,Jar,J,,none,0,9.00,12.00,0.00,,FALSE,,",
		),
		want: list(
			`towel "Towel" images=a.jpg|b.jpg [Size|Color] (S|Red sku=T-S 15.00 was=20.00 stock=3) `+
				`(L|Red sku=T-L 26.00 stock=4)`,
			`jar "Jar" draft (sku=J 9.00 was=12.00)`),
		warnings: list("4/Sale Price: price of its own"),
	}, {
		name: "BigCommerce's rules",
		file: lines(
			"Item Type,Product ID,Product Name,Product Code/SKU,Price,Allow Purchases?,Track Inventory,"+
				"Current Stock Level,Category",
			"Product,1,Cap,C,10.00,Y,by product,7,Hats/Summer;Sale",
			`  SKU,1,"[RB]Size=S,[CS]Color=Red:#ff0000",C-S,,,,0,`,
			`  SKU,2,"[RB]Size=M,[CS]Color=Red:#ff0000",C-M,,,,0,`,
			`  SKU,3,"[RB]Size=L,[CS]Color=Red:#ff0000",C-L,,,,0,`,
			"  Rule,1,,C-S,[FIXED]8.00,N,,,",
			`  Rule,2,"[RB]Size=M,[RB]Size=L",,[ADD]10%,Y,,,`,
			"  Rule,3,[RB]Size=L,,[ADD]2.00,Y,,,",
			"  Rule,4,[C]Gift box=Yes,,[ADD]3.00,Y,,,",
		),
		want: list(`cap "Cap" in=Hats > Summer [Size|Color] (S|Red sku=C-S 8.00 stock=0) (M|Red sku=C-M 11.00) ` +
			`(L|Red sku=C-L 13.00)`),
		warnings: list("2/Current Stock Level: all variants together", "3/Allow Purchases?: not for sale",
			"9/Price: is no variant"),
	}, {
		name: "BigCommerce's calculated price",
		file: lines(
			"Product ID,Product Type,Name,Retail Price,Sale Price,Calculated Price,Product Visible,"+
				"Product Inventoried,Stock Level,Category Details,Images",
			`1,P,Pump,60.00,50.00,50.00,N,N,0,"Category Name: Ponds, Category Path: Garden/Ponds",`+
				`"Product Image File: a.jpg, Product Image URL: https://x.test/a.jpg"`,
		),
		want: list(`pump "Pump" draft in=Garden > Ponds images=a.jpg (50.00 was=60.00)`),
	}, {
		name:     "Nuvemshop",
		currency: "BRL",
		file: lines(
			"Identificador URL;Nome;Nome da variação 1;Valor da variação 1;Preço;Preço promocional;Estoque;"+
				"Exibir na loja",
			"saia;Saia;Tamanho;P;1,200.00;990.00;;NÃO",
			"saia;;Tamanho;M;1,200.00;0.00;2;",
		),
		want: list(`saia "Saia" draft [Tamanho] (P 990.00 was=1200.00) (M 1200.00 stock=2)`),
	}})
}

func TestMarketplacesReports(t *testing.T) {
	run(t, []scenario{{
		name: "eBay",
		file: lines(
			"Item number,Title,Variation details,Custom label (SKU),Available quantity,Format,Start price,"+
				"Auction Buy It Now price,Current price,P:UPC",
			"11,Cap,Colour=Red;Blue|Size=M,,5,FIXED_PRICE,12.0,,12.0,",
			"11,Cap,Colour=Red|Size=M,R,2,FIXED_PRICE,12.0,,,Does not apply",
			"11,Cap,Colour=Blue|Size=M,B,3,FIXED_PRICE,14.0,,,",
			"12,Clock,,,1,AUCTION,0.99,,5.0,",
			"13,Lamp,,,1,AUCTION,0.99,30.0,0.99,",
		),
		want: list(
			`cap "Cap" [Colour|Size] (Red|M sku=R 12.00 stock=2) (Blue|M sku=B 14.00 stock=3)`,
			`clock "Clock" draft (0.99 stock=1)`,
			`lamp "Lamp" (30.00 stock=1)`),
		warnings: list("5/Start price: opening bid"),
	}, {
		name: "Amazon's listings",
		file: lines(
			"item-name\tseller-sku\tprice\tquantity\tproduct-id-type\tproduct-id\tfulfillment-channel\tstatus",
			"Tea\tT\t9.50\t4\t3\t012345678905\tDEFAULT\tActive",
			"Pot\tP\t19\t\t1\tB000000001\tAMAZON_NA\tIncomplete",
		),
		want:     list(`tea "Tea" (sku=T bar=012345678905 9.50 stock=4)`, `pot "Pot" draft (sku=P 19.00)`),
		warnings: list("3/quantity: does not say how many"),
	}, {
		name: "Amazon's inventory",
		file: lines(
			"sku,fnsku,product-name,your-price,mfn-fulfillable-quantity,afn-fulfillable-quantity,afn-total-quantity",
			"T,X1,Tea,9.50,2,5,40",
		),
		want: list(`tea "Tea" (sku=T 9.50 stock=7)`),
	}, {
		name: "Amazon's category listings",
		file: lines(
			"item_sku,item_name,standard_price,sale_price,sale_end_date,parent_child,parent_sku,color_name,size_name",
			"T-S,Tee S,10,8,2099-01-01,Child,T,,S",
			"T,Tee,,,,Parent,,,",
			"T-L,Tee L,10,8,2020-01-01,Child,T,,L",
		),
		want: list(`tee "Tee" [Size] (S sku=T-S 8.00 was=10.00) (L sku=T-L 10.00)`),
	}, {
		name: "Shopee's sales information",
		file: lines(
			"et_title_product_id,et_title_product_name,et_title_variation_id,et_title_variation_name,"+
				"et_title_parent_sku,et_title_variation_sku,et_title_variation_price,et_title_variation_stock",
			"sales_info,0,0,1,,,,",
			"Product ID,Product Name,Variation ID,Variation Name,Parent SKU,SKU,Price,Stock",
			",,,,,,Mandatory,Mandatory",
			`1,Tee,5,"Red,S",T,T-S,10,5`,
			`1,Tee,6,"Red,M",T,,11,2`,
			"2,Hat,0,,H,,7,9",
		),
		want: list(
			`tee "Tee" [Variation] (Red, S sku=T-S 10.00 stock=5) (Red, M 11.00 stock=2)`,
			`hat "Hat" (sku=H 7.00 stock=9)`),
	}, {
		name: "Shopee's file for uploading",
		file: lines(
			"ps_product_name|1|0,et_title_variation_1|0|0,et_title_option_for_variation_1|0|0,ps_price|1|1,"+
				"ps_stock|0|1,ps_item_cover_image|0|3",
			"Nama Produk,Nama Variasi 1,Varian,Harga,Stok,Foto Sampul",
			"Tee,Size,S,10,5,https://x.test/a.jpg",
			",Size,M,11,2,",
		),
		want: list(`tee "Tee" images=a.jpg [Size] (S 10.00 stock=5) (M 11.00 stock=2)`),
	}, {
		name:     "Yandex YML",
		currency: "RUB",
		file: `<?xml version="1.0"?><yml_catalog><shop><name>Shop</name><offers>
			<offer id="1" group_id="7" available="true"><name>Boot 40</name><price>900</price>
			<oldprice>1200</oldprice><currencyId>RUR</currencyId><categoryId>2</categoryId>
			<picture>https://x.test/a.jpg</picture><picture>https://x.test/b.jpg</picture>
			<param name="Length">25</param><param name="Размер">40</param>
			<outlets><outlet id="1" instock="2"/><outlet id="2" instock="3"/></outlets></offer>
			<offer id="2" group_id="7" available="false"><name>Boot 41</name><price>900</price>
			<param name="Length">26</param><param name="Размер">41</param></offer>
			<offer id="3"><typePrefix>Kettle</typePrefix><vendor>Fern</vendor><model>K2</model><price>50.5</price>
			<oldprice>0</oldprice><disabled>true</disabled></offer></offers>
			<categories><category id="1">Shoes</category><category id="2" parentId="1">Boots</category></categories>
			</shop></yml_catalog>`,
		want: list(
			`boot "Boot" in=Shoes > Boots images=a.jpg|b.jpg [Размер] (40 sku=1 900.00 was=1200.00 stock=5) `+
				`(41 sku=2 900.00 stock=0)`,
			`kettle-fern-k2 "Kettle Fern K2" draft brand=Fern (sku=3 50.50)`),
	}, {
		name: "Google's structured texts in XML",
		file: `<rss><item><g:id>1</g:id><g:link>x</g:link><g:price>5 USD</g:price><g:structured_title>
			<g:digital_source_type>default</g:digital_source_type><g:content>Mug</g:content></g:structured_title>
			</item></rss>`,
		want: list(`mug "Mug" (sku=1 5.00)`),
	}, {
		name: "Google's structured texts in a sheet, and a sale that ended at midnight",
		file: lines(
			"id\tlink\tstructured_title\tstructured_description\tprice\tsale_price\tsale_price_effective_date",
			"1\tx\ttrained_algorithmic_media:\"Mug: tall\"\tBlue\t5\t4\t2027-06-01T00:00Z/2027-06-15T00:00Z",
		),
		want: list(`mug-tall "Mug: tall" about="Blue" (sku=1 5.00)`),
	}})
}

func TestTillsAndBackOffices(t *testing.T) {
	run(t, []scenario{{
		name: "Lightspeed X-Series",
		file: lines(
			"id,handle,sku,composite_sku,name,variant_option_one_name,variant_option_one_value,tags,supply_price,"+
				"retail_price,active,track_inventory,inventory_A,reorder_point_A,inventory_B",
			"1,soda,S1,,Soda,Pack,One,cold;sweet,1,3,0,1,6,50,2",
			"2,soda,S4,,Soda,Pack,Four,cold;sweet,4,10,1,1,3,50,",
			"3,box,B,,Box,,,,2,6,0,0,0,,0",
			"3,box,B,S1,,,,,,,,,,,",
		),
		want: list(
			`soda "Soda" tags=cold|sweet [Pack] (One sku=S1 3.00 stock=0) (Four sku=S4 10.00 stock=3)`,
			`box "Box" draft (sku=B 6.00)`),
		warnings: list("2/active: stock was set to 0"),
	}, {
		name: "Lightspeed R-Series",
		file: lines(
			"System ID,Custom SKU,Manufact. SKU,Item,Qty.,Price,Publish to eCom,MSRP,Category,Subcategory 1",
			"210000000001,,M1,Bell,3,$5.00,Yes,5,Bikes,Parts",
			"2.1E+11,C2,M2,Pump,-,$9.00,No,12,Bikes,",
		),
		want: list(
			`bell "Bell" in=Bikes > Parts (sku=M1 5.00 stock=3)`,
			`pump "Pump" draft in=Bikes (sku=C2 9.00 was=12.00)`),
	}, {
		name: "Lightspeed eCom",
		file: lines(
			"Internal_ID;Internal_Variant_ID;Visible;NL_Title_Short;EN_Title_Short;NL_Variant;Price;Price_Old;"+
				"Stock_Track;Stock_Level;Article_Code",
			"1;1;S;Jas;Coat;Maat : S;50;60;Y;2;J-S",
			"1;2;S;Jas;Coat;Maat : M;50;0;N;0;J-M",
			"2;3;N;Pet;Cap;Default;9;0;Y;1;P",
		),
		want: list(
			`jas "Jas" [Maat] (S sku=J-S 50.00 was=60.00 stock=2) (M sku=J-M 50.00)`,
			`pet "Pet" draft (sku=P 9.00 stock=1)`),
	}, {
		name: "Shopware 6",
		file: lines(
			"id;parent_id;product_number;active;stock;name;price_net;price_gross;price_gross_usd;list_price_gross",
			"b;a;T.1;;4;;;;;",
			"a;;T;1;0;Tee;10;11.9;;15",
			"c;a;T.2;;2;;20;23.8;;",
		),
		want: list(`tee "Tee" [Variant] (T.1 sku=T.1 11.90 was=15.00 stock=4) (T.2 sku=T.2 23.80 stock=2)`),
	}, {
		name: "Shopware 5",
		file: lines(
			"ordernumber;mainnumber;name;price_EK;pseudoprice_EK;price_H;active;instock;configuratorOptions",
			"A.1;A.1;Korn;9,99;12;5;0;3;Inhalt:0,5 Liter",
			"A.2;A.1;Korn;19,99;0;9;0;1;Inhalt:1,5 Liter",
		),
		want: list(`korn "Korn" draft [Inhalt] (0,5 Liter sku=A.1 9.99 was=12.00 stock=3) ` +
			`(1,5 Liter sku=A.2 19.99 stock=1)`),
	}, {
		name: "Odoo",
		file: lines(
			"ID,Name,Internal Reference,Sales Price,Cost,Quantity On Hand,Product Type,Product Category,"+
				"Is Published,Variant Values",
			"x.a_1,Desk,D-1,90.0,40.0,3.0,Storable Product,All / Office,True,Legs: Steel",
			",,,,,,,,,Color: White",
			`x.a_2,Desk,D-2,95.0,40.0,'-1.0,Storable Product,All / Office,True,"Legs: Oak,Color: White"`,
			"x.a_3,Fitting,F,30.0,0.0,0.0,Service,All,,",
		),
		want: list(
			`desk "Desk" in=Office [Legs|Color] (Steel|White sku=D-1 90.00 stock=3) (Oak|White sku=D-2 95.00 stock=-1)`,
			`fitting "Fitting" draft (sku=F 30.00)`),
	}})
}

const (
	prestaShopProducts = "Product ID;Name;Price tax excluded;Tax rules ID;Discount amount;Discount percent;" +
		"Reference"
	prestaShopCombinations = "Product ID*;Attribute (Name:Type:Position)*;Value (Value:Position)*;Reference;" +
		"Impact on price;Quantity"
)

func TestPrestaShopDiscountAmountIncludesTax(t *testing.T) {
	run(t, []scenario{{
		name:     "with a percentage, without one, and without tax",
		file:     lines(prestaShopProducts, "1;A;100;1;24.20;20;", "2;B;100;1;24.20;;", "3;C;100;0;24.20;;"),
		want:     list(`a "A" (80.00 was=100.00)`, `b "B" (100.00)`, `c "C" (75.80 was=100.00)`),
		warnings: list("3/Discount amount: has no tax rate"),
	}, {
		name: "with both prices",
		file: lines("Name;Price tax excluded;Price tax included;Discount amount", "A;100;121;24.20"),
		want: list(`a "A" (80.00 was=100.00)`),
	}})
}

func TestPrestaShopCombinationsFollowTheirProductsPrice(t *testing.T) {
	combinations := func(impactOfLarge string) string {
		return lines(
			prestaShopCombinations,
			"1;Size:select:0;S:0;A-S;-5;4",
			"1;Size:select:0;L:1;A-L;"+impactOfLarge+";2",
		)
	}
	wantProblems(t, newShop().read(t, combinations("15")).errors, "2/Product ID*: file of products first")

	s := shopWith(t, lines(prestaShopProducts, "1;Shelf;100;1;;20;A"), combinations("15"))
	s.want(t, `shelf "Shelf" [Size] (S sku=A-S 76.00 was=95.00 stock=4) (L sku=A-L 92.00 was=115.00 stock=2)`)
	s.mustImport(t, combinations("25"))
	s.want(t, `shelf "Shelf" [Size] (S sku=A-S 76.00 was=95.00 stock=4) (L sku=A-L 100.00 was=125.00 stock=2)`)
	s.mustImport(t, lines(prestaShopProducts, "1;Shelf;200;1;;;A"))
	s.want(t, `shelf "Shelf" [Size] (S sku=A-S 195.00 stock=4) (L sku=A-L 225.00 stock=2)`)
}

// wholeWoo makes an export of all columns, under headers that mean nothing in any language.
func wholeWoo(lowStock bool, rows ...map[int]string) string {
	const columns, low, weight, attribute = 43, 15, 18, 39
	header := make([]string, columns)
	for i := range header {
		header[i] = "ж" + string(rune('ა'+i))
	}
	for i, unit := range list(" (kg)", " (cm)", " (cm)", " (cm)") {
		header[weight+i] += unit
		header[attribute+i] += " 1"
	}
	table := [][]string{header}
	for _, row := range rows {
		cells := make([]string, columns)
		for i, cell := range map[int]string{4: "1", 5: "0", 6: "visible", 11: "taxable", 13: "1", 16: "0", 17: "0"} {
			cells[i] = cell
		}
		for i, cell := range row {
			cells[i] = cell
		}
		table = append(table, cells)
	}
	var file strings.Builder
	for _, cells := range table {
		if !lowStock {
			cells = slices.Delete(cells, low, low+1)
		}
		file.WriteString(strings.Join(cells, ",") + "\n")
	}
	return file.String()
}

func TestWooCommerceIsRecognisedInAnyLanguage(t *testing.T) {
	rows := []map[int]string{
		{0: "1", 1: "variable", 2: "T", 3: "Tee", 8: "Soft", 26: "Tops", 39: "Size", 40: "S"},
		{0: "2", 1: "variation", 3: "Tee S", 14: "4", 15: "2", 18: "0.2", 25: "10", 32: "T", 39: "Size", 40: "S"},
		{0: "3", 1: "simple", 3: "Mug", 4: "-1", 13: "0", 24: "5", 25: "6", 29: "https://x.test/a.jpg"},
	}
	want := list(
		`tee "Tee" about="Soft" in=Tops [Size] (S 10.00 stock=4 200g)`,
		`mug "Mug" draft images=a.jpg (5.00 was=6.00 stock=0)`)
	run(t, []scenario{
		{name: "a whole export", file: wholeWoo(true, rows...), want: want},
		{name: "an older release's", file: wholeWoo(false, rows...), want: want},
		{
			name: "some of the columns",
			file: lines(
				"Tunnus,Tyyppi,Koodi,Nimi,Julkaistu,Näkyvyys,Varastossa?,Varasto,Alehinta,Hinta tavallisesti",
				"1,simple,M,Muki,1,visible,1,4,5,6",
				"2,simple,K,Kulho,0,visible,1,2,,9",
			),
			want:     list(`muki "Muki" (sku=M 5.00 was=6.00 stock=4)`, `kulho "Kulho" draft (sku=K 9.00 stock=2)`),
			warnings: list(`0/: "Alehinta" as Sale price`),
		},
	})
}
