package sheet

import (
	"regexp"
	"strings"
)

var (
	looksLikeJSON = regexp.MustCompile(`^(\[\s*)?\{\s*"`)
	looksLikeXML  = regexp.MustCompile(
		`^<(\?xml|!|(?i:rss|feed|rdf|channel|html|table|head|meta|products|items)\b|\w+\s+xmlns)`)
)

// unsupported lists, by their first bytes, files that people take for catalogs.
var unsupported = []struct{ magic, message string }{
	{"%PDF-", "This is a PDF document. Upload the spreadsheet that it was made from, as CSV or XLSX."},
	{"\x1F\x8B", "This is a compressed (.gz) file. Unpack it, and upload the file inside."},
	{"\x89PNG", "This is a picture. Upload a CSV or XLSX file of your products."},
	{"\xFF\xD8\xFF", "This is a picture. Upload a CSV or XLSX file of your products."},
	{`{\rtf`, "This is a formatted text document (.rtf). Save it as plain text or CSV."},
}

// looksBinary allows a few stray control characters.
func looksBinary(head string) bool {
	controls := 0
	for _, c := range []byte(head) {
		if c < '\t' || c > '\r' && c < ' ' {
			controls++
		}
	}
	return controls > 2 && controls*50 > len(head)
}

func checkSupported(start string) error {
	for _, kind := range unsupported {
		if strings.HasPrefix(start, kind.magic) {
			return &FileError{Message: kind.message}
		}
	}
	return nil
}
