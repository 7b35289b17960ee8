package main

import (
	"context"
	"fmt"

	"stratos/db"
	"stratos/internal/support/text"
)

type doctorCmd struct {
	Repair bool `help:"First set quotas, analytics and products' totals to their recounts."`

	Stripe stripeSettings `embed:""`
}

func (c doctorCmd) Run(ctx context.Context, s storage) error {
	var connected, failed bool
	err := s.existing().connect(ctx, func(d *db.DB) error {
		connected = true
		if c.Repair {
			corrected, err := d.Repair(ctx)
			if err != nil {
				return err
			}
			fmt.Printf("%s corrected.\n", text.Count(corrected, "counter"))
		}
		var last db.Finding
		for finding := range d.Examine(ctx) {
			last = finding
			if report(finding) {
				failed = true
			}
		}
		if last.Check == "migrations" { // the examination has stopped at a schema that is not this release's
			return nil
		}
		if finding := c.Stripe.examine(ctx, d); finding != nil && report(*finding) {
			failed = true
		}
		return nil
	})
	if !connected {
		report(db.Finding{Check: "connection", Problems: []string{err.Error()}})
		return errReported
	}
	if failed && err == nil {
		return errReported
	}
	return err
}

func report(f db.Finding) (failed bool) {
	const shown = 20
	verdict := "ok"
	failed = len(f.Problems) > 0
	if failed {
		verdict = "FAILED"
	}
	fmt.Printf("%-6s  %-10s  %s\n", verdict, f.Check, f.Looked)
	for _, problem := range f.Problems[:min(len(f.Problems), shown)] {
		fmt.Printf("        - %s\n", problem)
	}
	if more := len(f.Problems) - shown; more > 0 {
		fmt.Printf("        - and %s more\n", text.Number(more))
	}
	return failed
}
