package picture

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"image"
	"image/color"
	"image/draw"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"stratos/internal/support/fault"
)

// stored gives the picture and its thumbnail, and checks that neither has any metadata.
func stored(t *testing.T, file []byte) (pictures []image.Image) {
	t.Helper()
	p, err := encode(t.Context(), bytes.NewReader(file))
	if err != nil {
		t.Fatal(err)
	}
	for _, data := range [][]byte{p.Image, p.Thumbnail} {
		for _, metadata := range []string{"secret", "Exif", "eXIf", "ICC_PROFILE", "iCCP", "gAMA", "cICP"} {
			if bytes.Contains(data, []byte(metadata)) {
				t.Errorf("the stored file contains %s", metadata)
			}
		}
		m, _, err := image.Decode(bytes.NewReader(data))
		if err != nil {
			t.Fatal(err)
		}
		pictures = append(pictures, m)
	}
	return pictures
}

func checkColor(t *testing.T, m image.Image, at image.Point, want color.NRGBA, tolerance uint8) {
	t.Helper()
	got := color.NRGBAModel.Convert(m.At(at.X, at.Y)).(color.NRGBA)
	gap := func(a, b uint8) uint8 { return max(a, b) - min(a, b) }
	if max(gap(got.R, want.R), gap(got.G, want.G), gap(got.B, want.B), gap(got.A, want.A)) > tolerance {
		t.Errorf("at %v: got %v, want %v", at, got, want)
	}
}

func TestStoredColorsAreThoseThatChromiumShows(t *testing.T) {
	t.Parallel()
	for _, l := range looks() {
		t.Run(l.name, func(t *testing.T) {
			tolerance := uint8(2) // for JPEG's rounding
			if strings.Contains(l.name, "PQ") || strings.Contains(l.name, "HLG") {
				tolerance = 8
			}
			for _, m := range stored(t, l.file) {
				checkColor(t, m, m.Bounds().Max.Div(2), l.want, tolerance)
			}
		})
	}
}

// marked is white, with a black square at the top left.
func marked(width, height int) image.Image {
	m := filled(image.NewGray(image.Rect(0, 0, width, height)), color.White)
	side := min(width, height) / 2
	draw.Draw(m, image.Rect(0, 0, side, side), image.Black, image.Point{}, draw.Src)
	return m
}

func TestPictureIsTurnedAsChromiumTurnsIt(t *testing.T) {
	t.Parallel()
	wide, tall := image.Pt(64, 32), image.Pt(32, 64)
	xmp := segment(app1, "http://ns.adobe.com/xap/1.0/\x00<secret/>")
	for o, want := range []struct{ size, mark image.Point }{
		0: {wide, image.Pt(4, 4)},
		1: {wide, image.Pt(4, 4)},
		2: {wide, image.Pt(60, 4)},
		3: {wide, image.Pt(60, 28)},
		4: {wide, image.Pt(4, 28)},
		5: {tall, image.Pt(4, 4)},
		6: {tall, image.Pt(28, 4)},
		7: {tall, image.Pt(28, 60)},
		8: {tall, image.Pt(4, 60)},
		9: {wide, image.Pt(4, 4)},
	} {
		for _, order := range []binary.AppendByteOrder{binary.BigEndian, binary.LittleEndian} {
			data := exif(order, orientation(o))
			for format, file := range map[string][]byte{
				"JPEG": jpegFile(marked(64, 32), xmp, []byte{0xff}, segment(app1, "Exif\x00\x00"+string(data))),
				"PNG":  pngFile(marked(64, 32), chunk("eXIf", data...)),
			} {
				t.Run(fmt.Sprint(format, o, order), func(t *testing.T) {
					m := stored(t, file)[0]
					if m.Bounds().Size() != want.size {
						t.Errorf("got the size %v, want %v", m.Bounds().Size(), want.size)
					}
					checkColor(t, m, want.mark, rgb(0, 0, 0), 2)
				})
			}
		}
	}

	quarterTurn := exif(binary.BigEndian, 6)
	dark := losslessChunk(rgb(9, 9, 9), 64, 32)
	plain := pngFile(marked(64, 32))
	for name, file := range map[string][]byte{
		"WebP":                  webpFile(webpExif, 64, 32, dark, riffChunk("EXIF", quarterTurn)),
		"PNG, after the pixels": slices.Insert(plain, len(plain)-12, chunk("eXIf", quarterTurn...)...),
	} {
		if size := stored(t, file)[0].Bounds().Size(); size != wide {
			t.Errorf("%s: got the size %v, but Chromium does not turn it", name, size)
		}
	}
}

