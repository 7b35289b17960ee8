package handlers

import (
	"net/http"

	"github.com/labstack/echo/v4"

	"stratos/handlers/api"
	"stratos/handlers/guard"
	"stratos/internal/access"
	"stratos/static"
)

type route struct {
	method, path string
	guard        guard.Guard
	handle       echo.HandlerFunc
}

const get, post = http.MethodGet, http.MethodPost

// routes lists every page. The JSON routes are in api/routes.go.
func (s *Server) routes() []route {
	var (
		shop       = guard.Member(access.ViewShop)
		products   = guard.Member(access.EditProducts)
		bulk       = guard.Member(access.Import)
		keys       = guard.Member(access.ManageKeys)
		orders     = guard.Member(access.EditOrders)
		promotions = guard.Member(access.EditPromotions)
		analytics  = guard.Member(access.ViewAnalytics)
		branding   = guard.Member(access.EditBranding)
		settings   = guard.Member(access.EditSettings)
		viewPlan   = guard.Member(access.ViewPlan)
		team       = guard.Member(access.ViewTeam)
		manageTeam = guard.Member(access.ManageTeam)
		manager    = guard.Member(access.MessageManager)
		changePlan = guard.Member(access.ChangePlan)
	)
	return []route{
		{get, "/healthz", guard.Open, alive},
		{get, "/readyz", guard.Open, s.ready},
		{get, "/api/openapi.json", guard.Open, s.describeAPI},
		{get, static.Prefix + "*", guard.Open, echo.WrapHandler(http.HandlerFunc(static.Serve))},

		{get, "/theme.css", guard.Open, showTheme},
		{get, "/pictures/:id", guard.Anyone, s.showPicture},
		{get, "/orders/:token", guard.Open, s.showReceipt},

		{get, "/signup", guard.Anyone, s.showSignUp},
		{post, "/signup", guard.Anyone, s.signUp},
		{get, "/login", guard.Anyone, s.showSignIn},
		{post, "/login", guard.Anyone, s.signIn},
		{post, "/logout", guard.Anyone, s.signOut},
		{get, "/login/code", guard.Anyone, s.showCode},
		{post, "/login/code", guard.Anyone, s.takeCode},
		{get, "/forgot", guard.Anyone, s.showForgot},
		{post, "/forgot", guard.Anyone, s.askReset},
		{get, "/reset/:token", guard.Anyone, s.showReset},
		{post, "/reset/:token", guard.Anyone, s.resetPassword},
		{get, "/verify/:token", guard.Anyone, s.showVerify},
		{post, "/verify/:token", guard.Anyone, s.verify},
		{get, "/invitations/:token", guard.Anyone, s.showInvitation},
		{post, "/invitations/:token", guard.Anyone, s.acceptInvitation},

		{get, "/account", guard.SignedIn, s.showAccount},
		{post, "/account/password", guard.SignedIn, s.changePassword},
		{post, "/account/verify", guard.SignedIn, s.askVerification},
		{post, "/account/sign-ins/revoke", guard.SignedIn, s.revokeOtherSignIns},
		{post, "/account/sign-ins/:id/revoke", guard.SignedIn, s.revokeSignIn},
		{get, "/account/second-factor", guard.SignedIn, s.showSecondFactor},
		{post, "/account/second-factor", guard.SignedIn, s.beginSecondFactor},
		{get, "/account/second-factor/qr", guard.SignedIn, showKeyPicture},
		{post, "/account/second-factor/confirm", guard.SignedIn, s.confirmSecondFactor},
		{post, "/account/second-factor/end", guard.SignedIn, s.endSecondFactor},
		{get, "/account/shops", guard.SignedIn, s.listShops},
		{post, "/account/shops", guard.SignedIn, s.openShop},
		{post, "/account/shops/switch", guard.SignedIn, s.switchShop},
		{post, "/account/stop-viewing", guard.SignedIn, s.stopViewing},

		{get, "/seller", shop, goHome},
		{get, "/seller/dashboard", shop, s.dashboard},
		{get, "/seller/upgrade", shop, s.showUpgrade},
		{post, "/seller/upgrade", changePlan, s.requestUpgrade},
		{post, "/seller/upgrade/withdraw", changePlan, s.withdrawRequest},
		{get, "/seller/plan", viewPlan, s.showPlan},
		{post, "/seller/plan/trial", changePlan, s.startTrial},
		{get, "/seller/plan/downgrade", changePlan, s.showDowngrade},
		{post, "/seller/plan/downgrade", changePlan, s.scheduleDowngrade},
		{post, "/seller/plan/keep", changePlan, s.keepTier},
		{get, "/seller/settings", settings, s.showSettings},
		{post, "/seller/settings", settings, s.saveSettings},

		{get, "/seller/team", team, s.showTeam},
		{post, "/seller/team/invitations", manageTeam, s.invite},
		{post, "/seller/team/invitations/:id/end", manageTeam, s.uninvite},
		{post, "/seller/team/members/:id/role", manageTeam, s.setRole},
		{post, "/seller/team/members/:id/hand-over", guard.Member(access.Appoint(access.Owner)), s.handOver},
		{post, "/seller/team/members/:id/remove", team, s.removeMember},
		{get, "/seller/account-manager", manager, s.showManager},
		{post, "/seller/account-manager", manager, s.writeToManager},

		{get, "/seller/products", products, s.listProducts},
		{post, "/seller/products/status", products, s.setStatus},
		{post, "/seller/products/delete", products, s.deleteProducts},
		{post, "/seller/products/prefer", products, s.preferProducts},
		{get, "/seller/products/new", products, s.newProduct},
		{post, "/seller/products/new", products, s.submitProduct},
		{get, "/seller/products/:id", products, s.editProduct},
		{post, "/seller/products/:id", products, s.submitProduct},

		{get, "/seller/orders", orders, s.listOrders},
		{get, "/seller/orders/:id", orders, s.showOrder},
		{post, "/seller/orders/:id", orders, s.updateOrder},

		{get, "/seller/promotions", promotions, s.listPromotions},
		{get, "/seller/promotions/new", promotions, s.newPromotion},
		{post, "/seller/promotions/new", promotions, s.createPromotion},
		{post, "/seller/promotions/:id/end", promotions, s.endPromotion},

		{get, "/seller/analytics", analytics, s.showAnalytics},
		{get, "/seller/analytics/:table", analytics, downloadTable},

		{get, "/seller/branding", branding, s.showBranding},
		{post, "/seller/branding", branding, s.saveBranding},
		{post, "/seller/branding/reset", branding, s.resetBranding},

		{get, "/seller/bulk", bulk, s.showBulk},
		{post, "/seller/bulk", bulk, s.uploadImport},
		{get, "/seller/bulk/export", bulk, exportProducts},
		{get, "/seller/bulk/template", bulk, downloadTemplate},
		{get, "/seller/bulk/imports/:id", bulk, s.showImport},
		{post, "/seller/bulk/imports/:id/apply", bulk, s.applyImport},
		{post, "/seller/bulk/imports/:id/cancel", bulk, s.cancelImport},
		{post, "/seller/bulk/imports/:id/undo", bulk, s.undoImport},
		{get, "/seller/bulk/imports/:id/columns", bulk, s.showColumns},
		{post, "/seller/bulk/imports/:id/columns", bulk, s.matchColumns},
		{get, "/seller/bulk/imports/:id/failed", bulk, downloadFailedRows},

		{get, "/seller/api-keys", keys, s.listKeys},
		{get, "/seller/api-keys/new", keys, s.newKey},
		{post, "/seller/api-keys/new", keys, s.createKey},
		{post, "/seller/api-keys/:id/rotate", keys, s.rotateKey},
		{post, "/seller/api-keys/:id/revoke", keys, s.revokeKey},
		{get, "/seller/api-reference", shop, s.showSellerReference},

		{get, "/admin", guard.Console, s.showOverview},
		{get, "/admin/sellers", guard.Console, s.listSellers},
		{get, "/admin/sellers/:slug", guard.Console, s.showSeller},
		{post, "/admin/sellers/:slug/tier", guard.Console, s.changeTier},
		{post, "/admin/sellers/:slug/direct", guard.Console, s.markDirect},
		{post, "/admin/sellers/:slug/extend", guard.Console, s.extendPeriod},
		{post, "/admin/sellers/:slug/overrides", guard.Console, s.setOverride},
		{post, "/admin/sellers/:slug/overrides/remove", guard.Console, s.removeOverride},
		{post, "/admin/sellers/:slug/suspension", guard.Console, s.suspend},
		{post, "/admin/sellers/:slug/view", guard.Console, s.viewShop},
		{post, "/admin/tier-changes", guard.Console, s.changeTiers},
		{get, "/admin/requests", guard.Console, s.listRequests},
		{post, "/admin/sellers/:slug/requests/:id/approve", guard.Console, s.approveRequest},
		{post, "/admin/sellers/:slug/requests/:id/decline", guard.Console, s.declineRequest},
		{get, "/admin/promotions", guard.Console, s.listAllPromotions},
		{post, "/admin/sellers/:slug/promotions/:id/stop", guard.Console, s.stopPromotion},
		{get, "/admin/tokens", guard.Console, s.listTokens},
		{post, "/admin/tokens", guard.Console, s.createToken},
		{post, "/admin/tokens/:id/revoke", guard.Console, s.revokeToken},
		{get, "/admin/api-reference", guard.Console, s.showOperatorReference},
		{get, "/admin/inbox", guard.Console, s.showInbox},
		{get, "/admin/inbox/:slug", guard.Console, s.showThread},
		{post, "/admin/inbox/:slug", guard.Console, s.reply},
		{post, "/admin/inbox/:slug/manager", guard.Console, s.assignManager},
		{get, "/admin/tiers", guard.Console, s.listTiers},
		{get, "/admin/tiers/:key", guard.Console, s.showTier},
		{post, "/admin/tiers/:key", guard.Console, s.editTier},
		{get, "/admin/admins", guard.Console, s.listAdmins},
		{post, "/admin/admins", guard.Console, s.addAdmin},
		{post, "/admin/admins/card", guard.Console, s.saveCard},
		{post, "/admin/admins/:id/remove", guard.Console, s.removeAdmin},
		{get, "/admin/audit", guard.Console, s.showAudit},
		{get, "/admin/audit/export", guard.Console, exportAudit},
		{get, "/admin/outbox", guard.Console, s.showOutbox},
		{get, "/admin/jobs", guard.Console, s.listFailedJobs},
		{post, "/admin/jobs/:id/retry", guard.Console, s.retryJob},
		{get, "/admin/settings", guard.Console, s.showMarketSettings},
		{post, "/admin/settings", guard.Console, s.saveMarketSettings},
	}
}

