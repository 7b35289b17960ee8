package admin

import (
	"github.com/labstack/echo/v4"

	"stratos/handlers/web"
	"stratos/internal/apikey/operator"
	views "stratos/views/admin"
	"stratos/views/reference"
)

// ListTokens shows the operator tokens.
func (h *Handlers) ListTokens(c echo.Context) error {
	tokens, err := operator.List(web.Admin(c))
	if err != nil {
		return err
	}
	return h.Render(c, views.Tokens(tokens))
}

// CreateToken answers with the secret rather than a redirect, which would have to store it.
func (h *Handlers) CreateToken(c echo.Context) error {
	ctx, admin := web.Admin(c)
	token, err := operator.Create(ctx, admin, c.FormValue("name"))
	if err != nil {
		return h.RedirectWithFlash(c, err, views.TokensPath, "")
	}
	return h.Render(c, views.IssuedToken(token, h.Origin(c)))
}

// RevokeToken stops a token at once.
func (h *Handlers) RevokeToken(c echo.Context) error {
	ctx, admin := web.Admin(c)
	err := operator.Revoke(ctx, admin, web.PathID(c))
	return h.RedirectWithFlash(c, err, views.TokensPath, "The token is revoked, and no longer works.")
}

// ShowReference documents the operator API.
func (h *Handlers) ShowReference(c echo.Context) error {
	return h.Render(c, reference.Page(h.OpenAPI, reference.Operator, h.Origin(c)))
}
