package picture

import "math"

// A cICP chunk names its primaries and its curve by the numbers of ITU-T H.273.
var (
	cicpGamuts = map[byte]primaries{
		1:  srgbGamut,
		4:  {xy{0.67, 0.33}, xy{0.21, 0.71}, xy{0.14, 0.08}, xy{0.310, 0.316}},       // NTSC of 1953
		5:  {xy{0.64, 0.33}, xy{0.29, 0.60}, xy{0.15, 0.06}, d65},                    // PAL
		6:  {xy{0.630, 0.340}, xy{0.310, 0.595}, xy{0.155, 0.070}, d65},              // NTSC
		7:  {xy{0.630, 0.340}, xy{0.310, 0.595}, xy{0.155, 0.070}, d65},              // SMPTE 240
		9:  {xy{0.708, 0.292}, xy{0.170, 0.797}, xy{0.131, 0.046}, d65},              // BT.2020
		11: {xy{0.680, 0.320}, xy{0.265, 0.690}, xy{0.150, 0.060}, xy{0.314, 0.351}}, // cinema's P3
		12: {xy{0.680, 0.320}, xy{0.265, 0.690}, xy{0.150, 0.060}, d65},              // Display P3
	}
	cicpCurves = map[byte]curve{
		1:  videoCurve,
		4:  power(2.2),
		5:  power(2.8),
		6:  videoCurve,
		8:  power(1),
		13: perChannel(srgbCurve),
		14: videoCurve,
		15: videoCurve,
		16: perChannel(pqCurve),
		18: hlgCurve,
	}
	videoCurve = power(2.4)
)

// cicpConversion reads a cICP chunk, whose last two bytes must say RGB over the full range.
func cicpConversion(chunk []byte) (convert conversion, ok bool) {
	if len(chunk) != 4 || chunk[2] != 0 || chunk[3] != 1 {
		return nil, false
	}
	gamut, knownGamut := cicpGamuts[chunk[0]]
	toLight, knownCurve := cicpCurves[chunk[1]]
	if !knownGamut || !knownCurve {
		return nil, false
	}
	return matrixConversion(toLight, gamut), true
}

// In HDR, paper is white at this many candelas a square metre, and highlights are brighter.
const hdrWhite = 203

// pqCurve is the perceptual quantizer of ITU-R BT.2100.
func pqCurve(v float64) float64 {
	const m1, m2, c1, c2, c3 = 0.1593017578125, 78.84375, 0.8359375, 18.8515625, 18.6875
	p := math.Pow(v, 1/m2)
	return toneMap(10_000 * math.Pow(max(p-c1, 0)/(c2-c3*p), 1/m1))
}

// hlgCurve is the hybrid log-gamma of ITU-R BT.2100, on a screen of 1,000 candelas a square metre.
func hlgCurve(r, g, b float64) (float64, float64, float64) {
	r, g, b = hlgScene(r), hlgScene(g), hlgScene(b)
	luminance := 0.2627*r + 0.6780*g + 0.0593*b
	gain := 1000 * math.Pow(luminance, 0.2)
	return toneMap(gain * r), toneMap(gain * g), toneMap(gain * b)
}

// hlgScene is the light that reached the camera, from 0 to 1.
func hlgScene(v float64) float64 {
	const a, b, c = 0.17883277, 0.28466892, 0.55991073
	if v <= 0.5 {
		return v * v / 3
	}
	return (math.Exp((v-c)/a) + b) / 12
}

// toneMap fits HDR into an ordinary screen much as Chromium does: white gets half of
// the light, and the highlights up to 1,000 candelas a square metre share the rest.
func toneMap(candelas float64) float64 {
	if candelas <= hdrWhite {
		return candelas / hdrWhite / 2
	}
	highlight := math.Log(candelas/hdrWhite) / math.Log(1000.0/hdrWhite)
	return (1 + math.Pow(min(highlight, 1), 0.87)) / 2
}
