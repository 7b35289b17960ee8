package demo

import (
	"image"
	"image/color"
	"image/draw"
	"strconv"
	"strings"

	"golang.org/x/image/vector"
)

// shape is a flat drawing on a square of 100, as three outlines: what lies
// behind the body, the body, and a lighter detail on it. An outline is M, L and
// Q commands as in SVG, with spaces between all of their parts.
type shape struct{ behind, body, detail string }

var (
	mug = shape{
		behind: "M 64 38 Q 84 36 83 52 Q 82 66 64 65 L 64 59 Q 77 60 77 51 Q 77 43 64 44",
		body:   "M 24 29 L 67 29 L 67 68 Q 67 78 57 78 L 34 78 Q 24 78 24 68",
		detail: "M 24 29 L 67 29 L 67 42 Q 56 48 46 43 Q 35 39 24 45",
	}
	bowl = shape{
		behind: "M 38 70 L 62 70 L 62 78 L 38 78",
		body:   "M 16 40 L 84 40 Q 82 73 50 73 Q 18 73 16 40",
		detail: "M 16 40 L 84 40 L 83 47 L 17 47",
	}
	vase = shape{
		behind: "M 41 17 L 59 17 L 59 22 L 41 22",
		body:   "M 44 21 L 56 21 Q 55 37 62 44 Q 76 60 62 78 L 38 78 Q 24 60 38 44 Q 45 37 44 21",
		detail: "M 32 55 L 68 55 L 69 61 L 31 61",
	}
	planter = shape{
		behind: "M 50 48 Q 38 28 51 14 Q 62 30 50 48 " +
			"M 49 48 Q 28 44 26 25 Q 44 28 49 48 " +
			"M 51 48 Q 56 28 75 27 Q 71 45 51 48",
		body:   "M 31 50 L 69 50 L 64 78 L 36 78",
		detail: "M 28 46 L 72 46 L 72 54 L 28 54",
	}
	pouch = shape{
		behind: "M 31 18 L 69 18 L 69 26 L 31 26",
		body:   "M 32 25 L 68 25 L 73 74 Q 73 78 69 78 L 31 78 Q 27 78 27 74",
		detail: "M 38 42 L 62 42 L 62 64 L 38 64",
	}
	bottle = shape{
		behind: "M 43 13 L 57 13 L 57 25 L 43 25",
		body:   "M 44 23 L 56 23 Q 63 27 63 36 L 63 73 Q 63 78 58 78 L 42 78 Q 37 78 37 73 L 37 36 Q 37 27 44 23",
		detail: "M 37 48 L 63 48 L 63 59 L 37 59",
	}
	tote = shape{
		behind: "M 37 42 Q 36 15 50 15 Q 64 15 63 42 L 60 42 Q 61 18 50 18 Q 39 18 40 42",
		body:   "M 28 38 L 72 38 L 75 78 L 25 78",
		detail: "M 50 49 Q 59 49 59 58 Q 59 67 50 67 Q 41 67 41 58 Q 41 49 50 49",
	}
	tee = shape{
		behind: "M 41 22 L 59 22 L 59 32 L 41 32",
		body:   "M 41 22 Q 50 33 59 22 L 70 26 L 83 41 L 73 49 L 67 43 L 67 78 L 33 78 L 33 43 L 27 49 L 17 41 L 30 26",
		detail: "M 41 50 L 47 40 L 51 46 L 54 43 L 59 50",
	}
	beanie = shape{
		behind: "M 50 17 Q 57 17 57 24 Q 57 31 50 31 Q 43 31 43 24 Q 43 17 50 17",
		body:   "M 26 66 Q 25 29 50 29 Q 75 29 74 66",
		detail: "M 23 62 L 77 62 L 77 78 L 23 78",
	}
	pack = shape{
		behind: "M 43 25 Q 43 14 50 14 Q 57 14 57 25 L 54 25 Q 54 17 50 17 Q 46 17 46 25 " +
			"M 24 50 L 76 50 L 76 73 L 24 73",
		body:   "M 30 40 Q 30 22 50 22 Q 70 22 70 40 L 70 73 Q 70 78 65 78 L 35 78 Q 30 78 30 73",
		detail: "M 37 53 L 63 53 L 63 71 L 37 71 M 30 41 L 70 41 L 70 43 L 30 43",
	}
	peak = shape{
		behind: "M 44 78 L 68 38 L 94 78",
		body:   "M 6 78 L 40 22 L 74 78",
		detail: "M 40 22 L 51 40 L 44 37 L 39 43 L 35 37 L 29 40",
	}
	notebook = shape{
		behind: "M 28 19 L 38 19 L 38 78 L 28 78",
		body:   "M 35 19 L 68 19 Q 72 19 72 23 L 72 74 Q 72 78 68 78 L 35 78",
		detail: "M 43 31 L 64 31 L 64 43 L 43 43",
	}
)

const side, white, black = 800, 255, 0

func (s shape) draw(rgb uint32) image.Image {
	canvas := image.NewRGBA(image.Rect(0, 0, side, side))
	draw.Draw(canvas, canvas.Bounds(), blend(rgb, white, 0.86), image.Point{}, draw.Src)
	fill(canvas, "M 0 78 L 100 78 L 100 100 L 0 100", blend(rgb, white, 0.74))
	fill(canvas, s.behind, blend(rgb, black, 0.25))
	fill(canvas, s.body, blend(rgb, black, 0))
	fill(canvas, s.detail, blend(rgb, white, 0.55))
	return canvas
}

func mountains(rgb uint32) image.Image {
	canvas := image.NewRGBA(image.Rect(0, 0, 1600, 400))
	draw.Draw(canvas, canvas.Bounds(), blend(rgb, white, 0.85), image.Point{}, draw.Src)
	for i, ridge := range []string{
		"L 0 52 L 11 24 L 19 44 L 31 14 L 44 50 L 55 28 L 66 46 L 80 18 L 91 42 L 100 30",
		"L 0 60 L 8 50 L 21 68 L 37 44 L 50 66 L 63 52 L 73 64 L 88 46 L 100 62",
		"L 0 76 Q 15 60 32 78 Q 48 92 64 74 Q 82 60 100 82",
	} {
		fill(canvas, "M 0 100 "+ridge+" L 100 100", blend(rgb, white, 0.6-0.3*float64(i)))
	}
	return canvas
}

func blend(rgb uint32, toward, share float64) image.Image {
	channel := func(shift uint32) uint8 { return uint8(float64(rgb>>shift&0xff)*(1-share) + toward*share) }
	return image.NewUniform(color.RGBA{channel(16), channel(8), channel(0), 0xff})
}

func fill(canvas *image.RGBA, outline string, paint image.Image) {
	size := canvas.Bounds().Size()
	pen := vector.NewRasterizer(size.X, size.Y)
	parts := strings.Fields(outline)
	point := func() (x, y float32) {
		across, _ := strconv.Atoi(parts[0])
		down, _ := strconv.Atoi(parts[1])
		parts = parts[2:]
		return float32(across*size.X) / 100, float32(down*size.Y) / 100
	}
	for len(parts) > 0 {
		command := parts[0]
		parts = parts[1:]
		switch command {
		case "M":
			pen.ClosePath()
			pen.MoveTo(point())
		case "L":
			pen.LineTo(point())
		case "Q":
			towardX, towardY := point()
			x, y := point()
			pen.QuadTo(towardX, towardY, x, y)
		}
	}
	pen.ClosePath()
	pen.Draw(canvas, canvas.Bounds(), paint, image.Point{})
}
