package main

import (
	"bufio"
	"cmp"
	"context"
	"encoding/json"
	"fmt"
	"io"
	"os"
	"strings"

	"stratos/internal/bulk/match"
	"stratos/internal/bulk/merge"
	"stratos/internal/bulk/pipeline"
	"stratos/internal/bulk/record"
	"stratos/internal/bulk/scan"
	"stratos/internal/bulk/sheet"
	"stratos/internal/support/money"
	"stratos/internal/support/text"
)

type checkCmd struct {
	File     string `arg:"" name:"file" help:"A CSV, TSV, XLSX, XLS, ODS or Google Merchant XML file."`
	Currency string `default:"USD" help:"The shop's currency."`
	JSON     bool   `name:"json" help:"Print the products, errors and warnings as JSON."`
	Encoding string `placeholder:"NAME" help:"The file's text encoding, such as windows-1251. Detected if left out."`
}

// Run reads the file as an import into an empty shop would.
func (c *checkCmd) Run() error { return c.check(context.Background(), os.Stdout) }

// checkPrinter is one form of the result.
type checkPrinter interface {
	add(merge.Outcome) error
	// finish reports whether the file has errors.
	finish(pipeline.Report) (bool, error)
}

func (c *checkCmd) check(ctx context.Context, w io.Writer) error {
	currency, known := money.ParseCurrency(c.Currency)
	if !known {
		return fmt.Errorf("%q is not a currency: use a code such as USD or EUR", c.Currency)
	}
	file, err := os.Open(c.File)
	if err != nil {
		return err
	}
	defer file.Close()
	info, err := file.Stat()
	if err != nil {
		return err
	}
	if !info.Mode().IsRegular() {
		return fmt.Errorf("%s is a folder or a pipe: name a saved file", c.File)
	}

	out := bufio.NewWriter(w)
	var printer checkPrinter = &checkSummary{out: out}
	if c.JSON {
		j := &checkJSON{out: out, currency: currency}
		defer j.spool.Close()
		printer = j
	}
	opts := pipeline.Options{Currency: currency, Encoding: c.Encoding}
	content := io.NewSectionReader(file, 0, info.Size())
	report, err := pipeline.Read(ctx, content, opts, match.EmptyShop{}, printer.add)
	if err != nil {
		return err
	}
	failed, err := printer.finish(report)
	if err != nil {
		return err
	}
	if err := out.Flush(); err != nil {
		return err
	}
	if failed {
		return errReported
	}
	return nil
}

// checkJSON prints products as they come, and spools the problems that follow them.
type checkJSON struct {
	out              *bufio.Writer
	currency         money.Currency
	started          bool
	spool            sheet.Spool
	errors, warnings []uint32 // where each is in the spool
}

const checkJSONStart = `{"products": [`

func (j *checkJSON) add(o merge.Outcome) error {
	if o.Effect == merge.Created {
		encoded, err := json.Marshal(o.After.Public(j.currency))
		if err != nil {
			return err
		}
		separator := ","
		if !j.started {
			separator = checkJSONStart
			j.started = true
		}
		if _, err := fmt.Fprintf(j.out, "%s\n%s", separator, encoded); err != nil {
			return err
		}
	}
	return j.addProblems(o.Errors, o.Warnings)
}

func (j *checkJSON) addProblems(errors, warnings []record.Problem) error {
	if err := j.spoolProblems(&j.errors, errors); err != nil {
		return err
	}
	return j.spoolProblems(&j.warnings, warnings)
}

func (j *checkJSON) spoolProblems(list *[]uint32, problems []record.Problem) error {
	for _, problem := range problems {
		encoded, err := json.Marshal(problem)
		if err != nil {
			return err
		}
		at, err := j.spool.Add(encoded)
		if err != nil {
			return err
		}
		*list = append(*list, at)
	}
	return nil
}

func (j *checkJSON) finish(report pipeline.Report) (bool, error) {
	if !j.started {
		fmt.Fprint(j.out, checkJSONStart)
	}
	if err := j.addProblems(report.Errors, report.Warnings); err != nil {
		return false, err
	}
	if err := j.printList("errors", j.errors); err != nil {
		return false, err
	}
	if err := j.printList("warnings", j.warnings); err != nil {
		return false, err
	}
	fmt.Fprintln(j.out, "]}")
	return len(j.errors) > 0, nil
}

func (j *checkJSON) printList(name string, problems []uint32) error {
	fmt.Fprintf(j.out, "],\n%q: [", name)
	separator := ""
	for _, at := range problems {
		encoded, err := j.spool.Get(at)
		if err != nil {
			return err
		}
		fmt.Fprintf(j.out, "%s\n%s", separator, encoded)
		separator = ","
	}
	return nil
}

// checkSummary counts, and keeps the first problems.
type checkSummary struct {
	out                                 *bufio.Writer
	products, variants, failed, skipped int
	errors, warnings                    firstProblems
}

type firstProblems struct {
	first []record.Problem
	count int
}

func (p *firstProblems) add(problems []record.Problem) {
	const shown = 50
	room := shown - len(p.first)
	p.first = append(p.first, problems[:min(len(problems), room)]...)
	p.count += len(problems)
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
	}
	s.errors.add(o.Errors)
	s.warnings.add(o.Warnings)
	return nil
}

func (s *checkSummary) finish(report pipeline.Report) (bool, error) {
	if len(report.Layout.Columns) > 0 {
		s.printLayout(report.Layout)
	}
	s.printProblems("error", report.Errors, s.errors)
	s.printProblems("warning", report.Warnings, s.warnings)
	if len(report.Errors) > 0 {
		fmt.Fprintln(s.out, "\nThe file cannot be imported as it is.")
		return true, nil
	}
	fmt.Fprintf(s.out, "\n%s: %s with %s, %s failed, %s skipped.\n",
		text.Count(report.Rows, "row"), text.Count(s.products, "product"), text.Count(s.variants, "variant"),
		text.Number(s.failed), text.Number(s.skipped))
	return s.failed > 0, nil
}

func (s *checkSummary) printLayout(layout scan.Layout) {
	var used, unused []string
	for _, column := range layout.Columns {
		if column.Field != record.Unused {
			used = append(used, column.Header+" → "+column.Field.Label())
		} else if column.Header != "" {
			unused = append(unused, column.Header)
		}
	}
	readAs := cmp.Or(layout.Dialect, "a plain sheet") + ", " + layout.Format
	if layout.Encoding != "" {
		readAs += ", " + layout.Encoding
	}
	fmt.Fprintf(s.out, "Read as   %s\n", readAs)
	fmt.Fprintf(s.out, "Columns   %s\n", cmp.Or(strings.Join(used, "\n          "), "none"))
	fmt.Fprintf(s.out, "Not used  %s\n", cmp.Or(strings.Join(unused, ", "), "none"))
}

func (s *checkSummary) printProblems(noun string, ofFile []record.Problem, ofRows firstProblems) {
	if len(ofFile)+ofRows.count == 0 {
		return
	}
	fmt.Fprintf(s.out, "\n%s:\n", text.Count(len(ofFile)+ofRows.count, noun))
	for _, p := range append(ofFile, ofRows.first...) {
		place := "file"
		if p.Row > 0 {
			place = fmt.Sprintf("row %d", p.Row)
		}
		if p.Column != "" {
			place += ", " + p.Column
		}
		fmt.Fprintf(s.out, "  %s: %s\n", place, p.Message)
	}
	if more := ofRows.count - len(ofRows.first); more > 0 {
		fmt.Fprintf(s.out, "  and %s more; --json lists them all\n", text.Number(more))
	}
}
