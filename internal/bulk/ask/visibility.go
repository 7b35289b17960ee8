package ask

import (
	"slices"
	"strings"

	"stratos/internal/bulk/record"
	"stratos/internal/bulk/value"
	"stratos/internal/catalog/product"
)

// A column hides the products where it says no, where it says yes, or where it has one value.
const (
	hideNo    = "hide-no"
	hideYes   = "hide-yes"
	hideValue = "hide:"
)

func (r *Reading) decideVisibility() {
	suspects := r.suspects(aboutVisibility, record.Status, record.Published)
	// Beside a status, a column that is read as "published" has no say.
	if c := r.columnFor(record.Published); c != nil && r.reads(record.Status) && !r.file.Exported {
		suspects = append(suspects, c)
	}
	for _, c := range suspects {
		r.decideHiding(c)
	}
}

func (r *Reading) decideHiding(c *Column) {
	natural := hideNo
	if c.hint.has(hideWords) != slices.Contains(c.hint.words, "not") {
		natural = hideYes
	}
	likeliest := none
	if c.hint.plain && c.unread() || c.seen.hasValue(hiddenValues) {
		likeliest = natural
	}
	d, applies := r.chooseFor(c, "visibility", likeliest)
	if !applies {
		return
	}
	if d.taken != none {
		c.Use = "Whether buyers see the product"
	}
	// Only an answer may publish a stored draft. A guess only ever hides.
	publishes := d.answered && d.taken != none && !r.reads(record.Status, record.Published)
	matters := false
	r.rules = append(r.rules, func(row []string, rec *record.Record) {
		cell := c.cell(row)
		if cell == "" || isHidden(rec) {
			return
		}
		matters = matters || hides(natural, cell)
		if hides(d.taken, cell) {
			rec.Put(record.Status, string(product.Draft))
		} else if publishes {
			rec.Put(record.Published, "yes")
		}
	})
	r.ask(d, func(record.Findings) Question { return hidingQuestion(c, d, matters) })
}

func hides(choice, cell string) bool {
	if hidden, byValue := strings.CutPrefix(choice, hideValue); byValue {
		return strings.EqualFold(excerpt(cell), hidden)
	}
	yes, known := value.IsActive(cell)
	return known && (choice == hideNo && !yes || choice == hideYes && yes)
}

func isHidden(r *record.Record) bool {
	key := record.Status
	if !r.Filled(key) {
		key = record.Published
	}
	return hides(hideNo, r.Get(key))
}

// hidingQuestion offers each value of a column that has more than yes and no. matters
// says that the column's natural meaning hides some product that would be on sale.
func hidingQuestion(c *Column, d decision, matters bool) Question {
	fewValues := len(c.seen.distinct) <= maxDistinct
	unclear := c.seen.filled > 0 && !c.seen.onlyYesOrNo() && fewValues && (c.hint.plain || len(c.seen.distinct) > 1)
	wasAsked := d.answered && c.seen.filled > 0
	if !matters && !unclear && !wasAsked {
		return Question{}
	}
	choices := []Choice{
		{Value: hideNo, Label: "where it says no, hidden or the like, the product is a draft"},
		{Value: hideYes, Label: "where it says yes, the product is a draft"},
	}
	values := []string{}
	if unclear {
		values = c.seen.distinct
	} else if hidden, byValue := strings.CutPrefix(d.taken, hideValue); byValue {
		values = []string{hidden}
	}
	for _, cell := range values {
		label := "where it says " + value.Quote(cell) + ", the product is a draft"
		choices = append(choices, Choice{Value: hideValue + cell, Label: label})
	}
	return about(c, c.name()+" looks as if it decides which products buyers see. What does it mean?", choices...)
}
