package picture

import (
	"image"

	"golang.org/x/image/draw"
)

// The scaler keeps 32 bytes for each pixel that it works on, so it is given a strip of this many rows or columns.
const strip = 32

// shrink fits a picture into a square, and never enlarges it. The result has
// 16 bits a channel, so that converting its colours afterwards leaves no bands.
func shrink(m image.Image, side int) *image.RGBA64 {
	from := m.Bounds()
	longest := max(from.Dx(), from.Dy())
	if longest <= side {
		same := image.NewRGBA64(image.Rectangle{Max: from.Size()})
		draw.Draw(same, same.Rect, m, from.Min, draw.Src)
		return same
	}
	width := max(1, (from.Dx()*side+longest/2)/longest)
	height := max(1, (from.Dy()*side+longest/2)/longest)

	narrow := image.NewRGBA64(image.Rect(0, 0, width, from.Dy()))
	rows := draw.CatmullRom.NewScaler(width, strip, from.Dx(), strip)
	for y := 0; y < from.Dy(); y += strip {
		end := min(y+strip, from.Dy())
		source := image.Rect(0, y, from.Dx(), end).Add(from.Min)
		rows.Scale(narrow, image.Rect(0, y, width, end), m, source, draw.Src, nil)
	}
	small := image.NewRGBA64(image.Rect(0, 0, width, height))
	columns := draw.CatmullRom.NewScaler(strip, height, strip, from.Dy())
	for x := 0; x < width; x += strip {
		end := min(x+strip, width)
		columns.Scale(small, image.Rect(x, 0, end, height), narrow, image.Rect(x, 0, end, from.Dy()), draw.Src, nil)
	}
	return small
}
