package billing

import (
	"math/rand/v2"
	"testing"
	"time"
)

// The model keeps the paid tier and the trial for each day, where the code
// keeps periods.
func TestPeriodsAgreeWithADayByDayModel(t *testing.T) {
	const days = 60
	day := func(n int) time.Time { return time.Date(2030, 1, 1+n, 0, 0, 0, 0, time.UTC) }
	for seed := range uint64(3000) {
		random := rand.New(rand.NewPCG(seed, 0))
		var paid, trial [days]string
		var periods []Period
		for now := 0; now < 30; now += random.IntN(8) {
			next, end := Period{Tier: []string{"", "growth", "scale"}[random.IntN(3)], Status: Active, StartsAt: day(now)}, days
			if next.Tier != "" && random.IntN(2) == 0 {
				next.Status = Trialing
			}
			if next.Status == Trialing || next.Tier != "" && random.IntN(2) == 0 {
				end = now + 1 + random.IntN(20)
				next.ExpiresAt = new(day(end))
			}
			for d := now; d < days; d++ {
				tier := ""
				if d < end {
					tier = next.Tier
				}
				if next.Status == Trialing {
					trial[d] = tier
				} else {
					paid[d], trial[d] = tier, ""
				}
			}
			periods = reschedule(periods, next)

			for d := range days {
				got, want := "", paid[d]
				if trial[d] != "" {
					want = trial[d]
				}
				for _, p := range periods {
					if p.Covers(day(d)) {
						got += p.Tier // two periods that overlap give nonsense
					}
				}
				if got != want {
					t.Fatalf("seed %d, after the change on day %d: day %d is %q, want %q", seed, now, d, got, want)
				}
			}
		}
	}
}

func TestRenewalFallsOnTheLastDayOfAShortMonth(t *testing.T) {
	start := time.Date(2030, 1, 31, 9, 0, 0, 0, time.UTC)
	for now, want := range map[time.Time]string{start: "2030-02-28", start.AddDate(0, 0, 30): "2030-03-31", start.AddDate(0, 11, 1): "2031-01-31"} {
		if got := nextMonthly(start, now).Format(time.DateOnly); got != want {
			t.Errorf("on %v: got %s, want %s", now, got, want)
		}
	}
}
