package ask

import (
	"slices"

	"stratos/internal/bulk/record"
	"stratos/internal/support/text"
)

// decideTitle finds the titles of a list that has no column called so.
func (r *Reading) decideTitle() {
	if r.file.Exported || r.reads(record.Title) {
		return
	}
	hasCodes := r.reads(record.Handle, record.SKU, record.SourceID, record.VariantID)
	if c := r.likeliestTitle(); c != nil && !r.file.Mapped {
		c.Field = "title"
		r.TitleGuessed = hasCodes
		return
	}
	c := r.columnFor(record.Description)
	hasPrices := slices.ContainsFunc(r.file.Columns, func(c *Column) bool { return c.hint.topic == aboutPrice })
	hasPrices = hasPrices || r.reads(record.Price, record.SalePrice)
	switch {
	case c == nil || !mayHaveTitles(c) || !hasPrices || r.reads(record.Handle):
	case hasCodes:
		r.decideDescriptionAsTitle(c)
	case !r.file.Mapped:
		c.Field = "title"
	}
}

// likeliestTitle is the first column of text that is named like a title, or else has no name. It may be nil.
func (r *Reading) likeliestTitle() *Column {
	named := r.columnsWhere(func(c *Column) bool {
		return c.unread() && mayHaveTitles(c) && c.hint.topic == aboutTitle && !c.hint.has(notTitleWords)
	})
	unnamed := r.columnsWhere(func(c *Column) bool {
		onMostRows := c.seen.filled*2 > len(r.file.FirstRows)
		return c.Header == "" && mayHaveTitles(c) && onMostRows
	})
	if possible := slices.Concat(named, unnamed); len(possible) > 0 {
		return possible[0]
	}
	return nil
}

func mayHaveTitles(c *Column) bool {
	varies := len(c.seen.distinct)*2 > min(c.seen.filled, maxDistinct)
	return c.seen.words*2 > c.seen.filled && varies && !c.seen.long && !c.seen.onlyYesOrNo()
}

// decideDescriptionAsTitle is for "Code, Description, Price". The column stays the
// description, since the file may be meant to update that.
func (r *Reading) decideDescriptionAsTitle(c *Column) {
	d, applies := r.chooseFor(c, "title", "title")
	if !applies {
		return
	}
	if d.taken != none {
		r.TitleGuessed = true
		r.rules = append(r.rules, func(_ []string, rec *record.Record) {
			rec.Set(record.Title, text.Line(rec.Get(record.Description)))
		})
	}
	r.ask(d, func(found record.Findings) Question {
		if !found.NewWithGuessedTitle && !d.answered {
			return Question{}
		}
		return Question{
			Text:    "No column is called title. Does " + c.name() + " have the titles of new products?",
			Column:  c.Header,
			Samples: c.samples(),
			Choices: []Choice{
				{Value: "title", Label: "yes, use it as their title"},
				{Value: none, Label: "no, this file only changes products that I have"},
			},
		}
	})
}
