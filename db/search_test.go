package db_test

import (
	"fmt"
	"net/url"
	"strings"
	"testing"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgconn"

	"stratos/db/dbtest"
	"stratos/db/local"
	"stratos/db/search"
	"stratos/db/store"
	"stratos/internal/access"
	"stratos/internal/account"
	"stratos/internal/catalog"
	"stratos/internal/console"
	"stratos/internal/order"
	"stratos/internal/seller"
	"stratos/internal/shoptest"
	"stratos/internal/storefront"
)

func foundProducts(t *testing.T, actor access.Actor, filter catalog.Filter) string {
	t.Helper()
	page, err := catalog.Pick(t.Context(), actor, filter, 50)
	shoptest.Check(t, err)
	var titles []string
	for _, row := range page.Rows {
		titles = append(titles, row.Title)
	}
	return strings.Join(titles, "|")
}

func countOrders(t *testing.T, actor access.Actor, words string) int {
	t.Helper()
	page, err := order.List(t.Context(), actor, order.Filter{Search: words}, "", 50)
	shoptest.Check(t, err)
	return len(page.Orders)
}

// countInConsole counts the sellers and the audit entries that a search finds.
func countInConsole(t *testing.T, m *shoptest.Market, words string) (sellers, entries int) {
	t.Helper()
	page, err := seller.List(t.Context(), m.Admin, seller.Search{Text: words}, 50)
	shoptest.Check(t, err)
	found, _, err := console.SearchAudit(t.Context(), m.Admin, console.AuditFilter{Actor: words})
	shoptest.Check(t, err)
	return len(page.Sellers), len(found)
}

func TestEverySearchFindsEveryScript(t *testing.T) {
	t.Parallel()
	m := shoptest.New(t)
	actor := m.Shop("shop", "scale")
	searches := map[string][]string{
		"Ελληνικός καφές": {"ΚΑΦΕΣ", "καφεσ ελλην"},
		"Мёд 500мл":       {"мед", "МЁД", "0МЛ", "ме"},
		"Мой чай":         {"МОЙ"},
		"Мои книги":       {"мои"},
		"IŞIK Straße":     {"ışık", "STRASSE"},
		"قَهْوَة عربية":   {"قهوة"},
		"שָׁלוֹם":         {"שלום"},
		"ＵＳＢｹｰﾌﾞﾙ":        {"usb", "ケーブル"},
		"有田焼の茶碗":          {"茶", "茶碗", "田焼の"},
		"ข้าวหอมมะลิ":     {"หอม", "ข้าว"},
		"कुल किताब":       {"कुल"},
	}
	for title := range searches {
		m.Buy(actor, m.Create(actor, shoptest.Simple(title, 100)), 1)
	}
	for title, all := range searches {
		for _, words := range all {
			shoptest.Equal(t, "products for "+words, foundProducts(t, actor, catalog.Filter{Search: words}), title)
			shoptest.Equal(t, "orders for "+words, countOrders(t, actor, words), 1)
			market, err := storefront.Browse(t.Context(), m.DB, storefront.Search{Text: words})
			shoptest.Check(t, err)
			shoptest.Equal(t, "the marketplace for "+words, len(market.Cards), 1)
		}
	}
	// "SLK" is the code of мед.
	for _, words := range []string{"कल", "ขาว", "чаи", "SLK", "м_д"} {
		shoptest.Equal(t, "products for "+words, foundProducts(t, actor, catalog.Filter{Search: words}), "")
	}

	m.Promote(actor, m.Create(actor, shoptest.Simple("Ёлка", 100)))
	for words, want := range map[string]int{"ЕЛКА": 1, "мед": 0} {
		market, err := storefront.Browse(t.Context(), m.DB, storefront.Search{Text: words})
		shoptest.Check(t, err)
		shoptest.Equal(t, "promoted for "+words, len(market.Promoted), want)
	}
}

func TestConsoleFindsEveryScript(t *testing.T) {
	t.Parallel()
	m := shoptest.New(t)
	renamed := m.Shop("shop", "basic")
	shoptest.Check(t, seller.UpdateSettings(t.Context(), renamed, seller.Settings{Name: "Καφές και τσάι"}))
	_, err := account.SignUp(t.Context(), m.DB, account.Registration{
		Shop:     seller.Settings{Name: "Émile’s Мёд", Slug: "other"},
		Email:    "Пётр@example.com",
		Password: shoptest.Password,
	})
	shoptest.Check(t, err)
	for _, words := range []string{"émile", "EMILE'S МЕД", "ΚΑΦΕΣ ΚΑΙ", "ПЕТР@"} {
		sellers, _ := countInConsole(t, m, words)
		shoptest.Equal(t, "sellers for "+words, sellers, 1)
	}
	_, entries := countInConsole(t, m, "ПЕТР")
	shoptest.Equal(t, "audit entries", entries, 1)
}

func TestTitlesSortWhateverTheirAccents(t *testing.T) {
	t.Parallel()
	m := shoptest.New(t)
	actor := m.Shop("shop", "basic")
	// Each character of the last title folds to several, which together would not fit into the index.
	var long strings.Builder
	for i := range rune(255) {
		long.WriteRune('\u3300' + i*i%83)
	}
	titles := []string{"Αβγό", "Ώρα", "Ель", "Ёлка", "Яблоко", long.String()}
	for _, title := range titles {
		m.Create(actor, shoptest.Simple(title, 100))
	}
	want := "Αβγό|Ώρα|Ёлка|Ель|Яблоко|" + long.String()
	shoptest.Equal(t, "order", foundProducts(t, actor, catalog.Filter{Sort: "title"}), want)
}

