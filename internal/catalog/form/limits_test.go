package form

import (
	"encoding/base64"
	"fmt"
	"net/url"
	"runtime"
	"strings"
	"testing"

	"stratos/internal/support/fault"
	"stratos/internal/support/money"
)

func TestOversizedFormIsRefusedBeforeItIsBuilt(t *testing.T) {
	var many strings.Builder
	for i := range 500_000 {
		fmt.Fprint(&many, i, ",")
	}
	base := base64.StdEncoding.EncodeToString([]byte(`{"variants":[` + strings.Repeat("{},", 1<<20) + `{}]}`))
	for field, values := range map[string]url.Values{
		"options":           {"option": {"Size"}, "option_values": {many.String()}},
		"new_option_values": {"new_option": {"Size"}, "new_option_values": {many.String()}},
		"tags":              {"tags": {many.String()}},
		"title":             {"base": {base}},
	} {
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		problems := fault.Fields{}
		f := Parse(values)
		f.Edit("", problems)
		f.Product(money.USD, problems)
		runtime.ReadMemStats(&after)
		if used := after.TotalAlloc - before.TotalAlloc; used > 8<<20 || problems[field] == "" {
			t.Errorf("%s: allocated %d bytes, and found %v", field, used, problems)
		}
	}
}
