package feed

import (
	"cmp"
	"context"
	"errors"
	"io"
	"slices"
	"time"

	"stratos/internal/bulk/sheet"
	"stratos/internal/support/money"
)

const (
	// batchRows is about how many values or ids go into one call to a Shop.
	batchRows     = 1000
	batchVariants = 4 * batchRows
	// batchBytes ends a batch of long rows early.
	batchBytes       = 4 << 20
	sampleRows       = 50
	mostFileProblems = 20
)

// Inspect says how a file would be understood, and gives the faults of the
// whole file that show at its start. It reads only the start, except of XML,
// whose columns are known at its end.
func Inspect(file File, opts Options) (Layout, []Problem, error) {
	j, err := start(context.Background(), file, opts, true)
	if err == nil {
		defer j.close()
		err = j.glance()
	}
	report, err := j.finish(err)
	return report.Layout, report.Errors, err
}

// Read works out what importing a file does to a shop, and emits an outcome for
// each product in the order of their first rows. It changes nothing. Its error
// is that of the storage, ctx, shop or emit: what is wrong with the file is in
// the report and the outcomes.
//
// The rows are spooled and passed over several times, so that memory holds
// only some tens of bytes for each.
func Read(ctx context.Context, file File, opts Options, shop Shop, emit func(Outcome) error) (Report, error) {
	j, err := start(ctx, file, opts, false)
	if err == nil {
		defer j.close()
		err = j.run(ctx, shop, emit)
	}
	return j.finish(err)
}

// job is the reading of one file.
type job struct {
	*plan
	opts      Options
	sheet     *sheet.Reader
	delimiter byte
	grouping  marks // seen before thousands in any column
	clues     clues
	// countsInStock says that a sheet's "In stock" column has more than 0 and 1.
	countsInStock bool
	dates         map[date][]time.Time // some that were read, as trying every form is slow
	warnings      []Problem

	spool   sheet.Spool
	at      []uint32 // where each row is in the spool
	numbers []int32  // each row's number
	batch   []record // reused by each sweep
	// parents gives the index of the row that a parent cell refers to.
	parents table
}

func start(ctx context.Context, file File, opts Options, glance bool) (*job, error) {
	opts.Currency = cmp.Or(opts.Currency, money.USD)
	if opts.Now.IsZero() {
		opts.Now = time.Now()
	}
	rows, err := sheet.Open(ctx, file, sheet.Options{Encoding: opts.Encoding, Known: knownHeader, Glance: glance})
	j := &job{opts: opts, sheet: rows, delimiter: rows.Delimiter, dates: map[date][]time.Time{}}
	if err != nil {
		j.plan = &plan{layout: Layout{Format: rows.Format, Encoding: rows.Encoding, Columns: []Column{}}}
		return j, err
	}
	j.plan = newPlan(rows, opts)
	for _, warning := range rows.Warnings {
		j.warnings = append(j.warnings, Problem{Message: warning})
	}
	return j, nil
}

func (j *job) close() {
	j.sheet.Close()
	j.spool.Close()
}

func (j *job) finish(err error) (Report, error) {
	if fault, ok := errors.AsType[*sheet.Fault](err); ok {
		j.errors, err = append(j.errors, Problem{Row: fault.Row, Message: fault.Message}), nil
	}
	return Report{Layout: j.layout, Rows: len(j.at), Errors: j.errors, Warnings: j.warnings}, err
}

// glance only takes samples.
func (j *job) glance() error {
	for range sampleRows {
		row, err := j.sheet.Next()
		if errors.Is(err, io.EOF) {
			break
		} else if err != nil {
			return err
		}
		j.sample(row)
	}
	return nil
}

func (j *job) run(ctx context.Context, shop Shop, emit func(Outcome) error) error {
	if len(j.errors) > 0 {
		return j.glance()
	}
	if err := j.scan(ctx); err != nil {
		return err
	}
	j.sheet.Close()
	j.warnAboutColumns()
	m, err := j.group(ctx)
	if err != nil {
		return err
	}
	if err := m.match(ctx, shop); err != nil {
		return err
	}
	return m.builder(shop, emit).build(ctx)
}

// Each stage's share of the time, roughly, ends at these marks.
const scanned, grouped, matched = 0.25, 0.3, 0.45

func (j *job) progress(from, to, done float64) {
	if j.opts.Progress != nil {
		j.opts.Progress(from + (to-from)*done)
	}
}

// warnOnce warns about a whole column.
func (j *job) warnOnce(s slot, message string) {
	if p := (Problem{Column: j.headers[s], Message: message}); !slices.Contains(j.warnings, p) {
		j.warnings = append(j.warnings, p)
	}
}

// load reads a row back from the spool, and gives its size.
func (j *job) load(i int32, r *record) (int, error) {
	packed, err := j.spool.Get(j.at[i])
	if err == nil {
		r.unpack(int(j.numbers[i]), unpacker(packed))
	}
	return len(packed), err
}
