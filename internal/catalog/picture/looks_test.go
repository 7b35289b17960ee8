package picture

import (
	"bytes"
	"encoding/hex"
	"image"
	"image/color"
	"image/color/palette"
	"image/gif"
	"slices"
)

// A look is an upload, and the colour that Chromium 156 shows in its middle, on an sRGB screen.
type look struct {
	name string
	file []byte
	want color.NRGBA
}

func rgb(r, g, b uint8) color.NRGBA { return color.NRGBA{r, g, b, 255} }

// Frames of 32 by 32 pixels in one colour, as cwebp -q 95 encodes them.
var (
	lossyWhite = lossyChunk("9002009d012a200020003e190a8441a10501000400612d200007b4740000feff3d580000")
	lossyBlack = lossyChunk("9002009d012a200020003e190a8441a10501000400612d200007b4740000feff60180000")
	lossyRed   = lossyChunk("1003009d012a200020003e190a8441a10501000400612ca00ec01f8000106504" +
		"0000fef5275ffffbbcdfb79bf6f37fc347fffef3d1f79e8fbcf47fde58000000")
)

func lossyChunk(digits string) []byte {
	frame, err := hex.DecodeString(digits)
	must(err)
	return riffChunk("VP8 ", frame)
}

// gifFile is of 32 by 32 pixels. Its first frame is red, and its second blue.
func gifFile(first image.Rectangle) []byte {
	var file bytes.Buffer
	must(gif.EncodeAll(&file, &gif.GIF{
		Config: image.Config{Width: 32, Height: 32},
		Delay:  []int{500, 500},
		Image: []*image.Paletted{
			filled(image.NewPaletted(first, palette.WebSafe), rgb(204, 51, 51)),
			filled(image.NewPaletted(square, palette.WebSafe), rgb(0, 0, 255)),
		},
	}))
	return file.Bytes()
}

