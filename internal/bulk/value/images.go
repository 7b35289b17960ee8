package value

import (
	"slices"
	"strings"

	"stratos/internal/catalog/product"
	"stratos/internal/support/text"
)

var (
	imageEscaper  = strings.NewReplacer(`\`, `\\`, `,`, `\,`, `;`, `\;`, `|`, `\|`)
	addressStarts = []string{"http://", "https://", "//", product.PicturePath}
)

// WebAddress encodes the spaces in an address, and adds a scheme to "//host/a.jpg".
func WebAddress(address string) string {
	address = strings.ReplaceAll(text.Line(address), " ", "%20")
	if strings.HasPrefix(address, "//") {
		return "https:" + address
	}
	return address
}

// JoinImages writes addresses as one cell that SplitImages reads.
func JoinImages(addresses []string) string {
	escaped := make([]string, len(addresses))
	for i, address := range addresses {
		escaped[i] = imageEscaper.Replace(address)
	}
	return strings.Join(escaped, ", ")
}

// SplitImages reads a list of addresses. It leaves alone the commas inside an
// address, as in ".../w_80,h_80/a.jpg".
func SplitImages(list string) []string {
	var addresses []string
	var address []byte
	for i := 0; i < len(list); i++ {
		c, rest := list[i], list[i+1:]
		switch {
		case c == '\\' && rest != "" && (isSeparator(rest[0]) || rest[0] == '\\'):
			address = append(address, rest[0])
			i++
		case endsAddress(c, rest):
			addresses = append(addresses, string(address))
			address = address[:0]
		default:
			address = append(address, c)
		}
	}
	if len(address) > 0 {
		addresses = append(addresses, string(address))
	}
	return addresses
}

func isSeparator(c byte) bool { return c == ',' || c == ';' || c == '|' }

func endsAddress(c byte, rest string) bool {
	switch {
	case isSeparator(c):
		return rest == "" || rest[0] <= ' ' || startsAddress(rest)
	case c == ' ':
		return startsAddress(rest)
	}
	return c == '\n'
}

func startsAddress(s string) bool {
	return slices.ContainsFunc(addressStarts, func(start string) bool {
		return len(s) >= len(start) && strings.EqualFold(s[:len(start)], start)
	})
}
