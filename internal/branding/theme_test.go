package branding

import (
	"math"
	"testing"
)

func TestTextKeepsItsContrastOnEveryColour(t *testing.T) {
	if got := contrast(color{0x76, 0x76, 0x76}, white); math.Abs(got-4.54) > 0.005 {
		t.Fatalf("the lightest grey that passes on white has a contrast of %.3f, want 4.54", got)
	}
	for n := 0; n < 1<<24; n += 997 {
		c := color{uint8(n >> 16), uint8(n >> 8), uint8(n)}
		if min(contrast(c, c.textColor()), contrast(c, c.mutedTextColor())) < minContrast {
			t.Fatalf("text on %s is too faint", c)
		}
	}
}

func TestStyleSheetContainsNothingThatWasTyped(t *testing.T) {
	for theme, want := range map[Theme]string{
		{PrimaryColor: "#FFEE00"}: ".themed { --accent-fill: #ffee00; --on-accent: #000000 }\n",
		{PrimaryColor: "red;}*{display:none", BackgroundColor: "#+12345", Font: "x;@import"}: ".themed {  }\n",
	} {
		if got := theme.CSS(); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}
