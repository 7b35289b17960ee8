package picture

import (
	"bytes"
	"encoding/binary"
	"image"
	"math"
	"slices"

	"github.com/kovidgoyal/imaging/prism/meta/icc"
	"golang.org/x/image/webp"
)

// Flags in the chunk VP8X.
const (
	webpAlpha   = 0x10
	webpProfile = 0x20
)

// decodeWebP gives the first frame of an animation. It leaves Exif's orientation aside, as Chromium does in WebP.
func decodeWebP(data []byte) (o original, err error) {
	const fileHeader, frameHeader = 12, 16
	size, err := webp.DecodeConfig(bytes.NewReader(data))
	if err != nil {
		return o, err
	}
	chunks := webpChunks(data[fileHeader:])
	if header := chunks["VP8X"]; len(header) > 0 && header[0]&webpProfile != 0 {
		o.colors, _ = profileConversion(chunks["ICCP"], icc.ColorSpaceRGB)
	}

	place := image.Rect(0, 0, size.Width, size.Height)
	if frame := chunks["ANMF"]; len(frame) > frameHeader {
		at := image.Pt(2*uint24(frame), 2*uint24(frame[3:]))
		inner := image.Rectangle{Min: at, Max: at.Add(image.Pt(uint24(frame[6:])+1, uint24(frame[9:])+1))}
		if !inner.In(place) {
			return o, errDamaged
		}
		place = inner
		chunks = webpChunks(frame[frameHeader:])
	}
	pixels, err := webp.Decode(bytes.NewReader(stillWebP(chunks, place.Size())))
	if err != nil {
		return o, err
	}
	switch lossy := pixels.(type) {
	case *image.YCbCr:
		stretchToFullRange(lossy)
	case *image.NYCbCrA:
		stretchToFullRange(&lossy.YCbCr)
	}
	o.pixels = onCanvas(pixels, place.Min, size)
	return o, nil
}

func uint24(b []byte) int { return int(b[0]) | int(b[1])<<8 | int(b[2])<<16 }

// webpChunks has the first chunk of each kind that matters here.
func webpChunks(rest []byte) map[string][]byte {
	const header = 8
	chunks := map[string][]byte{}
	for len(rest) >= header {
		name := string(rest[:4])
		end := header + int64(binary.LittleEndian.Uint32(rest[4:]))
		if end > int64(len(rest)) {
			break
		}
		switch name {
		case "VP8X", "ICCP", "ANMF", "ALPH", "VP8 ", "VP8L":
			if chunks[name] == nil {
				chunks[name] = rest[header:end]
			}
		}
		rest = rest[min(end+end%2, int64(len(rest))):]
	}
	return chunks
}

// stillWebP makes a file of one frame's chunks, as the decoder reads no animation.
// The decoder holds the frame to the size that is given here.
func stillWebP(frame map[string][]byte, size image.Point) []byte {
	header := make([]byte, 4, 11)
	header = binary.LittleEndian.AppendUint32(header, uint32(size.X-1))[:7]
	header = binary.LittleEndian.AppendUint32(header, uint32(size.Y-1))[:10]
	var pixels []byte
	switch {
	case frame["VP8L"] != nil:
		pixels = riffChunk("VP8L", frame["VP8L"])
	case frame["ALPH"] != nil:
		header[0] = webpAlpha
		pixels = append(riffChunk("ALPH", frame["ALPH"]), riffChunk("VP8 ", frame["VP8 "])...)
	default:
		pixels = riffChunk("VP8 ", frame["VP8 "])
	}
	return riffChunk("RIFF", slices.Concat([]byte("WEBP"), riffChunk("VP8X", header), pixels))
}

func riffChunk(name string, contents []byte) []byte {
	header := binary.LittleEndian.AppendUint32([]byte(name), uint32(len(contents)))
	padding := make([]byte, len(contents)%2)
	return slices.Concat(header, contents, padding)
}

// stretchToFullRange is for lossy WebP, whose brightness runs from 16 to 235 and whose
// colour from 16 to 240, as in video. Go's image.YCbCr takes all three to run from 0 to 255.
func stretchToFullRange(m *image.YCbCr) {
	var luma, chroma [256]uint8
	for i := range 256 {
		luma[i] = toByte(float64(i-16) / 219)
		chroma[i] = uint8(max(0, min(255, math.Round(128+float64(i-128)*255/224))))
	}
	for i, v := range m.Y {
		m.Y[i] = luma[v]
	}
	for i := range m.Cb {
		m.Cb[i] = chroma[m.Cb[i]]
		m.Cr[i] = chroma[m.Cr[i]]
	}
}
