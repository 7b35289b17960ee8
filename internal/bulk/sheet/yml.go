package sheet

import (
	"cmp"
	"errors"
	"strconv"
	"strings"

	"stratos/internal/support/text"
)

// ymlCatalog is what a Yandex YML feed says outside its offers.
type ymlCatalog struct {
	categories map[string]ymlCategory // by id
}

type ymlCategory struct{ name, parentID string }

// These keep a feed's categories small in memory.
const (
	maxCategories    = 100_000
	maxCategoryDepth = 10
	maxCategoryName  = 100
)

func (m *merchant) readCategory(t token) error {
	name, err := m.content(t, nil)
	if err != nil || len(m.yml.categories) >= maxCategories {
		return err
	}
	short := func(s string) string { return strings.Clone(text.Cut(text.Line(s), maxCategoryName)) }
	m.yml.categories[short(t.attribute("id"))] = ymlCategory{
		name:     short(name),
		parentID: short(t.attribute("parentId")),
	}
	return nil
}

// path gives "Home > Kitchen", and nothing for an id that the feed does not list.
func (c *ymlCatalog) path(id string) string {
	path := ""
	for range maxCategoryDepth {
		category, listed := c.categories[id]
		if !listed {
			break
		}
		path = category.name + " > " + path
		if category.parentID == id {
			break
		}
		id = category.parentID
	}
	return strings.TrimSuffix(path, " > ")
}

// putOfferAttributes makes columns such as "offer id".
func (m *merchant) putOfferAttributes(offer token) error {
	for _, name := range []string{"id", "group_id", "available"} {
		if err := m.put("offer "+name, strings.TrimSpace(unescape(offer.attribute(name)))); err != nil {
			return err
		}
	}
	return nil
}

// offerElement gives a category by its path, a parameter as "Size=42", and
// outlets as the sum of their stock.
func (m *merchant) offerElement(t token) (string, error) {
	if t.name == "outlets" {
		return m.outletStock(t)
	}
	value, err := m.content(t, nil)
	switch t.name {
	case "categoryId":
		value = m.yml.path(strings.TrimSpace(value))
	case "param":
		value = text.Line(unescape(t.attribute("name"))) + "=" + text.Line(value)
	}
	return value, err
}

// outletStock gives the first count that is no number as it is, so that it is reported.
func (m *merchant) outletStock(outlets token) (string, error) {
	var sum, damaged string
	total := int64(0)
	for depth := m.depth; outlets.kind == opening && m.depth >= depth; {
		t, err := m.xmlReader.next()
		if err != nil {
			return "", errors.Join(errBrokenXML, ignoreEOF(err))
		}
		if !t.starts("outlet") || t.attribute("instock") == "" {
			continue
		}
		count, err := strconv.ParseInt(t.attribute("instock"), 10, 32)
		if err != nil {
			damaged = cmp.Or(damaged, t.attribute("instock"))
		}
		total += count
		sum = strconv.FormatInt(total, 10)
	}
	return cmp.Or(damaged, sum), nil
}
