package sheet

import (
	"context"
	"io"
	"strings"
)

// window is the unread text of a stream, with at least one whole row in view.
// Parsers cut their results out of it without copying, and can look ahead.
type window struct {
	text string
	last bool // nothing follows text

	src        io.Reader
	read, size int64
}

func (w *window) fill() error {
	if w.last || len(w.text) > maxRowBytes {
		return nil
	}
	var b strings.Builder
	b.Grow(len(w.text) + int(min(max(w.size-w.read, 0), maxRowBytes+1)))
	b.WriteString(w.text)
	n, err := io.CopyN(&b, w.src, maxRowBytes+1)
	w.text = b.String()
	w.read += n
	w.last = isEOF(err)
	return ignoreEOF(err)
}

func (w *window) done() float64 {
	return min(1, float64(w.read-int64(len(w.text)))/float64(max(w.size, 1)))
}

// trackedFile remembers a failure of the storage, so that it is not reported as a
// damaged file, and stops long scans when the context ends.
type trackedFile struct {
	ctx  context.Context
	file io.ReaderAt
	err  error
}

func (w *trackedFile) ReadAt(p []byte, offset int64) (int, error) {
	if w.err == nil {
		w.err = w.ctx.Err()
	}
	if w.err != nil {
		return 0, w.err
	}
	n, err := w.file.ReadAt(p, offset)
	if err != nil && !isEOF(err) {
		w.err = err
	}
	return n, err
}

// cause gives the failure of the storage, if there was one, in place of err.
func (w *trackedFile) cause(err error) error {
	if w.err != nil {
		return w.err
	}
	return err
}

func fromStart(file *io.SectionReader) *io.SectionReader {
	return io.NewSectionReader(file, 0, file.Size())
}
