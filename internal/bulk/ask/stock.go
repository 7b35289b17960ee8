package ask

import (
	"slices"

	"stratos/internal/bulk/record"
	"stratos/internal/bulk/value"
)

var countKeys = []record.Key{record.Stock, record.LocationStock, record.NewStock}

const sumOfAll = "sum"

func (r *Reading) decideStock() {
	var counts, states []*Column
	for _, c := range r.suspects(aboutStock, record.Stock, record.LocationStock, record.NewStock, record.InStock) {
		inWords := c.seen.filled > 0 && !c.seen.mostlyNumbers()
		isSwitch := c.seen.onlyYesOrNo() && r.reads(countKeys...)
		if inWords || isSwitch || c.hint.has(trackingWords) {
			states = append(states, c)
		} else {
			counts = append(counts, c)
		}
	}
	if !r.file.Mapped && !r.hasTwins(record.Stock) {
		r.decideCount(counts)
	}
	for _, c := range states {
		r.decideStockState(c)
	}
	r.decideDash()
}

// decideCount picks the column that counts the stock, or adds up those of several locations.
func (r *Reading) decideCount(unread []*Column) {
	named := r.columnsWhere(func(c *Column) bool { return c.Field.Key() == record.Stock })
	rivals := slices.Concat(named, unread)
	if len(unread) == 0 && len(named) < 2 {
		return
	}
	d := r.choose("stock", likeliestCount(rivals))
	taken := r.chosenColumn(d.taken)
	certain := !d.answered && taken != nil && (!taken.unread() || taken.hint.plain)
	for _, c := range rivals {
		c.Field = record.Unused
		c.rivalOf = taken
		if d.taken == sumOfAll {
			c.Field = "location_stock"
		}
	}
	if taken != nil {
		taken.Field = "stock"
	}
	r.watch(rivals...)
	r.ask(d, func(record.Findings) Question {
		possible := filter(rivals, func(c *Column) bool {
			return c == taken || c.seen.mostlyNumbers() && (taken == nil || c.differs)
		})
		if len(possible) == 0 || certain && len(possible) == 1 {
			return Question{}
		}
		choices := columnChoices(possible)
		if len(possible) > 1 || d.taken == sumOfAll {
			choices = append(choices, Choice{Value: sumOfAll, Label: "these columns, added up"})
		}
		choices = append(choices, Choice{Value: none, Label: "no column, so stock is left as it is"})
		return Question{Text: "Which column says how many you have in stock?", Choices: choices}
	})
}

// likeliestCount takes columns such as "Stock North" and "Stock South" for locations.
func likeliestCount(rivals []*Column) string {
	filled := filter(rivals, func(c *Column) bool { return !c.unread() || c.seen.filled > 0 })
	if len(filled) == 0 {
		return none
	}
	if best := slices.IndexFunc(filled, func(c *Column) bool { return !c.unread() || c.hint.plain }); best >= 0 {
		return choiceOf(filled[best])
	}
	startsAlike := filter(rivals, func(c *Column) bool {
		return len(c.hint.words) > 1 && stockWords.has(c.hint.words[0])
	})
	if len(rivals) > 1 && len(startsAlike) == len(rivals) {
		return sumOfAll
	}
	return choiceOf(filled[0])
}

// decideStockState is for a column of words, such as "Track inventory" or "Stock status".
func (r *Reading) decideStockState(c *Column) {
	choice := Choice{Value: "sold-out", Label: "a no means sold out"}
	use, change := "In stock (yes or no)", sellOut
	hasCount := r.reads(countKeys...)
	tracking := c.hint.has(trackingWords)
	if tracking {
		choice = Choice{Value: "untracked", Label: "a no means that stock is not counted"}
		use, change = "Whether stock is tracked", stopTracking
	}
	if tracking && !hasCount {
		return
	}
	likeliest := none
	if c.hint.plain && (tracking || !hasCount) {
		likeliest = choice.Value
	}
	d, applies := r.chooseFor(c, "stock", likeliest)
	if !applies {
		return
	}
	if d.taken == choice.Value {
		c.Use = use
	}
	matters := false
	r.rules = append(r.rules, func(row []string, rec *record.Record) {
		cell := c.cell(row)
		if !value.IsNo(cell) && !noTracking.Has(cell) || !tracking && value.ShapeOf(rec.Get(record.Stock)).Zero {
			return
		}
		matters = true
		if d.taken == choice.Value {
			change(rec)
		}
	})
	r.ask(d, func(record.Findings) Question {
		if !matters {
			return Question{}
		}
		return about(c, c.name()+" looks as if it decides stock. What does it mean?", choice)
	})
}

var noTracking = value.NewWords("none|untracked|not tracked")

func sellOut(r *record.Record) {
	r.Remove(countKeys...)
	r.Put(record.Stock, "0")
}

func stopTracking(r *record.Record) { r.Put(record.Tracked, "no") }

// decideDash is about new variants only, as a dash leaves stored stock alone.
func (r *Reading) decideDash() {
	c := r.columnFor(record.Stock, record.InStock)
	if c == nil {
		return
	}
	d := r.choose("dash", "untracked")
	r.DashIsZero = d.taken == "zero"
	r.ask(d, func(found record.Findings) Question {
		if !found.NewWithDashForStock {
			return Question{}
		}
		return Question{
			Text:    "Some new products have a dash in " + c.name() + ". What does it mean?",
			Column:  c.Header,
			Samples: append([]string{"-"}, c.samples()...),
			Choices: []Choice{
				{Value: "untracked", Label: "stock is not counted, so they can always be ordered"},
				{Value: "zero", Label: "there are none, so they are sold out"},
			},
		}
	})
}
