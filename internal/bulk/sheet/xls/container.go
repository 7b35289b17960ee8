package xls

import (
	"io"
	"math"
	"slices"
	"strings"

	"github.com/richardlehane/mscfb"

	"stratos/internal/bulk/sheet/cell"
)

const containerMagic = "\xD0\xCF\x11\xE0"

// maxDirectoryBytes allows for about 2,000 entries. mscfb keeps them in memory,
// each with the names of all the folders above it.
const maxDirectoryBytes = 256 << 10

// Recognise reports whether a file's first bytes are those of a compound file,
// or of the records of a workbook that has no such container.
func Recognise(start string) bool {
	magics := []string{containerMagic, "\x09\x08", "\x09\x04\x06\x00", "\x09\x02\x06\x00", "\x09\x00\x04\x00"}
	return slices.ContainsFunc(magics, func(magic string) bool { return strings.HasPrefix(start, magic) })
}

// workbookStream finds the records. They are no longer than the file, even if its sectors form a loop.
func workbookStream(file *io.SectionReader) (io.Reader, error) {
	magic := make([]byte, len(containerMagic))
	if _, err := file.ReadAt(magic, 0); err != nil {
		return nil, cell.ErrDamaged
	}
	if string(magic) != containerMagic {
		return io.NewSectionReader(file, 0, file.Size()), nil
	}
	limited := &cell.LimitedReaderAt{ReaderAt: file, Left: maxDirectoryBytes}
	container, err := mscfb.New(limited)
	if err != nil {
		return nil, cell.ErrDamaged
	}
	limited.Left = math.MaxInt64

	streams := map[string]*mscfb.File{}
	for _, entry := range container.File {
		if len(entry.Path) == 0 { // any other belongs to an embedded document
			streams[strings.ToLower(entry.Name)] = entry
		}
	}
	if streams["encryptedpackage"] != nil {
		return nil, cell.ErrEncrypted
	}
	for _, name := range []string{"workbook", "book"} { // a file may have both, of which "book" is the older
		if stream := streams[name]; stream != nil {
			return io.LimitReader(stream, file.Size()), nil
		}
	}
	return nil, ErrNoWorkbook
}
