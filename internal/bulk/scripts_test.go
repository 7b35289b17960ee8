package bulk_test

import (
	"fmt"
	"strings"
	"testing"

	"stratos/internal/access"
	"stratos/internal/catalog/product"
	"stratos/internal/shoptest"
)

// handlesAndPrices lists the shop's products, oldest first.
func handlesAndPrices(m *shoptest.Market, actor access.Actor) string {
	var all []string
	for _, p := range m.Products(actor) {
		all = append(all, fmt.Sprint(p.Handle, "=", int64(*p.Variants[0].Price)))
	}
	return strings.Join(all, " ")
}

func TestTitlesThatSearchAlikeAreDifferentProductsToAnImport(t *testing.T) {
	m, actor := growthShop(t)
	m.Import(actor, "title,price\nМёд,1\nМед,2\nΚαφές,3\n", atOnce)
	m.Import(actor, "title,price\nМЕД,4\nМЁД,5\nΚαφες,6\n", atOnce)
	shoptest.Equal(t, "products", handlesAndPrices(m, actor), "мёд=500 мед=400 καφές=300 καφες=600")
}

func TestStoredHandleWithAnInvisibleCharacterStaysAndStillMatches(t *testing.T) {
	m, actor := growthShop(t)
	old := m.Create(actor, shoptest.Simple("❤\uFE0F Mug", 100))
	shoptest.Equal(t, "a new handle", old.Handle, "mug")
	m.Exec(t, "UPDATE products SET handle = $1", "\uFE0F-mug") // as the first release made it
	m.Create(actor, shoptest.Simple("Mug", 100))
	m.Edit(actor, old, func(p *product.Product) { p.Brand = "Acme" })

	m.Import(actor, "handle,price\nmug,2\n❤\uFE0F Mug,3\n", atOnce)
	shoptest.Equal(t, "products", handlesAndPrices(m, actor), "\uFE0F-mug=300 mug=200")
	m.Import(actor, "handle,price\n\uFE0F-mug,4\n", atOnce)
	shoptest.Equal(t, "products", handlesAndPrices(m, actor), "\uFE0F-mug=400 mug=200")
}

func TestNewProductGetsNoInvisibleHandle(t *testing.T) {
	m, actor := growthShop(t)
	const file = "handle,title,price\n❤\uFE0F Cup,Cup,1\n\uFE0F-jar,Jar,2\njar,Jar,3\n"
	m.Import(actor, file, atOnce)
	shoptest.Equal(t, "products", handlesAndPrices(m, actor), "cup=100 jar-2=200 jar=300")
	m.Import(actor, "handle,price\n❤\uFE0F Cup,5\n", atOnce)
	shoptest.Equal(t, "products", handlesAndPrices(m, actor), "cup=500 jar-2=200 jar=300")

	refused := m.Import(actor, "handle,title,price\n❤\uFE0F,Heart,4\n", preview)
	shoptest.Equal(t, "products with a handle of which nothing is visible", refused.Created, 0)

	typed := shoptest.Simple("Bowl", 100)
	typed.Handle = "❤\uFE0F"
	shoptest.Equal(t, "a typed handle", m.Create(actor, typed).Handle, "bowl")
}
