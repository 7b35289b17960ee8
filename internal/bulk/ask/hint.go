package ask

import (
	"regexp"
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/width"

	"stratos/internal/bulk/value"
	"stratos/internal/support/text"
)

// topic is what a column seems to be about.
type topic int

const (
	noTopic   topic = iota
	unrelated       // its header rules out all the topics below
	aboutCost       // what the seller pays, which is never taken for the price unasked
	aboutPrice
	aboutSale
	aboutStock
	aboutVisibility
	aboutTitle
)

// hint is what the words of a header suggest.
type hint struct {
	topic topic
	// plain says that no word of the header could change its meaning: "Your price", but not "Price B".
	plain bool
	words []string
}

func (h hint) has(list wordList) bool { return slices.ContainsFunc(h.words, list.has) }

// LooksLikeHeader reports whether a cell plainly names a price, a sale, stock or visibility.
func LooksLikeHeader(cell string) bool {
	h := hintOf(cell)
	return h.plain && h.topic != aboutVisibility // "Active" and "Hidden" are values too
}

func hintOf(header string) hint {
	h := hint{words: splitWords(header)}
	var own []wordList
	switch {
	case h.has(unrelatedWords):
		h.topic = unrelated
	case forSale.MatchString(strings.Join(h.words, " ")) && !h.has(priceWords) && !h.has(countWords):
		return hint{topic: aboutVisibility, plain: true, words: h.words}
	case h.has(costWords):
		h.topic = aboutCost
	case h.has(saleWords) && !h.has(stockWords):
		h.topic = aboutSale
		own = []wordList{saleWords, priceWords, switchWords, startWords, endWords, percentWords}
	case h.has(priceWords), value.IsCurrency(header) && header == strings.ToUpper(header):
		h.topic = aboutPrice
		own = []wordList{priceWords, sellingWords, withTaxWords}
	case h.has(stockWords) && h.has(notStockWords), h.has(showWords) && h.has(notShownWords):
		h.topic = unrelated
	case h.has(stockWords):
		h.topic = aboutStock
		own = []wordList{stockWords, trackingWords, onHandWords}
	case h.has(showWords) || h.has(hideWords):
		h.topic = aboutVisibility
		own = []wordList{showWords, hideWords}
	case h.has(titleWords):
		h.topic = aboutTitle
		own = []wordList{titleWords}
	}
	changesMeaning := func(word string) bool {
		isOwn := slices.ContainsFunc(own, func(list wordList) bool { return list.has(word) })
		return !isOwn && !fillerWords.has(word) && !value.IsCurrency(word) && !value.AllDigits(word)
	}
	h.plain = own != nil && !slices.ContainsFunc(h.words, changesMeaning)
	return h
}

var (
	camelCase   = regexp.MustCompile(`(\p{Ll})(\p{Lu})`)
	headerWords = regexp.MustCompile(`[\pL\pM]+|\d+|%`)
	forSale     = regexp.MustCompile(`\b(for sale|sale ok|can be sold|allow purchases?|purchasable|` +
		`en vente|en venta|(a|para) la venta|in vendita)\b`)
)

func splitWords(header string) []string {
	spaced := camelCase.ReplaceAllString(width.Fold.String(header), "$1 $2")
	return headerWords.FindAllString(text.Fold(spaced), -1)
}

// wordList is a set of words. A "*" at a word's start or end stands for any letters.
type wordList struct {
	whole                 map[string]bool
	starts, ends, insides []string
}

func newWordList(words string) wordList {
	list := wordList{whole: map[string]bool{}}
	for word := range strings.FieldsFuncSeq(text.Fold(words), unicode.IsSpace) {
		stem := strings.Trim(word, "*")
		switch word {
		case stem:
			list.whole[stem] = true
		case stem + "*":
			list.starts = append(list.starts, stem)
		case "*" + stem:
			list.ends = append(list.ends, stem)
		default:
			list.insides = append(list.insides, stem)
		}
	}
	return list
}

func (l wordList) has(word string) bool {
	matches := func(stems []string, fits func(word, stem string) bool) bool {
		return slices.ContainsFunc(stems, func(stem string) bool { return fits(word, stem) })
	}
	return l.whole[word] ||
		matches(l.starts, strings.HasPrefix) ||
		matches(l.ends, strings.HasSuffix) ||
		matches(l.insides, strings.Contains)
}
