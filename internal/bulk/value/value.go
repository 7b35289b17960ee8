// Package value reads the text of one cell as a price, a count, a weight, a
// date, a yes or no, or a list of pictures. It knows nothing of rows or columns:
// what the rest of the file shows about its numbers comes in as a Style.
package value

import (
	"fmt"
	"strings"

	"stratos/internal/support/text"
)

// Result is what a cell was read as. Its messages are sentences for the seller.
type Result[T any] struct {
	Value   *T // nil for an empty cell, and with an Error
	Warning string
	Error   string
}

// failed gives r with an error about a cell. The format continues the sentence
// that the quoted cell begins.
func (r Result[T]) failed(cell, format string, args ...any) Result[T] {
	return Result[T]{Warning: r.Warning, Error: about(cell, format, args...)}
}

func about(cell, format string, args ...any) string {
	return Quote(cell) + " " + fmt.Sprintf(format, args...)
}

// Quote shows a cell in a message, shortened if it is long.
func Quote(cell string) string {
	const length = 60
	cell = text.Line(cell)
	if short := text.Cut(cell, length); short != cell {
		cell = short + "…"
	}
	return `"` + cell + `"`
}

// IsPlaceholder reports whether a cell is a way to write "none", such as a dash.
func IsPlaceholder(cell string) bool {
	return strings.Trim(cell, "-–—") == "" || strings.EqualFold(cell, "n/a") || strings.EqualFold(cell, "null")
}
