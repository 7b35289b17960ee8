package calendar

import (
	"testing"
	"time"
)

func TestDayStartsAtOneWhereClocksSkipMidnight(t *testing.T) {
	for _, c := range []struct{ zone, date, start, end string }{
		{"America/Santiago", "2027-09-04", "2027-09-04T04:00:00Z", "2027-09-05T04:00:00Z"},
		{"America/Santiago", "2027-09-05", "2027-09-05T04:00:00Z", "2027-09-06T03:00:00Z"},
		{"Asia/Beirut", "2027-03-28", "2027-03-27T22:00:00Z", "2027-03-28T21:00:00Z"},
		{"Europe/Berlin", "2027-10-31", "2027-10-30T22:00:00Z", "2027-10-31T23:00:00Z"},
	} {
		start, err := StartOfDay(Zone(c.zone), "day", c.date)
		if err != nil {
			t.Fatal(err)
		}
		end, err := EndOfDay(Zone(c.zone), "day", c.date)
		if err != nil {
			t.Fatal(err)
		}
		got := start.UTC().Format(time.RFC3339) + " to " + end.UTC().Format(time.RFC3339)
		if want := c.start + " to " + c.end; got != want {
			t.Errorf("%s in %s: got %s, want %s", c.date, c.zone, got, want)
		}
	}
}