// storefrontRoutes are those that an operator with a storefront of their own turns off.
func (s *Server) storefrontRoutes() []route {
	if !s.config.Storefront {
		return []route{{get, "/", guard.Anyone, goHome}}
	}
	return []route{
		{get, "/", guard.Open, s.showMarket},
		{get, "/robots.txt", guard.Open, s.showRobots},
		{get, "/sitemap.xml", guard.Open, s.showSitemap},
		{get, "/shops", guard.Open, s.showDirectory},
		{get, "/shops/:slug", guard.Open, s.showShop},
		{get, "/shops/:slug/products/:handle", guard.Open, s.showListing},
		{post, "/shops/:slug/products/:handle", guard.Open, s.addToCart},
		{get, "/shops/:slug/cart", guard.Open, s.showCart},
		{post, "/shops/:slug/cart", guard.Open, s.updateCart},
		{get, "/shops/:slug/checkout", guard.Open, s.showCheckout},
		{post, "/shops/:slug/checkout", guard.Open, s.placeOrder},
	}
}

// bodyLimits has the routes that take files.
var bodyLimits = map[string]int64{
	"/seller/products/new": maxProductForm,
	"/seller/products/:id": maxProductForm,
	"/seller/bulk":         api.MaxUpload,
	"/seller/branding":     maxBrandingForm,
}

