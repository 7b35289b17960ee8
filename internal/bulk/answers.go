package bulk

import (
	"context"

	"github.com/google/uuid"

	"stratos/db"
	"stratos/db/store"
	"stratos/internal/access"
	"stratos/internal/bulk/ask"
	"stratos/internal/support/fault"
)

// HasOpenQuestions reports that the file was read by a likeliest choice that the seller has not confirmed.
func (i Import) HasOpenQuestions() bool { return len(i.Layout.Questions.Open()) > 0 }

// Answer makes a new preview with an answer to each of the import's questions.
// The answers are remembered for files with the same header.
func Answer(ctx context.Context, actor access.Actor, id uuid.UUID, answers ask.Answers) (Import, error) {
	return command(ctx, actor, id, func(tx *db.Tx, i Import) error {
		if !i.CanReread() {
			return errNoLongerChangeable
		}
		var remembered store.RememberAnswersParams
		for _, q := range i.Layout.Questions {
			answer := answers[q.ID]
			if !q.Offers(answer) {
				return fault.New(fault.Invalid, "Choose an answer to each question.")
			}
			remembered.Questions = append(remembered.Questions, q.ID)
			remembered.Answers = append(remembered.Answers, answer)
			if q.ChoosesSheet() && answer != q.Taken {
				i.Mapping = nil // it, and the other questions, were about the other sheet's columns
				break
			}
		}
		if err := tx.RememberAnswers(ctx, remembered); err != nil {
			return err
		}
		i.DryRun = true
		return queue(ctx, tx, i, Reading)
	})
}

// rememberedAnswers are all that the shop has given. Which of them apply shows only as a file is read.
func rememberedAnswers(ctx context.Context, tx *db.Tx) (ask.Answers, error) {
	rows, err := tx.ImportAnswers(ctx)
	if err != nil {
		return nil, err
	}
	answers := make(ask.Answers, len(rows))
	for _, row := range rows {
		answers[row.Question] = row.Answer
	}
	return answers, nil
}
