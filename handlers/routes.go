package handlers

import (
	"net/http"
	"slices"

	"github.com/labstack/echo/v4"

	"stratos/handlers/admin"
	"stratos/handlers/auth"
	"stratos/handlers/guard"
	"stratos/handlers/seller"
	"stratos/handlers/shop"
	"stratos/handlers/web"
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
	return slices.Concat(
		s.serverRoutes(),
		authRoutes(auth.New(s.site, s.config.Demo)),
		sellerRoutes(seller.New(s.site)),
		adminRoutes(admin.New(s.site)),
		shopRoutes(shop.New(s.site, s.config.Traffic)),
	)
}

func (s *Server) serverRoutes() []route {
	return []route{
		{get, "/healthz", guard.Open, alive},
		{get, "/readyz", guard.Open, s.ready},
		{get, "/api/openapi.json", guard.Open, s.showOpenAPI},
		{post, "/webhooks/stripe", guard.Open, s.receiveStripeEvent},
		{get, static.Prefix + "*", guard.Open, echo.WrapHandler(http.HandlerFunc(static.Serve))},
	}
}

func authRoutes(h *auth.Handlers) []route {
	return []route{
		{get, "/pricing", guard.Anyone, h.ShowPricing},
		{get, "/signup", guard.Anyone, h.ShowSignUp},
		{post, "/signup", guard.Anyone, h.SignUp},
		{get, "/login", guard.Anyone, h.ShowSignIn},
		{post, "/login", guard.Anyone, h.SignIn},
		{post, "/logout", guard.Anyone, h.SignOut},
		{get, "/login/code", guard.Anyone, h.ShowCode},
		{post, "/login/code", guard.Anyone, h.SubmitCode},
		{get, "/forgot", guard.Anyone, h.ShowForgot},
		{post, "/forgot", guard.Anyone, h.RequestReset},
		{get, "/reset/:token", guard.Anyone, h.ShowReset},
		{post, "/reset/:token", guard.Anyone, h.ResetPassword},
		{get, "/verify/:token", guard.Anyone, h.ShowVerify},
		{post, "/verify/:token", guard.Anyone, h.Verify},
		{get, "/invitations/:token", guard.Anyone, h.ShowInvitation},
		{post, "/invitations/:token", guard.Anyone, h.AcceptInvitation},

		{get, "/account", guard.SignedIn, h.ShowAccount},
		{post, "/account/password", guard.SignedIn, h.ChangePassword},
		{post, "/account/verify", guard.SignedIn, h.RequestVerification},
		{post, "/account/sign-ins/revoke", guard.SignedIn, h.RevokeOtherSignIns},
		{post, "/account/sign-ins/:id/revoke", guard.SignedIn, h.RevokeSignIn},
		{get, "/account/second-factor", guard.SignedIn, h.ShowSecondFactor},
		{post, "/account/second-factor", guard.SignedIn, h.BeginSecondFactor},
		{get, "/account/second-factor/qr", guard.SignedIn, h.ShowQRCode},
		{post, "/account/second-factor/confirm", guard.SignedIn, h.ConfirmSecondFactor},
		{post, "/account/second-factor/end", guard.SignedIn, h.EndSecondFactor},
		{get, "/account/shops", guard.SignedIn, h.ListShops},
		{post, "/account/shops", guard.SignedIn, h.CreateShop},
		{post, "/account/shops/switch", guard.SignedIn, h.SwitchShop},
		{post, "/account/stop-viewing", guard.SignedIn, h.StopViewing},
	}
}