// entry is a line of a menu. Who sees it, and whether it is locked, follows
// from the guard of its page.
type entry struct{ label, icon, path string }

var (
	sellerMenu = []entry{
		{"Dashboard", "home", "/seller/dashboard"},
		{"Orders", "receipt", "/seller/orders"},
		{"Products", "tag", "/seller/products"},
		{"Bulk import", "transfer", "/seller/bulk"},
		{"Promotions", "megaphone", "/seller/promotions"},
		{"Analytics", "chart", "/seller/analytics"},
		{"Branding", "brush", "/seller/branding"},
		{"API keys", "key", "/seller/api-keys"},
		{"Account manager", "inbox", "/seller/account-manager"},
		{"Team", "user", "/seller/team"},
		{"Plan", "layers", "/seller/plan"},
		{"Settings", "sliders", "/seller/settings"},
	}
	consoleMenu = []entry{
		{"Overview", "home", "/admin"},
		{"Sellers", "store", "/admin/sellers"},
		{"Requests", "star", "/admin/requests"},
		{"Inbox", "inbox", "/admin/inbox"},
		{"Promotions", "megaphone", "/admin/promotions"},
		{"Tiers", "layers", "/admin/tiers"},
		{"Admins", "shield", "/admin/admins"},
		{"API tokens", "key", "/admin/tokens"},
		{"Audit log", "file", "/admin/audit"},
		{"Outbox", "upload", "/admin/outbox"},
		{"Failed jobs", "alert", "/admin/jobs"},
		{"Settings", "sliders", "/admin/settings"},
	}
)
