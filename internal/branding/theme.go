package branding

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"stratos/internal/support/fault"
)

// Theme is the part of a branding that becomes a style sheet. An empty value is
// the default. The tags name its fields in JSON and in the sheet's address.
type Theme struct {
	PrimaryColor    string `json:"primary_color" query:"primary_color" doc:"#rrggbb, or empty for the default."`
	BackgroundColor string `json:"background_color" query:"background_color" doc:"#rrggbb, or empty to follow the buyer's light or dark mode."`
	Font            string `json:"font" query:"font" doc:"serif, rounded, slab, geometric or mono, or empty for the default."`
}

// Font is a choice of typefaces that buyers already have.
type Font struct{ Key, Name, families string }

// Fonts lists the choices, the default first.
var Fonts = []Font{
	{"", "Clean", ""},
	{"serif", "Bookish", `Charter, "Bitstream Charter", Cambria, Georgia, serif`},
	{"rounded", "Rounded", `ui-rounded, "Arial Rounded MT Bold", Quicksand, Calibri, sans-serif`},
	{"slab", "Slab", `Rockwell, "Roboto Slab", "DejaVu Serif", serif`},
	{"geometric", "Geometric", `Avenir, Montserrat, Corbel, "URW Gothic", sans-serif`},
	{"mono", "Typewriter", `ui-monospace, Menlo, Consolas, "DejaVu Sans Mono", monospace`},
}

func (t Theme) fontIndex() int {
	return slices.IndexFunc(Fonts, func(f Font) bool { return f.Key == t.Font })
}

func (t *Theme) clean(problems fault.Fields) {
	for field, value := range map[string]*string{
		"primary_color":    &t.PrimaryColor,
		"background_color": &t.BackgroundColor,
	} {
		if c, ok := parseColor(*value); ok {
			*value = c.String()
		} else if *value != "" {
			problems.Add(field, "Write the colour as # and six hexadecimal digits, such as #35604f.")
		}
	}
	if t.fontIndex() < 0 {
		problems.Add("font", "Choose serif, rounded, slab, geometric or mono, or none.")
	}
}

// CSS styles the elements of the class "themed". It is written from numbers and
// fixed text alone, and leaves out whatever in t is not valid.
func (t Theme) CSS() string {
	var rules []string
	if primary, ok := parseColor(t.PrimaryColor); ok {
		rules = append(rules, "--accent-fill: "+primary.String(), "--on-accent: "+primary.textColor().String())
	}
	if page, ok := parseColor(t.BackgroundColor); ok {
		scheme := "light"
		if page.textColor() == white {
			scheme = "dark"
		}
		rules = append(rules,
			"color-scheme: "+scheme,
			"--page: "+page.String(),
			"--text: "+page.textColor().String(),
			"--muted: "+page.mutedTextColor().String(),
			"--bad: "+page.textColor().String(),
		)
		if primary, ok := parseColor(t.PrimaryColor); !ok || contrast(primary, page) < minShapeContrast {
			rules = append(rules, "--accent-edge: "+page.textColor().String())
		}
	}
	if i := t.fontIndex(); i > 0 {
		rules = append(rules, "font-family: "+Fonts[i].families)
	}
	return ".themed { " + strings.Join(rules, "; ") + " }\n"
}

type color [3]uint8

var black, white = color{0, 0, 0}, color{255, 255, 255}

func parseColor(s string) (color, bool) {
	digits, marked := strings.CutPrefix(s, "#")
	n, err := strconv.ParseUint(digits, 16, 24)
	return color{uint8(n >> 16), uint8(n >> 8), uint8(n)}, marked && len(digits) == 6 && err == nil
}

func (c color) String() string { return fmt.Sprintf("#%02x%02x%02x", c[0], c[1], c[2]) }

// minContrast is what WCAG AA asks of body text. Black or white has it on every colour.
const minContrast = 4.5

// minShapeContrast is what it asks of a control's outline.
const minShapeContrast = 3

// textColor is black or white, whichever reads better on c.
func (c color) textColor() color {
	if contrast(c, white) >= contrast(c, black) {
		return white
	}
	return black
}

// mutedTextColor is textColor, faded towards c only as far as it still reads well.
func (c color) mutedTextColor() color {
	for percent := 30; ; percent -= 5 {
		faint := c.textColor()
		for i := range faint {
			faint[i] = uint8((int(faint[i])*(100-percent) + int(c[i])*percent) / 100)
		}
		if percent == 0 || contrast(c, faint) >= minContrast {
			return faint
		}
	}
}

func contrast(a, b color) float64 {
	x := a.luminance() + 0.05
	y := b.luminance() + 0.05
	return max(x, y) / min(x, y)
}

func (c color) luminance() (sum float64) {
	for i, weight := range []float64{0.2126, 0.7152, 0.0722} {
		if v := float64(c[i]) / 255; v <= 0.04045 {
			sum += weight * v / 12.92
		} else {
			sum += weight * math.Pow((v+0.055)/1.055, 2.4)
		}
	}
	return sum
}
