package cell

import "io"

// LimitedReaderAt fails once a number of bytes has been read. It bounds what a
// library keeps in memory of a container's directory.
type LimitedReaderAt struct {
	io.ReaderAt
	Left int64
}

// ReadAt gives ErrDamaged past the limit.
func (r *LimitedReaderAt) ReadAt(p []byte, offset int64) (int, error) {
	r.Left -= int64(len(p))
	if r.Left < 0 {
		return 0, ErrDamaged
	}
	return r.ReaderAt.ReadAt(p, offset)
}
