package audit

import (
	"stratos/internal/support/fault"
	"stratos/internal/support/text"
)

// MaxReason bounds reasons and notes, in characters.
const MaxReason = 1000

// CleanReason puts a reason or a note into its stored form.
func CleanReason(field, reason string) (string, error) {
	reason = text.Block(reason)
	problems := fault.Fields{}
	problems.CheckLength(field, reason, MaxReason)
	if len(problems) > 0 {
		return "", problems.Err()
	}
	return reason, nil
}
