package pipeline_test

import (
	"fmt"
	"strings"
	"testing"

	"stratos/internal/bulk/merge"
)

func run(t *testing.T, scenarios []scenario) {
	t.Helper()
	for _, c := range scenarios {
		t.Run(c.name, func(t *testing.T) { c.check(t) })
	}
}

var (
	tee     = lines("handle,title,option1_name,option1_value,sku,price", "tee,Tee,Size,S,T-S,10", "tee,,,M,T-M,11")
	twoMugs = lines("handle,title,sku,price", "old,Mug,A,1", "young,Mug,A,2")
)

func TestRowsFindTheirProduct(t *testing.T) {
	mug := lines("handle,title,sku,price", "mug,Mug,A,5")
	run(t, []scenario{{
		name:     "by handle before SKU",
		stored:   lines("handle,title,sku,price", "mug,Mug,A,5", "cup,Cup,B,6"),
		file:     lines("handle,sku,price", "MUG,B,7"),
		want:     list(`mug "Mug" (sku=B 7.00)`, `cup "Cup" (sku=B 6.00)`),
		warnings: list(`2/sku: Another product in your shop has the SKU "B"`),
	}, {
		name:     "a new handle is a new product whatever its SKU",
		stored:   mug,
		file:     lines("handle,title,sku,price", "cup,Cup,A,7"),
		want:     list(`mug "Mug" (sku=A 5.00)`, `cup "Cup" (sku=A 7.00)`),
		warnings: list("2/sku: Another product"),
	}, {
		name:   "by the platform's id when all else has changed",
		stored: lines("ID,Type,SKU,Name,Regular price", "7,simple,A,Mug,5"),
		file:   lines("ID,Type,SKU,Name,Regular price", "7,simple,B,Beaker,6"),
		want:   list(`mug "Beaker" (sku=B 6.00)`),
	}, {
		name:   "by SKU when the platform's id is new",
		stored: mug,
		file:   lines("ID,Type,SKU,Name,Regular price", "7,simple,A,Beaker,6"),
		want:   list(`mug "Beaker" (sku=A 6.00)`),
	}, {
		name:     "an id outranks an earlier row's SKU",
		stored:   lines("ID,Type,SKU,Name,Regular price", "7,simple,A,Mug,5"),
		file:     lines("ID,Type,SKU,Name,Regular price", "8,simple,A,Cup,6", "7,simple,B,Mug,5"),
		want:     list(`mug "Mug" (sku=B 5.00)`, `cup "Cup" (sku=A 6.00)`),
		warnings: list("2/SKU: Another product"),
	}, {
		name:   "SKUs of one product on rows far apart",
		stored: tee + "mug,Mug,,,A,5\n",
		file:   lines("sku,stock", "T-M,2", "A,0", "T-S,1"),
		want: list(
			`tee "Tee" [Size] (S sku=T-S 10.00 stock=1) (M sku=T-M 11.00 stock=2)`,
			`mug "Mug" (sku=A 5.00 stock=0)`,
		),
	}, {
		name:   "by title with nothing else",
		stored: mug,
		file:   lines("title,price", "MÜG,6"),
		want:   list(`mug "MÜG" (sku=A 6.00)`),
	}, {
		name:     "not by title with a SKU",
		stored:   mug,
		file:     lines("title,sku,price", "Mug,B,6"),
		want:     list(`mug "Mug" (sku=A 5.00)`, `mug-2 "Mug" (sku=B 6.00)`),
		warnings: list(`2/title: gets "mug-2"`),
	}, {
		name:     "products that share a title stay different",
		file:     lines("handle,title,price", ",Mug,1", ",Mug,2", "mug-2,Cup,3"),
		want:     list(`mug "Mug" (1.00)`, `mug-3 "Mug" (2.00)`, `mug-2 "Cup" (3.00)`),
		warnings: list(`3/title: gets "mug-3"`),
	}, {
		name:     "and pair off in order, with a warning",
		stored:   twoMugs,
		file:     lines("title,price", "Mug,1", "Mug,3"),
		want:     list(`old "Mug" (sku=A 1.00)`, `young "Mug" (sku=A 3.00)`),
		warnings: list("3/title: from the oldest on"),
	}, {
		name:   "one row for two products with its title",
		stored: twoMugs,
		file:   lines("title,price", "Mug,3"),
		errors: list(`2/title: Several products in your shop are called "Mug"`),
	}, {
		name:   "a SKU of two products",
		stored: twoMugs,
		file:   lines("sku,stock", "A,3"),
		errors: list(`2/sku: Several products in your shop have the SKU "A"`),
	}, {
		name:     "a repeated SKU is a warning",
		file:     lines("title,sku,price", "Mug,A,1", "Cup,A,2"),
		want:     list(`mug "Mug" (sku=A 1.00)`, `cup "Cup" (sku=A 2.00)`),
		warnings: list(`3/sku: "A" is also in row 2`),
	}, {
		name: "rows with options share their title",
		file: lines(
			"Name,Size,Price",
			"Tee,S,1",
			"Cap,S,2",
			"tee,M,3",
			",L,4",
		),
		want: list(`tee "Tee" [Size] (S 1.00) (M 3.00) (L 4.00)`, `cap "Cap" [Size] (S 2.00)`),
	}, {
		name:   "a new variant goes with the SKUs beside it",
		stored: tee,
		file:   lines("Name,Size,SKU,Price", "Tee,L,T-L,12", "Tee,S,T-S,10"),
		want:   list(`tee "Tee" [Size] (S sku=T-S 10.00) (M sku=T-M 11.00) (L sku=T-L 12.00)`),
	}, {
		name:   "rows that identify nothing",
		stored: mug,
		file: lines(
			"handle,title,sku,price",
			",,,5",
			",,Z,5",
			"cup,,,5",
			"!!,Cup,,5",
		),
		errors: list(
			"2/title: belongs to no product",
			`3/sku: No product has the SKU "Z"`,
			`4/title: No product has the handle "cup"`,
			`5/handle: "!!"`,
		),
	}})
}

