package shop

import (
	"net/http"

	"github.com/labstack/echo/v4"

	"stratos/handlers/web"
	"stratos/internal/branding"
	"stratos/internal/catalog/picture"
	"stratos/internal/support/fault"
)

// ShowTheme is the style sheet for the colours and the font in the query.
func (h *Handlers) ShowTheme(c echo.Context) error {
	theme, err := web.Bind[branding.Theme](c)
	if err != nil {
		return err
	}
	c.Response().Header().Set("Cache-Control", "public, max-age=86400")
	return c.Blob(http.StatusOK, "text/css; charset=utf-8", []byte(theme.CSS()))
}

// ShowPicture gives anyone what the storefront shows, and a member all of their shop's.
func (h *Handlers) ShowPicture(c echo.Context) error {
	ctx := c.Request().Context()
	small := c.QueryParam("size") == "small"
	if actor := web.Caller(c).Actor; actor != nil {
		own, err := picture.Get(ctx, *actor, web.PathID(c), small)
		if err == nil {
			return sendPicture(c, own, "private, max-age=31536000, immutable")
		}
		if fault.As(err) == nil {
			return err
		}
	}
	public, err := picture.Public(ctx, h.DB, web.PathID(c), small)
	if err != nil {
		return err
	}
	return sendPicture(c, public, "max-age=300") // it may be taken off sale
}

func sendPicture(c echo.Context, p picture.Picture, cacheControl string) error {
	c.Response().Header().Set("Cache-Control", cacheControl)
	return c.Blob(http.StatusOK, p.ContentType, p.Data)
}
