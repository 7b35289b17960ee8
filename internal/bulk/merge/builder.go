package merge

import (
	"slices"

	"stratos/internal/bulk/dialect"
	"stratos/internal/bulk/match"
	"stratos/internal/bulk/record"
	"stratos/internal/bulk/value"
	"stratos/internal/catalog/product"
	"stratos/internal/support/text"
)

// builder makes one product from its records and its stored state.
type builder struct {
	dialect *dialect.Dialect
	source  *record.Source
	clock   *value.Clock
	found   *record.Findings
	matched match.Product
	before  *product.Product // nil for a new product

	// records are those of matched, once the dialect has reshaped them.
	records     []*record.Record
	variantRows []variantRow
	// origins has the record that each of the product's own values came from.
	origins [record.NumKeys]*record.Record

	after   product.Product
	slug    string // the file's suggestion for a new handle
	skipped bool
	parser  record.Parser
	// weightWarnings are about the whole column, so the Merger reports each once.
	weightWarnings []string
}

func (m *Merger) newBuilder(matched match.Product, before *product.Product) *builder {
	return &builder{
		dialect: m.dialect,
		source:  m.source,
		clock:   m.clock,
		found:   &m.found,
		matched: matched,
		before:  before,
		records: matched.Records,
		parser:  record.Parser{Source: m.source},
	}
}

func (b *builder) errorCount() int { return len(b.parser.Errors) }

// valid reports whether the product can be imported.
func (b *builder) valid() bool { return b.errorCount() == 0 && !b.skipped }

func (b *builder) build() {
	if !b.checkRecords() {
		return
	}
	errorsBefore := b.errorCount()
	b.records = b.dialect.Reshape(dialect.Product{
		Records: b.records,
		Stored:  b.before,
		Parser:  &b.parser,
		Clock:   b.clock,
	})
	if b.errorCount() > errorsBefore || !b.checkIdentity() {
		return
	}
	b.after = product.Product{Status: product.Active}
	if b.before != nil {
		b.after = b.before.Clone()
	}
	b.mergeProduct()
	b.mergeVariants()
	if b.errorCount() == 0 {
		b.after.Normalize()
		b.makeDraftIfUnpriced()
		b.validate()
		b.warnIfFree()
	}
	if b.matched.InOrder && b.before != nil && !b.after.Equal(*b.before) {
		b.parser.Warn(b.records[0], record.Title,
			"Several products are called %s, so their rows were matched from the oldest on, and this one to %s. "+
				"Add a handle column to be sure.", value.Quote(b.before.Title), value.Quote(b.before.Handle))
	}
}

// checkRecords collects what earlier stages found, and reports whether the cells are worth reading.
func (b *builder) checkRecords() bool {
	if i := slices.IndexFunc(b.records, (*record.Record).Skipped); i >= 0 {
		r := b.records[i]
		b.parser.Warn(r, r.Skip.About, "%s", r.Skip.Message)
		b.skipped = true
		return false
	}
	tooLarge := len(b.records) < len(b.matched.Rows)
	if tooLarge {
		b.parser.Fail(b.records[0], record.Handle,
			"The %s rows of this product are too many for one product. It may have %s variants; "+
				"check that each product has its own handle, or split it.",
			text.Number(len(b.matched.Rows)), text.Number(product.MaxVariants))
	}
	b.dropDamagedCells()
	for _, r := range b.records {
		b.parser.Errors = append(b.parser.Errors, r.Errors...)
	}
	// The cells of a damaged row may have moved to other columns.
	damaged := slices.ContainsFunc(b.parser.Errors, func(p record.Problem) bool { return p.Column == "" })
	return !tooLarge && !damaged
}

func (b *builder) outcome() Outcome {
	o := Outcome{Rows: b.matched.Rows, Warnings: sortProblems(b.parser.Warnings)}
	switch {
	case b.skipped:
		o.Effect = Skipped
	case b.errorCount() > 0:
		o.Effect = Failed
		o.Errors = sortProblems(b.parser.Errors)
	case b.before == nil:
		o.Effect = Created
		o.After = b.after
	case b.after.Equal(*b.before):
		o.Effect = Unchanged
		o.Before, o.After = b.before, *b.before
	default:
		o.Effect = Updated
		o.Before, o.After = b.before, b.after
	}
	return o
}

// sortProblems orders problems by row, and drops the repeats that a row with several variants causes.
func sortProblems(problems []record.Problem) []record.Problem {
	if len(problems) < 2 {
		return problems
	}
	slices.SortStableFunc(problems, func(a, b record.Problem) int { return a.Row - b.Row })
	seen := map[record.Problem]bool{}
	return slices.DeleteFunc(problems, func(p record.Problem) bool {
		repeated := seen[p]
		seen[p] = true
		return repeated
	})
}
