package seller

import (
	"github.com/google/uuid"
	"github.com/labstack/echo/v4"

	"stratos/handlers/web"
	"stratos/internal/access"
	"stratos/internal/apikey"
	"stratos/internal/support/calendar"
	"stratos/internal/support/fault"
	"stratos/views/reference"
	views "stratos/views/seller"
	"stratos/views/seller/plan"
)

// ListKeys shows the shop's API keys and their calls.
func (h *Handlers) ListKeys(c echo.Context) error {
	ctx, actor := web.Member(c)
	keys, calls, err := apikey.List(ctx, actor)
	if err != nil {
		return err
	}
	return h.Render(c, views.Keys(actor, keys, calls))
}

// NewKey shows a form that carries the key's id, so that sending it twice makes one key.
func (h *Handlers) NewKey(c echo.Context) error {
	form := views.KeyForm{ID: uuid.New(), Scopes: []access.Scope{"products:read", "products:write"}}
	return h.Render(c, views.NewKey(form))
}

// CreateKey answers with the secret rather than a redirect, which would have to store it.
func (h *Handlers) CreateKey(c echo.Context) error {
	ctx, actor := web.Member(c)
	form, err := web.Bind[views.KeyForm](c)
	if err != nil {
		return err
	}
	expiresAt, err := calendar.EndOfDay(actor.Zone, "expires_at", form.LastDay)
	if err != nil {
		return h.RenderForm(c, err, views.NewKey(form))
	}
	spec := apikey.Spec{ID: form.ID, Name: form.Name, Scopes: form.Scopes, ExpiresAt: expiresAt}
	issued, err := apikey.Create(ctx, actor, spec)
	if fault.Is(err, fault.Conflict) {
		return h.RedirectWithFlash(c, err, views.KeysPath, "")
	}
	if err != nil {
		return h.RenderForm(c, err, views.NewKey(form))
	}
	return h.Render(c, views.IssuedKey(issued, h.Origin(c)))
}

type rotateForm struct {
	OverlapHours int32 `form:"overlap_hours"`
}

// RotateKey replaces a key, and shows the new secret.
func (h *Handlers) RotateKey(c echo.Context) error {
	ctx, actor := web.Member(c)
	form, err := web.Bind[rotateForm](c)
	if err != nil {
		return err
	}
	issued, err := apikey.Rotate(ctx, actor, web.PathID(c), form.OverlapHours)
	if err != nil {
		return h.RedirectWithFlash(c, err, views.KeysPath, "")
	}
	return h.Render(c, views.IssuedKey(issued, h.Origin(c)))
}

// RevokeKey stops a key at once.
func (h *Handlers) RevokeKey(c echo.Context) error {
	ctx, actor := web.Member(c)
	err := apikey.Revoke(ctx, actor, web.PathID(c))
	return h.RedirectWithFlash(c, err, views.KeysPath, "The key is revoked, and no longer works.")
}

// ListPausedKeys shows the keys that an upgrade would wake.
func (h *Handlers) ListPausedKeys(c echo.Context) error {
	ctx, actor := web.Member(c)
	keys, err := apikey.ListPaused(ctx, actor)
	if err != nil {
		return err
	}
	return h.Render(c, plan.PausedKeys(actor, keys))
}

// RevokePausedKey ends a key, so that no upgrade wakes it.
func (h *Handlers) RevokePausedKey(c echo.Context) error {
	ctx, actor := web.Member(c)
	err := apikey.RevokePaused(ctx, actor, web.PathID(c))
	return h.RedirectWithFlash(c, err, plan.PausedKeysPath, "The key is revoked. An upgrade will not bring it back.")
}

// ShowReference documents the seller API.
func (h *Handlers) ShowReference(c echo.Context) error {
	return h.Render(c, reference.Page(h.OpenAPI, reference.Seller, h.Origin(c)))
}
