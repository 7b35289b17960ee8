package handlers

import (
	"net/http"
	"strings"
	"time"

	"github.com/labstack/echo/v4"

	"stratos/handlers/guard"
	"stratos/internal/access"
	"stratos/internal/console"
	"stratos/views/admin"
	"stratos/views/layouts"
	"stratos/views/ui"
)

func home(caller guard.Caller) string {
	switch {
	case caller.Actor != nil:
		return "/seller/dashboard"
	case caller.Admin != nil:
		return "/admin"
	case caller.Person != nil:
		return "/account"
	}
	return "/login"
}

func goHome(c echo.Context) error { return redirect(c, home(guard.Of(c.Request().Context()))) }

func (s *Server) frame(c echo.Context) layouts.Frame {
	ctx, path := c.Request().Context(), c.Request().URL.Path
	caller := guard.Of(ctx)
	frame := layouts.Frame{Home: "/", Origin: s.origin(c), Market: s.config.Market, Storefront: s.config.Storefront, SendsMail: s.config.SendsMail}
	if caller.Person == nil {
		return frame
	}
	frame.Home = home(caller)
	item := func(e entry) layouts.Item {
		return layouts.Item{Label: e.label, Icon: e.icon, Path: e.path, Current: strings.HasPrefix(path+"/", e.path+"/")}
	}
	switch actor := caller.Actor; {
	case caller.Admin != nil && (inConsole(c) || actor == nil):
		frame.Place, frame.PlaceDetail = "Console", "Platform admin"
		waiting, _ := console.ReadWaiting(ctx, *caller.Admin) // the page is still of use without it
		counts := map[string]int64{admin.RequestsPath: waiting.Requests, admin.InboxPath: waiting.Messages, admin.OutboxPath: waiting.Mail}
		for _, e := range consoleMenu {
			i := item(e)
			i.Count, i.Current = counts[e.path], i.Current && (e.path != "/admin" || path == e.path)
			frame.Menu = append(frame.Menu, i)
		}
		if actor != nil {
			frame.Elsewhere = append(frame.Elsewhere, item(entry{actor.Name, "store", "/seller/dashboard"}))
		}
	case actor != nil:
		frame.Place, frame.PlaceDetail = actor.Name, ui.TierLabel(actor.Entitlements, time.Now())
		frame.Viewing = actor.ReadOnly
		for _, e := range sellerMenu {
			if action := s.actionOf(e); actor.RoleAllows(action) {
				i := item(e)
				i.Locked = actor.Unlock(action.Feature()).Name
				i.Current = i.Current || i.Locked != "" && c.QueryParam("feature") == string(action.Feature())
				if action == access.MessageManager && !i.Current { // a lock takes the count's place
					i.Count = caller.Person.Unread
				}
				frame.Menu = append(frame.Menu, i)
			}
		}
		if caller.Admin != nil {
			frame.Elsewhere = append(frame.Elsewhere, item(entry{"Console", "shield", "/admin"}))
		}
	default:
		frame.Place = caller.Person.Email
	}
	frame.Elsewhere = append(frame.Elsewhere, item(entry{caller.Person.Email, "user", "/account"}))
	return frame
}

func (s *Server) actionOf(e entry) access.Action {
	return s.Rules[http.MethodGet+" "+e.path].Guard.Action()
}
