package analytics

import (
	"time"

	"stratos/internal/access"
	"stratos/internal/support/calendar"
	"stratos/internal/support/fault"
)

// Day is a date in the shop's calendar, counted from 1 January 1970.
type Day int32

const (
	secondsPerDay = 24 * 60 * 60
	// DefaultDays is the length of the range that ends today.
	DefaultDays = 30
	maxDays     = 20 * 366
)

// DayOf is the date that t's own clock shows.
func DayOf(t time.Time) Day {
	return Day(time.Date(t.Year(), t.Month(), t.Day(), 0, 0, 0, 0, time.UTC).Unix() / secondsPerDay)
}

// Time is for formatting: midnight of the date in UTC.
func (d Day) Time() time.Time { return time.Unix(int64(d)*secondsPerDay, 0).UTC() }

func (d Day) String() string { return d.Time().Format(time.DateOnly) }

// Start is the first moment of the day in a zone.
func (d Day) Start(zone *time.Location) time.Time { return calendar.Midnight(zone, d.Time()) }

// Interval is the length of time that one point of a chart covers.
type Interval string

// Weeks start on Monday.
const (
	ByDay   Interval = "day"
	ByWeek  Interval = "week"
	ByMonth Interval = "month"
)

func (i Interval) startsOn(d Day) bool {
	switch i {
	case ByWeek:
		return d.Time().Weekday() == time.Monday
	case ByMonth:
		return d.Time().Day() == 1
	default:
		return true
	}
}

// Range is the days from From to To, both included.
type Range struct {
	From, To Day
	By       Interval
}

// Days is the range's length.
func (r Range) Days() int { return int(r.To-r.From) + 1 }

// Previous is as many days, just before.
func (r Range) Previous() Range { return Range{r.From - Day(r.Days()), r.From - 1, r.By} }

// Query asks for a range. The tags name its parameters.
type Query struct {
	From string   `query:"from" doc:"The first day, such as 2030-01-31, in the shop's time zone. The default makes a range of 30 days."`
	To   string   `query:"to" doc:"The last day, which is included. The default is today."`
	By   Interval `query:"by" enum:"day,week,month" doc:"What periods is made of. The default suits the range's length."`
}

// Today is the shop's date.
func Today(shop access.Entitlements) Day { return DayOf(time.Now().In(shop.Zone)) }

// Range fills in the defaults, and refuses a range that is not valid.
func (q Query) Range(shop access.Entitlements) (Range, error) {
	problems := fault.Fields{}
	read := func(field, date string, fallback Day) Day {
		if date == "" {
			return fallback
		}
		t, err := time.Parse(time.DateOnly, date)
		if err != nil || t.Year() < 1970 || t.Year() > 2100 {
			problems.Add(field, "Write a date from 1970 to 2100 as year, month and day, such as 2030-01-31.")
		}
		return DayOf(t)
	}
	r := Range{To: read("to", q.To, Today(shop)), By: q.By}
	r.From = read("from", q.From, max(0, r.To-DefaultDays+1))
	switch {
	case len(problems) > 0:
	case r.From > r.To:
		problems.Add("from", "Choose a first day that is not after the last.")
	case r.Days() > maxDays:
		problems.Add("from", "Choose a range of up to 20 years.")
	case r.By == "" && r.Days() <= 92:
		r.By = ByDay
	case r.By == "" && r.Days() <= 366:
		r.By = ByWeek
	case r.By == "":
		r.By = ByMonth
	case r.By != ByDay && r.By != ByWeek && r.By != ByMonth:
		problems.Add("by", "Choose day, week or month.")
	}
	return r, problems.Err()
}

// buckets covers the range exactly with the fewest rows of rollups. The spans
// are those of the function rollup_spans.
func (r Range) buckets() (spans, buckets []int32) {
	for day := int32(r.From); day <= int32(r.To); {
		span := int32(64)
		for day%span != 0 || day+span-1 > int32(r.To) {
			span /= 4
		}
		spans = append(spans, span)
		buckets = append(buckets, day/span)
		day += span
	}
	return spans, buckets
}
