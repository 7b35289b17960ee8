package plan

import (
	"time"

	"stratos/internal/fault"
)

// lastYear is short of 9999 because JSON has no year 10000, which the end of 9999 is in some zone.
const lastYear = 9000

// CheckEnd adds a problem for a time too far off to be written out again.
func CheckEnd(problems fault.Fields, field string, t *time.Time) {
	if t != nil && t.Year() >= lastYear {
		problems.Add(field, "Choose a date before the year 9000. For no end, leave it out.")
	}
}
