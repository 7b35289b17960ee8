// Package pipeline runs the stages that read a catalog file, in order:
//
//	sheet  bytes to rows
//	scan   rows to records, by the file's dialect and by what package ask decides
//	match  records to groups, each with its stored product
//	merge  groups to outcomes
//
// No stage knows the database. What a shop has stored comes through match.Shop.
package pipeline

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"strings"
	"time"

	"stratos/internal/bulk/ask"
	"stratos/internal/bulk/dialect/platform"
	"stratos/internal/bulk/export"
	"stratos/internal/bulk/match"
	"stratos/internal/bulk/merge"
	"stratos/internal/bulk/record"
	"stratos/internal/bulk/scan"
	"stratos/internal/bulk/sheet"
	"stratos/internal/support/money"
)

// File is a catalog file that can be read more than once.
type File = *io.SectionReader

// Options is what reading needs besides the file.
type Options struct {
	Currency money.Currency // USD if empty
	// Now decides which sale prices apply. It is in the shop's time zone.
	Now time.Time
	// Encoding names the text encoding; empty means detect it.
	Encoding string
	// Mapping is the seller's own choice of field for each column, in the
	// file's order. Nil means recognise the columns.
	Mapping []record.Field
	// Answers are the seller's. A question with none takes its likeliest choice, with a warning.
	Answers ask.Answers
	// Progress, if set, is told now and then how much is done, from 0 to 1.
	Progress func(done float64)
}

// Report is what reading found out about the file as a whole.
type Report struct {
	Layout scan.Layout
	Rows   int
	// Errors are about the whole file. With any, no outcome may be applied.
	Errors   []record.Problem
	Warnings []record.Problem
}

// Roughly how much of the time has passed when each stage ends.
const (
	scanned = 0.25
	matched = 0.45
)

// Read works out what importing a file does to a shop, and emits an outcome for
// each product in the order of their first rows. It changes nothing. Its error
// is that of the storage, ctx, shop or emit: what is wrong with the file is in
// the report and the outcomes.
//
// The records wait in a temporary file and are read several times, so that each
// takes only some tens of bytes of memory.
func Read(
	ctx context.Context, file File, opts Options, shop match.Shop, emit func(merge.Outcome) error,
) (Report, error) {
	var report Report
	err := read(ctx, file, opts, shop, emit, &report)
	err = report.takeFileError(err)
	for _, q := range report.Layout.Questions.Open() {
		report.Warnings = append(report.Warnings, record.Problem{Column: q.Column, Message: q.Warning()})
	}
	return report, err
}

func read(
	ctx context.Context, file File, opts Options, shop match.Shop, emit func(merge.Outcome) error, report *Report,
) error {
	rows, plan, err := open(ctx, file, opts, false)
	*report = newReport(rows, plan)
	if err != nil {
		return err
	}
	defer rows.Close()
	if len(plan.Errors) > 0 {
		return plan.Sample(rows)
	}

	var table record.Table
	defer table.Close()
	err = plan.Read(ctx, rows, &table, opts.progressBetween(0, scanned))
	report.Rows = table.Len()
	if err != nil {
		return err
	}
	for _, tab := range rows.Tabs {
		if tab.Offset > 0 {
			report.warn(fmt.Sprintf("Row 1 of the sheet %q counts as row %d, to tell the sheets apart.",
				tab.Name, tab.Offset+1))
		}
	}
	rows.Close() // frees its buffers for the later stages
	report.Warnings = append(report.Warnings, plan.Warnings(&table)...)

	products, err := match.Run(ctx, &table, plan.Dialect.Titles, shop, opts.progressBetween(scanned, matched))
	if err != nil {
		return err
	}

	if opts.Now.IsZero() {
		opts.Now = time.Now()
	}
	merger := merge.New(merge.Options{
		Source:  &table.Source,
		Dialect: plan.Dialect,
		Shop:    shop,
		Now:     opts.Now,
		Handles: &products.Handles,
		Rows:    table.Len(),
	})
	progress := opts.progressBetween(matched, 1)
	rowsDone := 0
	err = products.EachBatch(ctx, func(batch []match.Product) error {
		if err := merger.Merge(ctx, batch, emit); err != nil {
			return err
		}
		for _, p := range batch {
			rowsDone += len(p.Rows)
		}
		progress(float64(rowsDone) / float64(table.Len()))
		return nil
	})
	report.Warnings = append(report.Warnings, merger.Warnings()...)
	report.Layout.Questions = append(report.Layout.Questions, plan.Questions(merger.Findings())...)
	return err
}

