package platform

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"stratos/internal/bulk/dialect"
	"stratos/internal/bulk/record"
	"stratos/internal/bulk/value"
)

// WooCommerce translates its headers, but not their order, nor words such as
// "simple" and "visible". This file lines a file's columns up with that order.

// wooSlot is one column of a whole export.
type wooSlot struct {
	field record.Field
	cells *regexp.Regexp // what its filled cells look like
	// header, if set, is what its header has in every language.
	header *regexp.Regexp
	// worth decides between slots that a column fits equally well.
	worth int
	// optional slots are missing from the exports of some releases.
	optional bool
}

var (
	wooKind = regexp.MustCompile(`^(simple|variable|variation|grouped|external)(, ?(downloadable|virtual))*$`)
	wooText = regexp.MustCompile(``)
	wooFlag = regexp.MustCompile(`^[01]$`)
	// wooWords are not just a number, which tells a name or a category from a price.
	wooWords   = regexp.MustCompile(`[^\d.,]`)
	wooWhole   = regexp.MustCompile(`^'?-?\d+$`)
	wooDecimal = regexp.MustCompile(`^\d*[.,]?\d*$`)
	wooDate    = regexp.MustCompile(`^\d{1,4}[-/.]\d\d?[-/.]\d`)
	wooAddress = regexp.MustCompile(`^https?://`)
	wooUnit    = regexp.MustCompile(`[(（]([^()（）]+)[)）]`)
	wooNumber  = regexp.MustCompile(`\d+`)
)

var wooSlots = []wooSlot{
	{field: "source_id", cells: wooWhole, worth: 1},
	{field: "kind", cells: wooKind, worth: 20},
	{field: "sku", cells: wooText, worth: 1},
	{field: "barcode", cells: wooText, header: regexp.MustCompile(`GTIN|EAN`), worth: 3, optional: true},
	{field: "title", cells: wooWords, worth: 3},
	{field: "published", cells: regexp.MustCompile(`^'?(-1|[012])$`), worth: 2},
	{cells: wooFlag}, // featured
	{cells: regexp.MustCompile(`^(visible|catalog|search|hidden)$`), worth: 10},
	{field: "summary", cells: wooWords},
	{field: "description", cells: wooWords, worth: 1},
	{field: "sale_from", cells: wooDate},
	{field: "sale_to", cells: wooDate},
	{cells: regexp.MustCompile(`^(taxable|shipping|none)$`), worth: 10},
	{cells: wooWords}, // tax class
	{field: "in_stock", cells: regexp.MustCompile(`^(0|1|backorder)$`), worth: 2},
	{field: "stock", cells: regexp.MustCompile(`^('?-?\d+|parent)$`), worth: 2},
	{cells: wooWhole, optional: true},             // low stock
	{cells: regexp.MustCompile(`^(0|1|notify)$`)}, // backorders
	{cells: wooFlag}, // sold individually
	{field: "weight", cells: wooDecimal, header: wooUnit, worth: 4},
	{cells: wooDecimal, header: wooUnit, worth: 4}, // length
	{cells: wooDecimal, header: wooUnit, worth: 4}, // width
	{cells: wooDecimal, header: wooUnit, worth: 4}, // height
	{cells: wooFlag},  // reviews
	{cells: wooWords}, // purchase note
	{field: "sale_price", cells: wooDecimal, worth: 1},
	{field: "price", cells: wooDecimal, worth: 3},
	{field: "category", cells: wooWords, worth: 1},
	{field: "tags", cells: wooText},
	{cells: wooWords}, // shipping class
	{field: "images", cells: wooAddress, worth: 5},
	{cells: wooWhole}, // download limit
	{cells: wooWhole}, // download expiry
	{field: "parent", cells: wooText},
	{cells: wooText},    // grouped products
	{cells: wooText},    // upsells
	{cells: wooText},    // cross-sells
	{cells: wooAddress}, // external address
	{cells: wooWords},   // button text
	{cells: wooWhole},   // position
}

