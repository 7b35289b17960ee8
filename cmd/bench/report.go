package main

import "fmt"

func note(what string, value float64, unit string) {
	fmt.Printf("  %-62s %9.2f %s\n", what, value, unit)
}

// beside prints a figure with what PostgreSQL alone reaches.
func beside(what string, value, floor float64, unit string) {
	note(what, value, fmt.Sprintf("%-2s  floor %.2f", unit, floor))
}

func (l *lab) atMost(what string, value, target float64, unit string) {
	l.judge(what, value, fmt.Sprintf("%-2s  at most %g", unit, target), value <= target)
}

func (l *lab) atLeast(what string, value, target float64, unit string) {
	l.judge(what, value, fmt.Sprintf("%-2s  at least %.3g", unit, target), value >= target)
}

func (l *lab) judge(what string, value float64, target string, met bool) {
	if !met {
		l.missed, target = true, target+": MISSED"
	}
	note(what, value, target)
}
