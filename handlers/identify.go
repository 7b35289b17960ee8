package handlers

import (
	"errors"
	"net/http"
	"strings"

	"github.com/labstack/echo/v4"

	"stratos/handlers/guard"
	"stratos/handlers/web"
	"stratos/internal/account"
	"stratos/internal/apikey"
	"stratos/internal/apikey/operator"
	"stratos/internal/support/fault"
	"stratos/internal/support/secret"
)

// identify takes an operator token under /api/admin, a key or the cookie under
// /api/seller, and the cookie everywhere else. A wrong key never falls back on the cookie.
func (s *Server) identify(c echo.Context) (guard.Caller, error) {
	r := c.Request()
	token, hasToken := bearerToken(r)
	if strings.HasPrefix(r.URL.Path, "/api/admin/") {
		if !hasToken {
			return guard.Caller{}, errNoOperatorToken
		}
		admin, err := operator.Identify(r.Context(), s.config.DB, token)
		return guard.Caller{Admin: &admin}, err
	}
	if hasToken && strings.HasPrefix(r.URL.Path, "/api/seller/") {
		key, err := apikey.Identify(r.Context(), s.config.DB, token)
		if err != nil {
			return guard.Caller{}, err
		}
		return guard.Caller{Actor: &key}, s.rateLimit(c, key)
	}
	return s.identifyByCookie(c)
}

var errNoOperatorToken = fault.New(fault.Unauthenticated, "Send an operator token, as Authorization: Bearer TOKEN.")

func bearerToken(r *http.Request) (token secret.Secret, found bool) {
	scheme, credential, _ := strings.Cut(r.Header.Get("Authorization"), " ")
	return secret.Secret(strings.TrimSpace(credential)), strings.EqualFold(scheme, "Bearer")
}

func (s *Server) identifyByCookie(c echo.Context) (guard.Caller, error) {
	token := s.site.Cookies.Get(c, web.SessionCookie)
	if token == "" {
		return guard.Caller{}, nil
	}
	who, err := account.Identify(c.Request().Context(), s.config.DB, account.Token(token))
	if errors.Is(err, account.ErrSignedOut) {
		return guard.Caller{}, nil
	}
	if err != nil {
		return guard.Caller{}, err
	}
	return guard.Person(who), nil
}
