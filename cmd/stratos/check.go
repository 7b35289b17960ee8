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

	"stratos/internal/bulk/feed"
	"stratos/internal/bulk/sheet"
	"stratos/internal/support/money"
	"stratos/internal/support/text"
)

type checkCmd struct {
	File     string `arg:"" name:"file" help:"A CSV, TSV, XLSX or Google Merchant XML file."`
	Currency string `default:"USD" help:"The shop's currency."`
	JSON     bool   `name:"json" help:"Print the products, errors and warnings as JSON."`
	Encoding string `placeholder:"NAME" help:"The file's text encoding, such as windows-1251. Detected if left out."`
}

// Run reads the file as an import into an empty shop would.
func (c *checkCmd) Run() error { return c.check(context.Background(), os.Stdout) }

// checkPrinter is one form of the result.
type checkPrinter interface {
	add(feed.Outcome) error
	// finish reports whether the file has errors.
	finish(feed.Report) (bool, error)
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
	opts := feed.Options{Currency: currency, Encoding: c.Encoding}
	report, err := feed.Read(ctx, io.NewSectionReader(file, 0, info.Size()), opts, feed.NoShop{}, printer.add)
	if err != nil {
		return err
	}
	failed, err := printer.finish(report)
	if err = cmp.Or(err, out.Flush()); err == nil && failed {
		return errReported
	}
	return err
}

// checkJSON prints products as they come, and spools the problems that follow them.
type checkJSON struct {
	out              *bufio.Writer
	currency         money.Currency
	started          bool
	spool            sheet.Spool
	errors, warnings []uint32
}

const checkJSONStart = `{"products": [`

func (j *checkJSON) add(o feed.Outcome) error {
	if o.Effect == feed.Created {
		encoded, err := json.Marshal(o.After.Public(j.currency))
		if err != nil {
			return err
		}
		lead := ","
		if !j.started {
			lead, j.started = checkJSONStart, true
		}
		if _, err := fmt.Fprintf(j.out, "%s\n%s", lead, encoded); err != nil {
			return err
		}
	}
	return cmp.Or(j.keep(&j.errors, o.Errors), j.keep(&j.warnings, o.Warnings))
}

func (j *checkJSON) keep(list *[]uint32, problems []feed.Problem) error {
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

func (j *checkJSON) finish(report feed.Report) (bool, error) {
	if !j.started {
		fmt.Fprint(j.out, checkJSONStart)
	}
	err := cmp.Or(j.keep(&j.errors, report.Errors), j.keep(&j.warnings, report.Warnings), j.list("errors", j.errors), j.list("warnings", j.warnings))
	fmt.Fprintln(j.out, "]}")
	return len(j.errors) > 0, err
}

func (j *checkJSON) list(name string, problems []uint32) error {
	fmt.Fprintf(j.out, "],\n%q: [", name)
	lead := ""
	for _, at := range problems {
		encoded, err := j.spool.Get(at)
		if err != nil {
			return err
		}
		fmt.Fprintf(j.out, "%s\n%s", lead, encoded)
		lead = ","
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
	first []feed.Problem
	count int
}

func (p *firstProblems) add(problems []feed.Problem) {
	const shown = 50
	p.first, p.count = append(p.first, problems[:min(len(problems), shown-len(p.first))]...), p.count+len(problems)
}

func (s *checkSummary) add(o feed.Outcome) error {
	switch o.Effect {
	case feed.Failed:
		s.failed++
	case feed.Skipped:
		s.skipped++
	case feed.Created, feed.Updated, feed.Unchanged:
		s.products, s.variants = s.products+1, s.variants+len(o.After.Variants)
	}
	s.errors.add(o.Errors)
	s.warnings.add(o.Warnings)
	return nil
}

func (s *checkSummary) finish(report feed.Report) (bool, error) {
	if layout := report.Layout; len(layout.Columns) > 0 {
		var used, unused []string
		for _, column := range layout.Columns {
			if column.Field != feed.Unused {
				used = append(used, column.Header+" → "+column.Field.Label())
			} else if column.Header != "" {
				unused = append(unused, column.Header)
			}
		}
		fmt.Fprintf(s.out, "Read as   %s\n", strings.TrimSuffix(cmp.Or(layout.Dialect, "a plain sheet")+", "+layout.Format+", "+layout.Encoding, ", "))
		fmt.Fprintf(s.out, "Columns   %s\n", cmp.Or(strings.Join(used, "\n          "), "none"))
		fmt.Fprintf(s.out, "Not used  %s\n", cmp.Or(strings.Join(unused, ", "), "none"))
	}
	s.print("error", report.Errors, s.errors)
	s.print("warning", report.Warnings, s.warnings)
	if len(report.Errors) > 0 {
		fmt.Fprintln(s.out, "\nThe file cannot be imported as it is.")
		return true, nil
	}
	fmt.Fprintf(s.out, "\n%s: %s with %s, %s failed, %s skipped.\n", text.Count(report.Rows, "row"),
		text.Count(s.products, "product"), text.Count(s.variants, "variant"), text.Number(s.failed), text.Number(s.skipped))
	return s.failed > 0, nil
}

func (s *checkSummary) print(noun string, ofFile []feed.Problem, ofRows firstProblems) {
	if len(ofFile)+ofRows.count == 0 {
		return
	}
	fmt.Fprintf(s.out, "\n%s:\n", text.Count(len(ofFile)+ofRows.count, noun))
	for _, p := range append(ofFile, ofRows.first...) {
		place := "file"
		if p.Row > 0 {
			place = fmt.Sprintf("row %d", p.Row)
		}
		fmt.Fprintf(s.out, "  %s: %s\n", strings.TrimSuffix(place+", "+p.Column, ", "), p.Message)
	}
	if more := ofRows.count - len(ofRows.first); more > 0 {
		fmt.Fprintf(s.out, "  and %s more; --json lists them all\n", text.Number(more))
	}
}
