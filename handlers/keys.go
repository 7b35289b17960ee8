package handlers

import (
	"github.com/google/uuid"
	"github.com/labstack/echo/v4"

	"stratos/internal/access"
	"stratos/internal/apikey"
	"stratos/internal/support/calendar"
	"stratos/internal/support/fault"
	"stratos/views/reference"
	"stratos/views/seller"
)

func (s *Server) listKeys(c echo.Context) error {
	ctx, actor := member(c)
	keys, calls, err := apikey.List(ctx, actor)
	if err != nil {
		return err
	}
	return s.render(c, seller.Keys(actor, keys, calls))
}

func (s *Server) newKey(c echo.Context) error {
	return s.render(c, seller.NewKey(seller.KeyForm{ID: uuid.New(), Scopes: []access.Scope{"products:read", "products:write"}}))
}

// createKey answers with the secret rather than a redirect, which would have to store it.
func (s *Server) createKey(c echo.Context) error {
	ctx, actor := member(c)
	form, err := bind[seller.KeyForm](c)
	if err != nil {
		return err
	}
	var issued apikey.Issued
	spec := apikey.Spec{ID: form.ID, Name: form.Name, Scopes: form.Scopes}
	if spec.ExpiresAt, err = calendar.EndOfDay(actor.Zone, "expires_at", form.LastDay); err == nil {
		issued, err = apikey.Create(ctx, actor, spec)
	}
	if fault.Is(err, fault.Conflict) {
		return s.conclude(c, err, seller.KeysPath, "")
	} else if err != nil {
		return s.refuse(c, err, seller.NewKey(form))
	}
	return s.render(c, seller.IssuedKey(issued, s.origin(c)))
}

func (s *Server) rotateKey(c echo.Context) error {
	ctx, actor := member(c)
	form, err := bind[struct {
		Hours int32 `form:"overlap_hours"`
	}](c)
	if err != nil {
		return err
	}
	issued, err := apikey.Rotate(ctx, actor, parseID(c.Param("id")), form.Hours)
	if err != nil {
		return s.conclude(c, err, seller.KeysPath, "")
	}
	return s.render(c, seller.IssuedKey(issued, s.origin(c)))
}

func (s *Server) revokeKey(c echo.Context) error {
	ctx, actor := member(c)
	return s.conclude(c, apikey.Revoke(ctx, actor, parseID(c.Param("id"))), seller.KeysPath, "The key is revoked, and no longer works.")
}

func (s *Server) showSellerReference(c echo.Context) error {
	return s.render(c, reference.Page(s.openAPI, reference.Seller, s.origin(c)))
}

func (s *Server) showOperatorReference(c echo.Context) error {
	return s.render(c, reference.Page(s.openAPI, reference.Operator, s.origin(c)))
}
