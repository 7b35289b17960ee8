package sheet

import (
	"archive/zip"
	"errors"
	"io"
	"io/fs"
	"path"
	"slices"
	"strings"

	"stratos/internal/bulk/sheet/cell"
	"stratos/internal/support/text"
)

// workbook reads XLSX as a stream. excelize takes several times as long, keeps
// an upload's whole packed file in memory, and either rounds numbers or drops their padding.
type workbook struct {
	parts    map[string]*zip.File
	main     string // the name of the part that lists the sheets
	tabs     []tab
	shared   sharedStrings
	styles   []cell.Format
	from1904 bool
}

type tab struct{ name, part string }

const (
	maxSheets = 50
	// maxDirectoryBytes bounds the list of parts, which archive/zip keeps in memory.
	maxDirectoryBytes = 8 << 20
	maxStyles         = 1 << 16
	// maxRelationshipBytes is several times what a sheet's id, type and path take.
	maxRelationshipBytes = 1 << 10
	maxSheetName         = 100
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
	if isOpenDocument(book.parts) {
		return r.openODS(book.parts, opts)
	}
	if err := book.findMain(); err != nil {
		return asFileError(err)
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

// unpack can trust the stated sizes, as archive/zip fails a part that exceeds its own.
func unpack(file *io.SectionReader) (*workbook, error) {
	source := &cell.LimitedReaderAt{ReaderAt: file, Left: maxDirectoryBytes}
	archive, err := zip.NewReader(source, file.Size())
	if err != nil {
		return nil, damagedWorkbook()
	}
	source.Left = maxSheets * MaxBytes
	book := &workbook{parts: map[string]*zip.File{}}
	var size uint64
	for _, part := range archive.File {
		size += min(part.UncompressedSize64, MaxUnpackedBytes+1)
		if size > MaxUnpackedBytes {
			return nil, unpackedTooLarge()
		}
		book.parts[strings.ToLower(strings.ReplaceAll(part.Name, `\`, "/"))] = part
	}
	return book, nil
}

// findMain asks the package's relationships where the workbook is, and falls back on the usual place.
func (b *workbook) findMain() error {
	const relationships = "_rels/.rels"
	b.main = "xl/workbook.xml"
	if b.parts[relationships] != nil {
		err := b.eachTag(relationships, func(t token) {
			target := strings.ToLower(targetOf(t, ""))
			if path.Base(t.attribute("Type")) == "officeDocument" && b.parts[target] != nil {
				b.main = strings.Clone(target)
			}
		})
		if err != nil && b.parts[b.main] == nil {
			return err
		}
	}
	switch {
	case b.parts["xl/workbook.bin"] != nil, b.parts["index/document.iwa"] != nil:
		return fileErrorf(0, "This is a Numbers or binary Excel (.xlsb) file. Open it, and save it as XLSX or CSV.")
	case strings.HasPrefix(b.main, "word/"), strings.HasPrefix(b.main, "ppt/"):
		return notAWorkbook()
	case b.parts[b.main] == nil:
		return fileErrorf(0,
			"This is a ZIP archive, not a workbook. Unpack it, and upload the CSV or XLSX file inside.")
	}
	return nil
}

func notAWorkbook() *FileError {
	return fileErrorf(0, "This is an Office document, but not a workbook. Upload a spreadsheet of your products.")
}

// targetOf is the name of the part that a relationship of a part in folder points to.
func targetOf(relationship token, folder string) string {
	target, absolute := strings.CutPrefix(relationship.attribute("Target"), "/")
	if absolute {
		return target
	}
	return path.Join(folder, target)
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
	folder, name := path.Split(b.main)
	err := b.eachTag(folder+"_rels/"+name+".rels", func(t token) {
		target := targetOf(t, folder)
		switch kind := path.Base(t.attribute("Type")); {
		case kind == "worksheet" && len(sheets) < len(b.parts) && len(t.text) <= maxRelationshipBytes:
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
	err := b.eachTag(b.main, func(t token) {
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
			name := text.Cut(unescape(t.attribute("name")), maxSheetName)
			tabs = append(tabs, tab{name: strings.Clone(name), part: part})
		}
	})
	return tabs, err
}
