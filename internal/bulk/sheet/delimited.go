package sheet

import (
	"io"
	"regexp"
	"strings"
)

var (
	delimiterNames = map[byte]string{',': "comma", ';': "semicolon", '\t': "tab", '|': "bar"}
	separatorLine  = regexp.MustCompile(`^"?(?i:sep)=([,;\t|])"?[,;\t|]*(\r\n|\r|\n)`)
)

func (r *Reader) openDelimited(known func(string) bool) error {
	delimiters := ",;\t|"
	if match := separatorLine.FindStringSubmatch(r.window.text); match != nil {
		delimiters = match[1]
		r.window.text = r.window.text[len(match[0]):] // spreadsheets do not count this line
	}
	if r.window.last && strings.Trim(r.window.text, ",;|\" \t\r\n") == "" {
		return r.readHeader(candidate{})
	}
	var best candidate
	var lastErr error
	r.Format = "CSV"
	r.Delimiter = delimiters[0]
	for _, delimiter := range []byte(delimiters) {
		trial := &window{text: r.window.text, last: true}
		c, err := findHeader(&delimited{window: trial, delimiter: delimiter}, known)
		if err != nil {
			lastErr = err
		} else if c.betterThan(best) {
			best = c
			r.Delimiter = delimiter
		}
	}
	if lastErr != nil && best.width < 2 {
		return lastErr
	}
	if r.Delimiter == '\t' {
		r.Format = "TSV"
	}
	rows := &delimited{window: r.window, delimiter: r.Delimiter}
	r.rows = rows
	err := r.readHeader(best)
	rows.width = best.width
	return err
}

// delimited reads CSV as people write it. encoding/csv cannot: it drops empty
// lines from the count, knows no lone CR, has no bound on a cell, and with
// LazyQuotes lets one stray quote swallow the rows after it.
type delimited struct {
	*window
	delimiter   byte
	width       int // of the header, once known
	number      int
	sawShortRow bool // some row was shorter than the header
	cells       []string
}

// parsedLine is one way to read the start of some text.
type parsedLine struct {
	cells    []string
	size     int
	stray    bool // a cell starts with a quote but is not properly quoted
	unclosed bool // and no other quote follows it
}

func (d *delimited) next() (Row, error) {
	if err := d.fill(); err != nil {
		return Row{}, err
	}
	if d.text == "" || d.text == "\x1A" {
		return Row{}, io.EOF
	}
	d.number++
	line := d.split(d.text, d.cells[:0], false)
	if line.stray {
		line = d.resolveStrayQuote(line)
	}
	if line.size > maxRowBytes {
		return Row{}, cellTooLarge(d.number)
	}
	row := Row{Number: d.number, Cells: line.cells, Damage: d.damage(line)}
	d.text = d.text[line.size:]
	d.cells = line.cells
	return row, nil
}

// resolveStrayQuote chooses between quotes that are plain text (`"Big" mug`) and
// quotes that were not doubled inside a quoted cell (`"A "big" mug, red"`), by
// which reading fits the header.
func (d *delimited) resolveStrayQuote(plain parsedLine) parsedLine {
	const lookAhead = 16 << 10
	end := plain.size
	if len(plain.cells) != d.width && d.width > 0 {
		end = min(len(d.text), end+lookAhead)
	}
	loose := d.split(d.text[:end], nil, true)
	whole := loose.size < end || end == plain.size || end == len(d.text)
	if whole && !loose.stray && len(loose.cells) == d.width {
		return loose
	}
	return plain
}

func (d *delimited) damage(line parsedLine) string {
	rest := d.text[line.size:]
	cutOff := rest == "" && !isLineEnd(d.text[line.size-1])
	short := len(line.cells) < d.width
	nextRowMisfits := func() bool { return rest != "" && len(d.split(rest, nil, false).cells) != d.width }
	if line.unclosed && (cutOff || len(line.cells) != d.width || nextRowMisfits()) {
		return "A quote in this row is never closed, so the file may be cut off. " +
			"Close or remove the quote, or export the file again."
	}
	if short && cutOff && !d.sawShortRow && d.number > 2 {
		return "The file ends in the middle of this row, so it may be cut off. " +
			"Complete the row, or export the file again."
	}
	d.sawShortRow = d.sawShortRow || short && len(line.cells) > 1
	return ""
}

// split reads one row. If loose, a quote inside a quoted cell need not be doubled.
func (d *delimited) split(s string, cells []string, loose bool) parsedLine {
	line := parsedLine{cells: cells}
	for i := 0; ; i++ {
		start := i
		for i < len(s) && s[i] == ' ' {
			i++
		}
		cell, quoted := "", false
		if i < len(s) && s[i] == '"' {
			var size int
			cell, size, quoted = d.unquote(s[i+1:], loose)
			if quoted {
				i += 1 + size
			} else {
				line.stray = true
				line.unclosed = line.unclosed || size < 0
			}
		}
		if !quoted {
			for i < len(s) && s[i] != d.delimiter && !isLineEnd(s[i]) {
				i++
			}
			cell = s[start:i]
		}
		// Past the limit, one filled cell is enough to refuse the row.
		if len(line.cells) < MaxColumns || len(line.cells) == MaxColumns && cell != "" {
			line.cells = append(line.cells, cell)
		}
		if i == len(s) || s[i] != d.delimiter {
			if strings.HasPrefix(s[i:], "\r\n") {
				i++
			}
			line.size = min(i+1, len(s))
			return line
		}
	}
}

// unquote reads a cell from just after its opening quote. size is -1 when s
// ends first.
func (d *delimited) unquote(s string, loose bool) (cell string, size int, ok bool) {
	for i := 0; ; {
		n := strings.IndexByte(s[i:], '"')
		if n < 0 {
			return "", -1, false
		}
		quote := i + n
		i = quote + 1
		if loose && quote > 0 && s[quote-1] == '\\' {
			continue
		}
		if i < len(s) && s[i] == '"' && (!loose || d.cellEnd(s, i+1) < 0) {
			i++
			continue
		}
		if end := d.cellEnd(s, i); end >= 0 {
			cell = strings.ReplaceAll(s[:quote], `""`, `"`)
			if loose {
				cell = strings.ReplaceAll(cell, `\"`, `"`)
			}
			return cell, end, true
		}
		if !loose {
			return "", 0, false
		}
	}
}

// cellEnd is where a cell ends if only spaces follow from i, or else -1.
func (d *delimited) cellEnd(s string, i int) int {
	for i < len(s) && s[i] == ' ' {
		i++
	}
	if i == len(s) || s[i] == d.delimiter || isLineEnd(s[i]) {
		return i
	}
	return -1
}

func isLineEnd(c byte) bool { return c == '\n' || c == '\r' }
