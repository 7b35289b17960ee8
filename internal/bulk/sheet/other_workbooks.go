package sheet

import (
	"archive/zip"
	"errors"
	"io"

	"golang.org/x/text/encoding"

	"stratos/internal/bulk/sheet/cell"
	"stratos/internal/bulk/sheet/ods"
	"stratos/internal/bulk/sheet/xls"
)

// IsUnicode reports whether files of a Reader.Format leave no encoding to choose.
func IsUnicode(format string) bool { return format == "XLSX" || format == "XLS" || format == "ODS" }

func (r *Reader) openXLS(file *io.SectionReader, opts Options) error {
	r.Format = "XLS"
	var chosen encoding.Encoding
	if opts.Encoding != "" {
		enc, err := r.chooseEncoding(file, nil, opts)
		if err != nil {
			return err
		}
		chosen = enc.codec
		if chosen == nil {
			chosen = encoding.Nop
		}
	}
	var texts Spool
	defer texts.Close()
	stored := &storedBook{spool: &r.spool}
	info, err := xls.Read(file, chosen, &texts, stored)
	if err != nil {
		return explain(err)
	}
	if info.Excel95 {
		r.Format = "XLS (Excel 95)"
	}
	if info.GuessedEncoding {
		r.Warnings = append(r.Warnings, "The workbook does not name its encoding, so it was read as "+
			"Western European. If letters look wrong, choose another encoding.")
	}
	return r.openBook(stored, opts)
}

func isOpenDocument(parts map[string]*zip.File) bool {
	return parts[ods.ContentPart] != nil || parts[ods.EncryptedPart] != nil
}

func (r *Reader) openODS(parts map[string]*zip.File, opts Options) error {
	r.Format = "ODS"
	stored := &storedBook{spool: &r.spool}
	if err := readODS(parts, stored); err != nil {
		return explain(err)
	}
	return r.openBook(stored, opts)
}

// readODS opens parts without closing them, as they have nothing that needs it.
func readODS(parts map[string]*zip.File, sink cell.Sink) error {
	if parts[ods.EncryptedPart] != nil {
		return cell.ErrEncrypted
	}
	if part := parts[ods.ManifestPart]; part != nil {
		manifest, err := part.Open()
		if err != nil {
			return err
		}
		if err := ods.CheckManifest(manifest); err != nil {
			return err
		}
	}
	content, err := parts[ods.ContentPart].Open()
	if err != nil {
		return err
	}
	return ods.Read(content, sink)
}

// explain puts an error of package xls or ods into words for the file's owner.
func explain(err error) error {
	switch {
	case errors.Is(err, cell.ErrEncrypted):
		return fileErrorf(0, "The workbook is encrypted or protected with a password. "+
			"Open it, and save it without the password.")
	case errors.Is(err, cell.ErrTooLarge):
		return cellTooLarge(0)
	case errors.Is(err, xls.ErrTooManyTexts):
		return tooManyTexts()
	case errors.Is(err, xls.ErrTooOld):
		return fileErrorf(0, "This file is from Excel 4 or older. Open it, and save it as XLSX or CSV.")
	case errors.Is(err, xls.ErrNoWorkbook):
		return notAWorkbook()
	case errors.Is(err, ods.ErrNoSpreadsheet):
		return fileErrorf(0, "This is an OpenDocument file, but not a spreadsheet. "+
			"Upload a spreadsheet of your products.")
	}
	return asFileError(err)
}