func looks() []look {
	var (
		green       = flat(100, 180, 80)
		glass       = color.NRGBA{100, 180, 80, 128}
		greenGlass  = filled(image.NewNRGBA(square), glass)
		deep        = filled(image.NewRGBA64(square), color.RGBA64{0x6464, 0xb4b4, 0x5050, 0xffff})
		deepDark    = filled(image.NewRGBA64(square), color.RGBA64{0x0202, 0x0404, 0x0808, 0xffff})
		indexed     = image.NewPaletted(square, color.Palette{rgb(100, 180, 80)})
		adobe       = profileSegment(1, 1, adobeRGB)
		firstHalf   = profileSegment(1, 2, adobeRGB[:200])
		secondHalf  = profileSegment(2, 2, adobeRGB[200:])
		press       = profileSegment(1, 1, pressProfile())
		ink         = color.CMYK{C: 40, M: 160, Y: 200, K: 60}
		linear      = gammaChunk(100_000)
		wide        = chunk("cHRM", bigEndian[uint32](31270, 32900, 64000, 33000, 21000, 71000, 15000, 6000)...)
		warm        = chunk("cHRM", bigEndian[uint32](34570, 35850, 73470, 26530, 15960, 84040, 3660, 10)...)
		halfOpaque  = riffChunk("ALPH", append([]byte{0}, bytes.Repeat([]byte{128}, 32*32)...))
		loop        = riffChunk("ANIM", make([]byte, 6))
		blueFrame   = frameChunk(0, 0, 32, 32, losslessChunk(rgb(0, 0, 255), 32, 32))
		lossless    = losslessChunk(rgb(100, 180, 80), 32, 32)
		webpP3      = riffChunk("ICCP", displayP3)
		cicp        = func(gamut, curve byte) []byte { return chunk("cICP", gamut, curve, 0, 1) }
		withProfile = func(m image.Image, profile []byte) []byte { return pngFile(m, profileChunk(profile)) }
		animation   = func(first ...[]byte) []byte {
			return webpFile(webpAnimated|webpAlpha, 32, 32, loop, frameChunk(0, 0, 32, 32, first...), blueFrame)
		}
		smallFrame = func(at byte) []byte {
			first := frameChunk(at, at, 4, 4, losslessChunk(glass, 4, 4))
			return webpFile(webpAnimated|webpAlpha, 32, 32, loop, first, blueFrame)
		}
	)
	return []look{
		{"JPEG", jpegFile(green), rgb(100, 181, 79)},
		{"JPEG, Adobe RGB", jpegFile(green, adobe), rgb(0, 182, 69)},
		{"JPEG, Display P3", jpegFile(green, profileSegment(1, 1, displayP3)), rgb(65, 183, 61)},
		{"JPEG, beyond sRGB", jpegFile(flat(20, 250, 30), profileSegment(1, 1, displayP3)), rgb(0, 255, 0)},
		{"JPEG, split profile", jpegFile(green, firstHalf, secondHalf), rgb(0, 182, 69)},
		{"JPEG, split profile out of order", jpegFile(green, secondHalf, firstHalf), rgb(0, 182, 69)},
		{"JPEG, half a profile", jpegFile(green, firstHalf), rgb(100, 181, 79)},
		{"JPEG, grey profile", jpegFile(gray(100), profileSegment(1, 1, grayGamma18)), rgb(119, 119, 119)},
		{"JPEG, grey with an RGB profile", jpegFile(gray(30), adobe), rgb(24, 24, 24)},
		{"JPEG, colour with a grey profile", jpegFile(green, profileSegment(1, 1, grayGamma18)), rgb(100, 181, 79)},
		{"JPEG, colour with a CMYK profile", jpegFile(green, press), rgb(100, 181, 79)},
		{"JPEG, CMYK", cmykJPEG(ink), rgb(164, 72, 42)},
		{"JPEG, CMYK profile", cmykJPEG(ink, press), rgb(217, 138, 87)},
		{"JPEG, CMYK with an RGB profile", cmykJPEG(ink, adobe), rgb(164, 72, 42)},

		{"PNG, Adobe RGB", withProfile(green, adobeRGB), rgb(0, 181, 70)},
		{"PNG, Display P3 with alpha", withProfile(greenGlass, displayP3), color.NRGBA{66, 183, 64, 128}},
		{"PNG, palette with a profile", withProfile(indexed, adobeRGB), rgb(0, 181, 70)},
		{"PNG, grey profile", withProfile(gray(100), grayGamma18), rgb(119, 119, 119)},
		{"PNG, grey with an RGB profile", withProfile(gray(30), adobeRGB), rgb(24, 24, 24)},
		{"PNG, colour with a grey profile", withProfile(green, grayGamma18), rgb(100, 180, 80)},
		{"PNG, damaged profile", withProfile(green, adobeRGB[:200]), rgb(100, 180, 80)},
		{"PNG, 16 bits", pngFile(deep), rgb(100, 180, 80)},
		{"PNG, 16 bits with a profile", withProfile(deep, displayP3), rgb(65, 182, 63)},
		{"PNG, 16 bits, linear", pngFile(deepDark, linear), rgb(22, 34, 50)},
		{"PNG, 16 bits of grey", pngFile(filled(image.NewGray16(square), color.Gray16{0x6464})), rgb(100, 100, 100)},
		{"PNG, linear", pngFile(green, linear), rgb(168, 219, 152)},
		{"PNG, gamma 1.8", pngFile(gray(100), gammaChunk(55_556)), rgb(119, 119, 119)},
		{"PNG, gamma 2.2", pngFile(gray(20), gammaChunk(45_455)), rgb(20, 20, 20)},
		{"PNG, gamma 2.13", pngFile(gray(20), gammaChunk(47_000)), rgb(20, 20, 20)},
		{"PNG, gamma 2.08", pngFile(gray(20), gammaChunk(48_000)), rgb(16, 16, 16)},
		{"PNG, gamma 2.2 and primaries", pngFile(flat(20, 30, 20), gammaChunk(45_455), wide), rgb(5, 24, 11)},
		{"PNG, primaries", pngFile(green, gammaChunk(45_455), wide), rgb(0, 181, 70)},
		{"PNG, another white", pngFile(flat(120, 150, 100), gammaChunk(55_556), warm), rgb(120, 172, 109)},
		{"PNG, primaries without gamma", pngFile(green, wide), rgb(100, 180, 80)},
		{"PNG, impossible primaries", pngFile(green, linear, chunk("cHRM", make([]byte, 32)...)), rgb(100, 180, 80)},
		{"PNG, gamma 0", pngFile(green, gammaChunk(0)), rgb(100, 180, 80)},
		{"PNG, sRGB before gamma", pngFile(green, chunk("sRGB", 0), linear), rgb(100, 180, 80)},
		{"PNG, profile before gamma", pngFile(green, linear, profileChunk(adobeRGB)), rgb(0, 181, 70)},
		{"PNG, profile before sRGB", pngFile(green, chunk("sRGB", 0), profileChunk(adobeRGB)), rgb(0, 181, 70)},
		{"PNG, cICP before profile", pngFile(green, cicp(1, 13), profileChunk(adobeRGB)), rgb(100, 180, 80)},
		{"PNG, cICP Display P3", pngFile(green, cicp(12, 13)), rgb(65, 182, 63)},
		{"PNG, cICP cinema", pngFile(green, cicp(11, 13)), rgb(78, 183, 63)},
		{"PNG, cICP BT.709", pngFile(green, cicp(1, 1)), rgb(91, 176, 70)},
		{"PNG, cICP BT.601", pngFile(green, cicp(6, 6)), rgb(98, 174, 69)},
		{"PNG, cICP PAL", pngFile(green, cicp(5, 5)), rgb(69, 165, 58)},
		{"PNG, cICP BT.2020", pngFile(flat(120, 150, 100), cicp(9, 14)), rgb(89, 148, 83)},
		{"PNG, cICP linear", pngFile(green, cicp(1, 8)), rgb(168, 219, 152)},
		{"PNG, cICP unknown", pngFile(green, cicp(2, 2), profileChunk(adobeRGB)), rgb(0, 181, 70)},
		{"PNG, cICP narrow range", pngFile(green, chunk("cICP", 12, 13, 0, 0)), rgb(100, 180, 80)},
		{"PNG, PQ shadow", pngFile(gray(60), cicp(9, 16)), rgb(26, 26, 26)},
		{"PNG, PQ colour", pngFile(flat(110, 130, 100), cicp(9, 16)), rgb(51, 142, 66)},
		{"PNG, PQ white", pngFile(gray(148), cicp(9, 16)), rgb(187, 187, 187)},
		{"PNG, PQ highlight", pngFile(gray(180), cicp(9, 16)), rgb(242, 242, 242)},
		{"PNG, HLG shadow", pngFile(gray(60), cicp(9, 18)), rgb(39, 39, 39)},
		{"PNG, HLG colour", pngFile(flat(130, 170, 110), cicp(9, 18)), rgb(70, 152, 82)},
		{"PNG, HLG white", pngFile(gray(191), cicp(9, 18)), rgb(187, 187, 187)},

		{"WebP, white", webpFile(0, 32, 32, lossyWhite), rgb(255, 255, 255)},
		{"WebP, black", webpFile(0, 32, 32, lossyBlack), rgb(0, 0, 0)},
		{"WebP, red", riffChunk("RIFF", slices.Concat([]byte("WEBP"), lossyRed)), rgb(201, 61, 40)},
		{"WebP, lossy alpha", webpFile(webpAlpha, 32, 32, halfOpaque, lossyWhite), color.NRGBA{255, 255, 255, 128}},
		{"WebP, alpha announced only", webpFile(webpAlpha, 32, 32, lossyRed), rgb(201, 61, 40)},
		{"WebP, lossless", webpFile(webpAlpha, 32, 32, losslessChunk(glass, 32, 32)), color.NRGBA{100, 179, 80, 128}},
		{"WebP, lossy with a profile", webpFile(webpProfile, 32, 32, webpP3, lossyRed), rgb(219, 43, 22)},
		{"WebP, lossless with a profile", webpFile(webpProfile, 32, 32, webpP3, lossless), rgb(65, 182, 63)},
		{"WebP, profile not announced", webpFile(0, 32, 32, webpP3, lossyRed), rgb(201, 61, 40)},
		{"WebP, animated", animation(lossyRed), rgb(201, 61, 40)},
		{"WebP, animated with alpha", animation(halfOpaque, lossyWhite), color.NRGBA{255, 255, 255, 128}},
		{"WebP, frame in the middle", smallFrame(14), color.NRGBA{100, 179, 80, 128}},
		{"WebP, frame in a corner", smallFrame(0), color.NRGBA{0, 0, 0, 0}},

		{"GIF, animated", gifFile(square), rgb(204, 51, 51)},
		{"GIF, frame in the middle", gifFile(image.Rect(14, 14, 18, 18)), rgb(204, 51, 51)},
		{"GIF, frame in a corner", gifFile(image.Rect(0, 0, 4, 4)), color.NRGBA{0, 0, 0, 0}},
	}
}
