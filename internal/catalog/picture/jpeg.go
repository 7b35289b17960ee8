package picture

import (
	"bytes"
	"encoding/binary"
	"image"
	"image/jpeg"
	"iter"
	"slices"

	"github.com/kovidgoyal/imaging/prism/meta/icc"
)

// The markers of JPEG segments.
const (
	startOfScan = 0xda
	app1        = 0xe1 // Exif, and XMP too
	app2        = 0xe2
)

func decodeJPEG(data []byte) (o original, err error) {
	o.pixels, err = jpeg.Decode(bytes.NewReader(data))
	if err != nil {
		return o, err
	}
	var profileParts [][]byte
	for marker, segment := range jpegSegments(data) {
		exif, found := bytes.CutPrefix(segment, []byte("Exif\x00\x00"))
		if found && marker == app1 && o.orientation == 0 {
			o.orientation = exifOrientation(exif)
		}
		if part, found := bytes.CutPrefix(segment, []byte("ICC_PROFILE\x00")); found && marker == app2 {
			profileParts = append(profileParts, part)
		}
	}
	space := icc.ColorSpaceRGB
	switch o.pixels.(type) {
	case *image.Gray:
		space = icc.ColorSpaceGray
	case *image.CMYK:
		space = icc.ColorSpaceCMYK
	}
	o.colors, _ = profileConversion(joinProfile(profileParts), space)
	return o, nil
}

// jpegSegments yields the marker and the contents of each segment before the pixels.
func jpegSegments(data []byte) iter.Seq2[byte, []byte] {
	return func(yield func(byte, []byte) bool) {
		rest := data[2:]
		for len(rest) >= 4 {
			marker := rest[1]
			if rest[0] != 0xff || marker == 0xff || marker == 0 { // padding
				rest = rest[1:]
				continue
			}
			end := 2 + int(binary.BigEndian.Uint16(rest[2:]))
			if marker == startOfScan || end < 4 || end > len(rest) || !yield(marker, rest[4:end]) {
				return
			}
			rest = rest[end:]
		}
	}
}

// joinProfile puts together a profile whose parts each start with their number,
// from 1, and the count of them all. It gives nil unless every part is there.
func joinProfile(parts [][]byte) (profile []byte) {
	slices.SortFunc(parts, bytes.Compare)
	for i, part := range parts {
		if len(part) < 2 || int(part[0]) != i+1 || int(part[1]) != len(parts) {
			return nil
		}
		profile = append(profile, part[2:]...)
	}
	return profile
}
