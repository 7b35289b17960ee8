package text

import "strconv"

// Integer is any type that Stratos counts in.
type Integer interface{ ~int | ~int32 | ~int64 }

// Number writes n with thousands separators: "10,000".
func Number[N Integer](n N) string { return Grouped(strconv.FormatInt(int64(n), 10)) }

// Grouped is Number for a whole number that is written out already.
func Grouped(s string) string {
	for i := len(s) - 3; i > 0 && s[i-1] != '-'; i -= 3 {
		s = s[:i] + "," + s[i:]
	}
	return s
}

// Count writes n with a noun that takes "s" in the plural: "2 products".
func Count[N Integer](n N, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return Number(n) + " " + noun + "s"
}
