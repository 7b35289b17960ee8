package feed

import (
	"cmp"
	"math"
	"slices"
	"strconv"
	"strings"

	"stratos/internal/catalog/product"
	"stratos/internal/support/text"
)

// mergeImages replaces the stored pictures with those of all the rows. Later
// rows on their own, and variants' pictures on their own, only add to them.
func (d *draft) mergeImages(later bool) {
	rows := d.rows
	if d.has.has(imagePosition) {
		rows = slices.SortedStableFunc(slices.Values(rows), func(a, b *record) int { return cmp.Compare(a.position(), b.position()) })
	}
	var list []string
	given, refused := false, false
	take := func(r *record, s slot, addresses []string) {
		warned := false
		for _, address := range addresses {
			if address = webAddress(address); product.ValidImage(address) {
				list = append(list, address)
			} else if address != "" && address != "no_selection" && !warned {
				d.warn(r, d.either(s, d.either(image, images)), "%s is not a web address, so the picture was left out. Use its full address, starting with https://, or add it after the import.", quote(address))
				warned, refused = true, true
			}
		}
	}
	for _, r := range rows {
		given = given || r.has&(1<<image|1<<images) != 0
		if r.cells[image] != "" {
			take(r, image, strings.Split(r.cells[image], "\n"))
		}
		take(r, images, splitImages(r.cells[images]))
	}
	if !given || later || refused && len(list) == 0 {
		list = append(d.after.Images, list...)
	}
	for _, r := range rows {
		take(r, variantImage, splitImages(r.cells[variantImage]))
	}
	d.after.Images = list
}

func (r *record) position() int {
	n, err := strconv.Atoi(r.cells[imagePosition])
	if err != nil {
		return math.MaxInt
	}
	return n
}

func webAddress(address string) string {
	if address = strings.ReplaceAll(text.Line(address), " ", "%20"); strings.HasPrefix(address, "//") {
		return "https:" + address
	}
	return address
}

const imageSeparators = ",;|"

var imageEscaper = strings.NewReplacer(`\`, `\\`, `,`, `\,`, `;`, `\;`, `|`, `\|`)

func joinImages(addresses []string) string {
	escaped := make([]string, len(addresses))
	for i, address := range addresses {
		escaped[i] = imageEscaper.Replace(address)
	}
	return strings.Join(escaped, ", ")
}

// splitImages leaves alone the commas inside an address, as in ".../w_80,h_80/a.jpg".
func splitImages(list string) []string {
	var addresses []string
	var address []byte
	for i := 0; i < len(list); i++ {
		c, rest := list[i], list[i+1:]
		separator := c == ',' || c == ';' || c == '|'
		switch {
		case c == '\\' && rest != "" && strings.IndexByte(imageSeparators+`\`, rest[0]) >= 0:
			address, i = append(address, rest[0]), i+1
		case c == '\n' || separator && (rest == "" || rest[0] <= ' ') || (separator || c == ' ') && startsAddress(rest):
			addresses, address = append(addresses, string(address)), address[:0]
		default:
			address = append(address, c)
		}
	}
	if len(address) > 0 {
		addresses = append(addresses, string(address))
	}
	return addresses
}

func startsAddress(s string) bool {
	return slices.ContainsFunc([]string{"http://", "https://", "//", product.PicturePath}, func(start string) bool {
		return len(s) >= len(start) && strings.EqualFold(s[:len(start)], start)
	})
}