// wooColumn is a column of the file, with the filled cells of its first rows.
type wooColumn struct {
	header string
	cells  []string
}

func (c wooColumn) mostlyMatches(pattern *regexp.Regexp) bool {
	matches := 0
	for _, cell := range c.cells {
		if pattern.MatchString(cell) {
			matches++
		}
	}
	return matches*5 >= len(c.cells)*4
}

func (c wooColumn) has(pattern *regexp.Regexp) bool {
	return len(c.cells) > 0 && c.mostlyMatches(pattern)
}

// wooProof is what no seller's own sheet has beside a column of kinds.
var wooProof = regexp.MustCompile(`^(visible|catalog|search|hidden|taxable|id:\d+)$`)

func recogniseWooRows(d *dialect.Dialect, headers []string, rows [][]string) *dialect.Dialect {
	columns := make([]wooColumn, len(headers))
	for i, header := range headers {
		columns[i].header = header
		for _, row := range rows {
			if row[i] != "" {
				columns[i].cells = append(columns[i].cells, row[i])
			}
		}
	}
	kind := slices.IndexFunc(columns, func(c wooColumn) bool { return c.has(wooKind) })
	if kind < 0 || !slices.ContainsFunc(columns, func(c wooColumn) bool { return c.has(wooProof) }) {
		return nil
	}
	byOrder := make([]record.Field, len(columns))
	attributes := findWooAttributes(columns, byOrder)
	whole := lineUpWoo(columns[:attributes], byOrder, findWooParent(columns, rows, kind))
	namesPrice := slices.ContainsFunc(headers, func(header string) bool { return d.FieldOf(header) == "price" })
	if !whole && namesPrice {
		return d // the seller chose the columns, in a language that is listed
	}
	dropNamedWooColumns(d, headers, byOrder)

	found := *d
	found.MatchByPosition = func(_ []string, fields []record.Field) {
		for i := range fields {
			if byOrder[i] != record.Unused || slices.Contains(byOrder, fields[i]) {
				fields[i] = byOrder[i]
			}
		}
	}
	if !whole {
		found.Warning = wooOrderWarning(headers, byOrder)
	}
	return &found
}

// dropNamedWooColumns leaves to their names the columns, and the fields, that have a listed one.
func dropNamedWooColumns(d *dialect.Dialect, headers []string, byOrder []record.Field) {
	for i, header := range headers {
		named := d.FieldOf(header)
		if named == record.Unused {
			continue
		}
		byOrder[i] = record.Unused
		same := func(field record.Field) bool { return field.WithoutUnit() == named.WithoutUnit() }
		if k := slices.IndexFunc(byOrder, same); k >= 0 {
			byOrder[k] = record.Unused
		}
	}
}

func wooOrderWarning(headers []string, byOrder []record.Field) string {
	var readings []string
	for i, field := range byOrder {
		if slices.Contains([]record.Field{"published", "stock", "sale_price", "price"}, field) {
			readings = append(readings, fmt.Sprintf("%s as %s", value.Quote(headers[i]), field.Label()))
		}
	}
	if len(readings) == 0 {
		return ""
	}
	return "This WooCommerce file has only some of the usual columns, which were read by their order: " +
		strings.Join(readings, ", ") + ". If that is wrong, match the columns yourself, or export all of them."
}

// findWooAttributes takes two headers with one number for an attribute's name and
// values, unless they are a download's. It gives where the numbered columns start.
func findWooAttributes(columns []wooColumn, fields []record.Field) (start int) {
	numberAt := func(i int) string {
		if i >= len(columns) || strings.Contains(columns[i].header, "_") { // "_" is in the keys of plugins
			return ""
		}
		return wooNumber.FindString(columns[i].header)
	}
	isAddress := func(c wooColumn) bool { return strings.Contains(c.header, "URL") || c.has(wooAddress) }
	start = len(columns)
	next := 1
	for i := range columns {
		number := numberAt(i)
		if number == "" || number != numberAt(i+1) {
			continue
		}
		start = min(start, i)
		isDownload := isAddress(columns[i]) || isAddress(columns[i+1]) ||
			numberAt(i+2) == number && isAddress(columns[i+2])
		if number == strconv.Itoa(next) && !isDownload {
			fields[i] = record.Field("option" + number + "_name")
			fields[i+1] = record.Field("option" + number + "_value")
			next++
		}
	}
	return start
}

