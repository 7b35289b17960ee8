package sheet

import (
	"io"
	"strings"
	"unicode/utf8"
)

const scanBytes = 1 << 20

// census counts a file's characters beyond ASCII.
type census struct {
	valid, invalid int // as UTF-8
	inRuns         int // invalid, among three or more bytes beyond ASCII: another script
	undefined      int // invalid, and no character of Windows-1252 either
	odd            int // invalid, and unlikely where they stand in Western European text
}

const (
	westernPunctuation = "\x80\x85\x91\x92\x93\x94\x95\x96\x97\x99\xA0\xAB\xBB"
	rarelyWestern      = "\x83\x87\x88\x8E\x9E\x9F"
	notInWestern       = "\x81\x8D\x8F\x90\x9D"
	neverInsideAWord   = "\x82\x84\x86\x8A\x9A\xA3\xA4\xA5\xB3\xB9\xBC\xBE\xBF\xF0\xFD\xFE"
	runeTail           = utf8.UTFMax - 1
)

// otherScript reports whether the text cannot be Western European.
func (c *census) otherScript() bool {
	return c.undefined > 0 || c.inRuns*2 > c.invalid || c.odd > 2 && c.odd*3 > c.invalid
}

func survey(file *io.SectionReader) (census, error) {
	var seen census
	buf := make([]byte, min(file.Size(), scanBytes))
	for offset := int64(0); offset < file.Size(); {
		n, err := file.ReadAt(buf, offset)
		if err != nil && (!isEnd(err) || n == 0) {
			return seen, err
		}
		end := n
		if offset+int64(n) < file.Size() && n > runeTail {
			end -= runeTail
		}
		offset += int64(seen.count(buf[:n], end))
	}
	return seen, nil
}

// count takes in the characters that start before end, and returns their size.
func (c *census) count(b []byte, end int) int {
	i := 0
	for i < end {
		if b[i] < utf8.RuneSelf {
			i++
			continue
		}
		_, size := utf8.DecodeRune(b[i:])
		if size > 1 {
			c.valid++
		} else {
			c.countInvalid(b, i)
		}
		i += size
	}
	return i
}

func (c *census) countInvalid(b []byte, i int) {
	c.invalid++
	high := func(j int) bool { return j >= 0 && j < len(b) && b[j] >= utf8.RuneSelf }
	letter := func(j int) bool { return j >= 0 && j < len(b) && b[j]|0x20 >= 'a' && b[j]|0x20 <= 'z' }
	inRun := high(i-1) && high(i-2) || high(i+1) && (high(i-1) || high(i+2))
	if inRun && strings.IndexByte(westernPunctuation, b[i]) < 0 {
		c.inRuns++
	}
	if strings.IndexByte(notInWestern, b[i]) >= 0 {
		c.undefined++
	}
	if strings.IndexByte(rarelyWestern, b[i]) >= 0 || letter(i-1) && letter(i+1) && strings.IndexByte(neverInsideAWord, b[i]) >= 0 {
		c.odd++
	}
}
