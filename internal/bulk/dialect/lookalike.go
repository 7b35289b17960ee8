package dialect

// lookalikes are files that no dialect reads, but that their headers give away.
// Each has lists of headers, like a dialect's Signs.
var lookalikes = []Dialect{
	{Name: "Shopify's export of orders", Signs: []string{"Lineitem name|Financial Status"}},
	{Name: "Etsy's export of sales", Signs: []string{"Sale Date|Order ID"}},
	{Name: "Amazon's report of orders", Signs: []string{"amazon-order-id", "order-id|order-item-id"}},
	{Name: "eBay's report of orders", Signs: []string{"Sales Record Number"}},
	{Name: "Ecwid's export", Signs: []string{"product_internal_id|product_name", "type|product_sku|product_price"}},
	{Name: "OpenCart's export", Signs: []string{"product_id|stock_status_id", "product_id|model|tax_class_id"}},
	{Name: "Magento 1's export", Signs: []string{"_attribute_set|_type"}},
	{Name: "VTEX's export", Signs: []string{"_SkuId|_ProductId"}},
	{Name: "Volusion's export", Signs: []string{"productcode|productname|hideproduct"}},
	{Name: "CS-Cart's export", Signs: []string{"Product code|Language|Product name"}},
	{Name: "Loyverse's export", Signs: []string{"Handle|Sold by weight"}},
	{Name: "Clover's export", Signs: []string{"Clover ID"}},
	{Name: "Prom.ua's export", Signs: []string{"Код_товара|Название_позиции", "Код_товару|Назва_позиції"}},
}

// Lookalike names the kind of file that has these headers, or gives "".
func Lookalike(headers []string) string {
	keys := map[string]bool{}
	for _, header := range headers {
		keys[HeaderKey(header)] = true
	}
	for i := range lookalikes {
		if lookalikes[i].hasSignIn(keys) {
			return lookalikes[i].Name
		}
	}
	return ""
}
