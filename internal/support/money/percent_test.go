package money

import "testing"

func TestPercentIsReadExactlyOrRefused(t *testing.T) {
	for typed, want := range map[string]string{
		"0": "0", "100": "100", "2.50": "2.5", "8.875": "8.875", ".0001": "0.0001", "10": "10",
		"": "", "-1": "", "100.01": "", "1.00001": "", "2,5": "", "1e1": "", "99999999999": "",
	} {
		p, err := ParsePercent(typed)
		got := p.String()
		if err != nil {
			got = ""
		}
		if got != want {
			t.Errorf("%q: got %q, want %q", typed, got, want)
		}
	}
}
