package picture

import (
	"bytes"
	"compress/zlib"
	"encoding/binary"
	"hash/crc32"
	"image"
	"image/color"
	"image/draw"
	"image/jpeg"
	"image/png"
	"maps"
	"math/bits"
	"slices"
)

// This file builds the files that the tests upload.

func must(err error) {
	if err != nil {
		panic(err)
	}
}

func bigEndian[N uint16 | uint32 | int32](numbers ...N) []byte {
	encoded, err := binary.Append(nil, binary.BigEndian, numbers)
	must(err)
	return encoded
}

var square = image.Rect(0, 0, 32, 32)

func filled[M draw.Image](m M, c color.Color) M {
	draw.Draw(m, m.Bounds(), image.NewUniform(c), image.Point{}, draw.Src)
	return m
}

func flat(r, g, b uint8) image.Image {
	return filled(image.NewNRGBA(square), color.NRGBA{r, g, b, 255})
}
func gray(y uint8) image.Image { return filled(image.NewGray(square), color.Gray{y}) }

// jpegFile puts the segments first.
func jpegFile(m image.Image, segments ...[]byte) []byte {
	var file bytes.Buffer
	must(jpeg.Encode(&file, m, &jpeg.Options{Quality: 100}))
	return slices.Insert(file.Bytes(), 2, slices.Concat(segments...)...)
}

func segment(marker byte, contents string) []byte {
	return slices.Concat([]byte{0xff, marker}, bigEndian(uint16(2+len(contents))), []byte(contents))
}

func profileSegment(number, count byte, part []byte) []byte {
	return segment(app2, "ICC_PROFILE\x00"+string([]byte{number, count})+string(part))
}

// cmykJPEG is one block of one colour, as Photoshop stores it: 255 is no ink.
func cmykJPEG(c color.CMYK, segments ...[]byte) []byte {
	// The 9 sizes of a block's average have the 4-bit codes 0 to 8. The code for "no detail" is a 0 bit.
	var scan bitWriter
	for _, ink := range []uint8{c.C, c.M, c.Y, c.K} {
		average := 127 - int(ink)
		size := bits.Len(uint(max(average, -average)))
		if average < 0 {
			average += 1<<size - 1
		}
		scan.highFirst(size, 4)
		scan.highFirst(average, size)
		scan.highFirst(0, 1)
	}
	zeros := func(n int) string { return string(make([]byte, n)) }
	return slices.Concat(
		[]byte{0xff, 0xd8},
		segment(0xee, "Adobe\x00\x64"+zeros(5)),
		slices.Concat(segments...),
		segment(0xdb, "\x00"+string(bytes.Repeat([]byte{8}, 64))),
		segment(0xc0, "\x08\x00\x08\x00\x08\x04C\x11\x00M\x11\x00Y\x11\x00K\x11\x00"),
		segment(0xc4, "\x00"+zeros(3)+"\x09"+zeros(12)+"\x00\x01\x02\x03\x04\x05\x06\x07\x08"),
		segment(0xc4, "\x10\x01"+zeros(16)),
		segment(startOfScan, "\x04C\x00M\x00Y\x00K\x00\x00\x3f\x00"),
		bytes.ReplaceAll(scan.bytes, []byte{0xff}, []byte{0xff, 0}),
		[]byte{0xff, 0xd9},
	)
}

type bitWriter struct {
	bytes []byte
	count int
}

func (w *bitWriter) bit(value, place int) {
	if w.count%8 == 0 {
		w.bytes = append(w.bytes, 0)
	}
	w.bytes[w.count/8] |= byte(value&1) << place
	w.count++
}

func (w *bitWriter) highFirst(value, width int) {
	for i := range width {
		w.bit(value>>(width-1-i), 7-w.count%8)
	}
}

func (w *bitWriter) lowFirst(value, width int) {
	for i := range width {
		w.bit(value>>i, w.count%8)
	}
}

// pngFile puts the chunks after the header.
func pngFile(m image.Image, chunks ...[]byte) []byte {
	var file bytes.Buffer
	must(png.Encode(&file, m))
	return slices.Insert(file.Bytes(), 33, slices.Concat(chunks...)...)
}

func chunk(name string, contents ...byte) []byte {
	body := append([]byte(name), contents...)
	return slices.Concat(bigEndian(uint32(len(contents))), body, bigEndian(crc32.ChecksumIEEE(body)))
}

func gammaChunk(gamma uint32) []byte { return chunk("gAMA", bigEndian(gamma)...) }

func profileChunk(profile []byte) []byte {
	contents := bytes.NewBufferString("name\x00\x00")
	w := zlib.NewWriter(contents)
	_, err := w.Write(profile)
	must(err)
	must(w.Close())
	return chunk("iCCP", contents.Bytes()...)
}

// Further flags of a WebP file.
const (
	webpAnimated = 0x02
	webpExif     = 0x08
)

func webpFile(flags, width, height byte, chunks ...[]byte) []byte {
	header := riffChunk("VP8X", []byte{flags, 0, 0, 0, width - 1, 0, 0, height - 1, 0, 0})
	return riffChunk("RIFF", slices.Concat([]byte("WEBP"), header, slices.Concat(chunks...)))
}

