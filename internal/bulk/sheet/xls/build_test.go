package xls_test

import (
	"encoding/binary"
	"math"
	"slices"
	"strings"
	"unicode/utf16"
)

// This file writes the workbooks that the tests read.

func u16(numbers ...int) string {
	var b []byte
	for _, n := range numbers {
		b = binary.LittleEndian.AppendUint16(b, uint16(n))
	}
	return string(b)
}

func u32(n int) string { return u16(n, n>>16) }

func float(n float64) string {
	return string(binary.LittleEndian.AppendUint64(nil, math.Float64bits(n)))
}

func wide(s string) (encoded string) {
	for _, unit := range utf16.Encode([]rune(s)) {
		encoded += u16(int(unit))
	}
	return encoded
}

// unicodeText is a BIFF8 text, with its length and flags.
func unicodeText(s string) string { return u16(len(wide(s))/2) + "\x01" + wide(s) }

func record(kind int, data string) string { return u16(kind, len(data)) + data }

const (
	biff5 = 0x0500
	biff8 = 0x0600
)

func substream(version int, records string) string {
	return record(0x0809, u16(version, 0)) + records + record(0x000A, "")
}

func label(row, column int, s string) string {
	return record(0x0204, u16(row, column, 0)+unicodeText(s))
}

func number(row, column, style int, n float64) string {
	return record(0x0203, u16(row, column, style)+float(n))
}

func formula(row, column int, result string) string {
	return record(0x0006, u16(row, column, 0)+result+strings.Repeat("\x00", 8))
}

type tab struct {
	name   string
	hidden byte
	cells  string
}

func workbook(version int, globals string, tabs ...tab) string {
	start := func(offset int) string {
		entries := ""
		for _, t := range tabs {
			name := t.name
			if version == biff8 {
				name = "\x00" + name
			}
			entries += record(0x0085, u32(offset)+string([]byte{t.hidden, 0, byte(len(t.name))})+name)
			offset += len(substream(version, t.cells))
		}
		return substream(version, globals+entries)
	}
	stream := start(len(start(0)))
	for _, t := range tabs {
		stream += substream(version, t.cells)
	}
	return stream
}

// Where container puts things.
const (
	sectorBytes = 512
	tableAt     = sectorBytes     // the table of sectors is sector 0
	directoryAt = 2 * sectorBytes // and the directory sector 1
	entryBytes  = 128
)

// container is a compound file with one stream, of up to 63 KB.
func container(name, stream string) string {
	const (
		free       = -1
		endOfChain = -2
		tableMark  = -3
	)
	pad := func(s, filler string, size int) string { return s + strings.Repeat(filler, size-len(s)) }
	sectors := max(8, len(stream)/sectorBytes+1) // a shorter stream would go in the mini stream
	entry := func(name, kind string, child, start, size int) string {
		named := pad(wide(name), "\x00", 64) + u16(len(wide(name))+2) + kind + "\x01"
		return pad(named+u32(free)+u32(free)+u32(child), "\x00", 116) + u32(start) + u32(size) + u32(0)
	}
	header := pad("\xD0\xCF\x11\xE0\xA1\xB1\x1A\xE1", "\x00", 24) + u16(0x3E, 3, 0xFFFE, 9, 6, 0, 0, 0)
	for _, n := range []int{0, 1, 1, 0, 4096, endOfChain, 0, endOfChain, 0, 0} {
		header += u32(n)
	}
	table := u32(tableMark) + u32(endOfChain)
	for i := range sectors - 1 {
		table += u32(3 + i)
	}
	table += u32(endOfChain)
	directory := entry("Root Entry", "\x05", 1, endOfChain, 0) + entry(name, "\x02", free, 2, sectors*sectorBytes)
	return pad(header, "\xFF", sectorBytes) + pad(table, "\xFF", sectorBytes) +
		pad(directory, "\x00", sectorBytes) + pad(stream, "\x00", sectors*sectorBytes)
}

func overwrite(file string, offset int, with string) string {
	return string(slices.Replace([]byte(file), offset, offset+len(with), []byte(with)...))
}
