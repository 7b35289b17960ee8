package feed

import (
	"errors"
	"fmt"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/width"
)

// marks is a set of decimal marks.
type marks uint8

const (
	point marks = 1 << iota
	comma
)

// number is a cell such as "-$1,234.50" or "1,5 kg", taken apart.
type number struct {
	negative        bool
	whole, fraction string
	before, after   string // a currency or a unit
	// shows is the decimal mark that the cell proves its writer to use.
	shows marks
	// groups is the mark that it plainly puts before thousands.
	groups marks
	// doubt is the mark in "1,800", which may stand before decimals or thousands.
	doubt marks
}

var errNotNumber = errors.New("is not a number")

func markOf(c byte) marks {
	if c == ',' {
		return comma
	}
	return point
}

func isDigit(r rune) bool { return r >= '0' && r <= '9' }

var plainSigns = strings.NewReplacer("\u00A0", " ", "\u202F", " ", "\u2009", " ", "−", "-", "–", "-", "’", "'")

func parseNumber(cell string) (number, error) {
	if strings.ContainsFunc(cell, func(r rune) bool { return r >= utf8.RuneSelf }) {
		cell = plainSigns.Replace(width.Fold.String(cell))
	}
	start, end := strings.IndexFunc(cell, isDigit), strings.LastIndexFunc(cell, isDigit)+1
	if start < 0 {
		return number{}, errNotNumber
	}
	// The point of ".5" is the number's, but that of "Rs.500" is not.
	if before := strings.TrimRight(cell[:start], ".,"); len(before) == start-1 {
		if last, _ := utf8.DecodeLastRuneInString(before); !unicode.IsLetter(last) {
			start--
		}
	}
	n := number{negative: strings.Contains(cell[:start], "-")}
	n.before = strings.Trim(cell[:start], " +-")
	n.after = strings.TrimSpace(strings.TrimPrefix(strings.TrimPrefix(strings.TrimPrefix(cell[end:], ",-"), ".-"), "."))
	digits := cell[start:end]
	if i := strings.IndexAny(digits, "Ee"); i >= 0 {
		return n, n.shift(digits[:i], digits[i+1:])
	}
	return n, n.split(digits)
}

// shift reads 1.2995E+03.
func (n *number) shift(mantissa, exponent string) error {
	const mostPlaces = 20
	places, err := strconv.Atoi(exponent)
	if err != nil || places < -mostPlaces || places > mostPlaces || n.split(mantissa) != nil {
		return errNotNumber
	}
	zeros := strings.Repeat("0", mostPlaces)
	all, cut := zeros+n.whole+n.fraction+zeros, mostPlaces+len(n.whole)+places
	n.whole, n.fraction, n.doubt = strings.TrimLeft(all[:cut], "0"), strings.TrimRight(all[cut:], "0"), 0
	return nil
}

func (n *number) split(digits string) error {
	n.whole = digits
	if i := strings.LastIndexAny(digits, ".,"); i >= 0 {
		mark, whole, fraction := markOf(digits[i]), digits[:i], digits[i+1:]
		switch {
		case strings.IndexByte(whole, digits[i]) >= 0:
			if n.shows = (point | comma) &^ mark; strings.Contains(whole, ".") && strings.Contains(whole, ",") {
				return errNotNumber
			}
		case len(fraction) == 3 && whole != "" && len(whole) <= 3 && whole[0] != '0':
			n.whole, n.fraction, n.doubt = whole, fraction, mark
		default:
			n.whole, n.fraction, n.shows = whole, fraction, mark
		}
	}
	if !allDigits(n.whole) {
		if i := strings.IndexAny(n.whole, ".,"); i >= 0 {
			n.groups = markOf(n.whole[i])
		}
		groups := strings.Split(groupMarks.Replace(n.whole), ",")
		for i, group := range groups {
			// Two digits in the middle are India's lakhs.
			if size := len(group); size > 3 || size == 0 || i > 0 && size == 1 || i == len(groups)-1 && size != 3 {
				return errNotNumber
			}
		}
		n.whole = strings.Join(groups, "")
	}
	if !allDigits(n.whole) || !allDigits(n.fraction) {
		return errNotNumber
	}
	return nil
}

var groupMarks = strings.NewReplacer(".", ",", " ", ",", "'", ",")

func allDigits(s string) bool {
	return !strings.ContainsFunc(s, func(r rune) bool { return !isDigit(r) })
}

// settle ends the doubt, given the decimal mark in use.
func (n *number) settle(decimal marks) error {
	switch {
	case n.doubt == 0 || decimal == n.doubt:
	case decimal == point || decimal == comma:
		n.whole, n.fraction = n.whole+n.fraction, ""
	default:
		short := strings.TrimSuffix(strings.TrimRight(n.whole+"."+n.fraction, "0"), ".")
		plain := short
		if !strings.HasSuffix(n.fraction, "0") {
			plain += "0"
		}
		return fmt.Errorf("could mean %s or %s, and the rest of its column does not say which. Write %[1]s or %[3]s", n.whole+n.fraction, short, plain)
	}
	n.doubt = 0
	return nil
}

// decimal is n without its sign, in the form that money and strconv parse.
func (n number) decimal() string { return "0" + n.whole + "." + n.fraction }

// unmistakable adds a zero to the "1.234" of a workbook's number cell.
func unmistakable(cell string) string {
	if n, err := parseNumber(cell); err == nil && n.doubt == point {
		return strings.Replace(cell, "."+n.fraction, "."+n.fraction+"0", 1)
	}
	return cell
}

// clues are the decimal marks that each column of numbers has shown.
type clues [slots]marks

func (c *clues) of(set slotSet) marks {
	var all marks
	for s, m := range c {
		if set.has(slot(s)) {
			all |= m
		}
	}
	return all
}
