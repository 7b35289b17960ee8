package dialect

import (
	"slices"
	"strings"

	"stratos/internal/bulk/record"
	"stratos/internal/support/money"
)

// Platforms are the dialects to choose from, the highest priority first.
type Platforms []*Dialect

// IsKnownHeader reports whether any dialect has a column of this name.
func (platforms Platforms) IsKnownHeader(cell string) bool {
	if _, found := common.index.find(cell); found {
		return true
	}
	key := HeaderKey(cell)
	return slices.ContainsFunc(platforms, func(d *Dialect) bool {
		_, found := d.index.exact[key]
		return found || d.index.hasLongPrefixOf(key)
	})
}

// Recognise picks, of the platforms whose signs are in the header, the one that
// knows the most columns. With none, it gives the dialect of Stratos's own files
// or that of any other sheet.
func (platforms Platforms) Recognise(headers []string) *Dialect {
	keys := map[string]bool{}
	for _, header := range headers {
		keys[HeaderKey(header)] = true
	}
	var best *Dialect
	most := 0
	for _, d := range platforms {
		if !d.hasSignIn(keys) {
			continue
		}
		if known := d.countKnown(headers); known > most {
			best = d
			most = known
		}
	}
	if best != nil {
		return best
	}
	if known := stratos.countKnown(headers); known > 0 && known == common.countKnown(headers) {
		return stratos
	}
	return common
}

// RecogniseFile is Recognise with the first rows to go by as well.
func (platforms Platforms) RecogniseFile(headers []string, rows [][]string) *Dialect {
	byHeaders := platforms.Recognise(headers)
	for _, d := range platforms {
		if d.RecogniseRows == nil || byHeaders.Exported && byHeaders != d {
			continue
		}
		if byRows := d.RecogniseRows(d, headers, rows); byRows != nil {
			return byRows
		}
	}
	return byHeaders
}

// FieldOf gives the field that the dialect itself lists a header for, or Unused.
func (d *Dialect) FieldOf(header string) record.Field {
	known, found := d.index.find(header)
	if !found {
		return record.Unused
	}
	return known.field
}

func (d *Dialect) hasSignIn(keys map[string]bool) bool {
	missing := func(header string) bool { return !keys[HeaderKey(header)] }
	for _, sign := range d.Signs {
		if !slices.ContainsFunc(strings.Split(sign, "|"), missing) {
			return true
		}
	}
	return false
}

func (d *Dialect) countKnown(headers []string) int {
	count := 0
	for _, header := range headers {
		if _, found := d.index.find(header); found {
			count++
		}
	}
	return count
}

// Fields gives each header a field. Of several headers for one field the best
// wins. Equally good ones all get it, so that the caller can refuse the file.
func (d *Dialect) Fields(headers []string, currency money.Currency) []record.Field {
	candidates := make([]knownHeader, len(headers))
	bestRank := map[record.Field]int{}
	for i, header := range headers {
		candidate := d.candidate(header, currency)
		candidates[i] = candidate
		field := candidate.field.WithoutUnit()
		if rank, seen := bestRank[field]; !seen || candidate.rank < rank {
			bestRank[field] = candidate.rank
		}
	}
	fields := make([]record.Field, len(headers))
	weight := record.Unused // of one weight in several units, the first will do
	for i, candidate := range candidates {
		field := candidate.field
		if !field.Repeatable() && candidate.rank != bestRank[field.WithoutUnit()] {
			continue
		}
		if field.Key() == record.Weight {
			if weight != record.Unused && weight != field {
				continue
			}
			weight = field
		}
		fields[i] = field
	}
	if d.MatchByPosition != nil {
		d.MatchByPosition(headers, fields)
	}
	return fields
}

// addableKeys are read under their common names too, for a seller who adds a
// column to a platform's export.
var addableKeys = []record.Key{
	record.Title, record.Description, record.Brand, record.SKU, record.Barcode,
	record.Price, record.CompareAt, record.Stock, record.Currency,
}

// candidate has the field Unused for a header that is not known.
func (d *Dialect) candidate(header string, currency money.Currency) knownHeader {
	known, found := d.index.find(header)
	if !found {
		known, found = common.index.find(header)
		if !found || !slices.Contains(addableKeys, known.field.Key()) {
			return knownHeader{}
		}
		known.rank += commonNamePenalty
	}
	if known.field.Key().IsMoney() && OtherCurrency(header, currency) != "" {
		known.rank += otherCurrencyPenalty
	}
	if known.field == "weight" {
		known.rank += noUnitPenalty
	}
	return known
}
