// Package api is the JSON routes. They call the same operations as the pages,
// and the OpenAPI document is made from them.
package api

import (
	"net/http"

	"stratos/handlers/guard"
	"stratos/handlers/web"
	"stratos/internal/access"
)

const (
	get   = http.MethodGet
	post  = http.MethodPost
	put   = http.MethodPut
	patch = http.MethodPatch
	del   = http.MethodDelete
)

func sellerRoutes(r *router) {
	may := guard.Member
	r.section("/api/seller", "Plan")
	add(r, get, "/entitlements", may(access.ViewShop), readEntitlements, "Read the shop's tier, features and quotas")

	r.section("/api/seller", "Products")
	add(r, get, "/products", may(access.ViewProducts), listProducts, "List products")
	add(r, post, "/products", may(access.EditProducts), createProduct, "Create a product", created, maxBody(maxProduct),
		description("A title and one variant with a price suffice. The status defaults to active."),
		example(`{"title": "Mug", "variants": [{"sku": "MUG-1", "price": "19.99", "stock": 12}]}`))
	add(r, get, "/products/{id}", may(access.ViewProducts), readProduct, "Read a product")
	add(r, patch, "/products/{id}", may(access.EditProducts), updateProduct, "Change a product", maxBody(maxProduct),
		description("Only the fields that are given change. Null clears a field."),
		example(`{"status": "draft"}`))
	add(r, del, "/products/{id}", may(access.EditProducts), deleteProduct, "Delete a product")
	add(r, post, "/products/pictures", may(access.EditProducts), uploadPicture(access.EditProducts),
		"Upload a product picture", created,
		acceptsFile("mug.jpg", maxPicture),
		description("Put its path among a product's images."))
	add(r, post, "/variants/batch", may(access.SyncProducts), updateVariants, "Update prices and stock by SKU",
		description("All of the updates are made, or none."),
		example(`{"variants": [{"sku": "MUG-1", "price": "17.50", "stock": 40}]}`))

	r.section("/api/seller", "Import and export")
	add(r, post, "/products/bulk-import", may(access.Import), importProducts, "Import a file", accepted,
		redacted(redactImport),
		acceptsFile("products.csv", web.MaxUpload),
		description("Send a CSV, TSV, XLSX, XLS, ODS or XML file as the body, whatever its content type, "+
			"or as the multipart field file. "+
			"Then read the import until it is neither queued nor running."))
	add(r, get, "/imports/{id}", may(access.ViewImports), readImport, "Read an import")
	add(r, post, "/imports/{id}/apply", may(access.Import), applyImport, "Apply a previewed import",
		redacted(redactImport))
	add(r, post, "/imports/{id}/cancel", may(access.Import), cancelImport, "Cancel an import",
		redacted(redactImport))
	add(r, post, "/imports/{id}/undo", may(access.Import), undoImport, "Undo an import",
		redacted(redactImport))
	add(r, get, "/products/bulk-export", may(access.Export), r.exportProducts, "Export products", returnsFile)

	r.section("/api/seller", "Orders")
	add(r, get, "/orders", may(access.ViewOrders), listOrders, "List orders")
	add(r, get, "/orders/{id}", may(access.ViewOrders), readOrder, "Read an order")
	add(r, patch, "/orders/{id}", may(access.EditOrders), updateOrder, "Change an order",
		example(`{"status": "shipped", "carrier": "DHL", "tracking_number": "00340434"}`))

	r.section("/api/seller", "Promotions")
	add(r, get, "/promotion", may(access.ViewPromotions), listPromotions, "List promotions")
	add(r, post, "/promotion", may(access.EditPromotions), createPromotion, "Promote a product", created,
		redacted(redactPromotion),
		example(`{"product_id": "PRODUCT_ID", "days": 14}`))
	add(r, del, "/promotion/{id}", may(access.EditPromotions), endPromotion, "End a promotion",
		description("It stays in the list, with its figures."))

	r.section("/api/seller", "Analytics")
	add(r, get, "/analytics", may(access.ViewAnalytics), readAnalytics, "Read sales and views")

	r.section("/api/seller", "Branding")
	add(r, get, "/branding", may(access.ViewBranding), readBranding, "Read the branding")
	add(r, put, "/branding", may(access.EditBranding), setBranding, "Set the branding",
		description("A field that is left out stays as it is. Null goes back to its default."),
		example(`{"tagline": "Made to last", "primary_color": "#35604f"}`))
	add(r, post, "/branding/pictures", may(access.EditBranding), uploadPicture(access.EditBranding),
		"Upload a logo or a banner", created,
		acceptsFile("logo.png", maxPicture),
		description("Set its path as the logo or the banner."))

	r.section("/api/seller", "API keys")
	add(r, get, "/api-keys", may(access.ManageKeys), listKeys, "List keys")
	add(r, post, "/api-keys", may(access.ManageKeys), createKey, "Create a key", created, returnsSecret,
		example(`{"name": "Stock system", "scopes": ["products:read", "products:write"]}`))
	add(r, post, "/api-keys/{id}/rotate", may(access.ManageKeys), rotateKey, "Rotate a key", created, returnsSecret,
		example(`{"overlap_hours": 24}`))
	add(r, del, "/api-keys/{id}", may(access.ManageKeys), revokeKey, "Revoke a key")
}

func operatorRoutes(r *router) {
	r.section("/api/admin", "Sellers")
	add(r, get, "/sellers", guard.Console, listSellers, "List sellers")
	add(r, get, "/sellers/{slug}/entitlements", guard.Console, readSellerEntitlements,
		"Read a seller's tier, features and quotas")
	add(r, put, "/sellers/{slug}/subscription", guard.Console, setSubscription, "Set a seller's subscription",
		description("It replaces whatever lies after its start; a trial only interrupts it. "+
			"A repeat changes nothing, and a suspension is never lifted."),
		example(`{"tier": "growth", "status": "active", "reason": "Invoice 1042"}`))

	r.section("/api/admin", "Tiers")
	add(r, get, "/tiers", guard.Console, listTiers, "List tiers")
	add(r, post, "/tiers", guard.Console, addTier, "Add a tier", created,
		description("A name and a monthly price suffice. A quota that is left out is the free tier's."),
		example(`{"name": "Plus", "prices": {"month": "75"}, "features": ["analytics"], "quotas": {"products": 500}}`))
	add(r, patch, "/tiers/{key}", guard.Console, editTier, "Change a tier",
		description("Only what is given changes, inside prices and quotas too."),
		example(`{"quotas": {"members": 10}, "apply_to": "all"}`))

	r.section("/api/admin", "Your own storefront")
	add(r, post, "/sellers/{slug}/orders", guard.Console, recordOrders, "Send orders",
		maxBody(maxOrders), maxValues(maxOrderValues),
		description("All of them are stored, or none."),
		example(`{"orders": [{"external_id": "A-1001", "country": "DE", `+
			`"lines": [{"sku": "MUG-1", "quantity": 2, "unit_price": "19.99"}]}]}`))
	add(r, post, "/sellers/{slug}/views", guard.Console, recordViews, "Send product views",
		description("Each call adds to the counts. Send an Idempotency-Key to make a retry safe."),
		example(`{"views": [{"sku": "MUG-1", "count": 12}]}`))
}
