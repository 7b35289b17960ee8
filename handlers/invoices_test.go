package handlers_test

import (
	"cmp"
	"encoding/csv"
	"encoding/json"
	"flag"
	"fmt"
	"maps"
	"math/big"
	"net/http"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"stratos/handlers/api"
	"stratos/handlers/sitetest"
	"stratos/internal/order"
	"stratos/internal/shoptest"
)

var invoices = flag.String("invoices", "testdata/invoices", "a folder with an expected.json, "+
	"and folders of invoice lines in the columns of the Online Retail data set")

// readInvoices makes an order of each invoice, dated by its first line. One whose
// number starts with C is a refund, and a line without an amount is no sale.
func readInvoices(t *testing.T) (orders []api.OrderInput) {
	t.Helper()
	files, err := filepath.Glob(filepath.Join(*invoices, "*", "*.csv"))
	shoptest.Check(t, err)
	index := map[string]int{}
	for _, name := range files {
		data, err := os.ReadFile(name)
		shoptest.Check(t, err)
		rows, err := csv.NewReader(strings.NewReader(string(data))).ReadAll()
		shoptest.Check(t, err)
		for _, row := range rows[1:] {
			number := row[0]
			price := row[5]
			quantity, err := strconv.ParseInt(strings.TrimPrefix(row[3], "-"), 10, 32)
			shoptest.Check(t, err)
			if quantity == 0 || strings.Trim(price, "0.") == "" {
				continue
			}
			if _, known := index[number]; !known {
				o := api.OrderInput{ExternalID: number, CustomerRef: row[6], Country: row[7]}
				o.PlacedAt, err = time.Parse(time.DateTime, row[4])
				shoptest.Check(t, err)
				if strings.HasPrefix(number, "C") {
					o.Kind = order.Refund
				}
				index[number] = len(orders)
				orders = append(orders, o)
			}
			o := &orders[index[number]]
			o.Lines = append(o.Lines, api.LineInput{
				SKU:       row[1],
				Title:     row[2],
				Quantity:  int32(quantity),
				UnitPrice: price,
			})
		}
	}
	return orders
}

func TestInvoicesSentTwiceGiveTheirFiguresToThePenny(t *testing.T) {
	s := sitetest.New(t)
	owner := s.SignIn(s.Shop("shop", "scale").Email)
	operator := s.WithOperatorToken()
	for round := range 2 {
		for batch := range slices.Chunk(readInvoices(t), 1000) {
			body, err := json.Marshal(api.OrdersInput{Orders: batch})
			shoptest.Check(t, err)
			operator.Call(post, "/api/admin/sellers/shop/orders", string(body)).Expect(http.StatusOK).
				HasJSON(fmt.Sprintf(`{"skipped": %d}`, round*len(batch)))
		}
	}
	var want struct {
		api.Figures
		Top  map[string]string `json:"top_products_by_gross"`
		Days map[string]string `json:"net_by_day"`
	}
	data, err := os.ReadFile(filepath.Join(*invoices, "expected.json"))
	shoptest.Check(t, err)
	shoptest.Check(t, json.Unmarshal(data, &want))
	dates := slices.Sorted(maps.Keys(want.Days))
	got := sitetest.Decode[api.Analytics](
		owner.Get("/api/seller/analytics?from=" + dates[0] + "&to=" + dates[len(dates)-1]))
	want.AverageOrder = average(t, want.Gross, want.Orders)
	shoptest.Equal(t, "totals", got.Totals, want.Figures)
	netByDay := map[string]string{}
	for _, day := range got.Days {
		shoptest.Equal(t, day.Date, day.Net, cmp.Or(want.Days[day.Date], "0.00"))
		netByDay[day.Date] = day.Net
	}
	for date, net := range want.Days {
		shoptest.Equal(t, "the report has "+date, netByDay[date], net)
	}
	for _, item := range got.TopProducts[:len(want.Top)] {
		shoptest.Equal(t, item.SKU, item.Gross, want.Top[item.SKU])
	}
}

// average divides exactly, and rounds to the penny.
func average(t *testing.T, gross string, orders int64) string {
	t.Helper()
	total, ok := new(big.Rat).SetString(gross)
	if !ok {
		t.Fatalf("expected.json has the gross %q", gross)
	}
	return total.Quo(total, big.NewRat(orders, 1)).FloatString(2)
}
