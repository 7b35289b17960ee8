package feed

import (
	"strings"
	"time"
)

var (
	dayForms   = []string{"2006-1-2", "2006/1/2", "2.1.2006", "2.1.06", "Jan 2, 2006", "2 Jan 2006", "2-Jan-2006", "2-Jan-06"}
	clockForms = []string{"", " 15:04:05", " 15:04", " 3:04 PM", ", 3:04 PM", "T15:04:05", "T15:04", "T15:04:05Z07:00", "T15:04Z07:00", "T15:04:05Z0700", "T15:04Z0700"}
	monthFirst = []string{"1/2/2006", "1/2/06", "1-2-2006"}
	dayFirst   = []string{"2/1/2006", "2/1/06", "2-1-2006"}
)

// moments gives what a date can mean: two things for 01/02/2030, nothing if it
// is no date. A date with no time stands for the start of that day, or its end.
func (j *job) moments(cell string, end bool) []time.Time {
	found, known := j.dates[date{cell, end}]
	if known {
		return found
	}
	for i, forms := range [][]string{dayForms, monthFirst, dayFirst} {
		if t, ok := moment(cell, forms, j.opts.Now.Location(), end); ok {
			if found = append(found, t); i == 0 {
				break
			}
		}
	}
	if len(found) > 0 && len(j.dates) < batchRows {
		j.dates[date{strings.Clone(cell), end}] = found
	}
	return found
}

type date struct {
	cell string
	end  bool
}

func moment(cell string, days []string, zone *time.Location, end bool) (time.Time, bool) {
	for _, day := range days {
		for _, clock := range clockForms {
			if t, err := time.ParseInLocation(day+clock, cell, zone); err == nil {
				if end && t.Hour()+t.Minute()+t.Second() == 0 {
					t = t.AddDate(0, 0, 1)
				}
				return t, true
			}
		}
	}
	return time.Time{}, false
}
