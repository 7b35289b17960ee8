package ods

import (
	"cmp"
	"encoding/xml"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"stratos/internal/bulk/sheet/cell"
)

// readCell reads a cell's value. Its text counts only where there is no value,
// and for what the number format adds.
func (d *document) readCell(e xml.StartElement) (cell.Cell, error) {
	shown, hasParagraph, err := d.readShown()
	if err != nil {
		return cell.Cell{}, err
	}
	kind := attribute(e, "value-type")
	isFormula := attribute(e, "formula") != ""
	switch {
	case slices.ContainsFunc(e.Attr, marksError), isFormula && showsError(e, shown):
		return cell.Cell{Text: errorName(shown)}, nil
	case isFormula && kind == "" && !hasParagraph:
		return cell.Cell{Text: cell.NoResult}, nil
	}
	if c, ok := typedValue(e, kind, shown); ok {
		return c, nil
	}
	if isFormula && shown == "" && kind != "" && kind != "string" {
		return cell.Cell{Text: cell.NoResult}, nil
	}
	return cell.Cell{Text: cmp.Or(attribute(e, "string-value"), shown)}, nil
}

func typedValue(e xml.StartElement, kind, shown string) (c cell.Cell, ok bool) {
	switch kind {
	case "float", "percentage", "currency":
		n, err := strconv.ParseFloat(strings.TrimSpace(attribute(e, "value")), 64)
		c.Text, c.Numeric = numberFormat(e, kind, shown).Text(n, false)
		return c, err == nil
	case "boolean":
		b, err := strconv.ParseBool(attribute(e, "boolean-value"))
		return cell.Cell{Text: cell.Bool(b)}, err == nil
	case "date":
		for _, layout := range []string{time.DateOnly, "2006-01-02T15:04:05", time.RFC3339} {
			if moment, err := time.Parse(layout, attribute(e, "date-value")); err == nil {
				return cell.Cell{Text: cell.Date(moment)}, true
			}
		}
	case "time": // such as PT10H30M00S
		span, err := time.ParseDuration(strings.ToLower(strings.TrimPrefix(attribute(e, "time-value"), "PT")))
		c.Text, c.Numeric = cell.Format{Date: true}.Text(span.Hours()/24, false)
		return c, err == nil
	}
	return c, false
}

// numberFormat works out the format from the text that it made, which saves reading the styles.
func numberFormat(e xml.StartElement, kind, shown string) cell.Format {
	const digits = "0123456789"
	f := cell.Format{Percent: kind == "percentage"}
	if strings.HasPrefix(shown, "0") && strings.Trim(shown, digits) == "" {
		f.Digits = min(len(shown), cell.MaxDigits)
	}
	sign := ""
	if first := strings.IndexAny(shown, digits); first >= 0 {
		aroundNumber := shown[:first] + shown[strings.LastIndexAny(shown, digits)+1:]
		sign = strings.Trim(aroundNumber, " \u00a0\u202f-−–(),")
	}
	if kind == "currency" {
		f.Currency = cmp.Or(sign, attribute(e, "currency"))
	} else if sign != "" && strings.Contains(cell.CurrencySigns, sign) { //nolint:gocritic // the signs are the list
		f.Currency = sign
	}
	return f
}

// marksError looks at each value-type, as LibreOffice writes a second one for errors.
func marksError(a xml.Attr) bool { return a.Name.Local == "value-type" && a.Value == "error" }

var errorText = regexp.MustCompile(`^(#\p{Lu}[\p{Lu}/0!?.]*|\pL+ ?: ?[57]\d\d)$`)

// showsError is for older writers, which give a failed formula the value 0 and show "#DIV/0!" or "Err:502".
func showsError(e xml.StartElement, shown string) bool {
	if value := attribute(e, "value"); value != "" && value != "0" {
		return false
	}
	if attribute(e, "value-type") == "string" {
		return strings.HasPrefix(shown, "Err:") && errorText.MatchString(shown)
	}
	return errorText.MatchString(shown)
}

// errorName keeps Excel's names. Others are translated, or are LibreOffice's own.
func errorName(shown string) string {
	if slices.Contains([]string{"#NULL!", "#DIV/0!", "#VALUE!", "#REF!", "#NAME?", "#NUM!", "#N/A"}, shown) {
		return shown
	}
	return cell.OtherError
}

// readShown reads the paragraphs of the cell that has just started, without its comments and drawings.
func (d *document) readShown() (shown string, hasParagraph bool, err error) {
	var text strings.Builder
	err = d.eachElement(func(e xml.StartElement) error {
		if e.Name.Local != "p" && e.Name.Local != "h" {
			return d.skip()
		}
		if hasParagraph {
			if err := write(&text, "\n"); err != nil {
				return err
			}
		}
		hasParagraph = true
		return d.readParagraph(&text)
	})
	return text.String(), hasParagraph, err
}

// maxSpaces is the most that one element stands for, so that a few bytes cannot take long to read.
const maxSpaces = 1_000

func (d *document) readParagraph(text *strings.Builder) error {
	return d.eachToken(func(token xml.Token) error {
		switch token := token.(type) {
		case xml.CharData:
			return write(text, string(token))
		case xml.StartElement:
			switch token.Name.Local {
			case "s":
				return write(text, strings.Repeat(" ", min(count(token, "c"), maxSpaces)))
			case "tab":
				return write(text, "\t")
			case "line-break":
				return write(text, "\n")
			case "annotation", "ruby-text", "frame":
				return d.skip()
			}
		}
		return nil
	})
}

func write(text *strings.Builder, more string) error {
	if text.Len()+len(more) > cell.MaxBytes {
		return cell.ErrTooLarge
	}
	text.WriteString(more)
	return nil
}
