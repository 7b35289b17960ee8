package text

import (
	"slices"
	"testing"
)

func TestTypedTextTakesItsStoredForm(t *testing.T) {
	for _, tc := range []struct{ got, want string }{
		{Line("  a\x00b \n c\u00a0"), "a b c"},
		{Line("e\u0301\xff"), "é\uFFFD"},
		{Line("Shop\u202Egpj.exe"), "Shop gpj.exe"},
		{Block(" a\r\nb\rc\x00\td\n"), "a\nb\nc\td"},
		{Fold("Crème  BRÛLÉE Straße"), "creme brulee strasse"},
		{Fold("Ǿ ǣ"), "o ae"},
		{Fold("Чайный ガイド"), "чайный ガイド"},
		{Slug("Women’s Döner & Co. (large)"), "womens-doner-co-large"},
		{Slug("!!!"), ""},
		{Cut("héllo", 2), "hé"},
		{Sentence("écrire"), "Écrire."},
		{Number(-123456), "-123,456"},
		{Count(1, "row") + " " + Count(1000, "row"), "1 row 1,000 rows"},
	} {
		if tc.got != tc.want {
			t.Errorf("got %q, want %q", tc.got, tc.want)
		}
	}
}

func TestEmailAddressNamesOneMailboxPlainly(t *testing.T) {
	for address, want := range map[string]bool{
		"o'neil+shop@example.com":                    true,
		"a@example.com, b@example.com":               false,
		"a@example.com\r\nBcc: b@example.com":        false,
		"a@[192.0.2.1]":                              false,
		"=?utf-8?q?b=40example.org=3e?=@example.com": false,
	} {
		if IsEmail(address) != want {
			t.Errorf("accepting %q should be %t", address, want)
		}
	}
}

func TestListItemsMayContainCommasAndBackslashes(t *testing.T) {
	items := []string{"a, b", `c\`, `d\,e`, "f"}
	if got := SplitList(JoinList(items)); !slices.Equal(got, items) {
		t.Errorf("got %q, want %q", got, items)
	}
	if got := SplitList(` x ,, y\z `); !slices.Equal(got, []string{"x", `y\z`}) {
		t.Errorf("got %q", got)
	}
}
