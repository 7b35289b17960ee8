package picture

import (
	"image"
	"image/color"
	"math"

	"github.com/kovidgoyal/imaging/prism/meta/icc"
)

// conversion turns a file's colour into sRGB. Each channel runs from 0 to 1.
type conversion func(r, g, b float64) (float64, float64, float64)

// toSRGB converts the colours, unless convert is nil, and goes down to 8 bits a channel.
func toSRGB(m *image.RGBA64, convert conversion) *image.NRGBA {
	converted := image.NewNRGBA(m.Rect)
	for y := range m.Rect.Dy() {
		for x := range m.Rect.Dx() {
			c := m.RGBA64At(x, y)
			if c.A == 0 {
				continue
			}
			alpha := float64(c.A) // the channels are stored multiplied by it
			r, g, b := float64(c.R)/alpha, float64(c.G)/alpha, float64(c.B)/alpha
			if convert != nil {
				r, g, b = convert(r, g, b)
			}
			converted.SetNRGBA(x, y, color.NRGBA{R: toByte(r), G: toByte(g), B: toByte(b), A: toByte(alpha / 0xffff)})
		}
	}
	return converted
}

// toByte cuts off what lies outside 0 to 1, as a browser does with a colour that the screen lacks.
func toByte(v float64) uint8 {
	switch {
	case v >= 1:
		return 255
	case v > 0:
		return uint8(v*255 + 0.5)
	}
	return 0
}

// A curve turns a file's values into amounts of light, where 1 is white.
type curve func(r, g, b float64) (float64, float64, float64)

func perChannel(toLight func(float64) float64) curve {
	return func(r, g, b float64) (float64, float64, float64) { return toLight(r), toLight(g), toLight(b) }
}

func power(gamma float64) curve {
	return perChannel(func(v float64) float64 { return math.Pow(v, gamma) })
}

func srgbCurve(v float64) float64 {
	if v <= 0.04045 {
		return v / 12.92
	}
	return math.Pow((v+0.055)/1.055, 2.4)
}

func inverseSRGBCurve(light float64) float64 {
	if light <= 0.0031308 {
		return light * 12.92
	}
	return 1.055*math.Pow(light, 1/2.4) - 0.055
}

// xy is a point of the CIE's chromaticity diagram.
type xy struct{ x, y float64 }

// primaries are the colours that a file means by pure red, green and blue, and by white.
type primaries struct{ red, green, blue, white xy }

var (
	d65       = xy{0.3127, 0.3290}
	srgbGamut = primaries{xy{0.64, 0.33}, xy{0.30, 0.60}, xy{0.15, 0.06}, d65}
	// bradford gives the responses of the eye's cones to a colour in XYZ.
	bradford = icc.Matrix3{{0.8951, 0.2664, -0.1614}, {-0.7502, 1.7135, 0.0367}, {0.0389, -0.0685, 1.0296}}
)

// toCones is the matrix from amounts of the primaries to cone responses, relative
// to those for white. Two gamuts meet there, whatever white each of them has.
func (p primaries) toCones() (icc.Matrix3, error) {
	toXYZ := icc.Matrix3{
		{p.red.x, p.green.x, p.blue.x},
		{p.red.y, p.green.y, p.blue.y},
		{1 - p.red.x - p.red.y, 1 - p.green.x - p.green.y, 1 - p.blue.x - p.blue.y},
	}
	fromXYZ, err := toXYZ.Inverted()
	if err != nil {
		return toXYZ, err
	}
	x, y, z := p.white.x, p.white.y, 1-p.white.x-p.white.y
	r, g, b := fromXYZ.Transform(x, y, z)
	long, medium, short := bradford.Transform(x, y, z)
	balanced := toXYZ.Multiply(icc.Matrix3{{r, 0, 0}, {0, g, 0}, {0, 0, b}})
	relative := icc.Matrix3{{1 / long, 0, 0}, {0, 1 / medium, 0}, {0, 0, 1 / short}}
	return relative.Multiply(bradford.Multiply(balanced)), nil
}

// matrixConversion is for colours that a curve and primaries describe. It is nil if those are impossible.
func matrixConversion(toLight curve, gamut primaries) conversion {
	srgb, _ := srgbGamut.toCones()
	fromCones, _ := srgb.Inverted()
	toCones, err := gamut.toCones()
	if err != nil || gamut.white.y == 0 {
		return nil
	}
	matrix := fromCones.Multiply(toCones)
	return func(r, g, b float64) (float64, float64, float64) {
		r, g, b = matrix.Transform(toLight(r, g, b))
		return inverseSRGBCurve(r), inverseSRGBCurve(g), inverseSRGBCurve(b)
	}
}
