package picture

import (
	"bytes"
	"image"
	"image/draw"
	"image/gif"
	"regexp"

	"stratos/internal/support/fault"
)

// original is an upload's pixels, with what its metadata says about showing them.
type original struct {
	pixels      image.Image
	orientation orientation
	colors      conversion // nil if they are sRGB
}

type decoder func(data []byte) (original, error)

var decoders = map[string]decoder{"jpeg": decodeJPEG, "png": decodePNG, "gif": decodeGIF, "webp": decodeWebP}

const saveAnother = "Export it as JPEG or PNG, and upload that."

// unreadable has the formats that people try, by how their files start. AVIF
// comes before HEIC, because its files also claim the brand that both build on.
var unreadable = []struct {
	start        *regexp.Regexp
	what, remedy string
}{
	{regexp.MustCompile(`(?s)^.{1,4}ftyp.*avi[fs]`), "an AVIF picture", saveAnother},
	{
		regexp.MustCompile(`(?s)^.{1,4}ftyp.*(he[iv][cxms]|m[is]f1)`), "a HEIC picture",
		saveAnother + " An iPhone takes JPEG photos with Settings > Camera > Formats > Most Compatible.",
	},
	{regexp.MustCompile(`^(II\*\x00|MM\x00\*)`), "a TIFF or raw picture", saveAnother},
	{regexp.MustCompile(`^\x00\x00\x00\x0cJXL `), "a JPEG XL picture", saveAnother},
	{regexp.MustCompile(`^BM`), "a BMP picture", saveAnother},
	{regexp.MustCompile(`^8BPS`), "a Photoshop file", saveAnother},
	{regexp.MustCompile(`^%PDF`), "a PDF", saveAnother},
}

// chooseDecoder judges a file by its header, before any memory is taken for its pixels.
func chooseDecoder(data []byte) (decoder, error) {
	size, format, err := image.DecodeConfig(bytes.NewReader(data))
	decode, readable := decoders[format]
	switch {
	case !readable:
		return nil, unknownFormat(data)
	case err != nil:
		return nil, explain(err)
	case size.Width < 1 || size.Height < 1 || size.Width > MaxPixels/size.Height:
		return nil, fault.New(fault.Invalid, "It is %d × %d pixels. Use a picture of at most %d megapixels.",
			size.Width, size.Height, MaxPixels/1_000_000)
	case max(size.Width, size.Height) > maxSide:
		return nil, fault.New(fault.Invalid, "It is %d × %d pixels. Use a picture with no side longer than %d.",
			size.Width, size.Height, maxSide)
	}
	return decode, nil
}

func unknownFormat(data []byte) error {
	header := data[:min(len(data), 64)]
	for _, format := range unreadable {
		if format.start.Match(header) {
			return fault.New(fault.Invalid, "It is %s, which Stratos cannot read. %s", format.what, format.remedy)
		}
	}
	return fault.New(fault.Invalid, "It is not a JPEG, PNG, GIF or WebP picture. Save it as one of those.")
}

// decodeGIF gives the first frame.
func decodeGIF(data []byte) (original, error) {
	size, err := gif.DecodeConfig(bytes.NewReader(data))
	if err != nil {
		return original{}, err
	}
	frame, err := gif.Decode(bytes.NewReader(data))
	if err != nil {
		return original{}, err
	}
	return original{pixels: onCanvas(frame, frame.Bounds().Min, size)}, nil
}

// onCanvas puts an animation's frame in its place. What it does not cover is transparent.
func onCanvas(frame image.Image, at image.Point, size image.Config) image.Image {
	whole := image.Rect(0, 0, size.Width, size.Height)
	place := image.Rectangle{Min: at, Max: at.Add(frame.Bounds().Size())}
	if place == whole {
		return frame
	}
	canvas := image.NewRGBA(whole)
	draw.Draw(canvas, place, frame, frame.Bounds().Min, draw.Src)
	return canvas
}
