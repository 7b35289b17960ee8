// Package ask decides what a file leaves open: which sheet has the products, which
// column is the price, and whether a column that no dialect reads decides a sale,
// visibility or stock. It takes the seller's answer where there is one, and else
// the likeliest choice, and gives a Question for each decision that was in doubt.
package ask

import (
	"slices"
	"strings"
)

// Question is a decision that the file leaves in doubt. Its JSON form is stored with the import.
type Question struct {
	// ID is the same for the same question about any file with this header. Answers are stored under it.
	ID     string `json:"id"`
	Text   string `json:"text"`
	Column string `json:"column"` // the header that it is about, if it is about one
	// Samples are a few of that column's values.
	Samples []string `json:"samples"`
	Choices []Choice `json:"choices"`
	// Taken is the Value of the choice by which the file was read.
	Taken string `json:"taken"`
	// Answered says that the seller chose Taken. Otherwise it is only the likeliest.
	Answered bool `json:"answered"`
}

// Choice is one answer to a Question.
type Choice struct {
	Value   string   `json:"value"` // stored as the answer, so its form must not change
	Label   string   `json:"label"`
	Samples []string `json:"samples"` // of the column or sheet that it picks
}

// Answers has the Value of the seller's choice under each question's ID.
type Answers map[string]string

// none is the choice to leave a column, or all of them, unread.
const none = "none"

// Offers reports whether an answer is one of the choices.
func (q Question) Offers(answer string) bool {
	return slices.ContainsFunc(q.Choices, func(c Choice) bool { return c.Value == answer })
}

// Warning says which choice was taken, and names the others.
func (q Question) Warning() string {
	var taken string
	var others []string
	for _, c := range q.Choices {
		if c.Value == q.Taken {
			taken = c.Label
		} else {
			others = append(others, c.Label)
		}
	}
	return q.Text + " Taken as the likeliest: " + taken + ". Other choices: " + strings.Join(others, "; ") +
		". Answer in an import's preview, and the answer is remembered."
}

// Questions are those about one file.
type Questions []Question

// Open gives the questions that the seller has not answered.
func (questions Questions) Open() Questions {
	return slices.DeleteFunc(slices.Clone(questions), func(q Question) bool { return q.Answered })
}

// Taken gives the answers with which the file is read in the same way again.
func (questions Questions) Taken() Answers {
	answers := Answers{}
	for _, q := range questions {
		answers[q.ID] = q.Taken
	}
	return answers
}
