package pipeline_test

import (
	"strings"
	"testing"
)

func TestCellsChangeStoredValues(t *testing.T) {
	const header = "handle,title,description,status,brand,category,tags,images,sku,barcode,price," +
		"compare_at_price,stock,weight_grams"
	full := lines(header, `mug,Mug,Tall,active,Acme,Cups,"a, b\, c",https://x.test/1.jpg,A,007,5,6,2,300`)
	run(t, []scenario{{
		name:   "an absent column leaves alone",
		stored: full,
		file:   lines("handle,price", "mug,4"),
		want: list(
			`mug "Mug" about="Tall" brand=Acme in=Cups tags=a|b, c images=1.jpg ` +
				`(sku=A bar=007 4.00 was=6.00 stock=2 300g)`,
		),
	}, {
		name:   "an empty cell clears what is optional",
		stored: full,
		file:   lines(header, "mug,,,,,,,,,,5,,,"),
		want:   list(`mug "Mug" (5.00)`),
	}, {
		name:     "0 is a value",
		file:     lines("title,price,compare_at_price,stock,weight_grams", "Mug,0,0,0,0"),
		want:     list(`mug "Mug" (0.00 was=0.00 stock=0 0g)`),
		warnings: list("2/price: would go on sale at 0"),
	}, {
		name: "later rows alone do not clear",
		stored: lines(
			"handle,title,brand,option1_name,option1_value,price",
			"tee,Tee,Acme,Size,S,1",
			"tee,,,,M,2",
		),
		file: lines("handle,title,brand,option1_name,option1_value,price", "tee,,,,M,3"),
		want: list(`tee "Tee" brand=Acme [Size] (S 1.00) (M 3.00)`),
	}, {
		name: "a sorted file has the first row last",
		file: lines("handle,title,option1_name,option1_value,price", "tee,,,M,2", "mug,Mug,,,5", "tee,Tee,Size,S,1"),
		want: list(`tee "Tee" [Size] (M 2.00) (S 1.00)`, `mug "Mug" (5.00)`),
	}, {
		name: "a later row that differs is pointed out",
		file: lines(
			"handle,title,Size,price",
			"tee,Tee,S,1",
			"tee,Shirt,M,2",
		),
		want: list(
			`tee "Tee" [Size] (S 1.00) (M 2.00)`,
		),
		warnings: list(`3/title: "Shirt" differs from "Tee" in row 2`),
	}, {
		name:     "no price makes a draft",
		file:     lines("title,status,price", "Mug,active,", "Cup,archived,"),
		want:     list(`mug "Mug" draft ()`, `cup "Cup" archived ()`),
		warnings: list("2/price: is a draft"),
	}, {
		name: "yes and no in their spellings",
		file: lines(
			"title,price,Published",
			"A,1,YES",
			"B,1,nein",
			"C,1,Oui",
			"D,1,0",
			"E,1,",
		),
		want: list(`a "A" (1.00)`, `b "B" draft (1.00)`, `c "C" (1.00)`, `d "D" draft (1.00)`, `e "E" (1.00)`),
	}, {
		name: "an In stock column of counts",
		file: lines("title,price,In stock", "A,1,1", "B,1,14"),
		want: list(`a "A" (1.00 stock=1)`, `b "B" (1.00 stock=14)`),
	}, {
		name: "commas inside an address",
		file: lines(
			"title;price;images",
			"A;1;https://x.test/w_8,h_8/a.jpg,https://x.test/b c.jpg | //x.test/d.jpg",
		),
		want: list(`a "A" images=w_8,h_8/a.jpg|b%20c.jpg|d.jpg (1.00)`),
	}, {
		name:     "a file name is no picture, and clears none",
		stored:   lines("title,price,images", "A,1,https://x.test/a.jpg"),
		file:     lines("title,images", "A,b.jpg"),
		want:     list(`a "A" images=a.jpg (1.00)`),
		warnings: list(`2/images: "b.jpg" is not a web address`),
	}, {
		name: "codes lose their spreadsheet escapes",
		file: lines(
			"title,price,sku,barcode",
			`A,1,'007,"=""0012"""`,
			"B,1,1.0,4006381333931.0",
		),
		want: list(`a "A" (sku=007 bar=0012 1.00)`, `b "B" (sku=1.0 bar=4006381333931 1.00)`),
	}, {
		name:     "sums, lines and repeated headers are skipped",
		file:     lines("title,price", "A,1", "Title,Price", "Total:,1", "-----"),
		want:     list(`a "A" (1.00)`),
		warnings: list("3/: repeats the header", "4/title: row of sums", "5/title: dividing line"),
	}, {
		name: "each bad cell is named",
		file: lines(
			"",
			"title,status,price,stock,barcode",
			"A,soon,1,,",
			"",
			"B,,free,1.5,",
			"C,,#N/A,,4.00638E+12",
			"D,,1,,,extra",
			strings.Repeat("x", 256)+",,1,,",
		),
		errors: list(
			`3/status: "soon"`,
			`5/price: "free"`,
			`5/stock: "1.5"`,
			`6/price: "#N/A"`,
			`7/: 6 cells but the header has 5`,
			"8/title: Shorten this to 255",
		),
	}})
}

