package sheet

import (
	"errors"
	"strings"
)

// merchant reads the items of an RSS or Atom feed, or the offers of a YML feed, as
// rows, with a column for each kind of element in them. The first item is row 2,
// as in the same feed kept as a sheet.
type merchant struct {
	xmlReader
	columns map[string]int
	header  []string
	number  int
	cells   []string
	yml     *ymlCatalog // nil for any other feed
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
			"but no Google Merchant feed with <item> or <entry> elements, and no YML feed with <offer> elements. "+
			"If a spreadsheet opens it, save it as XLSX or CSV.")
	}
	r.Header = scan.header
	r.HeaderRow = 1
	r.window = open()
	r.rows = &merchant{
		xmlReader: xmlReader{window: r.window},
		columns:   scan.columns,
		header:    scan.header,
		number:    1,
		yml:       scan.yml,
	}
	return nil
}

func (m *merchant) next() (Row, error) {
	row, err := m.item()
	if errors.Is(err, errBrokenXML) {
		err = fileErrorf(m.number, "The XML is cut off or has a tag that is never closed. Export the feed again.")
	}
	return row, err
}

// findItem reads up to the tag that opens the next item.
func (m *merchant) findItem() (token, error) {
	for {
		t, err := m.xmlReader.next()
		switch {
		case err != nil:
			return t, err
		case t.kind != opening:
		case m.yml == nil && (t.name == "item" || t.name == "entry"), m.yml != nil && t.name == "offer":
			return t, nil
		case m.yml == nil && m.number == 1 && (t.name == "yml_catalog" || t.name == "offers"):
			m.yml = &ymlCatalog{categories: map[string]ymlCategory{}}
		case m.yml != nil && t.name == "category":
			if err := m.readCategory(t); err != nil {
				return t, err
			}
		}
	}
}

func (m *merchant) item() (Row, error) {
	start, err := m.findItem()
	if err != nil {
		return Row{}, err
	}
	m.number++
	m.cells = append(m.cells[:0], make([]string, len(m.header))...)
	if m.yml != nil {
		if err := m.putOfferAttributes(start); err != nil {
			return Row{}, err
		}
	}
	size := 0
	for depth := m.depth; m.depth >= depth; {
		t, err := m.xmlReader.next()
		if err != nil {
			return Row{}, errors.Join(errBrokenXML, ignoreEOF(err))
		}
		if t.kind != opening && t.kind != empty {
			continue
		}
		value, err := m.element(t)
		if err != nil {
			return Row{}, err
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

// element gives the cell for one of an item's elements.
func (m *merchant) element(t token) (string, error) {
	switch {
	case m.yml != nil:
		return m.offerElement(t)
	case t.name == "structured_title" || t.name == "structured_description":
		return m.structuredText(t)
	}
	value, err := m.content(t, nil)
	if value == "" {
		value = unescape(t.attribute("href"))
	}
	return value, err
}

// structuredText leaves out the part that says who or what wrote the text.
func (m *merchant) structuredText(t token) (string, error) {
	inContent := false
	return m.content(t, func(t token) bool {
		if t.name == "content" {
			inContent = t.kind == opening
		}
		return inContent
	})
}

// listSeparators are for the elements whose repeats all count.
var listSeparators = map[string]string{"additional_image_link": ", ", "picture": "\n", "param": "\n"}

// put keeps the first of a repeated element, unless it makes a list.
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
	const maxListBytes = MaxCellBytes / 4
	if cell := &m.cells[column]; *cell == "" {
		*cell = value
	} else if separator, isList := listSeparators[strings.ToLower(name)]; isList && len(*cell) < maxListBytes {
		*cell += separator + value
	}
	return nil
}
