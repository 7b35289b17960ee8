package value

import (
	"errors"
	"fmt"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/width"
)

// number is a cell such as "-$1,234.50" or "1,5 kg", taken apart.
type number struct {
	negative        bool
	whole, fraction string
	prefix, suffix  string // a currency or a unit
	// These are the marks that the cell proves its writer to use.
	decimalMark, thousandsMark Mark
	// ambiguous is the mark in "1,800", which may stand before decimals or between thousands.
	ambiguous Mark
}

var (
	errNotNumber   = errors.New("is not a number")
	plainSigns     = strings.NewReplacer("\u00A0", " ", "\u202F", " ", "\u2009", " ", "−", "-", "–", "-", "’", "'")
	thousandsMarks = strings.NewReplacer(".", ",", " ", ",", "'", ",")
)

func isDigit(r rune) bool { return r >= '0' && r <= '9' }

// AllDigits reports whether s has nothing but the digits 0 to 9. It is true for "".
func AllDigits(s string) bool {
	return !strings.ContainsFunc(s, func(r rune) bool { return !isDigit(r) })
}

func parseNumber(cell string) (number, error) {
	if strings.ContainsFunc(cell, func(r rune) bool { return r >= utf8.RuneSelf }) {
		cell = plainSigns.Replace(width.Fold.String(cell))
	}
	start := strings.IndexFunc(cell, isDigit)
	if start < 0 {
		return number{}, errNotNumber
	}
	end := strings.LastIndexFunc(cell, isDigit) + 1
	// The point of ".5" is part of the number, but that of "Rs.500" is not.
	if before := strings.TrimRight(cell[:start], ".,"); len(before) == start-1 {
		if last, _ := utf8.DecodeLastRuneInString(before); !unicode.IsLetter(last) {
			start--
		}
	}
	suffix := cell[end:]
	for _, noDecimals := range []string{",-", ".-", "."} {
		suffix = strings.TrimPrefix(suffix, noDecimals)
	}
	n := number{
		negative: strings.Contains(cell[:start], "-"),
		prefix:   strings.Trim(cell[:start], " +-"),
		suffix:   strings.TrimSpace(suffix),
	}
	var err error
	digits := cell[start:end]
	if i := strings.IndexAny(digits, "Ee"); i >= 0 {
		err = n.readScientific(digits[:i], digits[i+1:])
	} else {
		err = n.readDigits(digits)
	}
	return n, err
}

// readScientific reads 1.2995E+03.
func (n *number) readScientific(mantissa, exponent string) error {
	const maxPlaces = 20
	places, err := strconv.Atoi(exponent)
	if err != nil || places < -maxPlaces || places > maxPlaces {
		return errNotNumber
	}
	if err := n.readDigits(mantissa); err != nil {
		return err
	}
	zeros := strings.Repeat("0", maxPlaces)
	padded := zeros + n.whole + n.fraction + zeros
	point := maxPlaces + len(n.whole) + places
	n.whole = strings.TrimLeft(padded[:point], "0")
	n.fraction = strings.TrimRight(padded[point:], "0")
	n.ambiguous = NoMark
	return nil
}

func (n *number) readDigits(digits string) error {
	n.whole = digits
	if i := strings.LastIndexAny(digits, ".,"); i >= 0 {
		mark := markOf(digits[i])
		whole, fraction := digits[:i], digits[i+1:]
		switch {
		case strings.IndexByte(whole, digits[i]) >= 0: // a mark that repeats stands between thousands
			if strings.Contains(whole, ".") && strings.Contains(whole, ",") {
				return errNotNumber
			}
			n.decimalMark = mark.opposite()
		case len(fraction) == 3 && whole != "" && len(whole) <= 3 && whole[0] != '0':
			n.whole, n.fraction = whole, fraction
			n.ambiguous = mark
		default:
			n.whole, n.fraction = whole, fraction
			n.decimalMark = mark
		}
	}
	if !AllDigits(n.whole) {
		if err := n.removeThousandsMarks(); err != nil {
			return err
		}
	}
	if !AllDigits(n.whole) || !AllDigits(n.fraction) {
		return errNotNumber
	}
	return nil
}

func (n *number) removeThousandsMarks() error {
	if i := strings.IndexAny(n.whole, ".,"); i >= 0 {
		n.thousandsMark = markOf(n.whole[i])
	}
	groups := strings.Split(thousandsMarks.Replace(n.whole), ",")
	for i, group := range groups {
		shortest := 2 // India's lakhs have two digits in the middle
		switch i {
		case len(groups) - 1:
			shortest = 3
		case 0:
			shortest = 1
		}
		if len(group) < shortest || len(group) > 3 {
			return errNotNumber
		}
	}
	n.whole = strings.Join(groups, "")
	return nil
}

// resolve decides what an ambiguous number means, given the decimal mark in use.
func (n *number) resolve(decimal Mark) error {
	switch {
	case n.ambiguous == NoMark, decimal == n.ambiguous:
	case decimal == n.ambiguous.opposite():
		n.whole += n.fraction
		n.fraction = ""
	default:
		large := n.whole + n.fraction
		small := strings.TrimSuffix(strings.TrimRight(n.whole+"."+n.fraction, "0"), ".")
		clearlySmall := small
		if !strings.HasSuffix(n.fraction, "0") {
			clearlySmall += "0"
		}
		return fmt.Errorf("could mean %s or %s, and the rest of its column does not say which. Write %s or %s",
			large, small, large, clearlySmall)
	}
	n.ambiguous = NoMark
	return nil
}

// unsigned is n without its sign, in the form that money and strconv parse.
func (n number) unsigned() string { return "0" + n.whole + "." + n.fraction }

// Unambiguous adds a zero to the "1.234" of a workbook's number cell, whose
// point is known to be a decimal point.
func Unambiguous(cell string) string {
	n, err := parseNumber(cell)
	if err != nil || n.ambiguous != Point {
		return cell
	}
	return strings.Replace(cell, "."+n.fraction, "."+n.fraction+"0", 1)
}
