package picture

import (
	"bytes"
	"compress/zlib"
	"encoding/binary"
	"image/png"
	"io"
	"math"

	"github.com/kovidgoyal/imaging/prism/meta/icc"
)

func decodePNG(data []byte) (o original, err error) {
	o.pixels, err = png.Decode(bytes.NewReader(data))
	if err != nil {
		return o, err
	}
	chunks := pngChunks(data)
	o.orientation = exifOrientation(chunks["eXIf"])
	o.colors = pngColors(chunks)
	return o, nil
}

// pngChunks has the first chunk of each kind that matters here. Like a browser, it stops at the pixels.
func pngChunks(data []byte) map[string][]byte {
	const signature, frame = 8, 12 // a chunk has its length and name in front, and a checksum behind
	chunks := map[string][]byte{}
	for rest := data[signature:]; len(rest) >= frame; {
		length := int64(binary.BigEndian.Uint32(rest))
		name := string(rest[4:8])
		if name == "IDAT" || length > int64(len(rest)-frame) {
			break
		}
		switch name {
		case "IHDR", "eXIf", "cICP", "iCCP", "sRGB", "gAMA", "cHRM":
			if chunks[name] == nil {
				chunks[name] = rest[8 : 8+length]
			}
		}
		rest = rest[frame+length:]
	}
	return chunks
}

// pngColors follows the first of PNG's four ways to describe colours that the file has and that can be read.
func pngColors(chunks map[string][]byte) conversion {
	if convert, ok := cicpConversion(chunks["cICP"]); ok {
		return convert
	}
	const colorType, hasColor = 9, 2
	space := icc.ColorSpaceRGB
	if header := chunks["IHDR"]; len(header) > colorType && header[colorType]&hasColor == 0 {
		space = icc.ColorSpaceGray
	}
	if convert, ok := profileConversion(inflateProfile(chunks["iCCP"]), space); ok {
		return convert
	}
	if chunks["sRGB"] != nil {
		return nil
	}
	return gammaConversion(chunks["gAMA"], chunks["cHRM"])
}

// inflateProfile reads an iCCP chunk: a name, a zero, the method, and then the compressed profile.
func inflateProfile(chunk []byte) []byte {
	_, compressed, _ := bytes.Cut(chunk, []byte{0, 0})
	r, err := zlib.NewReader(bytes.NewReader(compressed))
	if err != nil {
		return nil
	}
	profile, err := io.ReadAll(io.LimitReader(r, maxProfile+1))
	if err != nil {
		return nil
	}
	return profile
}

// gammaConversion reads the chunks gAMA and cHRM, whose numbers are in hundred-thousandths.
func gammaConversion(gama, chrm []byte) conversion {
	number := func(chunk []byte, i int) float64 { return float64(binary.BigEndian.Uint32(chunk[4*i:])) / 100_000 }
	if len(gama) != 4 || number(gama, 0) == 0 {
		return nil
	}
	gamma := 1 / number(gama, 0)
	if len(chrm) == 32 {
		point := func(i int) xy { return xy{number(chrm, 2*i), number(chrm, 2*i+1)} }
		gamut := primaries{white: point(0), red: point(1), green: point(2), blue: point(3)}
		return matrixConversion(power(gamma), gamut)
	}
	if math.Abs(2.2/gamma-1) <= 0.05 { // Chromium takes this to mean sRGB
		return nil
	}
	return matrixConversion(power(gamma), srgbGamut)
}
