package api

import (
	"context"
	"errors"
	"io"
	"mime"
	"net/http"
	"time"

	"github.com/danielgtaylor/huma/v2"
	"github.com/danielgtaylor/huma/v2/adapters/humaecho"
	"github.com/labstack/echo/v4"

	"stratos/handlers/guard"
	"stratos/internal/bulk"
	"stratos/internal/bulk/feed"
	"stratos/internal/catalog"
	"stratos/internal/support/fault"
)

// MaxUpload leaves room for a form around the largest file.
const MaxUpload = feed.MaxBytes + 1<<20

// Raw gives a handler the request itself, so that it can stream a file.
type Raw struct{ echo echo.Context }

// Resolve is for Huma.
func (r *Raw) Resolve(ctx huma.Context) []error {
	r.echo = humaecho.UnwrapV4(ctx)
	return nil
}

// openFile gives the field "file" of a multipart request, or else its whole body.
func openFile(r *http.Request) (name string, file io.Reader, err error) {
	parts, err := r.MultipartReader()
	if err != nil {
		return "", r.Body, nil
	}
	for {
		part, err := parts.NextPart()
		if _, tooLarge := errors.AsType[*http.MaxBytesError](err); tooLarge {
			return "", nil, err
		} else if err != nil {
			return "", nil, fault.Field("file", "Choose a file, and send it in the field named file.")
		}
		if part.FormName() == "file" {
			return part.FileName(), wholePart{part}, nil
		}
	}
}

// StartImport imports the file of a request.
func StartImport(r *http.Request, upload bulk.Upload) (i bulk.Import, err error) {
	if upload.Name, upload.Body, err = openFile(r); err != nil {
		return i, err
	}
	if upload.Body == r.Body && r.ContentLength > feed.MaxBytes {
		return i, bulk.ErrTooLarge
	}
	return bulk.Start(r.Context(), guard.Actor(r.Context()), upload)
}

// wholePart refuses a part that ends without its boundary.
type wholePart struct{ io.Reader }

func (p wholePart) Read(b []byte) (int, error) {
	n, err := p.Reader.Read(b)
	if errors.Is(err, io.ErrUnexpectedEOF) {
		err = fault.Field("file", "The upload was cut off. Send the file again.")
	}
	return n, err
}

// Download sets a file's headers only with its first bytes, so that an error
// before then can still be a page or JSON.
func Download(w *echo.Response, name string, format feed.Format) io.Writer {
	return download{w, name, format}
}

type download struct {
	w      *echo.Response
	name   string
	format feed.Format
}

func (d download) Write(p []byte) (int, error) {
	if !d.w.Committed {
		name := d.name + "." + d.format.Extension()
		d.w.Header().Set("Content-Type", d.format.ContentType())
		d.w.Header().Set("Content-Disposition", mime.FormatMediaType("attachment", map[string]string{"filename": name}))
	}
	return d.w.Write(p)
}

// Export sends the caller's products as a file.
func Export(ctx context.Context, w *echo.Response, filter catalog.Filter, format feed.Format) error {
	actor := guard.Actor(ctx)
	name := actor.Slug + "-products-" + time.Now().In(actor.Zone).Format(time.DateOnly)
	return bulk.Export(ctx, actor, filter, format, Download(w, name, format))
}

func exportProducts(_ context.Context, in *struct {
	catalog.Filter
	Format feed.Format `query:"format" default:"csv" enum:"csv,xlsx,shopify"`
},
) (*huma.StreamResponse, error) {
	return &huma.StreamResponse{Body: func(ctx huma.Context) {
		c := humaecho.UnwrapV4(ctx)
		if err := Export(ctx.Context(), c.Response(), in.Filter, in.Format); err != nil {
			c.Error(err)
		}
	}}, nil
}
