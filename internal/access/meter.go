package access

import (
	"context"
	"fmt"
	"time"

	"github.com/google/uuid"

	"stratos/db"
	"stratos/db/store"
	"stratos/internal/support/fault"
	"stratos/internal/support/text"
)

// Meter is how much of a quota a seller has used. Used can be above Limit after
// a downgrade.
type Meter struct {
	Quota Quota
	Used  int64
	Limit *int64 // nil for no limit
}

// Short is how many of wanted do not fit.
func (m Meter) Short(wanted int64) int64 {
	if m.Limit == nil || wanted <= 0 {
		return 0
	}
	return max(0, m.Used+wanted-*m.Limit)
}

// Full reports that not one more fits.
func (m Meter) Full() bool { return m.Short(1) > 0 }

// Near reports that 80% or more is used.
func (m Meter) Near() bool { return m.Limit != nil && m.Used*5 >= *m.Limit*4 }

// Room refuses early what the database would refuse later. It promises nothing:
// only the write itself is sure.
func (m Meter) Room(wanted int64) error {
	if m.Short(wanted) > 0 {
		return m.exceeded(wanted)
	}
	return nil
}

func (m Meter) exceeded(wanted int64) error {
	message := fmt.Sprintf("Your plan allows %s, and you have used %s.",
		m.Quota.Allowance(m.Limit), text.Number(m.Used))
	if wanted > 1 {
		message += fmt.Sprintf(" This needs %s more, which is %s over.",
			text.Number(wanted), text.Number(m.Short(wanted)))
	}
	return &fault.Error{
		Code:    fault.QuotaExceeded,
		Message: message,
		Quota:   &fault.Quota{Key: string(m.Quota), Used: m.Used, Limit: *m.Limit, Wanted: wanted},
	}
}

// Meters has one seller's every quota.
type Meters map[Quota]Meter

// ReadMeters reads them within another operation.
func ReadMeters(ctx context.Context, tx *db.Tx, seller uuid.UUID) (Meters, error) {
	rows, err := tx.Meters(ctx, seller)
	meters := make(Meters, len(rows))
	for _, row := range rows {
		meters[Quota(row.Quota)] = Meter{Quota: Quota(row.Quota), Used: row.Used, Limit: row.Maximum}
	}
	return meters, err
}

// ReadMeter reads one within a seller's transaction.
func ReadMeter(ctx context.Context, tx *db.Tx, q Quota) (Meter, error) {
	row, err := tx.Meter(ctx, store.MeterParams{SellerID: tx.SellerID(), Quota: string(q)})
	return Meter{Quota: q, Used: row.Used, Limit: row.Maximum}, err
}

// Usage reads the actor's meters.
func Usage(ctx context.Context, actor Actor) (meters Meters, err error) {
	err = actor.Do(ctx, ViewShop, func(tx *db.Tx) error {
		meters, err = ReadMeters(ctx, tx, actor.SellerID)
		return err
	})
	return meters, err
}

// RunsOut is when a monthly quota will be used up at this month's rate so far,
// or nil if that is not within the month.
func (m Meter) RunsOut(now time.Time) *time.Time {
	if !m.Quota.Unit().Monthly || m.Limit == nil || m.Used == 0 || m.Full() {
		return nil
	}
	now = now.UTC()
	start := time.Date(now.Year(), now.Month(), 1, 0, 0, 0, 0, time.UTC)
	elapsed := max(now.Sub(start), 24*time.Hour) // the first hours tell little
	left := elapsed.Seconds() * float64(*m.Limit-m.Used) / float64(m.Used)
	if left >= start.AddDate(0, 1, 0).Sub(now).Seconds() {
		return nil
	}
	return new(now.Add(time.Duration(left) * time.Second))
}
