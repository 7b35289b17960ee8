package value

// Mark is the sign that stands before decimals or between thousands.
type Mark uint8

// BothMarks describes a column or a file in which each of the two was seen.
const (
	NoMark Mark = iota
	Point
	Comma
	BothMarks
)

// With adds another sighting to what has been seen so far.
func (m Mark) With(seen Mark) Mark {
	switch {
	case seen == NoMark, seen == m:
		return m
	case m == NoMark:
		return seen
	}
	return BothMarks
}

// opposite turns a point into a comma, and a comma into a point.
func (m Mark) opposite() Mark {
	if m == Point {
		return Comma
	}
	return Point
}

func markOf(c byte) Mark {
	if c == ',' {
		return Comma
	}
	return Point
}

// Style is what a file shows about how it writes numbers. It decides what a
// cell such as "1,800" means.
type Style struct {
	Column     Mark // the decimal mark in the cell's own column
	Prices     Mark // the decimal mark in the columns of money
	Numbers    Mark // the decimal mark in all columns of numbers
	Thousands  Mark // the mark between thousands in any column
	Semicolons bool // the file is a CSV with semicolons, which suggests decimal commas
	Exported   bool // a platform wrote the file, not a person
}

// suggestsPoint reports whether the kind of file alone makes a decimal point likely.
func (s Style) suggestsPoint() bool { return s.Exported && !s.Semicolons }

// MarksOf gives the decimal mark and the thousands mark that a cell proves its
// writer to use. "8,99" proves a decimal comma, and "1,800" proves nothing.
func MarksOf(cell string) (decimal, thousands Mark) {
	n, err := parseNumber(withoutPieceUnit(cell))
	if err != nil {
		return NoMark, NoMark
	}
	return n.decimalMark, n.thousandsMark
}
