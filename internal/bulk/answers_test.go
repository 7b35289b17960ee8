package bulk_test

import (
	"testing"

	"stratos/internal/bulk"
	"stratos/internal/bulk/ask"
	"stratos/internal/bulk/record"
	"stratos/internal/shoptest"
	"stratos/internal/support/fault"
)

const twoPrices = "Name,Price net,Price gross\nMug,10,12\n"

var strict = bulk.Upload{Strict: true}

func TestStrictImportStopsAtAQuestionUntilItIsAnswered(t *testing.T) {
	m, actor := growthShop(t)
	i := m.Import(actor, twoPrices, strict)
	expect(t, i, "previewed +1 ~0 =0 !0")
	q := i.Layout.Questions[0]

	_, err := bulk.Answer(t.Context(), actor, i.ID, ask.Answers{q.ID: "column-0"})
	shoptest.Refused(t, err, fault.Invalid)
	i = m.Settled(actor)(bulk.Answer(t.Context(), actor, i.ID, ask.Answers{q.ID: q.Choices[0].Value}))
	expect(t, i, "previewed +1 ~0 =0 !0")
	shoptest.Equal(t, "open questions", i.HasOpenQuestions(), false)

	expect(t, m.Import(actor, twoPrices, strict), "applied +1 ~0 =0 !0")
	shoptest.Equal(t, "the answered price", *m.Products(actor)[0].Variants[0].Price, 1000)

	other := m.Shop("other", "growth")
	i = m.Import(other, twoPrices, atOnce)
	expect(t, i, "applied +1 ~0 =0 !0")
	shoptest.Equal(t, "warnings", i.WarningCount, 2)
	shoptest.Equal(t, "the likeliest price", *m.Products(other)[0].Variants[0].Price, 1200)
}

func TestMatchingTheColumnsAnswersTheQuestions(t *testing.T) {
	m, actor := growthShop(t)
	i := m.Import(actor, twoPrices, preview)
	i = m.Settled(actor)(bulk.Reread(t.Context(), actor, i.ID, "", []record.Field{"title", record.Unused, "price"}))
	shoptest.Equal(t, "open questions", i.HasOpenQuestions(), false)
}

func TestReviewGroupsProblemsAndListsFreeProducts(t *testing.T) {
	m, actor := growthShop(t)
	i := m.Import(actor, "title,price\nA,ask\nB,call\nC,0\nD,5\n", preview)
	review := func(part bulk.Part, cursor string) bulk.Review {
		r, err := bulk.ReadReview(t.Context(), actor, i.ID, part, cursor)
		shoptest.Check(t, err)
		return r
	}
	shoptest.Equal(t, "the group's rows", review(bulk.ErrorsPart, "").Grouped.List[0].Rows(), "2–3")
	shoptest.Equal(t, "single problems", len(review(bulk.ErrorsPart, bulk.EachProblem).Problems), 2)
	if free := review(bulk.FreePart, "").Page; len(free) != 1 || free[0].After.Title != "C" {
		t.Errorf("on sale at 0: %+v", free)
	}

	// A preview from before there were groups and questions.
	m.Exec(t, "UPDATE imports SET problem_groups = DEFAULT, free = DEFAULT")
	shoptest.Equal(t, "problems without groups", len(review(bulk.ErrorsPart, "").Problems), 2)
	expect(t, m.Settled(actor)(bulk.Apply(t.Context(), actor, i.ID, i.Revision, true)), "applied +2 ~0 =0 !2")
}