func sellerRoutes(h *seller.Handlers) []route {
	var (
		viewShop     = guard.Member(access.ViewShop)
		products     = guard.Member(access.EditProducts)
		bulk         = guard.Member(access.Import)
		keys         = guard.Member(access.ManageKeys)
		revokeKeys   = guard.Member(access.RevokeKeys)
		orders       = guard.Member(access.EditOrders)
		promotions   = guard.Member(access.EditPromotions)
		analytics    = guard.Member(access.ViewAnalytics)
		branding     = guard.Member(access.EditBranding)
		settings     = guard.Member(access.EditSettings)
		viewPlan     = guard.Member(access.ViewPlan)
		team         = guard.Member(access.ViewTeam)
		manageTeam   = guard.Member(access.ManageTeam)
		manager      = guard.Member(access.MessageManager)
		changePlan   = guard.Member(access.ChangePlan)
		appointOwner = guard.Member(access.Appoint(access.Owner))
	)
	return []route{
		{get, "/seller", viewShop, web.GoHome},
		{get, "/seller/dashboard", viewShop, h.ShowDashboard},
		{get, "/seller/upgrade", viewShop, h.ShowUpgrade},
		{post, "/seller/upgrade", changePlan, h.RequestUpgrade},
		{post, "/seller/upgrade/withdraw", changePlan, h.WithdrawRequest},
		{get, "/seller/plan", viewPlan, h.ShowPlan},
		{post, "/seller/plan/trial", changePlan, h.StartTrial},
		{get, "/seller/plan/downgrade", changePlan, h.ShowDowngrade},
		{post, "/seller/plan/downgrade", changePlan, h.ScheduleDowngrade},
		{post, "/seller/plan/keep", changePlan, h.KeepTier},
		{post, "/seller/plan/checkout", changePlan, h.Checkout},
		{get, "/seller/plan/return", changePlan, h.ReturnFromStripe},
		{post, "/seller/plan/portal", changePlan, h.OpenPortal},
		{get, "/seller/plan/change", changePlan, h.ShowCardChange},
		{post, "/seller/plan/change", changePlan, h.ChangeCard},
		{get, "/seller/plan/keys", revokeKeys, h.ListPausedKeys},
		{post, "/seller/plan/keys/:id/revoke", revokeKeys, h.RevokePausedKey},
		{get, "/seller/settings", settings, h.ShowSettings},
		{post, "/seller/settings", settings, h.SaveSettings},

		{get, "/seller/team", team, h.ShowTeam},
		{post, "/seller/team/invitations", manageTeam, h.Invite},
		{post, "/seller/team/invitations/:id/end", manageTeam, h.RevokeInvitation},
		{post, "/seller/team/members/:id/role", manageTeam, h.SetRole},
		{post, "/seller/team/members/:id/hand-over", appointOwner, h.TransferOwnership},
		{post, "/seller/team/members/:id/remove", team, h.RemoveMember},
		{get, "/seller/account-manager", manager, h.ShowManager},
		{post, "/seller/account-manager", manager, h.WriteToManager},

		{get, "/seller/products", products, h.ListProducts},
		{post, "/seller/products/status", products, h.SetStatus},
		{post, "/seller/products/delete", products, h.DeleteProducts},
		{post, "/seller/products/prefer", products, h.PreferProducts},
		{get, "/seller/products/new", products, h.NewProduct},
		{post, "/seller/products/new", products, h.SubmitProduct},
		{get, "/seller/products/:id", products, h.EditProduct},
		{post, "/seller/products/:id", products, h.SubmitProduct},

		{get, "/seller/orders", orders, h.ListOrders},
		{get, "/seller/orders/:id", orders, h.ShowOrder},
		{post, "/seller/orders/:id", orders, h.UpdateOrder},

		{get, "/seller/promotions", promotions, h.ListPromotions},
		{get, "/seller/promotions/new", promotions, h.NewPromotion},
		{post, "/seller/promotions/new", promotions, h.CreatePromotion},
		{post, "/seller/promotions/:id/end", promotions, h.EndPromotion},

		{get, "/seller/analytics", analytics, h.ShowAnalytics},
		{get, "/seller/analytics/:table", analytics, h.DownloadTable},

		{get, "/seller/branding", branding, h.ShowBranding},
		{post, "/seller/branding", branding, h.SaveBranding},
		{post, "/seller/branding/reset", branding, h.ResetBranding},

		{get, "/seller/bulk", bulk, h.ShowBulk},
		{post, "/seller/bulk", bulk, h.UploadImport},
		{get, "/seller/bulk/edit", bulk, h.ShowBulkEdit},
		{post, "/seller/bulk/edit", bulk, h.StartBulkEdit},
		{get, "/seller/bulk/export", bulk, h.ExportProducts},
		{get, "/seller/bulk/template", bulk, h.DownloadTemplate},
		{get, "/seller/bulk/imports/:id", bulk, h.ShowImport},
		{post, "/seller/bulk/imports/:id/apply", bulk, h.ApplyImport},
		{post, "/seller/bulk/imports/:id/cancel", bulk, h.CancelImport},
		{post, "/seller/bulk/imports/:id/undo", bulk, h.UndoImport},
		{post, "/seller/bulk/imports/:id/answers", bulk, h.AnswerQuestions},
		{get, "/seller/bulk/imports/:id/columns", bulk, h.ShowColumns},
		{post, "/seller/bulk/imports/:id/columns", bulk, h.MatchColumns},
		{get, "/seller/bulk/imports/:id/failed", bulk, h.DownloadFailedRows},

		{get, "/seller/api-keys", keys, h.ListKeys},
		{get, "/seller/api-keys/new", keys, h.NewKey},
		{post, "/seller/api-keys/new", keys, h.CreateKey},
		{post, "/seller/api-keys/:id/rotate", keys, h.RotateKey},
		{post, "/seller/api-keys/:id/revoke", keys, h.RevokeKey},
		{get, "/seller/api-reference", viewShop, h.ShowReference},
	}
}

