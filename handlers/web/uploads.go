package web

import (
	"errors"
	"io"
	"net/http"

	"stratos/handlers/guard"
	"stratos/internal/bulk"
	"stratos/internal/bulk/sheet"
	"stratos/internal/support/fault"
)

// MaxUpload leaves room for a form around the largest catalog file.
const MaxUpload = sheet.MaxBytes + 1<<20

// maxUploadParts is how far into a form its file may come.
const maxUploadParts = 100

// StartImport imports the file of a request.
func StartImport(r *http.Request, upload bulk.Upload) (bulk.Import, error) {
	name, file, err := OpenFile(r)
	if err != nil {
		return bulk.Import{}, err
	}
	if file == r.Body && r.ContentLength > sheet.MaxBytes {
		return bulk.Import{}, bulk.ErrTooLarge
	}
	upload.Name = name
	upload.Body = file
	return bulk.Start(r.Context(), guard.Actor(r.Context()), upload)
}

// OpenFile gives the field "file" of a multipart request, or else its whole body.
func OpenFile(r *http.Request) (name string, file io.Reader, err error) {
	parts, err := r.MultipartReader()
	if err != nil {
		return "", r.Body, nil
	}
	for range maxUploadParts {
		part, err := parts.NextPart()
		if _, tooLarge := errors.AsType[*http.MaxBytesError](err); tooLarge {
			return "", nil, err
		}
		if err != nil {
			break
		}
		if part.FormName() == "file" {
			return part.FileName(), partReader{part}, nil
		}
	}
	return "", nil, fault.Field("file", "Choose a file, and send it in the field named file.")
}

// partReader explains the error of a part that ends without its boundary.
type partReader struct{ io.Reader }

func (p partReader) Read(b []byte) (int, error) {
	n, err := p.Reader.Read(b)
	if errors.Is(err, io.ErrUnexpectedEOF) {
		err = fault.Field("file", "The upload was cut off. Send the file again.")
	}
	return n, err
}
