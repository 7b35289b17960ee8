package search

import (
	"strings"
	"testing"
	"unicode"
)

func TestFoldingIgnoresWhatAReaderWould(t *testing.T) {
	for want, spellings := range map[string][]string{
		"καφεσ":      {"καφές", "ΚΑΦΕΣ", "ΚΑΦΈΣ", "καφὲς"},
		"προιον":     {"προϊόν", "ΠΡΟΪΟΝ"},
		"мед":        {"Мёд", "МЕД", "ме\u0301д", "ме\u0308д"},
		"чай":        {"ЧАЙ", "чаи\u0306"},
		"київ":       {"КИЇВ"},
		"isik":       {"IŞIK", "ışık", "İŞİK"},
		"strasse":    {"Straße", "STRAẞE", "STRASSE"},
		"pho":        {"Phở"},
		"o'neil":     {"O’Neil", "O´Neil"},
		"قهوه":       {"قَهْوَة", "قهـــوة"},
		"احمد":       {"أحمد", "ﺃﺣﻤﺪ"},
		"كيف":        {"کیف"},
		"שלומ":       {"שָׁלוֹם", "שלום"},
		"usb 30":     {"ＵＳＢ　３０", "usb ٣٠", " USB\t३० "},
		"ガイド":        {"ｶﾞｲﾄﾞ"},
		"머그":         {"머그"},
		"❤ teacup":   {"❤\uFE0F tea\u00ADcup\u200B"},
		"საქართველო": {"ᲡᲐᲥᲐᲠᲗᲕᲔᲚᲝ"},
		"किताब":      {"किताब"},
	} {
		for _, spelling := range spellings {
			if got := Fold(spelling); got != want {
				t.Errorf("%q: got %q, want %q", spelling, got, want)
			}
		}
	}
}

func TestFoldingKeepsDifferentWordsApart(t *testing.T) {
	for _, words := range [][2]string{
		{"мой", "мои"}, {"їх", "іх"}, {"ўсе", "усе"},
		{"कुल", "कल"}, {"பல்", "பல"}, {"ข้าว", "ขาว"}, {"ガラス", "カラス"},
	} {
		if Fold(words[0]) == Fold(words[1]) {
			t.Errorf("%q and %q fold alike", words[0], words[1])
		}
	}
}

// Patterns folds twice, and the code relies on having the capitals to itself.
func TestFoldedCharactersAreStableAndHaveNoCapitals(t *testing.T) {
	for r := range rune(0x20000) {
		folded := Fold("a" + string(r))
		if Fold(folded) != folded || strings.ContainsAny(folded, "ABCDEFGHIJKLMNOPQRSTUVWXYZ") {
			t.Errorf("%U folds to %q, and that to %q", r, folded, Fold(folded))
		}
		if code := encode(folded); strings.ContainsFunc(code, unicode.IsLower) || !isASCII(code) {
			t.Errorf("%U has the code %q", r, code)
		}
	}
}

// These forms are stored, so a change to them needs a migration.
func TestStoredForms(t *testing.T) {
	for _, tc := range []struct{ got, want string }{
		{Text("Crème  Mug"), "creme mug"},
		{Text("Мёд 50мл jar 茶"), "мед 50мл jar 茶 SLK 50SR YRX"},
		{Pattern("МЕД_1%"), `%мед\_1\%%SLK\_1\%%`},
		{SortKey("Ёлка"), "елка"},
	} {
		if tc.got != tc.want {
			t.Errorf("got %q, want %q", tc.got, tc.want)
		}
	}
}
