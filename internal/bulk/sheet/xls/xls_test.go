package xls_test

import (
	"strings"
	"testing"

	"stratos/internal/bulk/sheet/sheettest"
)

var header = label(0, 0, "title") + label(0, 1, "price")

func read(t *testing.T, stream string) sheettest.File {
	t.Helper()
	return sheettest.Read(t, container("Workbook", stream), "")
}

func oneSheet(globals, cells string) string {
	return workbook(biff8, globals, tab{name: "Goods", cells: header + cells})
}

func style(format int) string { return record(0x00E0, u16(0, format)) }

func everyKindOfCell() string {
	globals := record(0x041E, u16(164)+unicodeText("00000000;@")) +
		record(0x041E, u16(165)+unicodeText(`0.00\ [$€-407]`)) +
		style(0) + style(164) + style(165) + style(31) + style(9)
	const integer, hundredths = 2, 1
	return oneSheet(globals,
		number(1, 0, 1, 12345)+number(1, 1, 2, 19.989999999999995)+
			number(2, 0, 3, 47485)+number(2, 1, 4, 0.25)+
			record(0x00BD, u16(3, 0, 0)+u32(-7<<2|integer)+u16(0)+u32(1999<<2|integer|hundredths)+u16(1))+
			record(0x027E, u16(4, 0, 0)+float(2.5)[4:])+number(4, 1, 0, 123456789012345678)+
			record(0x0205, u16(5, 0, 0)+"\x01\x00")+record(0x0205, u16(5, 1, 0)+"\x2A\x01")+
			formula(6, 0, u16(0, 0, 0, 0xFFFF))+record(0x04BC, "shared")+record(0x0207, unicodeText("Mug"))+
			formula(6, 1, float(4.5))+
			formula(7, 0, u16(1, 0, 0, 0xFFFF))+formula(7, 1, u16(2, 7, 0, 0xFFFF))+
			formula(8, 0, u16(3, 0, 0, 0xFFFF))+formula(8, 1, u16(0, 0, 0, 0xFFFF)))
}

func TestCellsReadAsInXLSX(t *testing.T) {
	read(t, everyKindOfCell()).Want("1:title|price", "2:=00012345|=19.99 €", "3:2030-01-02|=25%", "4:=-7|=19.99",
		"5:=2.5|=1.2345678901234568E+17", "6:TRUE|#N/A", "7:Mug|=4.5", "8:FALSE|#DIV/0!", "9:|#NO-RESULT!")
}

func TestDatesMayCountFrom1904(t *testing.T) {
	read(t, oneSheet(record(0x0022, u16(1))+style(14), number(1, 0, 0, 1.5))).
		Want("1:title|price", "2:1904-01-02 12:00:00|")
}

// continuedTexts claims two billion texts. The first changes its width at a cut, and is cut again within an emoji.
// The second has formatting and phonetic data, with a cut in them.
func continuedTexts() string {
	texts := record(0x00FC, u32(1<<31-1)+u32(1<<31-1)+u16(6)+"\x00Caf\xE9") +
		record(0x003C, "\x01"+wide("😀")[:2]) +
		record(0x003C, "\x01"+wide("😀")[2:]+u16(3)+"\x0C"+u16(1)+u32(2)+"Mug"+"ru") +
		record(0x003C, "nsph") +
		record(0x003C, unicodeText("Чай"))
	shared := func(row, index int) string { return record(0x00FD, u16(row, 0, 0)+u32(index)) }
	return oneSheet(texts, shared(1, 0)+shared(2, 1)+shared(3, 2))
}

func TestTextsContinueAcrossRecords(t *testing.T) {
	read(t, continuedTexts()).Want("1:title|price", "2:Café😀|", "3:Mug|", "4:Чай|")
}

func TestCellsMayComeInAnyOrderAndChartsAreLeftOut(t *testing.T) {
	chart := substream(biff8, number(1, 1, 0, 99))
	read(t, oneSheet("", number(2, 1, 0, 2)+number(1, 1, 0, 1)+chart+label(1, 0, "Mug")+label(2, 0, "Cup"))).
		Want("1:title|price", "2:Mug|=1", "3:Cup|=2")
}

