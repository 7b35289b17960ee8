package value

import (
	"strings"
	"time"

	"stratos/internal/support/calendar"
)

var (
	clearLayouts = []string{
		"2006-1-2", "2006/1/2", "2.1.2006", "2.1.06", "Jan 2, 2006", "2 Jan 2006", "2-Jan-2006", "2-Jan-06",
	}
	monthFirstLayouts = []string{"1/2/2006", "1/2/06", "1-2-2006"}
	dayFirstLayouts   = []string{"2/1/2006", "2/1/06", "2-1-2006"}
	clockLayouts      = []string{
		"", " 15:04:05", " 15:04", " 3:04 PM", ", 3:04 PM",
		"T15:04:05", "T15:04", "T15:04:05Z07:00", "T15:04Z07:00", "T15:04:05Z0700", "T15:04Z0700",
	}
)

// Bound says which end of a period a date is.
type Bound int

// A Start with no time is the start of its day, and an End is the end of its day.
const (
	Start Bound = iota
	End
)

// Moments gives what a date can mean: two moments for 01/02/2030, and none for
// text that is no date.
func Moments(cell string, bound Bound, zone *time.Location) []time.Time {
	if t, ok := parseMoment(cell, clearLayouts, bound, zone); ok {
		return []time.Time{t}
	}
	var moments []time.Time
	for _, layouts := range [][]string{monthFirstLayouts, dayFirstLayouts} {
		if t, ok := parseMoment(cell, layouts, bound, zone); ok {
			moments = append(moments, t)
		}
	}
	return moments
}

func parseMoment(cell string, dayLayouts []string, bound Bound, zone *time.Location) (time.Time, bool) {
	for _, day := range dayLayouts {
		for _, clock := range clockLayouts {
			t, err := time.ParseInLocation(day+clock, cell, zone)
			if err != nil {
				continue
			}
			// In a zone that skips this midnight, t is not the day and time that were written.
			written, _ := time.ParseInLocation(day+clock, cell, time.UTC)
			// Platforms write a whole day as its midnight, but never with a zone.
			hasZone := strings.Contains(clock, "Z07")
			if hasZone || written.Hour()+written.Minute()+written.Second() > 0 {
				return t, true
			}
			if bound == End {
				written = written.AddDate(0, 0, 1)
			}
			return calendar.Midnight(t.Location(), written), true
		}
	}
	return time.Time{}, false
}

// Clock compares the dates in a file with the present.
type Clock struct {
	now time.Time
	// known has dates that were read before, as trying every layout is slow.
	known map[boundDate][]time.Time
}

type boundDate struct {
	cell  string
	bound Bound
}

// NewClock reads dates in the time zone of now.
func NewClock(now time.Time) *Clock {
	return &Clock{now: now, known: map[boundDate][]time.Time{}}
}

// Within reports whether the present is after a period's start, or before its
// end. An empty date sets no limit. The order of day and month is an error only
// where it changes the answer.
func (c *Clock) Within(cell string, bound Bound) (result Result[bool]) {
	const fix = "Write it as year-month-day, such as 2030-12-31."
	cell = strings.TrimSpace(cell)
	if cell == "" || strings.HasPrefix(cell, "0000-00-00") {
		result.Value = new(true)
		return result
	}
	moments := c.moments(cell, bound)
	if len(moments) == 0 {
		return result.failed(cell, "is not a date. "+fix)
	}
	inFuture := c.now.Before(moments[0])
	if inFuture != c.now.Before(moments[len(moments)-1]) {
		result.Error = "In " + Quote(cell) + " either the day or the month could come first. " + fix
		return result
	}
	result.Value = new(inFuture == (bound == End))
	return result
}

func (c *Clock) moments(cell string, bound Bound) []time.Time {
	const maxKnown = 1000
	if moments, known := c.known[boundDate{cell, bound}]; known {
		return moments
	}
	moments := Moments(cell, bound, c.now.Location())
	if len(moments) > 0 && len(c.known) < maxKnown {
		c.known[boundDate{strings.Clone(cell), bound}] = moments
	}
	return moments
}
