package picture

import (
	"bytes"
	"context"
	"image"
	_ "image/gif" // registers its decoder
	"image/jpeg"
	"image/png"
	"io"
	"slices"

	"github.com/disintegration/imaging"
	_ "golang.org/x/image/webp" // registers its decoder

	"stratos/db/store"
	"stratos/internal/support/fault"
)

// Limits on an upload.
const (
	MaxBytes  = 20 << 20
	MaxPixels = 25_000_000
)

// The longest side of what is stored.
const (
	fullSide      = 2048
	thumbnailSide = 480
)

var (
	formats = []string{"jpeg", "png", "gif", "webp"}
	// decoding bounds the memory that pictures take: up to 8 bytes a pixel each.
	decoding = make(chan struct{}, 2)
)

// encode keeps only the pixels of an upload, turned the right way up. Where the
// photo was taken, and anything else hidden in the file, is left behind.
func encode(ctx context.Context, upload io.Reader) (p store.AddPictureParams, err error) {
	data, err := io.ReadAll(io.LimitReader(upload, MaxBytes+1))
	if err != nil {
		return p, err
	}
	if len(data) > MaxBytes {
		return p, fault.New(fault.Invalid, "It is larger than %d MB. Save a smaller copy.", MaxBytes>>20)
	}
	size, format, err := image.DecodeConfig(bytes.NewReader(data))
	if err != nil || !slices.Contains(formats, format) {
		return p, fault.New(fault.Invalid, "It is not a JPEG, PNG, GIF or WebP picture. Save it as one of those.")
	}
	if size.Width < 1 || size.Height < 1 || size.Width > MaxPixels/size.Height {
		return p, fault.New(fault.Invalid, "It is %d × %d pixels. Use a picture of at most %d megapixels.",
			size.Width, size.Height, MaxPixels/1_000_000)
	}
	select {
	case decoding <- struct{}{}:
		defer func() { <-decoding }()
	case <-ctx.Done():
		return p, ctx.Err()
	}
	decoded, err := imaging.Decode(bytes.NewReader(data), imaging.AutoOrientation(true))
	if err != nil {
		return p, fault.New(fault.Invalid, "The file is damaged or incomplete. Save the picture again.")
	}
	full := imaging.Fit(decoded, fullSide, fullSide, imaging.CatmullRom)
	p.ContentType = "image/png"
	write := png.Encode
	if full.Opaque() {
		p.ContentType = "image/jpeg"
		write = func(w io.Writer, m image.Image) error { return jpeg.Encode(w, m, &jpeg.Options{Quality: 88}) }
	}
	var large, small bytes.Buffer
	if err := write(&large, full); err != nil {
		return p, err
	}
	err = write(&small, imaging.Fit(full, thumbnailSide, thumbnailSide, imaging.CatmullRom))
	p.Image = large.Bytes()
	p.Thumbnail = small.Bytes()
	return p, err
}
