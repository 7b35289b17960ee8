package picture

import (
	"bytes"
	"encoding/binary"

	"github.com/kovidgoyal/imaging/prism/meta/icc"
)

// maxProfile is above the largest profiles for print.
const maxProfile = 4 << 20

var channels = map[icc.ColorSpace]int{icc.ColorSpaceGray: 1, icc.ColorSpaceRGB: 3, icc.ColorSpaceCMYK: 4}

// profileConversion reads the ICC profile of a picture whose channels are those of space. Like a
// browser, it ignores a profile that is damaged or is for other channels. For sRGB, convert is nil.
func profileConversion(data []byte, space icc.ColorSpace) (convert conversion, ok bool) {
	defer ignorePanic()
	if !isBounded(data) {
		return nil, false
	}
	profile, err := icc.DecodeProfile(bytes.NewReader(data))
	if err != nil {
		return nil, false
	}
	if space == icc.ColorSpaceGray && profile.Header.DataColorSpace == icc.ColorSpaceRGB {
		space = icc.ColorSpaceRGB // grey is also a colour
	}
	if profile.Header.DataColorSpace != space {
		return nil, false
	}
	if space == icc.ColorSpaceRGB && profile.IsSRGB() {
		return nil, true
	}
	// Chromium never moves the black point, and the library insists on that from version 4 on.
	profile.Header.Version.Major = 2
	const intent = icc.PerceptualRenderingIntent
	const blackPoint, clamp, mapGamut, optimize = false, true, false, true
	pipeline, err := profile.CreateTransformerToSRGB(intent, blackPoint, channels[space], clamp, mapGamut, optimize)
	if err != nil {
		return nil, false
	}
	if space == icc.ColorSpaceCMYK {
		return inkConversion(pipeline), true
	}
	return func(r, g, b float64) (float64, float64, float64) {
		defer ignorePanic()
		return pipeline.Transform(r, g, b)
	}, true
}

// inkConversion does as Chromium does: black has been mixed into the other
// inks by the time that the pixels are RGB, and the profile is applied to those.
func inkConversion(pipeline *icc.Pipeline) conversion {
	in, out := make([]float64, 4), make([]float64, 4)
	return func(r, g, b float64) (float64, float64, float64) {
		defer ignorePanic()
		copy(in, []float64{1 - r, 1 - g, 1 - b, 0})
		pipeline.TransformGeneral(out, in)
		return out[0], out[1], out[2]
	}
}

// ignorePanic is deferred around the library, which indexes a damaged profile's tables without checking them.
func ignorePanic() { _ = recover() }

// isBounded checks the counts and sizes that the library would take memory for before it read that much.
func isBounded(profile []byte) bool {
	const tagCount, tagTable, tagSize = 128, 132, 12
	size := int64(len(profile))
	if size < tagTable || size > maxProfile {
		return false
	}
	number := func(at int64) int64 { return int64(binary.BigEndian.Uint32(profile[at:])) }
	tableEnd := tagTable + tagSize*number(tagCount)
	if tableEnd > size {
		return false
	}
	for tag := int64(tagTable); tag < tableEnd; tag += tagSize {
		if number(tag+4)+number(tag+8) > size {
			return false
		}
	}
	// Curves and texts, which may lie inside other tags, have their count of items 8 bytes after their type.
	for at := tableEnd; at+12 <= size; at++ {
		kind := string(profile[at : at+4])
		if (kind == "curv" || kind == "mluc") && number(at+8) > size {
			return false
		}
	}
	return true
}
