// Package seller is the pages of the dashboard.
package seller

import (
	"fmt"
	"math"

	"stratos/internal/analytics"
	"stratos/internal/support/money"
	"stratos/internal/support/text"
	"stratos/views/ui"
)

type unit int

const (
	inMoney unit = iota
	inCounts
	inPercent
)

// metric is one number that can be charted.
type metric struct {
	key, name string
	unit      unit
	of        func(analytics.Figures) float64
}

var metrics = []metric{
	{"net", "Net sales", inMoney, func(f analytics.Figures) float64 { return float64(f.Net()) }},
	{"gross", "Gross sales", inMoney, func(f analytics.Figures) float64 { return float64(f.Gross) }},
	{"refunds", "Refunds", inMoney, func(f analytics.Figures) float64 { return float64(f.Refunds) }},
	{"average", "Average order", inMoney, func(f analytics.Figures) float64 { return float64(f.AverageOrder()) }},
	{"orders", "Orders", inCounts, func(f analytics.Figures) float64 { return float64(f.Orders) }},
	{"units", "Units sold", inCounts, func(f analytics.Figures) float64 { return float64(f.Units) }},
	{"views", "Product views", inCounts, func(f analytics.Figures) float64 { return float64(f.Views) }},
	{"conversion", "Conversion", inPercent, func(f analytics.Figures) float64 { return 100 * f.Conversion() }},
}

func metricOf(key string) metric {
	for _, m := range metrics {
		if m.key == key {
			return m
		}
	}
	return metrics[0]
}

func (m metric) format(value float64, c money.Currency) string {
	switch m.unit {
	case inMoney:
		return c.Format(money.Amount(math.Round(value)))
	case inPercent:
		return fmt.Sprintf("%.1f%%", value)
	default:
		return text.Number(int64(math.Round(value)))
	}
}

// trend is empty when there is nothing to compare with.
func (m metric) trend(p analytics.Period) (string, ui.Tone) {
	now, before := m.of(p.Now), m.of(p.Before)
	if before <= 0 {
		return "", ui.Neutral
	}
	change := math.Round(100 * (now - before) / before)
	if change == 0 {
		return "0%", ui.Neutral
	}
	sign := ui.Either(change > 0, "+", "−")
	improved := change > 0
	if m.key == "refunds" {
		improved = change < 0
	}
	return sign + text.Number(int64(math.Abs(change))) + "%", ui.Either(improved, ui.Good, ui.Bad)
}

func (m metric) chart(periods []analytics.Period, compare bool, c money.Currency) ui.Chart {
	chart := ui.Chart{
		Title:   m.name,
		Compare: compare,
		Step:    1,
		Format:  func(value float64) string { return m.format(value, c) },
	}
	if m.unit == inMoney {
		chart.Step = math.Pow10(c.Digits())
	}
	for _, p := range periods {
		chart.Points = append(chart.Points, ui.Point{
			Label:  dateRange(p.Now.From, p.Now.To),
			Value:  m.of(p.Now),
			Before: m.of(p.Before),
		})
	}
	return chart
}

// dateRange names a period as briefly as it can: "3 Mar 2030", "Mar 2030", "3 – 9 Mar 2030".
func dateRange(from, to analytics.Day) string {
	first, last := from.Time(), to.Time()
	sameMonth := first.Format("2006-01") == last.Format("2006-01")
	switch {
	case from == to:
		return last.Format("2 Jan 2006")
	case sameMonth && first.Day() == 1 && (to+1).Time().Day() == 1:
		return last.Format("Jan 2006")
	case sameMonth:
		return first.Format("2 – ") + last.Format("2 Jan 2006")
	case first.Year() == last.Year():
		return first.Format("2 Jan – ") + last.Format("2 Jan 2006")
	}
	return first.Format("2 Jan 2006 – ") + last.Format("2 Jan 2006")
}
