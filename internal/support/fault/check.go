package fault

import "stratos/internal/support/text"

// CheckLength adds a message if the value has more than limit characters.
func (f Fields) CheckLength(field, value string, limit int) {
	if text.Len(value) > limit {
		f.Add(field, "Shorten this to "+text.Count(limit, "character")+".")
	}
}

// CheckEmail adds a message unless the value is an e-mail address.
func (f Fields) CheckEmail(field, value string) {
	if !text.IsEmail(value) {
		f.Add(field, "Enter an e-mail address, such as you@example.com.")
	}
}
