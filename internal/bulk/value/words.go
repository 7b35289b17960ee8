package value

import (
	"strings"

	"stratos/internal/catalog/product"
	"stratos/internal/support/text"
)

const (
	inStockWords = "in stock|in_stock|instock|low stock|available|available for order|limited availability|" +
		"limited_availability|preorder|pre-order|backorder|onbackorder|auf lager|vorrätig|lieferbar|vorbestellt|" +
		"en stock|disponible|disponibile|em estoque|em stock|disponível|op voorraad|в наличии"
	soldOutWords = "out of stock|out_of_stock|outofstock|not in stock|not available|sold out|discontinued|" +
		"nicht auf lager|nicht vorrätig|ausverkauft|vergriffen|rupture de stock|en rupture de stock|non disponible|" +
		"épuisé|agotado|no disponible|esaurito|non disponibile|esgotado|fora de estoque|indisponível|" +
		"niet op voorraad|нет в наличии"
)

var yesOrNo = indexWords(map[bool]string{
	true: "yes|y|true|t|1|1.0|x|✓|✔|on|enabled|active|visible|published|publish|public|" +
		"ja|j|wahr|oui|vrai|sí|verdadero|vero|sim|verdadeiro|tak|ano|igen|kyllä|evet|да|так|истина|" + inStockWords,
	false: "no|n|false|f|0|0.0|-1|-1.0|off|disabled|inactive|hidden|draft|pending|private|unavailable|" +
		"nein|falsch|non|faux|falso|não|nee|nie|nej|nei|ne|nem|ei|hayır|нет|ні|ложь|" + soldOutWords,
})

var statuses = indexWords(map[product.Status]string{
	product.Active: "active|published|publish|live|public|online|aktiv|actif|activo|attivo|ativo|активен",
	product.Draft: "draft|unpublished|unlisted|pending|proposed|private|offline|" +
		"entwurf|inaktiv|brouillon|inactif|borrador|inactivo|bozza|rascunho|черновик",
	product.Archived: "archived|archive|rejected|trash|discontinued|" +
		"archiviert|archivé|archivado|archiviato|arquivado|в архиве",
})

// indexWords takes each meaning's words, separated by "|", and indexes them by text.Fold.
func indexWords[M comparable](words map[M]string) map[string]M {
	index := map[string]M{}
	for meaning, list := range words {
		for word := range strings.SplitSeq(list, "|") {
			index[text.Fold(word)] = meaning
		}
	}
	return index
}

// Words is a set of words in which case and accents do not matter.
type Words map[string]bool

// NewWords takes words that are separated by "|".
func NewWords(list string) Words { return indexWords(map[bool]string{true: list}) }

// Has reports whether a cell is one of the words.
func (w Words) Has(cell string) bool { return w[text.Fold(cell)] }

// YesNo reads a yes or a no in any of its spellings, such as "TRUE" or "sold out".
func YesNo(cell string) (result Result[bool]) {
	if cell == "" {
		return result
	}
	yes, known := yesOrNo[text.Fold(cell)]
	if !known {
		return result.failed(cell, "is neither yes nor no. Write one of those.")
	}
	result.Value = &yes
	return result
}

// IsNo reports whether a cell is a spelling of no.
func IsNo(cell string) bool {
	yes, known := yesOrNo[text.Fold(cell)]
	return known && !yes
}

// Status reads a product's status. A yes is active, and a no is a draft.
func Status(cell string) (result Result[product.Status]) {
	if cell == "" {
		return result
	}
	word := text.Fold(cell)
	status, isStatus := statuses[word]
	yes, isAnswer := yesOrNo[word]
	switch {
	case isStatus:
		result.Value = &status
	case isAnswer && yes:
		result.Value = new(product.Active)
	case isAnswer:
		result.Value = new(product.Draft)
	default:
		return result.failed(cell, "is not a status. Write active, draft or archived.")
	}
	return result
}