func adminRoutes(h *admin.Handlers) []route {
	return []route{
		{get, "/admin", guard.Console, h.ShowOverview},
		{get, "/admin/revenue/export", guard.Console, h.ExportRevenue},
		{get, "/admin/past-due/export", guard.Console, h.ExportPastDue},
		{get, "/admin/sellers", guard.Console, h.ListSellers},
		{get, "/admin/sellers/:slug", guard.Console, h.ShowSeller},
		{post, "/admin/sellers/:slug/tier", guard.Console, h.ChangeTier},
		{post, "/admin/sellers/:slug/direct", guard.Console, h.MarkDirect},
		{post, "/admin/sellers/:slug/extend", guard.Console, h.ExtendPeriod},
		{post, "/admin/sellers/:slug/overrides", guard.Console, h.SetOverride},
		{post, "/admin/sellers/:slug/overrides/remove", guard.Console, h.RemoveOverride},
		{post, "/admin/sellers/:slug/suspension", guard.Console, h.Suspend},
		{post, "/admin/sellers/:slug/view", guard.Console, h.ViewShop},
		{post, "/admin/tier-changes", guard.Console, h.ChangeTiers},
		{get, "/admin/requests", guard.Console, h.ListRequests},
		{post, "/admin/sellers/:slug/requests/:id/approve", guard.Console, h.ApproveRequest},
		{post, "/admin/sellers/:slug/requests/:id/decline", guard.Console, h.DeclineRequest},
		{get, "/admin/promotions", guard.Console, h.ListPromotions},
		{post, "/admin/sellers/:slug/promotions/:id/stop", guard.Console, h.StopPromotion},
		{get, "/admin/tokens", guard.Console, h.ListTokens},
		{post, "/admin/tokens", guard.Console, h.CreateToken},
		{post, "/admin/tokens/:id/revoke", guard.Console, h.RevokeToken},
		{get, "/admin/api-reference", guard.Console, h.ShowReference},
		{get, "/admin/inbox", guard.Console, h.ShowInbox},
		{get, "/admin/inbox/:slug", guard.Console, h.ShowThread},
		{post, "/admin/inbox/:slug", guard.Console, h.Reply},
		{post, "/admin/inbox/:slug/manager", guard.Console, h.AssignManager},
		{get, "/admin/tiers", guard.Console, h.ListTiers},
		{get, "/admin/tiers/new", guard.Console, h.NewTier},
		{post, "/admin/tiers/new", guard.Console, h.AddTier},
		{get, "/admin/tiers/currency", guard.Console, h.ShowCurrency},
		{post, "/admin/tiers/currency", guard.Console, h.ChangeCurrency},
		{get, "/admin/tiers/:key", guard.Console, h.ShowTier},
		{post, "/admin/tiers/:key", guard.Console, h.EditTier},
		{post, "/admin/tiers/:key/move", guard.Console, h.MoveTier},
		{get, "/admin/tiers/:key/rollout", guard.Console, h.ShowRollout},
		{post, "/admin/tiers/:key/rollout", guard.Console, h.StartRollout},
		{post, "/admin/tiers/:key/rollout/cancel", guard.Console, h.CancelRollout},
		{get, "/admin/stripe", guard.Console, h.ShowStripe},
		{post, "/admin/stripe/sync", guard.Console, h.SyncStripe},
		{get, "/admin/admins", guard.Console, h.ListAdmins},
		{post, "/admin/admins", guard.Console, h.AddAdmin},
		{post, "/admin/admins/card", guard.Console, h.SaveCard},
		{post, "/admin/admins/:id/remove", guard.Console, h.RemoveAdmin},
		{get, "/admin/audit", guard.Console, h.ShowAudit},
		{get, "/admin/audit/export", guard.Console, h.ExportAudit},
		{get, "/admin/outbox", guard.Console, h.ShowOutbox},
		{post, "/admin/outbox/test", guard.Console, h.SendTestMail},
		{post, "/admin/outbox/discard-stale", guard.Console, h.DiscardStaleMail},
		{post, "/admin/outbox/:id/resend", guard.Console, h.ResendMail},
		{post, "/admin/outbox/:id/discard", guard.Console, h.DiscardMail},
		{get, "/admin/jobs", guard.Console, h.ListFailedJobs},
		{post, "/admin/jobs/:id/retry", guard.Console, h.RetryJob},
		{get, "/admin/settings", guard.Console, h.ShowSettings},
		{post, "/admin/settings", guard.Console, h.SaveSettings},
	}
}

