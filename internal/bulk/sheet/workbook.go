package sheet

import (
	"archive/zip"
	"errors"
	"io"
	"io/fs"
	"path"
	"slices"
	"strings"
)

// workbook reads XLSX as a stream. excelize takes several times as long, keeps
// an upload's whole packed file in memory, and either rounds numbers or drops their padding.
type workbook struct {
	parts    map[string]*zip.File
	tabs     []tab
	shared   sharedStrings
	styles   []style
	from1904 bool
}

type tab struct{ name, part string }

const (
	maxSheets = 50
	// maxDirectoryBytes bounds the list of parts, which archive/zip keeps in memory.
	maxDirectoryBytes = 8 << 20
	maxStyles         = 1 << 16
)

func damagedWorkbook() *FileError {
	return fileErrorf(0, "The workbook is damaged or was cut off. Save it again as XLSX, and upload the new file.")
}

func unpackedTooLarge() *FileError {
	return fileErrorf(0, "The file unpacks to more than %d GB. Split it into smaller files.", MaxUnpackedBytes>>30)
}

// asFileError reports every error as a damaged workbook, except io.EOF and the spool's.
func asFileError(err error) error {
	var fileErr *FileError
	var disk *fs.PathError
	if err == nil || isEOF(err) || errors.As(err, &fileErr) || errors.As(err, &disk) {
		return err
	}
	return damagedWorkbook()
}

func (r *Reader) openWorkbook(file *io.SectionReader, opts Options) error {
	r.Format = "XLSX"
	book, err := unpack(file)
	if err != nil {
		return err
	}
	book.shared.spool = &r.spool
	book.tabs, err = book.load()
	if err != nil {
		return asFileError(err)
	}
	return r.openBook(book, opts)
}

func (b *workbook) sheetNames() []string {
	names := make([]string, len(b.tabs))
	for i, t := range b.tabs {
		names[i] = t.name
	}
	return names
}

func (b *workbook) openSheet(index int) (source, *window, error) {
	rows, err := b.worksheet(b.tabs[index])
	if err != nil {
		return nil, nil, asFileError(err)
	}
	return rows, rows.window, nil
}

// limitedReaderAt fails once a number of bytes has been read.
type limitedReaderAt struct {
	io.ReaderAt
	left int64
}

func (r *limitedReaderAt) ReadAt(p []byte, offset int64) (int, error) {
	r.left -= int64(len(p))
	if r.left < 0 {
		return 0, zip.ErrFormat
	}
	return r.ReaderAt.ReadAt(p, offset)
}

// unpack can trust the stated sizes, as archive/zip fails a part that exceeds its own.
func unpack(file *io.SectionReader) (*workbook, error) {
	source := &limitedReaderAt{file, maxDirectoryBytes}
	archive, err := zip.NewReader(source, file.Size())
	if err != nil {
		return nil, damagedWorkbook()
	}
	source.left = maxSheets * MaxBytes
	book := &workbook{parts: map[string]*zip.File{}}
	var size uint64
	for _, part := range archive.File {
		size += min(part.UncompressedSize64, MaxUnpackedBytes+1)
		if size > MaxUnpackedBytes {
			return nil, unpackedTooLarge()
		}
		book.parts[strings.ToLower(strings.ReplaceAll(part.Name, `\`, "/"))] = part
	}
	switch {
	case book.parts["xl/workbook.xml"] != nil:
		return book, nil
	case book.parts["content.xml"] != nil,
		book.parts["xl/workbook.bin"] != nil,
		book.parts["index/document.iwa"] != nil:
		return nil, fileErrorf(0,
			"This is an OpenDocument, Numbers or binary Excel file. Open it, and save it as XLSX or CSV.")
	}
	return nil, fileErrorf(0,
		"This is a ZIP archive, not a workbook. Unpack it, and upload the CSV or XLSX file inside.")
}

func (b *workbook) open(name string) (*xmlReader, error) {
	part := b.parts[strings.ToLower(name)]
	if part == nil {
		return nil, damagedWorkbook()
	}
	src, err := part.Open() // has nothing that needs closing
	return &xmlReader{window: &window{src: src, size: int64(part.UncompressedSize64)}}, err
}

// eachTag visits the tags of a part.
func (b *workbook) eachTag(name string, visit func(token)) error {
	part, err := b.open(name)
	if err != nil {
		return ignoreEOF(err)
	}
	for {
		t, err := part.next()
		if err != nil {
			return ignoreEOF(err)
		}
		if t.kind != characters {
			visit(t)
		}
	}
}

// load reads the styles and lists the visible sheets.
func (b *workbook) load() ([]tab, error) {
	sheets := map[string]string{}
	var shared, styles string
	err := b.eachTag("xl/_rels/workbook.xml.rels", func(t token) {
		target, absolute := strings.CutPrefix(t.attribute("Target"), "/")
		if !absolute {
			target = path.Join("xl", target)
		}
		switch kind := path.Base(t.attribute("Type")); {
		case kind == "worksheet" && len(sheets) < len(b.parts):
			sheets[strings.Clone(t.attribute("Id"))] = strings.Clone(target)
		case kind == "sharedStrings":
			shared = target
		case kind == "styles":
			styles = target
		}
	})
	if err != nil {
		return nil, err
	}
	if b.parts[strings.ToLower(shared)] != nil {
		if b.shared.xmlReader, err = b.open(shared); err != nil {
			return nil, err
		}
	}
	if b.parts[strings.ToLower(styles)] != nil {
		if err := b.loadStyles(styles); err != nil {
			return nil, err
		}
	}
	return b.visibleSheets(sheets)
}

// visibleSheets takes the name of each sheet's part by its relationship id. It
// also notes which year the workbook's dates count from.
func (b *workbook) visibleSheets(sheets map[string]string) ([]tab, error) {
	var tabs []tab
	err := b.eachTag("xl/workbook.xml", func(t token) {
		if t.starts("workbookPr") {
			b.from1904 = t.attribute("date1904") == "1" || t.attribute("date1904") == "true"
		}
		hidden := strings.HasSuffix(strings.ToLower(t.attribute("state")), "hidden") // or "veryHidden"
		if !t.starts("sheet") || hidden || len(tabs) == maxSheets {
			return
		}
		// The relationship's prefix is nearly always "r", but is the writer's choice.
		_, id, _ := strings.Cut(t.text, ":id")
		part := sheets[(token{text: "id" + id}).attribute("id")]
		if part != "" && !slices.ContainsFunc(tabs, func(t tab) bool { return strings.EqualFold(t.part, part) }) {
			tabs = append(tabs, tab{name: strings.Clone(unescape(t.attribute("name"))), part: part})
		}
	})
	return tabs, err
}
