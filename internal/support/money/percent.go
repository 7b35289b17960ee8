package money

import (
	"errors"
	"math/big"
	"strconv"
	"strings"
)

// Percent is a share from 0 to 100%, in millionths: 8.875% is 88,750.
type Percent int32

const (
	percentDecimals = 4
	onePercent      = 10_000
	// HundredPercent is the whole.
	HundredPercent Percent = 100 * onePercent
)

// ParsePercent reads a plain decimal such as "2.5". Its errors are for people to read.
func ParsePercent(s string) (Percent, error) {
	whole, fraction, _ := strings.Cut(strings.TrimSpace(s), ".")
	if whole+fraction == "" || !allDigits(whole) || !allDigits(fraction) {
		return 0, errors.New("write a percentage in digits, such as 2.5")
	}
	fraction = strings.TrimRight(fraction, "0")
	if len(fraction) > percentDecimals {
		return 0, errors.New("write a percentage with at most 4 decimals")
	}
	n, err := strconv.ParseInt(whole+fraction+strings.Repeat("0", percentDecimals-len(fraction)), 10, 32)
	if err != nil || Percent(n) > HundredPercent {
		return 0, errors.New("write a percentage of at most 100")
	}
	return Percent(n), nil
}

// String writes p as ParsePercent reads it, with no needless zeros.
func (p Percent) String() string {
	decimal := big.NewRat(int64(p), onePercent).FloatString(percentDecimals)
	return strings.TrimSuffix(strings.TrimRight(decimal, "0"), ".")
}