// findWooParent gives the column in which variations name a variable product, or -1.
func findWooParent(columns []wooColumn, rows [][]string, kind int) int {
	var variable []string // the cells of the last such product
	for _, row := range rows {
		if strings.HasPrefix(row[kind], wooVariable) {
			variable = row
		}
		if !strings.HasPrefix(row[kind], wooVariation) {
			continue
		}
		for i := kind + 2; i < len(columns); i++ {
			bySKU := variable != nil && variable[i] == "" && row[i] != "" && row[i] == variable[kind+1]
			if bySKU || strings.HasPrefix(row[i], "id:") {
				return i
			}
		}
	}
	return -1
}

// wooFit says how well a column suits a slot, and is 0 if it cannot be that.
func wooFit(c wooColumn, slot wooSlot) int {
	const placed = 3 // more than the break that leaving the column out would cost
	if !c.mostlyMatches(slot.cells) || slot.header != nil && !slot.header.MatchString(c.header) {
		return 0
	}
	if len(c.cells) == 0 && slot.header == nil {
		return placed
	}
	return placed + slot.worth
}

// wooStep is the best way found to put a column in a slot, after the columns before it.
type wooStep struct {
	score, breaks int
	column, slot  int
	before        *wooStep
}

// after gives the step that follows s, which is nil at the start.
func (s *wooStep) after(column, slot, fit int) *wooStep {
	next := &wooStep{score: fit, column: column, slot: slot, before: s}
	if s == nil {
		return next
	}
	next.score += s.score
	next.breaks = s.breaks
	skipsSlot := slices.ContainsFunc(wooSlots[s.slot+1:slot], func(w wooSlot) bool { return !w.optional })
	if skipsSlot || column > s.column+1 {
		next.score--
		next.breaks++
	}
	return next
}

// lineUpWoo gives columns the slots that fit best in order, with the fewest breaks.
// It reports whether they are those of a whole export, up to the parent.
func lineUpWoo(columns []wooColumn, fields []record.Field, parent int) (whole bool) {
	const maxColumns = 60 // those of plugins follow
	var steps []*wooStep
	var best *wooStep
	for i, column := range columns[:min(len(columns), maxColumns)] {
		earlier := steps
		for k, slot := range wooSlots {
			fit := wooFit(column, slot)
			if fit == 0 || parent >= 0 && (i == parent) != (slot.field == "parent") {
				continue
			}
			step := (*wooStep)(nil).after(i, k, fit)
			for _, before := range earlier {
				if before.slot < k && before.score+fit > step.score {
					step = betterWooStep(step, before.after(i, k, fit))
				}
			}
			steps = append(steps, step)
			best = betterWooStep(best, step)
		}
	}
	for step := best; step != nil; step = step.before {
		field := wooSlots[step.slot].field
		if field == "weight" {
			field = wooWeightField(columns[step.column].header)
		}
		fields[step.column] = field
		whole = whole || field == "parent" && step.breaks == 0
	}
	return whole && slices.Contains(fields, "kind")
}

func betterWooStep(a, b *wooStep) *wooStep {
	if a == nil || b.score > a.score {
		return b
	}
	return a
}

// wooWeightField is Unused for a length, which stands in the weight's place if that was not exported.
func wooWeightField(header string) record.Field {
	unit, _ := value.WeightUnit(wooUnit.FindStringSubmatch(header)[1])
	return record.WeightField(unit.Symbol)
}
