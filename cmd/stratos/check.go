package main

import (
	"bufio"
	"context"
	"encoding/json"
	"fmt"
	"io"
	"os"

	"stratos/internal/bulk/match"
	"stratos/internal/bulk/merge"
	"stratos/internal/bulk/pipeline"
	"stratos/internal/bulk/record"
	"stratos/internal/bulk/sheet"
	"stratos/internal/support/money"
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
	anyProduct := false
	report, err := pipeline.Read(ctx, content, opts, match.EmptyShop{}, func(o merge.Outcome) error {
		anyProduct = anyProduct || o.Effect != merge.Skipped
		return printer.add(o)
	})
	if err != nil {
		return err
	}
	if !anyProduct && len(report.Errors) == 0 {
		report.Errors = []record.Problem{{Message: "No row of this file is a product, so it would import nothing."}}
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