// losslessChunk is one colour, so each of its five codes has one symbol, and the pixels take no bits.
func losslessChunk(c color.NRGBA, width, height int) []byte {
	var w bitWriter
	w.lowFirst(0x2f, 8)
	w.lowFirst(width-1, 14)
	w.lowFirst(height-1, 14)
	w.lowFirst(1, 7) // alpha is used; the version, and no transform, cache or further codes
	for _, symbol := range []uint8{c.G, c.R, c.B, c.A, 0} {
		w.lowFirst(0b101, 3)
		w.lowFirst(int(symbol), 8)
	}
	return riffChunk("VP8L", append(w.bytes, 0, 0))
}

func frameChunk(x, y, width, height byte, chunks ...[]byte) []byte {
	header := []byte{x / 2, 0, 0, y / 2, 0, 0, width - 1, 0, 0, height - 1, 0, 0, 100, 0, 0, 0}
	return riffChunk("ANMF", append(header, slices.Concat(chunks...)...))
}

// exif has a camera's name before the orientation, and a secret after it.
func exif(order binary.AppendByteOrder, o orientation) []byte {
	data := []byte("MM\x00*")
	if order == binary.LittleEndian {
		data = []byte("II*\x00")
	}
	data = order.AppendUint16(order.AppendUint32(data, 8), 2)
	for _, entry := range [][3]uint16{{0x010f, 2, 0}, {0x0112, 3, uint16(o)}} {
		data = order.AppendUint16(order.AppendUint16(data, entry[0]), entry[1])
		data = order.AppendUint16(order.AppendUint32(data, 1), entry[2])
		data = append(data, 0, 0)
	}
	return append(data, "\x00\x00\x00\x00secret"...)
}

// iccProfile is of version 2. Its spaces are that of the pixels, and the one that it converts them to.
func iccProfile(class, spaces string, tags map[string][]byte) []byte {
	tags["wtpt"] = xyzTag(0.9642, 1, 0.8249)
	tags["cprt"] = []byte("text\x00\x00\x00\x00secret\x00")
	header := make([]byte, 128)
	copy(header[8:], "\x02\x10\x00\x00"+class+spaces)
	copy(header[36:], "acsp")
	copy(header[68:], tags["wtpt"][8:])
	table := bigEndian(uint32(len(tags)))
	var contents []byte
	for _, name := range slices.Sorted(maps.Keys(tags)) {
		offset := 132 + 12*len(tags) + len(contents)
		table = slices.Concat(table, []byte(name), bigEndian(uint32(offset), uint32(len(tags[name]))))
		contents = append(contents, tags[name]...)
		contents = append(contents, make([]byte, -len(contents)&3)...)
	}
	profile := slices.Concat(header, table, contents)
	binary.BigEndian.PutUint32(profile, uint32(len(profile)))
	return profile
}

func fixedPoint(numbers ...float64) (encoded []byte) {
	for _, n := range numbers {
		encoded = append(encoded, bigEndian(int32(n*65536))...)
	}
	return encoded
}

func xyzTag(x, y, z float64) []byte {
	return append([]byte("XYZ \x00\x00\x00\x00"), fixedPoint(x, y, z)...)
}

func gammaTag(gamma float64) []byte {
	return append([]byte("curv\x00\x00\x00\x00\x00\x00\x00\x01"), bigEndian(uint16(gamma*256))...)
}

func rgbProfile(curve, red, green, blue []byte) []byte {
	return iccProfile("mntr", "RGB XYZ ", map[string][]byte{
		"rTRC": curve, "gTRC": curve, "bTRC": curve, "rXYZ": red, "gXYZ": green, "bXYZ": blue,
	})
}

var (
	adobeRGB = rgbProfile(gammaTag(2.2),
		xyzTag(0.6097, 0.3111, 0.0195), xyzTag(0.2053, 0.6257, 0.0609), xyzTag(0.1492, 0.0632, 0.7446))
	displayP3 = rgbProfile(
		append([]byte("para\x00\x00\x00\x00\x00\x03\x00\x00"), fixedPoint(2.4, 0.9479, 0.0521, 0.0774, 0.0405)...),
		xyzTag(0.5151, 0.2412, -0.0011), xyzTag(0.2920, 0.6922, 0.0419), xyzTag(0.1571, 0.0666, 0.7841))
	grayGamma18 = iccProfile("mntr", "GRAYXYZ ", map[string][]byte{"kTRC": gammaTag(1.8)})
)

// pressProfile has a table of the 16 mixtures of full inks. Each ink moves white paper's L, a and b.
func pressProfile() []byte {
	inks := [4][3]int{{-25, -30, -40}, {-30, 60, -5}, {-5, -5, 70}, {-40, 0, 0}}
	var table []uint16
	for mixture := range 16 {
		lab := [3]int{100, 0, 0}
		for i, ink := range inks {
			if mixture&(8>>i) != 0 {
				lab = [3]int{lab[0] + ink[0], lab[1] + ink[1], lab[2] + ink[2]}
			}
		}
		table = append(table, uint16(lab[0]*0xff00/100), uint16((lab[1]+128)<<8), uint16((lab[2]+128)<<8))
	}
	straight := bigEndian[uint16](0, 0xffff)
	return iccProfile("prtr", "CMYKLab ", map[string][]byte{"A2B0": slices.Concat(
		[]byte("mft2\x00\x00\x00\x00\x04\x03\x02\x00"),
		fixedPoint(1, 0, 0, 0, 1, 0, 0, 0, 1),
		bigEndian[uint16](2, 2),
		bytes.Repeat(straight, 4),
		bigEndian(table...),
		bytes.Repeat(straight, 3),
	)})
}
