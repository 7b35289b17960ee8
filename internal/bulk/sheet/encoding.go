package sheet

import (
	"bufio"
	"bytes"
	"io"
	"regexp"
	"strings"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/japanese"
	"golang.org/x/text/encoding/korean"
	"golang.org/x/text/encoding/simplifiedchinese"
	"golang.org/x/text/encoding/traditionalchinese"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

// Encoding is a text encoding that a file can be read in.
type Encoding struct {
	Name, Label string
	codec       encoding.Encoding // nil for UTF-8, whose bad bytes must stay visible
}

var (
	utf8Text = Encoding{"utf-8", "Unicode (UTF-8)", nil}
	utf16LE  = Encoding{"utf-16le", "Unicode (UTF-16)", unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)}
	utf16BE  = Encoding{"utf-16be", "Unicode (UTF-16, big-endian)", unicode.UTF16(unicode.BigEndian, unicode.UseBOM)}
	utf32Any = Encoding{"utf-32", "Unicode (UTF-32)", utf32.UTF32(utf32.LittleEndian, utf32.UseBOM)}
	western  = Encoding{"windows-1252", "Western European (Windows-1252)", charmap.Windows1252}
)

// Encodings lists the choices for Options.Encoding in menu order.
func Encodings() []Encoding {
	return []Encoding{
		utf8Text, utf16LE, utf16BE, utf32Any, western,
		{"macintosh", "Western European (Mac)", charmap.Macintosh},
		{"iso-8859-15", "Western European (ISO 8859-15)", charmap.ISO8859_15},
		{"ibm850", "Western European (DOS)", charmap.CodePage850},
		{"windows-1250", "Central European (Windows-1250)", charmap.Windows1250},
		{"iso-8859-2", "Central European (ISO 8859-2)", charmap.ISO8859_2},
		{"windows-1251", "Cyrillic (Windows-1251)", charmap.Windows1251},
		{"koi8-r", "Cyrillic (KOI8-R)", charmap.KOI8R},
		{"windows-1253", "Greek (Windows-1253)", charmap.Windows1253},
		{"windows-1254", "Turkish (Windows-1254)", charmap.Windows1254},
		{"windows-1255", "Hebrew (Windows-1255)", charmap.Windows1255},
		{"windows-1256", "Arabic (Windows-1256)", charmap.Windows1256},
		{"windows-1257", "Baltic (Windows-1257)", charmap.Windows1257},
		{"windows-1258", "Vietnamese (Windows-1258)", charmap.Windows1258},
		{"windows-874", "Thai (Windows-874)", charmap.Windows874},
		{"shift_jis", "Japanese (Shift JIS)", japanese.ShiftJIS},
		{"gb18030", "Simplified Chinese (GB18030)", simplifiedchinese.GB18030},
		{"big5", "Traditional Chinese (Big5)", traditionalchinese.Big5},
		{"euc-kr", "Korean (EUC-KR)", korean.EUCKR},
	}
}

// encodingNamed also knows the web's other names, such as "latin1" and "cp1251".
func encodingNamed(name string) (Encoding, bool) {
	codec, err := htmlindex.Get(name)
	if err == nil {
		name, _ = htmlindex.Name(codec)
	}
	for _, enc := range Encodings() {
		if strings.EqualFold(enc.Name, name) {
			return enc, true
		}
	}
	return Encoding{Name: name, codec: codec}, err == nil
}

func (e Encoding) window(file *io.SectionReader) *window {
	w := &window{src: bufio.NewReaderSize(fromStart(file), int(min(file.Size(), scanBytes))), size: file.Size()}
	if e.codec != nil {
		w.src = e.codec.NewDecoder().Reader(w.src)
	}
	if e.Name == utf16LE.Name || e.Name == utf16BE.Name {
		w.size /= 2
	}
	return w
}

var declaredEncoding = regexp.MustCompile(`^\s*<\?xml[^>]*encoding\s*=\s*["']([\w-]+)["']`)

func (r *Reader) chooseEncoding(file *io.SectionReader, start []byte, opts Options) (Encoding, error) {
	if opts.Encoding != "" {
		enc, known := encodingNamed(opts.Encoding)
		if !known {
			return Encoding{}, fileErrorf(0,
				"%q is not a known encoding. Choose one such as utf-8 or windows-1252.", opts.Encoding)
		}
		return enc, nil
	}
	if enc, marked := markedEncoding(start); marked {
		return enc, nil
	}
	size := file.Size()
	if opts.DetectFromStart {
		size = min(size, scanBytes)
	}
	stats, err := readEncodingStats(io.NewSectionReader(file, 0, size))
	if err != nil || stats.invalid <= stats.valid {
		return utf8Text, err
	}
	if match := declaredEncoding.FindSubmatch(start); match != nil {
		if enc, known := encodingNamed(string(match[1])); known && !strings.HasPrefix(enc.Name, "utf") {
			return enc, nil
		}
	}
	const advice = "Choose its encoding, or save it as CSV UTF-8."
	if stats.otherScript() && !looksBinary(string(start)) {
		return western, fileErrorf(0,
			"The file's letters are in an encoding other than UTF-8 or Western European. "+advice)
	}
	if stats.unlikely > 0 {
		r.Warnings = append(r.Warnings, "The file was read as Western European (Windows-1252), "+
			"and some of its letters look wrong that way. "+advice)
	}
	return western, nil
}

// markedEncoding goes by a byte-order mark, or by the zero bytes of UTF-16.
func markedEncoding(start []byte) (Encoding, bool) {
	var zeros [2]int
	for i, c := range start {
		if c == 0 {
			zeros[i%2]++
		}
	}
	has := func(mark string) bool { return bytes.HasPrefix(start, []byte(mark)) }
	switch few := len(start) / 50; {
	case has("\xEF\xBB\xBF"):
		return utf8Text, true
	case has("\xFF\xFE\x00\x00"), has("\x00\x00\xFE\xFF"):
		return utf32Any, true
	case has("\xFF\xFE"), zeros[1] > few && zeros[1] > 4*zeros[0]:
		return utf16LE, true
	case has("\xFE\xFF"), zeros[0] > few && zeros[0] > 4*zeros[1]:
		return utf16BE, true
	}
	return Encoding{}, false
}
