package picture_test

import (
	"bytes"
	"encoding/binary"
	"hash/crc32"
	"image"
	"image/jpeg"
	"image/png"
	"slices"
	"strings"
	"testing"

	"github.com/google/uuid"

	"stratos/db/dbtest"
	"stratos/internal/access"
	"stratos/internal/catalog/picture"
	"stratos/internal/catalog/product"
	"stratos/internal/shoptest"
	"stratos/internal/support/fault"
)

func TestMain(m *testing.M) { dbtest.Main(m) }

func idOf(address string) uuid.UUID {
	return uuid.MustParse(strings.TrimPrefix(address, product.PicturePath))
}

func smallPNG(t *testing.T) []byte {
	t.Helper()
	var file bytes.Buffer
	shoptest.Check(t, png.Encode(&file, image.NewNRGBA(image.Rect(0, 0, 8, 8))))
	return file.Bytes()
}

func TestPhotoIsTurnedUprightShrunkAndStripped(t *testing.T) {
	t.Parallel()
	m := shoptest.New(t)
	actor := m.Shop("shop", "basic")
	var photo bytes.Buffer
	shoptest.Check(t, jpeg.Encode(&photo, image.NewGray(image.Rect(0, 0, 2400, 300)), nil))
	const rotated = "\xff\xe1\x00\x28Exif\x00\x00MM\x00\x2a\x00\x00\x00\x08" +
		"\x00\x01\x01\x12\x00\x03\x00\x00\x00\x01\x00\x06\x00\x00\x00\x00\x00\x00secret"
	file := slices.Concat(photo.Bytes()[:2], []byte(rotated), photo.Bytes()[2:], []byte("secret"))
	address, err := picture.Add(t.Context(), actor, access.EditProducts, bytes.NewReader(file))
	shoptest.Check(t, err)
	for small, want := range map[bool]image.Point{false: {256, 2048}, true: {60, 480}} {
		p, err := picture.Get(t.Context(), actor, idOf(address), small)
		shoptest.Check(t, err)
		size, err := jpeg.DecodeConfig(bytes.NewReader(p.Data))
		shoptest.Check(t, err)
		shoptest.Equal(t, "size", image.Pt(size.Width, size.Height), want)
		shoptest.Equal(t, "keeps hidden bytes", bytes.Contains(p.Data, []byte("secret")), false)
	}
	_, err = picture.Get(t.Context(), m.Shop("other", "basic"), idOf(address), false)
	shoptest.Refused(t, err, fault.NotFound)
}

func TestInvalidPictureIsRefusedWithItsCause(t *testing.T) {
	t.Parallel()
	m := shoptest.New(t)
	actor := m.Shop("shop", "basic")
	huge := smallPNG(t)
	binary.BigEndian.PutUint64(huge[16:], 30_000<<32|30_000)
	binary.BigEndian.PutUint32(huge[29:], crc32.ChecksumIEEE(huge[12:29]))
	for cause, file := range map[string][]byte{
		"not a JPEG":        []byte(`<svg xmlns="http://www.w3.org/2000/svg"/>`),
		"damaged":           smallPNG(t)[:45],
		"megapixels":        huge,
		"larger than 20 MB": make([]byte, picture.MaxBytes+1),
	} {
		_, err := picture.Add(t.Context(), actor, access.EditProducts, bytes.NewReader(file))
		if message := shoptest.Refused(t, err, fault.Invalid).Message; !strings.Contains(message, cause) {
			t.Errorf("%q does not say %q", message, cause)
		}
	}
}

func TestStorageForPicturesGrowsWithAShopsProducts(t *testing.T) {
	t.Parallel()
	m := shoptest.New(t)
	actor := m.Shop("shop", "basic")
	add := func(actor access.Actor) error {
		_, err := picture.Add(t.Context(), actor, access.EditProducts, bytes.NewReader(smallPNG(t)))
		return err
	}
	shoptest.Check(t, add(actor))
	m.Exec(t, `ALTER TABLE pictures ALTER image SET STORAGE EXTENDED; -- so that 500 MB take little disk
		UPDATE pictures SET image = repeat('x', 5 << 20)::bytea;
		INSERT INTO pictures (seller_id, content_type, image, thumbnail)
		SELECT seller_id, content_type, image, thumbnail FROM pictures, generate_series(2, 100)`)
	shoptest.Equal(t, "says why", strings.Contains(shoptest.Refused(t, add(actor), fault.Invalid).Message, "500 MB"),
		true)
	shoptest.Check(t, add(m.Shop("other", "basic")))
	m.Create(actor, shoptest.Simple("Mug", 100))
	shoptest.Check(t, add(actor))
}

func TestOnlyPicturesLongUnusedArePurged(t *testing.T) {
	t.Parallel()
	m := shoptest.New(t)
	actor := m.Shop("shop", "basic")
	var addresses []string
	for range 3 {
		address, err := picture.Add(t.Context(), actor, access.EditProducts, bytes.NewReader(smallPNG(t)))
		shoptest.Check(t, err)
		addresses = append(addresses, address)
	}
	p := m.Edit(actor, m.Create(actor, shoptest.Simple("Mug", 100)), func(p *product.Product) {
		p.Images = addresses[:1]
	})
	shoptest.Check(t, picture.Purge(t.Context(), m.DB, 31))
	m.Exec(t, "UPDATE pictures SET unused_since = unused_since - interval '32 days'")
	m.Edit(actor, p, func(p *product.Product) { p.Images = addresses[:2] })
	shoptest.Check(t, picture.Purge(t.Context(), m.DB, 31))
	for i, kept := range []bool{true, true, false} {
		_, err := picture.Get(t.Context(), actor, idOf(addresses[i]), true)
		if kept {
			shoptest.Check(t, err)
		} else {
			shoptest.Refused(t, err, fault.NotFound)
		}
	}
}
