package sheet

import (
	"encoding/binary"
	"fmt"
	"io"
	"os"
)

const (
	spoolMemory = 8 << 20
	blockBytes  = 4 << 10
	cacheBlocks = 512
)

// Spool keeps strings in memory up to a few megabytes, and beyond that in a
// temporary file. The zero value is ready. It stores at most MaxUnpackedBytes.
type Spool struct {
	tail    []byte // what follows the file's content
	file    *os.File
	flushed int64 // a whole number of blocks
	cache   []block
	scratch []byte
}

type block struct {
	start int64
	data  []byte
}

// Add stores a copy of b and says where it is.
func (s *Spool) Add(b []byte) (uint32, error) {
	at := s.flushed + int64(len(s.tail))
	if at+int64(len(b)) > MaxUnpackedBytes {
		return 0, unpackedTooLarge()
	}
	s.tail = binary.LittleEndian.AppendUint32(s.tail, uint32(len(b)))
	s.tail = append(s.tail, b...)
	if len(s.tail) >= spoolMemory || s.file != nil && len(s.tail) >= spoolMemory/8 {
		if err := s.flush(); err != nil {
			return 0, fmt.Errorf("write temporary file: %w", err)
		}
	}
	return uint32(at), nil
}

func (s *Spool) flush() (err error) {
	if s.file == nil {
		if s.file, err = os.CreateTemp("", "stratos-rows-*"); err != nil {
			return err
		}
		// Unlinked at once, the file cannot outlive a killed process. Where the
		// system refuses that, Close removes it.
		_ = os.Remove(s.file.Name())
		s.cache = make([]block, cacheBlocks)
	}
	whole := len(s.tail) / blockBytes * blockBytes
	if _, err := s.file.Write(s.tail[:whole]); err != nil {
		return err
	}
	s.flushed += int64(whole)
	rest := s.tail[whole:]
	if cap(s.tail) > spoolMemory/2 {
		s.tail = nil
	}
	s.tail = append(s.tail[:0], rest...)
	return nil
}

// Get gives back what Add stored.
func (s *Spool) Get(at uint32) (string, error) {
	size, err := s.bytes(int64(at), 4)
	if err != nil {
		return "", err
	}
	b, err := s.bytes(int64(at)+4, int(binary.LittleEndian.Uint32(size)))
	return string(b), err
}

func (s *Spool) bytes(at int64, n int) ([]byte, error) {
	s.scratch = s.scratch[:0]
	for len(s.scratch) < n {
		b, err := s.from(at + int64(len(s.scratch)))
		if err != nil {
			return nil, fmt.Errorf("read temporary file: %w", err)
		}
		if len(s.scratch) == 0 && len(b) >= n {
			return b[:n], nil
		}
		s.scratch = append(s.scratch, b[:min(len(b), n-len(s.scratch))]...)
	}
	return s.scratch, nil
}

// from gives at least one byte, starting at an offset.
func (s *Spool) from(at int64) ([]byte, error) {
	if at >= s.flushed+int64(len(s.tail)) {
		return nil, io.ErrUnexpectedEOF
	}
	if at >= s.flushed {
		return s.tail[at-s.flushed:], nil
	}
	b := &s.cache[at/blockBytes%cacheBlocks]
	start := at - at%blockBytes
	if b.data == nil {
		b.data = make([]byte, blockBytes)
		b.start = -1
	}
	if b.start != start {
		b.start = -1
		if _, err := s.file.ReadAt(b.data, start); err != nil {
			return nil, err
		}
		b.start = start
	}
	return b.data[at-start:], nil
}

// Close frees the memory and the file. It may be called more than once.
func (s *Spool) Close() {
	if s.file != nil {
		_ = s.file.Close() // nothing in it is wanted any more
		_ = os.Remove(s.file.Name())
	}
	*s = Spool{}
}
