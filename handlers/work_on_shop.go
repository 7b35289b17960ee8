package handlers

import (
	"net/http"

	"github.com/labstack/echo/v4"

	"stratos/handlers/guard"
	"stratos/handlers/web"
	"stratos/internal/support/fault"
)

// workOnShop puts what an admin or the operator writes for one seller within that seller's share of the connections.
func workOnShop(next echo.HandlerFunc) echo.HandlerFunc {
	return func(c echo.Context) error {
		r := c.Request()
		caller := web.Caller(c)
		if caller.Admin == nil || c.Param("slug") == "" || r.Method == http.MethodGet {
			return next(c)
		}
		shop, err := caller.Admin.Find(r.Context(), c.Param("slug"))
		if fault.Is(err, fault.NotFound) { // which the handler says in its own way
			return next(c)
		}
		if err != nil {
			return err
		}
		caller.Admin = new(caller.Admin.For(shop.SellerID))
		c.SetRequest(r.WithContext(guard.With(r.Context(), caller)))
		return next(c)
	}
}