func TestRowsFindTheirVariant(t *testing.T) {
	const header = "handle,option1_name,option1_value,option2_name,option2_value,sku,price"
	grid := lines("title,"+header, "Tee,tee,Size,S,Color,Red,SR,1", ",tee,,M,,Red,MR,2")
	run(t, []scenario{{
		name:   "by options before SKU",
		stored: tee,
		file:   lines("handle,option1_value,sku", "tee,m,T-S", "tee,S,T-M"),
		want:   list(`tee "Tee" [Size] (S sku=T-M 10.00) (m sku=T-S 11.00)`),
	}, {
		name:   "by SKU when its options are new",
		stored: tee,
		file:   lines("handle,option1_value,sku", "tee,Medium,T-M"),
		want:   list(`tee "Tee" [Size] (S sku=T-S 10.00) (Medium sku=T-M 11.00)`),
	}, {
		name:   "options in another order",
		stored: grid,
		file:   lines(header, "tee,Color,Red,Size,M,MR,3"),
		want:   list(`tee "Tee" [Size|Color] (S|Red sku=SR 1.00) (M|Red sku=MR 3.00)`),
	}, {
		name:   "one of two options",
		stored: grid,
		file:   lines("sku,Color", "MR,Blue"),
		want:   list(`tee "Tee" [Size|Color] (S|Red sku=SR 1.00) (M|Blue sku=MR 2.00)`),
	}, {
		name:   "an option is added",
		stored: tee,
		file:   lines(header, "tee,Size,S,Color,Red,T-S,10", "tee,,M,,Red,,11", "tee,,M,,Blue,,12"),
		want:   list(`tee "Tee" [Size|Color] (S|Red sku=T-S 10.00) (M|Red 11.00) (M|Blue 12.00)`),
	}, {
		name:   "an option is emptied",
		stored: grid,
		file:   lines(header, "tee,Size,S,,,SR,1", "tee,,M,,,MR,2"),
		want:   list(`tee "Tee" [Size] (S sku=SR 1.00) (M sku=MR 2.00)`),
	}, {
		name:   "an added option leaves a stored variant without a value",
		stored: tee,
		file:   lines(header, "tee,Size,S,Color,Red,T-S,10"),
		errors: list(`2/option1_value: The stored variant "M" is not in the file`),
	}, {
		name:   "a row that does not say which",
		stored: tee,
		file:   lines("handle,price", "tee,9"),
		errors: list("2/handle: does not say which"),
	}, {
		name:   "two rows that disagree",
		stored: tee,
		file:   lines("sku,stock", "T-S,1", "T-S,2"),
		errors: list(`3/sku: Row 2 is also for "T-S"`),
	}, {
		name:   "a repeated combination",
		file:   tee + "tee,,,s,X,1\n",
		errors: list(`4/option1_value: already "s"`),
	}, {
		name:   "two variants with no options",
		file:   lines("handle,title,price", "mug,Mug,1", "mug,,2"),
		errors: list("3/handle: Add an option"),
	}, {
		name: "an option with no name",
		file: lines(
			"title,option1_value,price",
			"Tee,S,1",
		),
		errors: list("2/option1_value: has no name"),
	}})
}

func TestManyProductsWithOneTitleTakeFewLookUps(t *testing.T) {
	s := shopWith(t, "title,price\n"+strings.Repeat("Mug,1\n", 1500))
	var file strings.Builder
	file.WriteString("title,sku,price\n")
	for i := range 1200 {
		fmt.Fprintf(&file, "Mug,N%d,1\n", i)
	}
	s.calls = 0
	r := s.read(t, file.String())
	if last := r.outcomes[1199]; last.Effect != merge.Created || last.After.Handle != "mug-2700" || s.calls > 10 {
		t.Errorf("the last is %s as %s after %d calls; want created as mug-2700 after at most 10", last.Effect,
			last.After.Handle, s.calls)
	}
}

func TestAProductWithEndlessRowsFailsAlone(t *testing.T) {
	r := newShop().read(t, "handle,title,price\n"+strings.Repeat("mug,Mug,1\n", 10_001)+"cup,Cup,1\n")
	wantProblems(t, r.errors, "2/handle: The 10,001 rows")
	if r.outcomes[1].Effect != merge.Created {
		t.Errorf("the other product is %s", r.outcomes[1].Effect)
	}
}
