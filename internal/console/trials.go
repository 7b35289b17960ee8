package console

import (
	"context"
	"time"

	"stratos/db"
)

// Conversion counts the trials that ended, and those of them that led to paying for a higher tier.
type Conversion struct{ Ended, Converted int64 }

// Conversions has one for each month that is reported, oldest first.
type Conversions []Conversion

// Total is all months together.
func (months Conversions) Total() (total Conversion) {
	for _, month := range months {
		total.Ended += month.Ended
		total.Converted += month.Converted
	}
	return total
}

func readConversions(ctx context.Context, tx *db.Tx, now time.Time) (Conversions, error) {
	starts := monthStarts(now)
	trials, err := tx.EndedTrials(ctx, starts[0])
	months := make(Conversions, len(starts))
	for _, trial := range trials {
		i := len(starts) - 1
		for trial.EndedAt.Before(starts[i]) {
			i--
		}
		months[i].Ended++
		if trial.Converted {
			months[i].Converted++
		}
	}
	return months, err
}
