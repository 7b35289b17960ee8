package storefront

import (
	"errors"
	"html"
	"regexp"
	"strings"

	"github.com/microcosm-cc/bluemonday"
	dom "golang.org/x/net/html"
	"golang.org/x/net/html/atom"

	"stratos/internal/support/text"
)

var (
	markup    = regexp.MustCompile(`</?[a-zA-Z][^<>]*>`)
	sanitizer = newSanitizer()
	stripper  = bluemonday.StrictPolicy().AddSpaceWhenStrippingTag(true)
)

// newSanitizer allows no ids, classes or styles, with which a description could
// pass for a part of the page.
func newSanitizer() *bluemonday.Policy {
	p := bluemonday.NewPolicy()
	p.AllowElements(strings.Fields(`p br div span hr b strong i em u s small sub sup blockquote pre code h2 h3 h4 h5 h6
		ul ol li dl dt dd table caption thead tbody tfoot tr th td`)...)
	p.AllowAttrs("colspan", "rowspan").Matching(bluemonday.Integer).OnElements("td", "th")
	p.AllowAttrs("href").OnElements("a")
	p.AllowAttrs("src").Matching(regexp.MustCompile(`^https://`)).OnElements("img")
	p.AllowAttrs("alt").OnElements("img")
	return p.AllowURLSchemes("https", "http", "mailto").RequireNoFollowOnLinks(true).RequireNoReferrerOnLinks(true)
}

// SafeHTML is a description as it may go into a page. Plain text keeps its line breaks.
func SafeHTML(description string) string {
	if !markup.MatchString(description) {
		return "<p>" + strings.ReplaceAll(html.EscapeString(html.UnescapeString(description)), "\n", "<br>") + "</p>"
	}
	// Parsed and written again, it cannot close an element that it did not open.
	parent := &dom.Node{Type: dom.ElementNode, DataAtom: atom.Div, Data: "div"}
	nodes, err := dom.ParseFragment(strings.NewReader(sanitizer.Sanitize(description)), parent)
	var balanced strings.Builder
	for _, node := range nodes {
		err = errors.Join(err, dom.Render(&balanced, node))
	}
	if err != nil { // it is nested too deeply
		return "<p>" + html.EscapeString(PlainText(description)) + "</p>"
	}
	return balanced.String()
}

// PlainText is a description as one line, for previews and search engines.
func PlainText(description string) string {
	return text.Line(html.UnescapeString(stripper.Sanitize(description)))
}
