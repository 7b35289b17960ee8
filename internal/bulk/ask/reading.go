package ask

import (
	"slices"
	"strconv"

	"stratos/internal/bulk/record"
	"stratos/internal/support/money"
)

// File is what Decide needs to know.
type File struct {
	// Columns have the fields that the dialect, or the seller, gave them.
	Columns []*Column
	// FirstRows are what the likeliest choices go by.
	FirstRows [][]string
	Signature string // of the header
	Currency  money.Currency
	// Exported says that a known platform wrote the file. Its dialect leaves columns unread on purpose.
	Exported bool
	// Mapped says that the seller chose every column's field.
	Mapped  bool
	Answers Answers
}

// Reading is the decisions about one file.
type Reading struct {
	// TitleGuessed says that the titles come from a column that was not named so.
	TitleGuessed bool
	// DashIsZero says that a dash for the stock of a new variant means 0.
	DashIsZero bool

	file      File
	watched   []*Column // those whose values are observed on every row
	rules     []rule
	decisions []decision
}

// rule changes a row's record by a column in a way that no field can.
type rule func(row []string, r *record.Record)

// decision is a choice that was taken before the rows were read. Whether it was in
// doubt shows only afterwards, when question gives its text and choices, or none.
type decision struct {
	id, taken string
	answered  bool
	question  func(record.Findings) Question
}

// maxQuestions bounds what is asked at once. The rest is asked once those are answered.
const maxQuestions = 20

// Decide changes the Field and Use of the file's columns.
func Decide(file File) *Reading {
	r := &Reading{file: file}
	for i, c := range file.Columns {
		c.index = i
		c.hint = hintOf(c.Header)
		for _, row := range file.FirstRows {
			c.observe(row)
		}
		c.hintFromValues()
	}
	r.decideTitle()
	r.decidePrice()
	r.decideSales()
	r.decideStock()
	r.decideVisibility()
	// The first rows are observed again with the rest, now that the rivals are known.
	for _, c := range r.watched {
		c.seen = profile{}
	}
	return r
}

// Apply observes a row, and changes its record as was decided.
func (r *Reading) Apply(row []string, rec *record.Record) {
	for _, c := range r.watched {
		c.observe(row)
	}
	for _, apply := range r.rules {
		apply(row, rec)
	}
}

// Questions are the decisions in doubt, once Apply has had every row.
func (r *Reading) Questions(found record.Findings) Questions {
	var questions Questions
	open := 0
	for _, d := range r.decisions {
		q := d.question(found)
		if len(q.Choices) < 2 || !d.answered && open == maxQuestions {
			continue
		}
		if !d.answered {
			open++
		}
		q.ID = d.id
		q.Taken = d.taken
		q.Answered = d.answered
		questions = append(questions, q)
	}
	return questions
}

// choose gives the seller's answer to a question, or else the likeliest choice.
func (r *Reading) choose(name, likeliest string) decision {
	d := decision{id: r.file.Signature + ":" + name, taken: likeliest}
	if answer, found := r.file.Answers[d.id]; found {
		d.taken = answer
		d.answered = true
	}
	return d
}

// chooseFor is choose for a question about one column. A column that the seller
// left unread by hand stays so, unless an answer says otherwise.
func (r *Reading) chooseFor(c *Column, name, likeliest string) (d decision, applies bool) {
	d = r.choose(name+"-"+strconv.Itoa(c.index), likeliest)
	applies = d.answered || !r.file.Mapped
	if applies {
		r.watch(c)
	}
	return d, applies
}

func (r *Reading) ask(d decision, question func(record.Findings) Question) {
	d.question = question
	r.decisions = append(r.decisions, d)
}

func (r *Reading) watch(columns ...*Column) {
	for _, c := range columns {
		if !slices.Contains(r.watched, c) {
			r.watched = append(r.watched, c)
		}
	}
}

// columnFor gives the first column that fills any of the keys, or nil.
func (r *Reading) columnFor(keys ...record.Key) *Column {
	for _, c := range r.file.Columns {
		if slices.Contains(keys, c.Field.Key()) {
			return c
		}
	}
	return nil
}

func (r *Reading) reads(keys ...record.Key) bool { return r.columnFor(keys...) != nil }

func (r *Reading) columnsWhere(wanted func(*Column) bool) []*Column {
	return filter(r.file.Columns, wanted)
}

func filter(columns []*Column, wanted func(*Column) bool) []*Column {
	return slices.DeleteFunc(slices.Clone(columns), func(c *Column) bool { return !wanted(c) })
}

// suspects are the unread columns on a topic. In a known platform's file, they are only
// those that plainly say so where the dialect reads none of the topic's keys.
func (r *Reading) suspects(on topic, keys ...record.Key) []*Column {
	if r.file.Exported && r.reads(keys...) {
		return nil
	}
	return r.columnsWhere(func(c *Column) bool {
		return c.unread() && c.hint.topic == on && (c.hint.plain || !r.file.Exported)
	})
}

// choiceOf is the Value of the choice of a column, which may be nil.
func choiceOf(c *Column) string {
	if c == nil {
		return none
	}
	return "column-" + strconv.Itoa(c.index)
}

// chosenColumn reverses choiceOf.
func (r *Reading) chosenColumn(answer string) *Column {
	for _, c := range r.file.Columns {
		if choiceOf(c) == answer {
			return c
		}
	}
	return nil
}

func columnChoices(columns []*Column) []Choice {
	var choices []Choice
	for _, c := range columns {
		choices = append(choices, Choice{Value: choiceOf(c), Label: c.name(), Samples: c.samples()})
	}
	return choices
}

// about starts a question on one column, whose last choice is to ignore it.
func about(c *Column, text string, choices ...Choice) Question {
	return Question{
		Text:    text,
		Column:  c.Header,
		Samples: c.samples(),
		Choices: append(choices, Choice{Value: none, Label: "ignore this column"}),
	}
}
