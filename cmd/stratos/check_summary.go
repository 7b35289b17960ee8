package main

import (
	"bufio"
	"cmp"
	"fmt"
	"strings"

	"stratos/internal/bulk/merge"
	"stratos/internal/bulk/pipeline"
	"stratos/internal/bulk/record"
	"stratos/internal/bulk/scan"
	"stratos/internal/support/text"
)

// checkSummary counts, and keeps like problems together.
type checkSummary struct {
	out                                       *bufio.Writer
	products, variants, free, failed, skipped int
	errors, warnings                          record.Groups
}

func (s *checkSummary) add(o merge.Outcome) error {
	switch o.Effect {
	case merge.Failed:
		s.failed++
	case merge.Skipped:
		s.skipped++
	case merge.Created, merge.Updated, merge.Unchanged:
		s.products++
		s.variants += len(o.After.Variants)
		if merge.GoesFree(o.Before, o.After) {
			s.free++
		}
	}
	s.errors.Add(o.Errors...)
	s.warnings.Add(o.Warnings...)
	return nil
}

func (s *checkSummary) finish(report pipeline.Report) (bool, error) {
	if len(report.Layout.Columns) > 0 {
		s.printLayout(report.Layout)
	}
	s.errors.Add(report.Errors...)
	s.warnings.Add(report.Warnings...)
	s.printProblems("error", &s.errors)
	s.printProblems("warning", &s.warnings)
	if reason, found := s.errors.MainReason(report.Rows); found {
		sentence := fmt.Sprintf("Most rows fail for one reason, the one in row %d. %s",
			reason.Row, report.Layout.Origin())
		fmt.Fprintf(s.out, "\n%s\n", strings.TrimSpace(sentence))
	}
	if len(report.Errors) > 0 {
		fmt.Fprintln(s.out, "\nThe file cannot be imported as it is.")
		return true, nil
	}
	if s.free > 0 {
		fmt.Fprintf(s.out, "\n%s would go on sale at 0.\n", text.Count(s.free, "product"))
	}
	fmt.Fprintf(s.out, "\n%s: %s with %s, %s failed, %s skipped.\n",
		text.Count(report.Rows, "row"), text.Count(s.products, "product"), text.Count(s.variants, "variant"),
		text.Number(s.failed), text.Number(s.skipped))
	return s.failed > 0, nil
}

func (s *checkSummary) printLayout(layout scan.Layout) {
	var used, unused []string
	for _, column := range layout.Columns {
		if column.IsUsed() {
			used = append(used, cmp.Or(column.Header, "(no name)")+" → "+cmp.Or(column.Use, column.Field.Label()))
		} else if column.Header != "" {
			unused = append(unused, column.Header)
		}
	}
	readAs := cmp.Or(layout.Dialect, "a plain sheet") + ", " + layout.Format
	if layout.Encoding != "" {
		readAs += ", " + layout.Encoding
	}
	fmt.Fprintf(s.out, "Read as   %s\n", readAs)
	if len(layout.Sheets) > 0 {
		fmt.Fprintf(s.out, "Sheet     %s\n", strings.Join(layout.Sheets, ", "))
	}
	fmt.Fprintf(s.out, "Columns   %s\n", cmp.Or(strings.Join(used, "\n          "), "none"))
	fmt.Fprintf(s.out, "Not used  %s\n", cmp.Or(strings.Join(unused, ", "), "none"))
}

func (s *checkSummary) printProblems(noun string, problems *record.Groups) {
	if problems.Total() == 0 {
		return
	}
	fmt.Fprintf(s.out, "\n%s:\n", text.Count(problems.Total(), noun))
	for _, group := range problems.Sorted() {
		place := "file"
		switch {
		case group.Row > 0 && group.Count > 1:
			place = fmt.Sprintf("%s (%s)", text.Count(group.Count, "row"), group.Rows())
		case group.Row > 0:
			place = "row " + group.Rows()
		}
		if group.Column != "" {
			place += ", " + group.Column
		}
		fmt.Fprintf(s.out, "  %s: %s\n", place, strings.TrimSpace(group.Message+" "+group.Likewise()))
	}
	if problems.Others > 0 {
		fmt.Fprintf(s.out, "  and %s more; --json lists them all\n", text.Number(problems.Others))
	}
}
