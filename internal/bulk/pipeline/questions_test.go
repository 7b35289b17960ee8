package pipeline_test

import (
	"bytes"
	"slices"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"stratos/internal/bulk/ask"
)

// answer picks, for the file's only question, the choice whose label has some words.
func (s *shop) answer(t *testing.T, file, words string) {
	t.Helper()
	questions := s.read(t, file).Layout.Questions
	if len(questions) != 1 || questions[0].Answered {
		t.Fatalf("the questions are %+v", questions)
	}
	q := questions[0]
	i := slices.IndexFunc(q.Choices, func(c ask.Choice) bool { return strings.Contains(c.Label, words) })
	if i < 0 {
		t.Fatalf("no choice has %q: %+v", words, q.Choices)
	}
	s.opts.Answers = ask.Answers{q.ID: q.Choices[i].Value}
}

func TestDoubtfulColumnsAreAskedAboutAndTheAnswerCounts(t *testing.T) {
	for _, c := range []struct{ name, file, likeliest, answer, answered string }{
		{"two prices", "Name,Price net,Price gross\nMug,10,11.90", `(11.90)`, "Price net", `(10.00)`},
		{"a known price of 0", "Name,Retail price,Web price\nMug,0,8", `(8.00)`, "Retail price", `(0.00)`},
		{"two remarks", "Name,Price (net),Price (gross)\nMug,10,12", `(12.00)`, "(net)", `(10.00)`},
		{"trade and advised", "Name,Trade price,RRP\nMug,4,9", `(9.00)`, "Trade", `(4.00 was=9.00)`},
		{"no price", "Name,Ask\nMug,4.50", `draft ()`, "Ask", `(4.50)`},
		{"another currency", "Name,Price € retail net\nMug,3", `draft ()`, "€", `(3.00)`},
		{"not for sale", "Name,Price,Not for sale\nMug,5,x", `draft (5.00)`, "ignore", `(5.00)`},
		{"only a cost", "Name,Cost\nMug,3", `draft ()`, "Cost", `(3.00)`},
		{"a discount", "Name,Price,Discount\nMug,10,20", `(10.00)`, "percentage", `(8.00 was=10.00)`},
		{"a sale that is off", "Name,Price,Sale price,On sale\nMug,10,7,No", `(10.00)`, "ignore", `(7.00 was=10.00)`},
		{"a sale's end", "Name,Price,Sale price,Sale ends\nMug,9,7,2020-01-31", `(9.00)`, "ignore", `(7.00 was=9.00)`},
		{"hidden", "Name,Price,Is hidden\nMug,5,TRUE", `draft (5.00)`, "ignore", `(5.00)`},
		{"a word of its own", "Name,Price,Visibility\nMug,5,Staff", `(5.00)`, `"Staff"`, `draft (5.00)`},
		{"told by its values", "Name,Price,Stage\nMug,5,Draft", `draft (5.00)`, "ignore", `(5.00)`},
		{"beside a status", "Name,Price,Status,Visible\nMug,5,active,no", `(5.00)`, "says no", `draft (5.00)`},
		{"locations", "Name,Price,Stock North,Stock South\nMug,5,2,3", `(5.00 stock=5)`, "South", `(5.00 stock=3)`},
		{"untracked", "Name,Price,Stock,Track stock\nMug,5,0,N", `(5.00)`, "ignore", `(5.00 stock=0)`},
		{"a dash", "Name,Price,Stock\nMug,5,-", `(5.00)`, "sold out", `(5.00 stock=0)`},
		{"added to an export", "Title,Variant Price,Hidden\nMug,5,yes", `draft (5.00)`, "ignore", `(5.00)`},
	} {
		t.Run(c.name, func(t *testing.T) {
			file := c.file + "\n"
			s := newShop()
			r := s.mustImport(t, file)
			s.want(t, `mug "Mug" `+c.likeliest)
			if last := r.Warnings[len(r.Warnings)-1]; !strings.Contains(last.Message, c.answer) {
				t.Errorf("the warning does not name the other choice: %s", last.Message)
			}

			s = newShop()
			s.answer(t, file, c.answer)
			if open := s.mustImport(t, file).Layout.Questions.Open(); len(open) > 0 {
				t.Errorf("still open: %+v", open)
			}
			s.want(t, `mug "Mug" `+c.answered)
		})
	}
}

func TestPlainFilesAskNothing(t *testing.T) {
	for _, file := range []string{
		"title,price,cost\nMug,5,2\nJug,,\n",
		"Name,Price,Cost price,Wholesale price,Shipping price,Margin\nMug,5,2,3,4,60%\n",
		"Name,Price,Stock,Low stock level,Min order qty,Qty per box\nMug,5,9,2,6,12\n",
		"Name,Price,Web price,Discount,Is hidden,Is visible\nMug,5,5,0,no,yes\n",
		"Name,Your price,Show on homepage\nMug,5,no\n",
		"Name,Price,Price (EUR)\nMug,5,4.60\n",
		"sku,stock,shelf\nM,3,12\n",
		"sku,stock\nM,-\n",
	} {
		s := shopWith(t, "title,sku,price,stock\nMug,M,5,1\n")
		if questions := s.read(t, file).Layout.Questions; len(questions) > 0 {
			t.Errorf("%q asks %+v", file, questions)
		}
	}
}

func TestDoubtThatShowsOnlyFarDownIsAskedAbout(t *testing.T) {
	file := "Name,Price,Web price,Discount,Hidden\n" + strings.Repeat("Mug,5,,,\n", 500) + "Jug,9,8,15,yes\n"
	if questions := newShop().read(t, file).Layout.Questions; len(questions) != 3 {
		t.Errorf("the questions are %+v", questions)
	}
}

func TestSellerChoosesAmongSheets(t *testing.T) {
	book := excelize.NewFile()
	for name, rows := range map[string][][]string{
		"Sheet1": {{"Read me"}, {"Prices change on Mondays"}},
		"Cups":   {{"Name", "Price"}, {"Cup", "3"}},
		"Mugs":   {{"Mugs"}, {"Name", "Price"}, {"Mug", "5"}},
	} {
		if _, err := book.NewSheet(name); err != nil {
			t.Fatal(err)
		}
		for i, row := range rows {
			if err := book.SetSheetRow(name, "A"+string(rune('1'+i)), &row); err != nil {
				t.Fatal(err)
			}
		}
	}
	if err := book.MoveSheet("Cups", "Mugs"); err != nil {
		t.Fatal(err)
	}
	var file bytes.Buffer
	if err := book.Write(&file); err != nil {
		t.Fatal(err)
	}
	s := newShop()
	wantProblems(t, s.mustImport(t, file.String()).warnings, `0/: the sheet "Mugs"`)
	s.want(t, `cup "Cup" (3.00)`)

	s = newShop()
	s.answer(t, file.String(), `the sheet "Mugs"`)
	s.mustImport(t, file.String())
	s.want(t, `mug "Mug" (5.00)`)

	s = newShop()
	s.answer(t, file.String(), "all 2 sheets")
	wantProblems(t, s.mustImport(t, file.String()).warnings, `0/: "Mugs" counts as row 1001`)
	s.want(t, `cup "Cup" (3.00)`, `mug "Mug" (5.00)`)
}
