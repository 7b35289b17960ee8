package export

import (
	"archive/zip"
	"bytes"
	"fmt"
	"io"
	"time"

	"stratos/internal/bulk/sheet"
)

// zipParts writes a ZIP archive of CSV files that each have the header and whole products.
type zipParts struct {
	archive  *zip.Writer
	maxBytes int
	header   []byte

	rows    sheet.Writer // writes to product
	product bytes.Buffer // the rows of the product being written

	part  io.Writer
	parts int
	size  int // of the present part
}

func newZipParts(to io.Writer, columns []sheet.Column, maxBytes int) (*zipParts, error) {
	z := &zipParts{archive: zip.NewWriter(to), maxBytes: maxBytes}
	rows, err := sheet.NewCSV(&z.product, columns)
	if err != nil {
		return nil, err
	}
	z.rows = rows
	if err := z.flushRows(); err != nil {
		return nil, err
	}
	z.header = bytes.Clone(z.product.Bytes())
	z.product.Reset()
	return z, z.startPart()
}

// flushRows relies on a CSV having no ending, so that more rows can follow a Close.
func (z *zipParts) flushRows() error { return z.rows.Close() }

func (z *zipParts) Write(cells []string) error { return z.rows.Write(cells) }

// endProduct moves the rows written since the last call into one file.
func (z *zipParts) endProduct() error {
	if err := z.flushRows(); err != nil {
		return err
	}
	hasProducts := z.size > len(z.header)
	if hasProducts && z.size+z.product.Len() > z.maxBytes {
		if err := z.startPart(); err != nil {
			return err
		}
	}
	z.size += z.product.Len()
	_, err := z.product.WriteTo(z.part)
	return err
}

func (z *zipParts) startPart() error {
	z.parts++
	part, err := z.archive.CreateHeader(&zip.FileHeader{
		Name:     fmt.Sprintf("products-%03d.csv", z.parts),
		Method:   zip.Deflate,
		Modified: time.Now(),
	})
	if err != nil {
		return err
	}
	z.part = part
	z.size, err = part.Write(z.header)
	return err
}

func (z *zipParts) Close() error { return z.archive.Close() }