func TestShrinkingKeepsShapeAndColors(t *testing.T) {
	t.Parallel()
	for from, want := range map[image.Point]image.Point{
		{301, 150}: {100, 50},
		{150, 301}: {50, 100},
		{90, 40}:   {90, 40},
	} {
		small := shrink(marked(from.X, from.Y), 100)
		if small.Rect.Size() != want {
			t.Errorf("%v: got %v, want %v", from, small.Rect.Size(), want)
		}
		checkColor(t, small, image.Pt(15, 15), rgb(0, 0, 0), 0)
		checkColor(t, small, want.Sub(image.Pt(1, 1)), rgb(255, 255, 255), 0)
	}
	if size := shrink(marked(5000, 2), 100).Rect.Size(); size != image.Pt(100, 1) {
		t.Errorf("a line: got %v", size)
	}
}

func TestFileThatCannotBeReadIsRefusedByName(t *testing.T) {
	t.Parallel()
	for _, c := range []struct{ file, says string }{
		{"\x00\x00\x00\x18ftypheic\x00\x00\x00\x00mif1heic", "HEIC picture, which Stratos cannot read. Export it as"},
		{"\x00\x00\x00\x14ftypmif1\x00\x00\x00\x00miaf", "HEIC"},
		{"\x00\x00\x00\x1cftypavif\x00\x00\x00\x00avifmif1miaf", "AVIF picture, which Stratos cannot read. Export"},
		{"\x00\x00\x00\x1cftypmif1\x00\x00\x00\x00mif1avifmiaf", "AVIF"},
		{"\x00\x00\x00\x18ftypavis\x00\x00\x00\x00msf1avis", "AVIF"},
		{"\x00\x00\x00\x14ftypisom\x00\x00\x00\x00mp41", "not a JPEG"},
		{"II*\x00\x08\x00\x00\x00", "TIFF"},
		{"", "not a JPEG"},
		{"\x89PNG\r\n\x1a\n", "damaged"},
		{string(pngFile(marked(maxSide+1, 1))), "no side longer"},
		{string(webpFile(webpAnimated, 32, 32, frameChunk(2, 2, 32, 32, lossyRed))), "damaged"},
		{string(webpFile(0, 8, 8, losslessChunk(rgb(0, 0, 0), 16_000, 16_000))), "damaged"},
	} {
		_, err := encode(t.Context(), strings.NewReader(c.file))
		if !fault.Is(err, fault.Invalid) || !strings.Contains(err.Error(), c.says) {
			t.Errorf("%.30q: got %v, want a refusal that says %q", c.file, err, c.says)
		}
	}
}

func TestProfileThatClaimsMoreThanItHasIsNotRead(t *testing.T) {
	t.Parallel()
	if !isBounded(adobeRGB) {
		t.Fatal("a sound profile is refused")
	}
	for what, at := range map[string]int{
		"tags":           128,
		"a tag's size":   132 + 8,
		"a curve's size": bytes.Index(adobeRGB, []byte("curv")) + 8,
	} {
		profile := slices.Clone(adobeRGB)
		binary.BigEndian.PutUint32(profile[at:], 1<<30)
		if isBounded(profile) {
			t.Errorf("a profile with too many %s passes", what)
		}
	}
	padded := slices.Concat(adobeRGB, make([]byte, maxProfile))
	checkColor(t, stored(t, pngFile(flat(100, 180, 80), profileChunk(padded)))[0], image.Point{}, rgb(100, 180, 80), 2)
}

func TestDamagedFileIsStoredOrRefused(t *testing.T) {
	t.Parallel()
	random := rand.New(rand.NewPCG(1, 2))
	for _, l := range looks() {
		if strings.HasPrefix(l.name, "PNG") {
			continue // its checksums find any damage
		}
		for range 8 {
			file := slices.Clone(l.file)
			file[random.IntN(len(file))] ^= 1 << random.IntN(8)
			if _, err := encode(t.Context(), bytes.NewReader(file)); err != nil && !fault.Is(err, fault.Invalid) {
				t.Errorf("%s: %v", l.name, err)
			}
		}
	}
}