func TestNumbersAreDecidedByTheirColumn(t *testing.T) {
	prices := func(cells ...string) string {
		file := "title;price\n"
		for i, cell := range cells {
			file += string(rune('A'+i)) + ";" + cell + "\n"
		}
		return file
	}
	run(t, []scenario{
		{
			name:     "decimal commas",
			currency: "EUR",
			file:     prices("1.234,50", "1\u00a0234,5 €", "1.800", "12,-"),
			want:     list(`a "A" (1234.50)`, `b "B" (1234.50)`, `c "C" (1800.00)`, `d "D" (12.00)`),
		},
		{
			name: "decimal points",
			file: prices("$1,234.50", "15.00 USD", "1,800", "1'234.5", ".5", "1.25E+02"),
			want: list(
				`a "A" (1234.50)`,
				`b "B" (15.00)`,
				`c "C" (1800.00)`,
				`d "D" (1234.50)`,
				`e "E" (0.50)`,
				`f "F" (125.00)`,
			),
		},
		{name: "lakhs", currency: "INR", file: prices("Rs.1,23,456"), want: list(`a "A" (123456.00)`)},
		{
			name:     "yen have no decimals",
			currency: "JPY",
			file:     prices("¥1,800", "１２００円"),
			want:     list(`a "A" (1800)`, `b "B" (1200)`),
		},
		{name: "dinars have three", currency: "KWD", file: prices("1.250"), want: list(`a "A" (1.250)`)},
		{
			name:     "thousands in a comma file",
			file:     lines("title,price,stock", `A,"1,299","2,000"`),
			want:     list(`a "A" (1299.00 stock=2000)`),
			warnings: list("2/price: was read as 1299"),
		},
		{
			name:     "both marks",
			file:     prices("1.50", "2,50"),
			want:     list(`a "A" (1.50)`, `b "B" (2.50)`),
			warnings: list("0/price: both decimal points and decimal commas"),
		},
		{name: "a price with no clue", file: prices("1.299"), errors: list("2/price: could mean 1299 or 1.299")},
		{name: "no rounding", file: prices("0.999"), errors: list("2/price: at most 2 decimals")},
		{
			name: "not amounts",
			file: prices("-5", "1,23,4", "5 / kg", "1.2.3"),
			errors: list(
				"2/price: 0.00 or more",
				"3/price: not an amount",
				"4/price: not an amount",
				"5/price: not an amount",
			),
		},
		{
			name:   "another currency in a cell",
			file:   prices("15.00 EUR", "£3"),
			errors: list("2/price: sells in USD", "3/price: sells in USD"),
		},
		{name: "in a column", file: lines("title,price,currency", "A,1,EUR"), errors: list(`2/currency: in "EUR"`)},
		{name: "in a header", file: lines("title,Price (€)", "A,1"), errors: list("1/Price (€): This column is in €")},
		{
			name:     "the shop's among several",
			file:     lines("title,price_eur,price_usd", "A,1,2"),
			want:     list(`a "A" (2.00)`),
			warnings: list(`0/: "price_eur"`),
		},
		{
			name:   "a weight with no clue",
			file:   lines("title,price,Weight (kg)", `A,9.99,"1,800"`),
			errors: list(`2/Weight (kg): "1,800" could mean 1800 or 1.8`),
		},
		{
			name:   "grams with no clue",
			file:   lines("title,price,weight_grams", `A,9.99,"1,800"`),
			errors: list("2/weight_grams: could mean"),
		},
		{
			name: "grams beside thousands",
			file: lines("title,price,weight_grams", `A,"1,234.50","1,800"`),
			want: list(`a "A" (1234.50 1800g)`),
		},
		{
			name: "a weight with a clue below",
			file: lines("title;price;Weight (kg)", "A;1;1,800", "B;1;0,5"),
			want: list(`a "A" (1.00 1800g)`, `b "B" (1.00 500g)`),
		},
		{
			name: "full-width brackets",
			file: lines("title,price,Weight（kg）,Brand（optional）", "A,1,2,Fern"),
			want: list(`a "A" brand=Fern (1.00 2000g)`),
		},
		{
			name:     "units in cells",
			file:     lines("title,price,weight", "A,1,2 lb", "B,1,8oz", "C,1,3"),
			want:     list(`a "A" (1.00 907g)`, `b "B" (1.00 227g)`, `c "C" (1.00)`),
			warnings: list("0/weight: no unit"),
		},
	})
}

func TestOnlyASaleThatIsOnSetsThePrice(t *testing.T) {
	const header = "ID,Name,Regular price,Sale price,Date sale price starts,Date sale price ends"
	run(t, []scenario{{
		name: "by its dates",
		file: lines(
			header,
			"1,A,10,8,,",
			"2,B,10,8,2027-06-16,",
			"3,C,10,8,,2027-06-15",
			"4,D,10,8,,14.06.2027",
			"5,E,10,8,1/2/2026,",
		),
		want: list(
			`a "A" (8.00 was=10.00)`,
			`b "B" (10.00)`,
			`c "C" (8.00 was=10.00)`,
			`d "D" (10.00)`,
			`e "E" (8.00 was=10.00)`,
		),
	}, {
		name: "an ended sale clears the compare-at price",
		stored: lines(
			header,
			"1,A,10,8,,",
		),
		file: lines(header, "1,A,10,,,"),
		want: list(`a "A" (10.00)`),
	}, {
		name:   "a sale price alone",
		stored: lines("title,sku,price", "A,A,10"),
		file:   lines("sku,Sale price", "A,7"),
		want:   list(`a "A" (sku=A 7.00 was=10.00)`),
	}, {
		name: "dates that cannot be read",
		file: lines(header, "1,A,10,8,3/9/2027,", "2,B,10,8,,soon"),
		errors: list(
			"2/Date sale price starts: either the day or the month",
			`3/Date sale price ends: "soon" is not a date`,
		),
	}})
}
