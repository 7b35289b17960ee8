package web

import (
	"net/http"
	"time"

	"github.com/labstack/echo/v4"

	"stratos/handlers/guard"
	"stratos/internal/access"
	"stratos/internal/console"
	"stratos/views/admin"
	"stratos/views/layouts"
	"stratos/views/ui"
)

// DashboardPath is a member's first page.
const DashboardPath = "/seller/dashboard"

// MenuEntry is a line of a menu. Who sees it, and whether it is locked, follows from the guard of its page.
type MenuEntry struct{ Label, Icon, Path string }

func (e MenuEntry) item(c echo.Context) layouts.MenuItem {
	current := isUnder(c.Request().URL.Path, e.Path)
	return layouts.MenuItem{Label: e.Label, Icon: e.Icon, Path: e.Path, Current: current}
}

// HomePath is the page on which the caller starts.
func HomePath(caller guard.Caller) string {
	switch {
	case caller.Actor != nil:
		return DashboardPath
	case caller.Admin != nil:
		return "/admin"
	case caller.Person != nil:
		return "/account"
	}
	return "/login"
}

// GoHome redirects to the caller's HomePath.
func GoHome(c echo.Context) error { return Redirect(c, HomePath(Caller(c))) }

// FeaturePath is the page in the seller's menu that needs the feature.
func (s *Site) FeaturePath(feature access.Feature) string {
	for _, entry := range s.SellerMenu {
		if s.actionOf(entry).Feature() == feature {
			return entry.Path
		}
	}
	return DashboardPath
}

func (s *Site) actionOf(entry MenuEntry) access.Action {
	return s.Rules[http.MethodGet+" "+entry.Path].Guard.Action()
}

// pageData is what the layout shows around a page.
func (s *Site) pageData(c echo.Context) layouts.PageData {
	pageData := layouts.PageData{
		Home:       "/",
		Origin:     s.Origin(c),
		Market:     s.Market,
		Storefront: s.Storefront,
		SendsMail:  s.SendsMail,
		TakesCards: s.Cards.On(),
	}
	caller := Caller(c)
	if caller.Person == nil {
		return pageData
	}
	pageData.Home = HomePath(caller)
	var links []MenuEntry
	switch {
	case caller.Admin != nil && (InConsole(c) || caller.Actor == nil):
		pageData.AreaName = "Console"
		pageData.AreaDetail = "Platform admin"
		pageData.Menu = s.consoleItems(c)
		if caller.Actor != nil {
			links = append(links, MenuEntry{Label: caller.Actor.Name, Icon: "store", Path: DashboardPath})
		}
	case caller.Actor != nil:
		pageData.AreaName = caller.Actor.Name
		pageData.AreaDetail = ui.TierLabel(caller.Actor.Entitlements, time.Now())
		pageData.ViewingAsAdmin = caller.Actor.ReadOnly
		pageData.Menu = s.sellerItems(c)
		if c.Request().URL.Path != "/seller/plan" { // which says more
			pageData.Overdue = ui.Overdue(caller.Actor.Entitlements, time.Now())
			pageData.CanPay = caller.Actor.RoleAllows(access.ChangePlan)
		}
		if caller.Admin != nil {
			links = append(links, MenuEntry{Label: "Console", Icon: "shield", Path: "/admin"})
		}
	default:
		pageData.AreaName = caller.Person.Email
	}
	links = append(links, MenuEntry{Label: caller.Person.Email, Icon: "user", Path: "/account"})
	for _, link := range links {
		pageData.FooterMenu = append(pageData.FooterMenu, link.item(c))
	}
	return pageData
}

func (s *Site) consoleItems(c echo.Context) []layouts.MenuItem {
	waiting, _ := console.ReadWaiting(Admin(c)) // the page is still of use without the counts
	counts := map[string]int64{
		admin.RequestsPath: waiting.Requests,
		admin.InboxPath:    waiting.Messages,
		admin.OutboxPath:   waiting.Mail,
	}
	var items []layouts.MenuItem
	for _, entry := range s.ConsoleMenu {
		item := entry.item(c)
		item.Count = counts[entry.Path]
		if entry.Path == "/admin" { // every other page is under it too
			item.Current = c.Request().URL.Path == entry.Path
		}
		items = append(items, item)
	}
	return items
}

func (s *Site) sellerItems(c echo.Context) []layouts.MenuItem {
	caller := Caller(c)
	var items []layouts.MenuItem
	for _, entry := range s.SellerMenu {
		action := s.actionOf(entry)
		if !caller.Actor.RoleAllows(action) {
			continue
		}
		item := entry.item(c)
		item.RequiredTier = caller.Actor.Unlock(action.Feature()).Name
		if item.RequiredTier != "" && c.QueryParam("feature") == string(action.Feature()) { // on its upgrade prompt
			item.Current = true
		}
		if action == access.MessageManager && !item.Current { // a lock takes the count's place
			item.Count = caller.Person.Unread
		}
		items = append(items, item)
	}
	return items
}
