package picture

import (
	"bytes"
	"context"
	"errors"
	"image"
	"image/jpeg"
	"image/png"
	"io"

	"stratos/db/store"
	"stratos/internal/support/fault"
)

// Limits on an upload.
const (
	MaxBytes  = 20 << 20
	MaxPixels = 25_000_000
	maxSide   = 65_535 // shrinking takes memory for each row and column
)

// The longest side of what is stored.
const (
	fullSide      = 2048
	thumbnailSide = 480
)

// decoding bounds the memory that pictures take: about 12 bytes a pixel each, at worst.
var decoding = make(chan struct{}, 2)

var errDamaged = fault.New(fault.Invalid, "The file is damaged or incomplete. Save the picture again.")

// encode keeps only the pixels of an upload, upright and in sRGB, so that it looks as it did in a browser
// with no metadata at all. Where the photo was taken, and anything else hidden in the file, is left behind.
func encode(ctx context.Context, upload io.Reader) (p store.AddPictureParams, err error) {
	data, err := io.ReadAll(io.LimitReader(upload, MaxBytes+1))
	if err != nil {
		return p, err
	}
	if len(data) > MaxBytes {
		return p, fault.New(fault.Invalid, "It is larger than %d MB. Save a smaller copy.", MaxBytes>>20)
	}
	decode, err := chooseDecoder(data)
	if err != nil {
		return p, err
	}
	select {
	case decoding <- struct{}{}:
		defer func() { <-decoding }()
	case <-ctx.Done():
		return p, ctx.Err()
	}
	o, err := decode(data)
	if err != nil {
		return p, explain(err)
	}
	full := upright(toSRGB(shrink(o.pixels, fullSide), o.colors), o.orientation)
	thumbnail := toSRGB(shrink(full, thumbnailSide), nil)

	p.ContentType = "image/png"
	write := writePNG
	if full.Opaque() {
		p.ContentType = "image/jpeg"
		write = writeJPEG
	}
	var large, small bytes.Buffer
	if err := write(&large, full); err != nil {
		return p, err
	}
	err = write(&small, thumbnail)
	p.Image = large.Bytes()
	p.Thumbnail = small.Bytes()
	return p, err
}

// explain words a decoder's error for the seller.
func explain(err error) error {
	if _, rare := errors.AsType[jpeg.UnsupportedError](err); rare {
		return fault.New(fault.Invalid, "It is a rare kind of JPEG that Stratos cannot read. Save the picture again.")
	}
	return errDamaged
}

func writePNG(w io.Writer, m *image.NRGBA) error { return png.Encode(w, m) }

// writeJPEG takes an opaque picture, whose bytes are the same as RGBA, which the encoder reads much faster.
func writeJPEG(w io.Writer, m *image.NRGBA) error {
	return jpeg.Encode(w, &image.RGBA{Pix: m.Pix, Stride: m.Stride, Rect: m.Rect}, &jpeg.Options{Quality: 88})
}