func TestOnlyVisibleSheetsAreListed(t *testing.T) {
	got := read(t, workbook(biff8, "",
		tab{name: "Notes", cells: label(0, 0, "Read me")},
		tab{name: "Old", hidden: 1, cells: header + label(1, 0, "Old mug")},
		tab{name: "Goods", cells: header + label(1, 0, "Mug")},
	))
	got.Want("1:title|price", "2:Mug|")
	if len(got.Tabs) != 2 || got.Tabs[0].Name != "Notes" || got.Tabs[1].Name != "Goods" {
		t.Errorf("the sheets are %+v", got.Tabs)
	}
}

func excel95(globals string) string {
	text := func(row int, s string) string { return record(0x0204, u16(row, 0, 0, len(s))+s) }
	globals += record(0x041E, u16(164)+"\x03000") + style(164)
	cells := text(0, "title") + text(1, "\xD7\xE0\xE9") + number(2, 0, 0, 7)
	return workbook(biff5, globals, tab{name: "A", cells: cells})
}

func TestExcel95TextIsInACodePage(t *testing.T) {
	named := excel95(record(0x0042, u16(1251)))
	sheettest.Read(t, container("Book", named), "").Want("1:title", "2:Чай", "3:=007")
	sheettest.Read(t, named, "").Want("1:title", "2:Чай", "3:=007")
	sheettest.Read(t, excel95(record(0x0042, u16(1252))), "windows-1251").Want("1:title", "2:Чай", "3:=007")

	unnamed := sheettest.Read(t, excel95(""), "")
	unnamed.Want("1:title", "2:×àé", "3:=007")
	if len(unnamed.Warnings) != 1 {
		t.Errorf("the warnings are %q", unnamed.Warnings)
	}
}

func TestBadFilesAreRefusedByName(t *testing.T) {
	stream := oneSheet("", strings.Repeat(label(1, 0, "Mug"), 200))
	whole := container("Workbook", stream)
	const streamEntry = directoryAt + entryBytes
	endless := overwrite(container("Workbook", record(0x0809, u16(biff8, 0))), streamEntry+120, u32(1<<31))
	for name, c := range map[string]struct{ file, words string }{
		"password":           {container("Workbook", oneSheet(record(0x002F, "key"), "")), "password"},
		"XLSX with password": {container("EncryptedPackage", ""), "password"},
		"Word":               {container("WordDocument", ""), "not a workbook"},
		"Excel 4":            {record(0x0409, u16(0, 0x10, 0)), "Excel 4"},
		"cut-off container":  {whole[:len(whole)/2], "cut off"},
		"cut-off records":    {stream[:len(stream)-4], "cut off"},
		"short record":       {oneSheet("", record(0x0203, u16(1, 0, 0))), "damaged"},
		"missing text":       {oneSheet("", record(0x00FD, u16(1, 0, 0)+u32(5))), "damaged"},
		"far column":         {oneSheet("", label(1, 65535, "x")), "1,000 columns"},
		"sheet at the start": {oneSheet(record(0x0085, u32(0)+"\x00\x00\x01\x00A"), ""), "damaged"},
		"directory loop":     {overwrite(whole, tableAt+4, u32(1)), "damaged"},
		"own sibling":        {overwrite(whole, streamEntry+68, u32(1)), "damaged"},
		"stream loop":        {overwrite(endless, tableAt+4*4, u32(3)), "damaged"},
	} {
		t.Run(name, func(t *testing.T) { sheettest.Read(t, c.file, "").WantRefusal(c.words) })
	}
}

func FuzzRecords(f *testing.F) {
	f.Add(everyKindOfCell())
	f.Add(continuedTexts())
	f.Add(excel95(record(0x0042, u16(932))))
	f.Fuzz(func(t *testing.T, file string) { sheettest.Read(t, file, "") })
}

// FuzzContainer leaves the stream alone, and changes the header, the table of sectors and the directory.
func FuzzContainer(f *testing.F) {
	whole := container("Workbook", everyKindOfCell())
	f.Add(uint16(tableAt+8), u32(2), uint16(directoryAt+entryBytes+120), u32(100))
	f.Add(uint16(60), u32(2)+u32(1), uint16(directoryAt+116), u32(3))
	f.Fuzz(func(t *testing.T, at uint16, with string, alsoAt uint16, alsoWith string) {
		const structureBytes = 3 * sectorBytes
		file := overwrite(whole, int(at%structureBytes), with[:min(len(with), 64)])
		file = overwrite(file, int(alsoAt%structureBytes), alsoWith[:min(len(alsoWith), 64)])
		sheettest.Read(t, file, "")
	})
}
