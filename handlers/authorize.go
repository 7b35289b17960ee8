package handlers

import (
	"net/http"
	"strings"

	"github.com/labstack/echo/v4"

	"stratos/handlers/guard"
	"stratos/handlers/web"
	"stratos/internal/access"
	"stratos/internal/account"
	"stratos/internal/support/fault"
	"stratos/views/ui"
)

// authorize identifies the caller and applies the route's guard. A route with no
// rule is not found, so a handler that was added without a guard never runs.
func (s *Server) authorize(next echo.HandlerFunc) echo.HandlerFunc {
	return func(c echo.Context) error {
		rule, declared := s.rule(c)
		if rule.Guard != guard.Open {
			caller, err := s.identify(c)
			if err != nil {
				return err
			}
			if shop := linkedShop(c, caller); shop != "" {
				caller, err = s.switchShop(c, caller, shop)
				if err != nil {
					return err
				}
			}
			ctx := guard.With(c.Request().Context(), caller)
			c.SetRequest(c.Request().WithContext(ctx))
		}
		if !declared {
			return notFound(c)
		}
		if err := rule.Guard.Check(web.Caller(c)); err != nil {
			return err
		}
		if err := checkWrite(c, rule.Guard); err != nil {
			return err
		}
		return next(c)
	}
}

// linkedShop is the shop that a link to a seller's page names, if the person is working in another.
func linkedShop(c echo.Context, caller guard.Caller) string {
	r := c.Request()
	if r.Method != http.MethodGet || caller.Person == nil || !strings.HasPrefix(r.URL.Path+"/", "/seller/") {
		return ""
	}
	shop := c.QueryParam(ui.ShopParameter)
	if caller.Actor != nil && shop == caller.Actor.SellerID.String() {
		return ""
	}
	return shop
}

// switchShop lets a GET change the sign-in's shop. That is safe, because each form says which shop it is for.
func (s *Server) switchShop(c echo.Context, caller guard.Caller, shop string) (guard.Caller, error) {
	if err := account.Switch(c.Request().Context(), caller.Person, web.ParseID(shop)); err != nil {
		return caller, err
	}
	return s.identifyByCookie(c)
}

// checkWrite rejects a change to a shop that an admin is only viewing, and a
// form that was rendered for another shop than the current one.
func checkWrite(c echo.Context, g guard.Guard) error {
	r := c.Request()
	caller := web.Caller(c)
	if r.Method == http.MethodGet || g.Action() == (access.Action{}) || caller.Person == nil {
		return nil
	}
	if err := caller.Actor.CheckWrite(); err != nil {
		return err
	}
	formShop := c.QueryParam(ui.ShopParameter)
	if formShop != "" && formShop != caller.Actor.SellerID.String() {
		return fault.New(fault.Conflict, "This form is for another shop, and you are now working in %s. "+
			"Nothing was saved. Switch back in another tab, then reload this page to send it again.", caller.Actor.Name)
	}
	if formShop == "" && caller.Person.Shops > 1 && strings.HasPrefix(r.URL.Path, "/seller/") {
		return fault.New(fault.Conflict, "You work in several shops, and this form does not say which one it is for. "+
			"Nothing was saved. Open its page again.")
	}
	return nil
}

// notFound does not tell those who may not use the console which of its pages exist.
func notFound(c echo.Context) error {
	if web.InConsole(c) {
		if err := guard.Console.Check(web.Caller(c)); err != nil {
			return err
		}
	}
	return web.ErrNotFound
}