// shopRoutes keeps only a few routes for an operator who has turned the storefront off.
func shopRoutes(h *shop.Handlers) []route {
	always := []route{
		{get, "/theme.css", guard.Open, h.ShowTheme},
		{get, "/pictures/:id", guard.Anyone, h.ShowPicture},
		{get, "/orders/:token", guard.Open, h.ShowReceipt},
	}
	if !h.Storefront {
		return append(always, route{get, "/", guard.Anyone, web.GoHome})
	}
	return slices.Concat(always, []route{
		{get, "/", guard.Open, h.ShowMarket},
		{get, "/robots.txt", guard.Open, h.ShowRobots},
		{get, "/sitemap.xml", guard.Open, h.ShowSitemap},
		{get, "/shops", guard.Open, h.ShowDirectory},
		{get, "/shops/:slug", guard.Open, h.ShowShop},
		{get, "/shops/:slug/products/:handle", guard.Open, h.ShowProduct},
		{post, "/shops/:slug/products/:handle", guard.Open, h.AddToCart},
		{get, "/shops/:slug/cart", guard.Open, h.ShowCart},
		{post, "/shops/:slug/cart", guard.Open, h.UpdateCart},
		{get, "/shops/:slug/checkout", guard.Open, h.ShowCheckout},
		{post, "/shops/:slug/checkout", guard.Open, h.PlaceOrder},
	})
}

// bodyLimits has the routes that take files.
var bodyLimits = map[string]int64{
	"/seller/products/new": seller.MaxProductForm,
	"/seller/products/:id": seller.MaxProductForm,
	"/seller/bulk":         web.MaxUpload,
	"/seller/branding":     seller.MaxBrandingForm,
}

var (
	sellerMenu = []web.MenuEntry{
		{Label: "Dashboard", Icon: "home", Path: "/seller/dashboard"},
		{Label: "Orders", Icon: "receipt", Path: "/seller/orders"},
		{Label: "Products", Icon: "tag", Path: "/seller/products"},
		{Label: "Bulk import", Icon: "transfer", Path: "/seller/bulk"},
		{Label: "Promotions", Icon: "megaphone", Path: "/seller/promotions"},
		{Label: "Analytics", Icon: "chart", Path: "/seller/analytics"},
		{Label: "Branding", Icon: "brush", Path: "/seller/branding"},
		{Label: "API keys", Icon: "key", Path: "/seller/api-keys"},
		{Label: "Account manager", Icon: "inbox", Path: "/seller/account-manager"},
		{Label: "Team", Icon: "user", Path: "/seller/team"},
		{Label: "Plan", Icon: "layers", Path: "/seller/plan"},
		{Label: "Settings", Icon: "sliders", Path: "/seller/settings"},
	}
	consoleMenu = []web.MenuEntry{
		{Label: "Overview", Icon: "home", Path: "/admin"},
		{Label: "Sellers", Icon: "store", Path: "/admin/sellers"},
		{Label: "Requests", Icon: "star", Path: "/admin/requests"},
		{Label: "Inbox", Icon: "inbox", Path: "/admin/inbox"},
		{Label: "Promotions", Icon: "megaphone", Path: "/admin/promotions"},
		{Label: "Tiers", Icon: "layers", Path: "/admin/tiers"},
		{Label: "Stripe", Icon: "receipt", Path: "/admin/stripe"},
		{Label: "Admins", Icon: "shield", Path: "/admin/admins"},
		{Label: "API tokens", Icon: "key", Path: "/admin/tokens"},
		{Label: "Audit log", Icon: "file", Path: "/admin/audit"},
		{Label: "Outbox", Icon: "upload", Path: "/admin/outbox"},
		{Label: "Failed jobs", Icon: "alert", Path: "/admin/jobs"},
		{Label: "Settings", Icon: "sliders", Path: "/admin/settings"},
	}
)
