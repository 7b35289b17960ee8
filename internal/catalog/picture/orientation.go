package picture

import (
	"bytes"
	"encoding/binary"
	"image"
)

// orientation is Exif's number, from 1 to 8, for how a picture is to be turned and mirrored. 0 is none.
type orientation uint16

// exifOrientation looks in the first directory of the Exif data, which is laid out as a TIFF file is.
func exifOrientation(tiff []byte) orientation {
	const entrySize, orientationTag, shortType = 12, 0x0112, 3
	var order binary.ByteOrder
	switch {
	case len(tiff) < 8:
		return 0
	case bytes.HasPrefix(tiff, []byte("II*\x00")):
		order = binary.LittleEndian
	case bytes.HasPrefix(tiff, []byte("MM\x00*")):
		order = binary.BigEndian
	default:
		return 0
	}
	directory := int64(order.Uint32(tiff[4:]))
	if directory+2 > int64(len(tiff)) {
		return 0
	}
	entries := tiff[directory+2:]
	for left := order.Uint16(tiff[directory:]); left > 0 && len(entries) >= entrySize; left-- {
		if order.Uint16(entries) == orientationTag && order.Uint16(entries[2:]) == shortType {
			return orientation(order.Uint16(entries[8:]))
		}
		entries = entries[entrySize:]
	}
	return 0
}

// A turn says where a stored pixel is shown: first x and y swap, and then each runs backwards.
type turn struct{ swap, reverseX, reverseY bool }

var turns = map[orientation]turn{
	2: {reverseX: true},
	3: {reverseX: true, reverseY: true},
	4: {reverseY: true},
	5: {swap: true},
	6: {swap: true, reverseX: true},
	7: {swap: true, reverseX: true, reverseY: true},
	8: {swap: true, reverseY: true},
}

func upright(stored *image.NRGBA, o orientation) *image.NRGBA {
	t, turned := turns[o]
	if !turned {
		return stored
	}
	size := stored.Rect.Size()
	if t.swap {
		size = image.Pt(size.Y, size.X)
	}
	shown := image.NewNRGBA(image.Rectangle{Max: size})
	for y := range stored.Rect.Dy() {
		for x := range stored.Rect.Dx() {
			to := image.Pt(x, y)
			if t.swap {
				to = image.Pt(y, x)
			}
			if t.reverseX {
				to.X = size.X - 1 - to.X
			}
			if t.reverseY {
				to.Y = size.Y - 1 - to.Y
			}
			shown.SetNRGBA(to.X, to.Y, stored.NRGBAAt(x, y))
		}
	}
	return shown
}
