package main

import "fmt"

func note(what string, value float64, unit string) {
	fmt.Printf("  %-62s %9.2f %s\n", what, value, unit)
}

// noteWithFloor prints a figure with what PostgreSQL alone reaches.
func noteWithFloor(what string, value, floor float64, unit string) {
	note(what, value, fmt.Sprintf("%-2s  floor %.2f", unit, floor))
}

func (r *runner) atMost(what string, value, target float64, unit string) {
	r.noteWithTarget(what, value, fmt.Sprintf("%-2s  at most %g", unit, target), value <= target)
}

func (r *runner) atLeast(what string, value, target float64, unit string) {
	r.noteWithTarget(what, value, fmt.Sprintf("%-2s  at least %.3g", unit, target), value >= target)
}

func (r *runner) noteWithTarget(what string, value float64, target string, met bool) {
	if !met {
		r.missed = true
		target += ": MISSED"
	}
	note(what, value, target)
}
