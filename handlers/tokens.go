package handlers

import (
	"github.com/labstack/echo/v4"

	"stratos/internal/apikey/operator"
	pages "stratos/views/admin"
)

func (s *Server) listTokens(c echo.Context) error {
	tokens, err := operator.List(asAdmin(c))
	if err != nil {
		return err
	}
	return s.render(c, pages.Tokens(tokens))
}

func (s *Server) createToken(c echo.Context) error {
	ctx, admin := asAdmin(c)
	token, err := operator.Create(ctx, admin, c.FormValue("name"))
	if err != nil {
		return s.conclude(c, err, pages.TokensPath, "")
	}
	return s.render(c, pages.IssuedToken(token, s.origin(c)))
}

func (s *Server) revokeToken(c echo.Context) error {
	ctx, admin := asAdmin(c)
	return s.conclude(c, operator.Revoke(ctx, admin, parseID(c.Param("id"))), pages.TokensPath, "The token is revoked, and no longer works.")
}
