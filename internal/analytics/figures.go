package analytics

import "stratos/internal/support/money"

// Figures is what happened over some days. A refund counts on the day that it was made.
type Figures struct {
	From, To             Day
	Gross, Refunds       money.Amount
	Orders, Units, Views int64
}

// Net is sales less refunds.
func (f Figures) Net() money.Amount { return f.Gross - f.Refunds }

// AverageOrder is gross sales for each order, to the nearest minor unit.
func (f Figures) AverageOrder() money.Amount {
	if f.Orders == 0 {
		return 0
	}
	return (f.Gross + money.Amount(f.Orders/2)) / money.Amount(f.Orders)
}

// Conversion is orders for each product view, or 0 without views.
func (f Figures) Conversion() float64 {
	if f.Views == 0 {
		return 0
	}
	return float64(f.Orders) / float64(f.Views)
}

// Sum adds up days that follow each other. There must be at least one.
func Sum(days []Figures) Figures {
	sum := Figures{From: days[0].From, To: days[len(days)-1].To}
	for _, d := range days {
		sum.Gross += d.Gross
		sum.Refunds += d.Refunds
		sum.Orders += d.Orders
		sum.Units += d.Units
		sum.Views += d.Views
	}
	return sum
}

// blankDays has a day without sales for each day from first to last.
func blankDays(first, last Day) []Figures {
	days := make([]Figures, last-first+1)
	for i := range days {
		days[i].From = first + Day(i)
		days[i].To = first + Day(i)
	}
	return days
}

// Period is one point of a chart, beside as many days at the same place in the range before.
type Period struct{ Now, Before Figures }

func periods(by Interval, days, before []Figures) (all []Period) {
	start := 0
	for end := 1; end <= len(days); end++ {
		if end == len(days) || by.startsOn(days[end].From) {
			all = append(all, Period{Now: Sum(days[start:end]), Before: Sum(before[start:end])})
			start = end
		}
	}
	return all
}
