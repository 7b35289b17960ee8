// Package calendar turns the dates that people type into moments in a time zone.
package calendar

import (
	"sync"
	"time"
	_ "time/tzdata" // for a machine that lacks a zone which the database's has

	"stratos/internal/support/fault"
)

// Midnight is the first moment of a date in a zone. Only the year, month and day
// of date count. Where clocks go forward at midnight, the day starts at one o'clock.
func Midnight(zone *time.Location, date time.Time) time.Time {
	year, month, day := date.Date()
	start := time.Date(year, month, day, 0, 0, 0, 0, zone)
	if start.Day() != day { // midnight does not exist, and Go chose the evening before
		_, start = start.ZoneBounds()
	}
	return start
}

// StartOfDay is the first moment of a date that is written 2006-01-02. It is nil
// for an empty date, and refuses the field for a wrong one.
func StartOfDay(zone *time.Location, field, date string) (*time.Time, error) {
	return midnightAfter(0, zone, field, date)
}

// EndOfDay is the first moment of the day after, read in the same way.
func EndOfDay(zone *time.Location, field, date string) (*time.Time, error) {
	return midnightAfter(1, zone, field, date)
}

func midnightAfter(days int, zone *time.Location, field, date string) (*time.Time, error) {
	if date == "" {
		return nil, nil
	}
	day, err := time.Parse(time.DateOnly, date)
	if err != nil {
		return nil, fault.Field(field, "Write the date as year, month and day, such as 2030-01-31.")
	}
	return new(Midnight(zone, day.AddDate(0, 0, days))), nil
}

// lastYear is short of 9999 because JSON has no year 10000, which the end of 9999 is in some zone.
const lastYear = 9000

// CheckEnd adds a problem for a time too far off to be written out again.
func CheckEnd(problems fault.Fields, field string, t *time.Time) {
	if t != nil && t.Year() >= lastYear {
		problems.Add(field, "Choose a date before the year 9000. For no end, leave it out.")
	}
}

var zones sync.Map

// Zone is the time zone with the name, or UTC if there is none.
func Zone(name string) *time.Location {
	if cached, ok := zones.Load(name); ok {
		return cached.(*time.Location)
	}
	location, err := time.LoadLocation(name)
	if err != nil {
		location = time.UTC
	}
	zones.Store(name, location)
	return location
}
