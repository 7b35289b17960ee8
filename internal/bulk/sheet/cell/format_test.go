package cell_test

import (
	"math"
	"testing"

	"stratos/internal/bulk/sheet/cell"
)

func TestNumbersAreReadByTheirFormat(t *testing.T) {
	const day = 47485 // 2 January 2030
	for _, c := range []struct {
		id   int
		code string
		n    float64
		want string
	}{
		{164, "000000000000;@", 12345, "000000012345"},
		{164, `00000_);\(00000\);"-"`, 12, "00012"},
		{164, "00000;@", -12, "-12"},
		{164, "[<=999]00000;0", 1234, "1234"},
		{164, "0;00000", 12, "12"},
		{164, "General", day, "47485"},
		{164, "Standard", day, "47485"},
		{164, "G/通用格式", day, "47485"},
		{164, `General" m"`, 3, "3"},
		{164, `#,##0"円"`, day, "47485"},
		{164, "0.00E+00", day, "47485"},
		{164, `[$¥-411]#,##0`, 500, "500 ¥"},
		{164, `yyyy"年"m"月"d"日";@`, day, "2030-01-02"},
		{164, `[$-411]ggge"年"m"月"`, day, "2030-01-02"},
		{164, `[$-404]e"年"`, day, "2030-01-02"},
		{164, "yyyy-mm-dd hh:mm:ss.000", day + 0.5, "2030-01-02 12:00:00"},
		{27, "", day, "2030-01-02"},
		{31, "", day, "2030-01-02"},
		{36, "", day, "2030-01-02"},
		{37, "", day, "47485"},
		{49, "", day, "47485"},
		{58, "", day, "2030-01-02"},
		{59, "", day, "47485"},
		{81, "", day, "2030-01-02"},
		{9, "", 0.07, "7%"},
		{0, "", math.NaN(), "#NUM!"},
	} {
		if got, _ := cell.ParseFormat(c.id, c.code).Text(c.n, false); got != c.want {
			t.Errorf("%v in format %d %s is %q, want %q", c.n, c.id, c.code, got, c.want)
		}
	}
}
