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
		return r.takeHeader(candidate{})
	}
	var best candidate
	var refusal error
	r.Format, r.Delimiter = "CSV", delimiters[0]
	for _, delimiter := range []byte(delimiters) {
		trial := &window{text: r.window.text, last: true}
		c, err := findHeader(&delimited{window: trial, delimiter: delimiter}, known)
		if err != nil {
			refusal = err
		} else if c.beats(best) {
			best, r.Delimiter = c, delimiter
		}
	}
	if refusal != nil && best.width < 2 {
		return refusal
	}
	if r.Delimiter == '\t' {
		r.Format = "TSV"
	}
	rows := &delimited{window: r.window, delimiter: r.Delimiter}
	r.rows = rows
	err := r.takeHeader(best)
	rows.width = best.width
	return err
}

// delimited reads CSV as people write it. encoding/csv cannot: it drops empty
// lines from the count, knows no lone CR, has no bound on a cell, and with
// LazyQuotes lets one stray quote swallow the rows after it.
type delimited struct {
	*window
	delimiter byte
	width     int // of the header, once known
	number    int
	ragged    bool // some row was shorter than the header
	cells     []string
}

// record is one way to read the start of some text.
type record struct {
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
	rec := d.split(d.text, d.cells[:0], false)
	if rec.stray {
		rec = d.reconsider(rec)
	}
	if rec.size > maxRowBytes {
		return Row{}, cellTooLarge(d.number)
	}
	row := Row{Number: d.number, Cells: rec.cells, Damage: d.damage(rec)}
	d.text, d.cells = d.text[rec.size:], rec.cells
	return row, nil
}

// reconsider chooses between quotes that are plain text (`"Big" mug`) and
// quotes that were not doubled inside a quoted cell (`"A "big" mug, red"`), by
// which reading fits the header.
func (d *delimited) reconsider(plain record) record {
	const lookAhead = 16 << 10
	reach := plain.size
	if len(plain.cells) != d.width && d.width > 0 {
		reach = min(len(d.text), reach+lookAhead)
	}
	loose := d.split(d.text[:reach], nil, true)
	whole := loose.size < reach || reach == plain.size || reach == len(d.text)
	if whole && !loose.stray && len(loose.cells) == d.width {
		return loose
	}
	return plain
}

func (d *delimited) damage(rec record) string {
	rest := d.text[rec.size:]
	cutOff := rest == "" && !isLineEnd(d.text[rec.size-1])
	short := len(rec.cells) < d.width
	if rec.unclosed && (cutOff || len(rec.cells) != d.width || rest != "" && len(d.split(rest, nil, false).cells) != d.width) {
		return "A quote in this row is never closed, so the file may be cut off. Close or remove the quote, or export the file again."
	}
	if short && cutOff && !d.ragged && d.number > 2 {
		return "The file ends in the middle of this row, so it may be cut off. Complete the row, or export the file again."
	}
	d.ragged = d.ragged || short && len(rec.cells) > 1
	return ""
}

func (d *delimited) split(s string, cells []string, loose bool) record {
	rec := record{cells: cells}
	for i := 0; ; i++ {
		start := i
		for i < len(s) && s[i] == ' ' {
			i++
		}
		cell, quoted := "", false
		if i < len(s) && s[i] == '"' {
			var size int
			if cell, size, quoted = d.unquote(s[i+1:], loose); quoted {
				i += 1 + size
			} else {
				rec.stray, rec.unclosed = true, rec.unclosed || size < 0
			}
		}
		if !quoted {
			for i < len(s) && s[i] != d.delimiter && !isLineEnd(s[i]) {
				i++
			}
			cell = s[start:i]
		}
		// Past the limit, one filled cell is enough to refuse the row.
		if len(rec.cells) < MaxColumns || len(rec.cells) == MaxColumns && cell != "" {
			rec.cells = append(rec.cells, cell)
		}
		if i == len(s) || s[i] != d.delimiter {
			if strings.HasPrefix(s[i:], "\r\n") {
				i++
			}
			rec.size = min(i+1, len(s))
			return rec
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
			if cell = strings.ReplaceAll(s[:quote], `""`, `"`); loose {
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
