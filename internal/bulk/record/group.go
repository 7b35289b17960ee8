package record

import (
	"slices"
	"strconv"
	"strings"

	"stratos/internal/support/text"
)

// Limits on what Groups keeps, so that its size does not grow with the file.
const (
	maxGroups = 100
	maxRuns   = 12
	maxValues = 5
)

// Groups gathers the problems that differ only in their row, and in the values and
// numbers that they quote. Its JSON form is stored with the import.
type Groups struct {
	List []Group `json:"list"`
	// Others counts the problems for which the list had no room.
	Others int `json:"others"`

	indexes map[string]int
	key     []byte
}

// Group is some like problems. Its Problem is the first of them.
type Group struct {
	Problem
	Count int `json:"count"`
	// Runs has the first and last of each run of rows, for the first few runs.
	Runs [][2]int `json:"runs"`
	// Values are a few that later problems quote in place of the first one's.
	Values []string `json:"values"`
}

// Add puts each problem in its group.
func (g *Groups) Add(problems ...Problem) {
	for _, p := range problems {
		g.key = append(g.key[:0], p.Column...)
		if p.Row == 0 { // each problem of the whole file stands alone
			g.key = append(g.key, p.Message...)
		} else {
			g.key = appendPattern(append(g.key, '\n'), p.Message)
		}
		i, found := g.indexes[string(g.key)]
		switch {
		case found:
			g.List[i].add(p)
		case len(g.List) < maxGroups || p.Row == 0:
			g.start(p)
		default:
			g.Others++
		}
	}
}

func (g *Groups) start(p Problem) {
	if g.indexes == nil {
		g.indexes = map[string]int{}
	}
	g.indexes[string(g.key)] = len(g.List)
	p.Column = text.Line(p.Column)
	p.Message = text.Block(p.Message)
	g.List = append(g.List, Group{Problem: p, Count: 1, Runs: [][2]int{{p.Row, p.Row}}})
}

// appendPattern appends a message without its digits, and without what it quotes.
func appendPattern(b []byte, message string) []byte {
	first, last := strings.IndexByte(message, '"'), strings.LastIndexByte(message, '"')
	unpaired := strings.Count(message, `"`)%2 == 1 // a value has a quote of its own, as in 5" nails
	quoted := false
	for i := range len(message) {
		switch c := message[i]; {
		case unpaired && i >= first && i <= last:
		case c == '"':
			quoted = !quoted
		case !quoted && (c < '0' || c > '9'):
			b = append(b, c)
		}
	}
	return b
}

func (g *Group) add(p Problem) {
	g.Count++
	last := &g.Runs[len(g.Runs)-1]
	switch {
	case p.Row == last[1] || p.Row == last[1]+1:
		last[1] = p.Row
	case len(g.Runs) <= maxRuns:
		g.Runs = append(g.Runs, [2]int{p.Row, p.Row})
	}
	if len(g.Values) == maxValues {
		return
	}
	if quoted := firstQuoted(p.Message); quoted != firstQuoted(g.Message) && !slices.Contains(g.Values, quoted) {
		g.Values = append(g.Values, strings.Clone(quoted))
	}
}

func firstQuoted(message string) string {
	_, rest, _ := strings.Cut(message, `"`)
	quoted, _, _ := strings.Cut(rest, `"`)
	return quoted
}

// Rows lists the group's rows, as in "2–5, 9".
func (g Group) Rows() string {
	var parts []string
	for i, run := range g.Runs {
		switch {
		case i == maxRuns:
			parts = append(parts, "…")
		case run[0] == run[1]:
			parts = append(parts, strconv.Itoa(run[0]))
		default:
			parts = append(parts, strconv.Itoa(run[0])+"–"+strconv.Itoa(run[1]))
		}
	}
	return strings.Join(parts, ", ")
}

// Likewise names the other values with the same problem, or gives "".
func (g Group) Likewise() string {
	if len(g.Values) == 0 {
		return ""
	}
	list := `Likewise "` + strings.Join(g.Values, `", "`) + `"`
	if len(g.Values) == maxValues && g.Count > maxValues+1 {
		list += " and others"
	}
	return list + "."
}

// Sorted gives the problems of the whole file first, and then the others by their first row.
func (g *Groups) Sorted() []Group {
	return slices.SortedStableFunc(slices.Values(g.List), func(a, b Group) int { return a.Row - b.Row })
}

// Total counts all the problems.
func (g *Groups) Total() int {
	total := g.Others
	for _, group := range g.List {
		total += group.Count
	}
	return total
}

// MainReason gives the group that has most of a file's rows, if there is one.
func (g *Groups) MainReason(rows int) (Group, bool) {
	const fewest = 3
	for _, group := range g.List {
		if group.Count >= fewest && group.Count*2 > rows {
			return group, true
		}
	}
	return Group{}, false
}
