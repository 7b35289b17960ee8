package ask

import (
	"crypto/sha256"
	"encoding/hex"
	"fmt"
	"slices"
	"strings"

	"stratos/internal/bulk/dialect"
	"stratos/internal/bulk/sheet"
	"stratos/internal/bulk/value"
)

const (
	sheetQuestion = "sheet:" // starts the question's ID
	oneSheet      = "sheet:" // starts the Value of the choice of one sheet
	allSheets     = "all"
)

// ChoosesSheet reports whether another answer may give the file other columns.
func (q Question) ChoosesSheet() bool { return strings.HasPrefix(q.ID, sheetQuestion) }

// ChooseSheets gives the indexes of the sheets to read, and a question if several have products.
func ChooseSheets(tabs []sheet.Tab, likeliest int, answers Answers) ([]int, Questions) {
	q := Question{
		ID:    sheetQuestionID(tabs, tabs[likeliest]),
		Text:  "Several sheets of this workbook seem to list products. Which should be imported?",
		Taken: oneSheet + tabs[likeliest].Name,
	}
	sheetsOf := map[string][]int{}
	withProducts := 0
	for i, t := range tabs {
		if i != likeliest && t.FirstRow == nil {
			continue
		}
		choice := Choice{Value: oneSheet + t.Name, Label: "the sheet " + value.Quote(t.Name), Samples: firstCells(t)}
		q.Choices = append(q.Choices, choice)
		sheetsOf[choice.Value] = []int{i}
		if t.SameHeader(tabs[likeliest]) {
			sheetsOf[allSheets] = append(sheetsOf[allSheets], i)
		}
		if t.SameHeader(tabs[likeliest]) || listsProducts(t) {
			withProducts++
		}
	}
	if withProducts < 2 {
		return []int{likeliest}, nil
	}
	if alike := len(sheetsOf[allSheets]); alike > 1 {
		label := fmt.Sprintf("all %d sheets with the columns of %s", alike, value.Quote(tabs[likeliest].Name))
		q.Choices = append(q.Choices, Choice{Value: allSheets, Label: label})
	}
	if q.Offers(answers[q.ID]) {
		q.Taken = answers[q.ID]
		q.Answered = true
	}
	return sheetsOf[q.Taken], Questions{q}
}

// sheetQuestionID changes with the sheets' names, so that a new sheet is asked about.
func sheetQuestionID(tabs []sheet.Tab, likeliest sheet.Tab) string {
	hash := sha256.New()
	for _, t := range tabs {
		hash.Write([]byte(t.Name + "\n"))
	}
	for _, header := range likeliest.Header {
		hash.Write([]byte(dialect.HeaderKey(header) + "\n"))
	}
	return sheetQuestion + hex.EncodeToString(hash.Sum(nil)[:16])
}

// listsProducts tells a sheet of products from one of notes or of allowed values.
func listsProducts(t sheet.Tab) bool {
	return len(t.Header) > 1 && slices.ContainsFunc(t.Header, func(header string) bool {
		h := hintOf(header)
		mayBePrice := h.has(vaguePriceWords) && t.Known > 1
		return h.topic == aboutPrice || h.topic == aboutStock || h.topic == aboutCost || mayBePrice
	})
}

func firstCells(t sheet.Tab) []string {
	const shown = 4
	var cells []string
	for _, cell := range t.FirstRow {
		if cell != "" && len(cells) < shown {
			cells = append(cells, excerpt(cell))
		}
	}
	return cells
}
