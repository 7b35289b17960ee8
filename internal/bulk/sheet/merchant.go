package sheet

import (
	"errors"
	"strings"
)

// merchant reads the items of an RSS or Atom feed as rows, with a column for
// each kind of element in them. The first item is row 2, as in the same feed
// kept as a sheet.
type merchant struct {
	xmlReader
	columns map[string]int
	header  []string
	number  int
	cells   []string
}

// openMerchant reads the file twice: the columns are known only at its end.
func (r *Reader) openMerchant(open func() *window) error {
	r.Format = "XML"
	scan := &merchant{xmlReader: xmlReader{window: r.window}, columns: map[string]int{}, number: 1}
	for scan.number <= MaxRows+1 {
		_, err := scan.next()
		beforeFirstItem := len(scan.header) == 0 && scan.number == 1
		if isEOF(err) || err != nil && beforeFirstItem {
			break
		}
		if err != nil {
			return err
		}
	}
	if len(scan.header) == 0 {
		return fileErrorf(0, "This is a web page or an XML file, "+
			"but no Google Merchant feed with <item> or <entry> elements. "+
			"If a spreadsheet opens it, save it as XLSX or CSV.")
	}
	r.Header = scan.header
	r.HeaderRow = 1
	r.window = open()
	r.rows = &merchant{xmlReader: xmlReader{window: r.window}, columns: scan.columns, header: scan.header, number: 1}
	return nil
}

func (m *merchant) next() (Row, error) {
	row, err := m.item()
	if errors.Is(err, errBrokenXML) {
		err = fileErrorf(m.number, "The XML is cut off or has a tag that is never closed. Export the feed again.")
	}
	return row, err
}

func (m *merchant) item() (Row, error) {
	for {
		t, err := m.xmlReader.next()
		if err != nil {
			return Row{}, err
		}
		if t.kind == opening && (t.name == "item" || t.name == "entry") {
			break
		}
	}
	m.number++
	m.cells = append(m.cells[:0], make([]string, len(m.header))...)
	size := 0
	for depth := m.depth; m.depth >= depth; {
		t, err := m.xmlReader.next()
		if err != nil {
			return Row{}, errors.Join(errBrokenXML, ignoreEOF(err))
		}
		if t.kind != opening && t.kind != empty {
			continue
		}
		value, err := m.content(t, nil)
		if err != nil {
			return Row{}, err
		}
		if value == "" {
			value = unescape(t.attribute("href"))
		}
		size += len(value)
		if size > maxRowBytes {
			return Row{}, cellTooLarge(m.number)
		}
		if err := m.put(t.name, strings.TrimSpace(value)); err != nil {
			return Row{}, err
		}
	}
	return Row{Number: m.number, Cells: m.cells}, nil
}

// put keeps the first of a repeated element, but every picture.
func (m *merchant) put(name, value string) error {
	column, seen := m.columns[name]
	if !seen {
		column = len(m.header)
		if column == MaxColumns {
			return tooManyColumns(m.number)
		}
		name = strings.Clone(name)
		m.columns[name] = column
		m.header = append(m.header, name)
		m.cells = append(m.cells, "")
	}
	const maxPictureBytes = MaxCellBytes / 4
	if cell := &m.cells[column]; *cell == "" {
		*cell = value
	} else if strings.EqualFold(name, "additional_image_link") && len(*cell) < maxPictureBytes {
		*cell += ", " + value
	}
	return nil
}
