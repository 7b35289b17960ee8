package sheet

import (
	"io"
	"strings"
	"unicode/utf8"
)

const scanBytes = 1 << 20

// encodingStats counts a file's characters beyond ASCII.
type encodingStats struct {
	valid, invalid int // as UTF-8
	inRuns         int // invalid, among three or more bytes beyond ASCII: another script
	undefined      int // invalid, and no character of Windows-1252 either
	unlikely       int // invalid, and unlikely where they stand in Western European text
}

const (
	westernPunctuation = "\x80\x85\x91\x92\x93\x94\x95\x96\x97\x99\xA0\xAB\xBB"
	rarelyWestern      = "\x83\x87\x88\x8E\x9E\x9F"
	notInWestern       = "\x81\x8D\x8F\x90\x9D"
	neverInsideAWord   = "\x82\x84\x86\x8A\x9A\xA3\xA4\xA5\xB3\xB9\xBC\xBE\xBF\xF0\xFD\xFE"
	runeTail           = utf8.UTFMax - 1
)

// otherScript reports whether the text cannot be Western European.
func (c *encodingStats) otherScript() bool {
	return c.undefined > 0 || c.inRuns*2 > c.invalid || c.unlikely > 2 && c.unlikely*3 > c.invalid
}

func readEncodingStats(file *io.SectionReader) (encodingStats, error) {
	var stats encodingStats
	buf := make([]byte, min(file.Size(), scanBytes))
	for offset := int64(0); offset < file.Size(); {
		n, err := file.ReadAt(buf, offset)
		if err != nil && (!isEOF(err) || n == 0) {
			return stats, err
		}
		end := n
		if offset+int64(n) < file.Size() && n > runeTail {
			end -= runeTail
		}
		offset += int64(stats.count(buf[:n], end))
	}
	return stats, nil
}

// count counts the characters that start before end, and returns their size.
func (c *encodingStats) count(b []byte, end int) int {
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

func (c *encodingStats) countInvalid(b []byte, i int) {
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
	insideWord := letter(i-1) && letter(i+1)
	if strings.IndexByte(rarelyWestern, b[i]) >= 0 || insideWord && strings.IndexByte(neverInsideAWord, b[i]) >= 0 {
		c.unlikely++
	}
}
