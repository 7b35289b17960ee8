package zone

import (
	"testing"
	"time"
	_ "time/tzdata"
)

func TestOldNamesBecomePresentOnes(t *testing.T) {
	for name, want := range map[string]string{
		"Asia/Calcutta":        "Asia/Kolkata",
		"Europe/Kiev":          "Europe/Kyiv",
		"America/Buenos_Aires": "America/Argentina/Buenos_Aires",
		"US/Eastern":           "America/New_York",
		"Africa/Asmera":        "Africa/Asmara",
		"posix/Asia/Saigon":    "Asia/Ho_Chi_Minh",
		"Europe/Amsterdam":     "Europe/Amsterdam", // a link, but the zone of a country
		"UTC":                  "UTC",
		"EST":                  "EST",
	} {
		if got := PresentName(name); got != want {
			t.Errorf("%s: got %s, want %s", name, got, want)
		}
	}
}

func TestRenamedZonesKeepTheirClocks(t *testing.T) {
	for old, present := range renamed {
		if again := PresentName(present); again != present {
			t.Errorf("%s becomes %s, which becomes %s", old, present, again)
		}
		for _, month := range []time.Month{time.January, time.July} {
			moment := time.Date(2025, month, 15, 0, 0, 0, 0, time.UTC)
			if offset(t, old, moment) != offset(t, present, moment) {
				t.Errorf("%s and %s differ in %s", old, present, month)
			}
		}
	}
}

func offset(t *testing.T, name string, moment time.Time) int {
	t.Helper()
	location, err := time.LoadLocation(name)
	if err != nil {
		t.Fatal(err)
	}
	_, seconds := moment.In(location).Zone()
	return seconds
}
