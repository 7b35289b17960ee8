package record

import (
	"fmt"
	"testing"
)

func TestLikeProblemsAreGroupedWithTheirRows(t *testing.T) {
	var groups Groups
	for row, cell := range []string{2: "ask", 3: "ask", 4: `5" each`, 7: "call"} {
		if cell != "" {
			groups.Add(Problem{Row: row, Column: "Price", Message: `"` + cell + `" is not an amount.`})
		}
	}
	groups.Add(Problem{Row: 5, Column: "Stock", Message: `"ask" is not an amount.`}, Problem{Message: "Cut off."})
	var got []string
	for _, g := range groups.Sorted() {
		got = append(got, fmt.Sprintf("%s %s %d", g.Column, g.Rows(), g.Count))
	}
	if fmt.Sprint(got) != "[ 0 1 Price 2–4, 7 4 Stock 5 1]" {
		t.Errorf("the groups are %q", got)
	}
	if reason, found := groups.MainReason(7); !found || reason.Likewise() != `Likewise "5", "call".` {
		t.Errorf("the main reason is %+v", reason)
	}
	if _, found := groups.MainReason(8); found {
		t.Error("half of the rows are not most of them")
	}
}

func TestGroupsStaySmall(t *testing.T) {
	var groups Groups
	for i := range 5000 {
		groups.Add(Problem{Row: 2 * (i + 1), Column: fmt.Sprint(i % 200), Message: "Wrong."})
	}
	if len(groups.List) != maxGroups || len(groups.List[0].Runs) != maxRuns+1 || groups.Total() != 5000 {
		t.Errorf("%d groups have %d problems", len(groups.List), groups.Total())
	}
}