// The statements are inside definer functions, which EXPLAIN does not look into. So a superuser turns on
// auto_explain for the test's own server, and the plans come as notices while the restricted roles search.
func TestSearchUsesItsIndexUnderTheCLocale(t *testing.T) {
	t.Parallel()
	server := ownServer(t)
	d := dbtest.Open(t, server.URL(local.Owner))
	_, err := d.Migrate(t.Context())
	shoptest.Check(t, err)
	const locale = "SELECT datctype FROM pg_database WHERE datname = current_database()"
	shoptest.Equal(t, "locale", dbtest.Value[string](t, d, locale), "C")
	actor := shoptest.On(t, d).Shop("shop", "scale")
	fillForSearching(t, d, actor)

	for _, tc := range []struct{ role, call, index string }{
		{"stratos_seller", "product_page($1, '', '', NULL, NULL, '', false, '', NULL, 50)", "products_search"},
		{"stratos_seller", "order_page($1, NULL, NULL, NULL, gen_random_uuid(), 50)", "orders_search"},
		{"stratos_visitor", "listed_page(NULL, $1, '', 'ffffffffffffffffffffffffffffffff', 50)", "products_search"},
	} {
		for _, words := range []string{"мед", "ΚΑΦΕΣ", "茶"} {
			plan := explain(t, server, actor, tc.role, func(conn *pgx.Conn) error {
				_, err := conn.Exec(t.Context(), "SELECT "+tc.call, search.Patterns(words))
				return err
			})
			indexFindsOneRow(t, plan, tc.index)
		}
	}
	plan := explain(t, server, actor, "stratos_platform", func(conn *pgx.Conn) error {
		params := store.ListSellersParams{Pattern: search.Pattern("мед"), PageSize: 50}
		_, err := store.New(conn).ListSellers(t.Context(), params)
		return err
	})
	indexFindsOneRow(t, plan, "sellers_search")
}

// fillForSearching adds many products, orders and shops with Cyrillic names, of which one of each is sought.
func fillForSearching(t *testing.T, d *dbtest.Database, actor access.Actor) {
	texts := []string{search.Text("Мёд καφές 茶碗")}
	for n := range 5000 {
		texts = append(texts, search.Text(fmt.Sprint("Чайник τσάι 花瓶 ", n)))
	}
	d.Exec(t, `INSERT INTO products (seller_id, id, handle, title, search)
		SELECT $1, gen_random_uuid(), n, n, words FROM unnest($2::text[]) WITH ORDINALITY t (words, n)`,
		actor.SellerID, texts)
	d.Exec(t, `INSERT INTO orders (seller_id, id, number, kind, status, total, units, placed_at, search)
		SELECT $1, gen_random_uuid(), n, 'sale', 'cancelled', 0, 0, now(), words
		FROM unnest($2::text[]) WITH ORDINALITY t (words, n)`, actor.SellerID, texts)
	d.Exec(t, `INSERT INTO sellers (slug, name, search)
		SELECT n, n, words FROM unnest($1::text[]) WITH ORDINALITY t (words, n)`, texts)
	d.Exec(t, "VACUUM ANALYZE products, orders, sellers")
}

func explain(t *testing.T, server *local.Server, actor access.Actor, role string, query func(*pgx.Conn) error) string {
	t.Helper()
	config, err := pgx.ParseConfig(asUser(t, server.URL(local.Owner), "postgres"))
	shoptest.Check(t, err)
	var plans strings.Builder
	config.OnNotice = func(_ *pgconn.PgConn, notice *pgconn.Notice) { plans.WriteString(notice.Message + "\n") }
	conn, err := pgx.ConnectConfig(t.Context(), config)
	shoptest.Check(t, err)
	defer conn.Close(t.Context())
	_, err = conn.Exec(t.Context(), fmt.Sprintf(`
		LOAD 'auto_explain';
		SET auto_explain.log_min_duration = 0; SET auto_explain.log_nested_statements = on;
		SET auto_explain.log_analyze = on; SET auto_explain.log_timing = off; SET auto_explain.log_level = notice;
		SET ROLE %s; SET stratos.seller = '%s'`, role, actor.SellerID))
	shoptest.Check(t, err)
	shoptest.Check(t, query(conn))
	return plans.String()
}

// indexFindsOneRow would fail for a pattern without trigrams, for which the index gives every row.
func indexFindsOneRow(t *testing.T, plan, index string) {
	t.Helper()
	for line := range strings.Lines(strings.ReplaceAll(plan, "rows=1.00 ", "rows=1 ")) {
		if strings.Contains(line, "Index Scan on "+index) && strings.Contains(line, "(actual rows=1 ") {
			t.Log(strings.TrimSpace(line))
			return
		}
	}
	t.Errorf("%s did not lead to the one row:\n%s", index, plan)
}

// asUser is the address of a private server's database for another user.
func asUser(t *testing.T, address, user string) string {
	t.Helper()
	u, err := url.Parse(address)
	shoptest.Check(t, err)
	u.User = url.User(user)
	return u.String()
}
