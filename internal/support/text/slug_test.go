package text

import "testing"

func TestSlugHasNothingInvisible(t *testing.T) {
	for title, want := range map[string]string{
		"❤\uFE0F Mug":             "mug",
		"❤\uFE0FMug ☕\uFE0E":      "mug",
		"❤\uFE0F":                 "",
		"1\uFE0F\u20E3 Mug":       "1-mug",
		"\u3164\u115F\u200B":      "",
		"\u0301Mug \u093F \u034F": "mug",
		"葛\U000E0100飾":            "葛飾",
		"किताब Мёд Καφές":         "किताब-мёд-καφές",
	} {
		if got := Slug(title); got != want || Slug(got) != got {
			t.Errorf("%+q: got %+q, want %+q", title, got, want)
		}
	}
}

// Imports find stored products by these two, so they must give what the first release gave.
func TestMatchingFormsAreThoseOfTheFirstRelease(t *testing.T) {
	for _, tc := range []struct{ got, want string }{
		{Fold("Мёд ΚΑΦΈΣ καφές ＵＳＢ Émile"), "мёд καφέσ καφές ｕｓｂ emile"},
		{LooseSlug("❤\uFE0F Мёд"), "\uFE0F-мёд"},
	} {
		if tc.got != tc.want {
			t.Errorf("got %+q, want %+q", tc.got, tc.want)
		}
	}
}