// Inspect says how a file would be understood, and gives the errors of the whole
// file that show at its start. It reads only the start, except of XML, whose
// columns are known at its end.
func Inspect(ctx context.Context, file File, opts Options) (scan.Layout, []record.Problem, error) {
	rows, plan, err := open(ctx, file, opts, true)
	report := newReport(rows, plan)
	if err == nil {
		defer rows.Close()
		err = plan.Sample(rows)
	}
	err = report.takeFileError(err)
	return report.Layout, report.Errors, err
}

// WriteFailed opens a file as Read does, and gives it to export.WriteFailed.
func WriteFailed(ctx context.Context, to io.Writer, file File, opts Options, reasons map[int]string) error {
	rows, plan, err := open(ctx, file, opts, false)
	if err != nil {
		return err
	}
	defer rows.Close()
	return export.WriteFailed(to, rows, plan, reasons)
}

// open finds the header and plans the columns. With an error there is no plan,
// and the reader only says what was found out.
func open(ctx context.Context, file File, opts Options, startOnly bool) (*sheet.Reader, *scan.Plan, error) {
	var questions ask.Questions
	rows, err := sheet.Open(ctx, file, sheet.Options{
		Encoding:        opts.Encoding,
		IsHeader:        isHeader,
		DetectFromStart: startOnly,
		ChooseTabs: func(tabs []sheet.Tab, likeliest int) (chosen []int) {
			chosen, questions = ask.ChooseSheets(tabs, likeliest, opts.Answers)
			return chosen
		},
	})
	if err != nil {
		return rows, nil, err
	}
	plan := scan.NewPlan(rows, opts.Mapping, opts.Answers, cmp.Or(opts.Currency, money.USD))
	plan.Layout.Questions = questions
	for _, tab := range rows.Tabs {
		if tab.Read && len(rows.Tabs) > 1 {
			plan.Layout.Sheets = append(plan.Layout.Sheets, tab.Name)
		}
	}
	return rows, plan, nil
}

func isHeader(cell string) bool { return platform.All.IsKnownHeader(cell) || ask.LooksLikeHeader(cell) }

// newReport shares its columns with the plan, so it gets the samples that the plan collects.
func newReport(rows *sheet.Reader, plan *scan.Plan) Report {
	if plan == nil {
		return Report{Layout: scan.Layout{Format: rows.Format, Encoding: rows.Encoding, Columns: []scan.Column{}}}
	}
	report := Report{Layout: plan.Layout, Errors: plan.Errors}
	for _, warning := range rows.Warnings {
		report.warn(warning)
	}
	if len(rows.Tabs) > 1 && len(plan.Layout.Questions) == 0 {
		var names []string
		for _, tab := range rows.Tabs {
			names = append(names, tab.Name)
		}
		report.warn(fmt.Sprintf("The workbook has several sheets (%s), and only %q was read. "+
			"To import another, save it as a file of its own.", strings.Join(names, ", "), plan.Layout.Sheets[0]))
	}
	return report
}

func (r *Report) warn(message string) {
	r.Warnings = append(r.Warnings, record.Problem{Message: message})
}

// takeFileError moves an error that is the file's fault into the report, and returns any other.
func (r *Report) takeFileError(err error) error {
	fileErr, ok := errors.AsType[*sheet.FileError](err)
	if !ok {
		return err
	}
	r.Errors = append(r.Errors, record.Problem{Row: fileErr.Row, Message: fileErr.Message})
	return nil
}

// progressBetween turns one stage's progress into a part of the whole.
func (o Options) progressBetween(from, to float64) func(float64) {
	return func(done float64) {
		if o.Progress != nil {
			o.Progress(from + (to-from)*done)
		}
	}
}
