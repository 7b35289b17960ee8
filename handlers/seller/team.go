package seller

import (
	"github.com/labstack/echo/v4"

	"stratos/handlers/web"
	"stratos/internal/access"
	"stratos/internal/support/text"
	"stratos/internal/team"
	views "stratos/views/seller"
	"stratos/views/ui"
)

// ShowTeam shows the members and the open invitations.
func (h *Handlers) ShowTeam(c echo.Context) error { return h.teamPage(c, nil) }

func (h *Handlers) teamPage(c echo.Context, formErr error) error {
	ctx, actor := web.Member(c)
	people, err := team.Read(ctx, actor)
	if err != nil {
		return err
	}
	return h.RenderForm(c, formErr, views.Team(actor, people, c.FormValue("email"), c.FormValue("role")))
}

// Invite mails an invitation.
func (h *Handlers) Invite(c echo.Context) error {
	ctx, actor := web.Member(c)
	email := c.FormValue("email")
	if err := team.Invite(ctx, actor, email, access.Role(c.FormValue("role"))); err != nil {
		return h.teamPage(c, err)
	}
	return h.Flash(c, views.TeamPath, ui.Good, h.MailNotice("An invitation", text.Email(email)))
}

// RevokeInvitation stops an invitation's link.
func (h *Handlers) RevokeInvitation(c echo.Context) error {
	ctx, actor := web.Member(c)
	err := team.Uninvite(ctx, actor, web.PathID(c))
	return h.RedirectWithFlash(c, err, views.TeamPath, "The invitation no longer works.")
}

// SetRole changes a member's role.
func (h *Handlers) SetRole(c echo.Context) error {
	ctx, actor := web.Member(c)
	err := team.SetRole(ctx, actor, web.PathID(c), access.Role(c.FormValue("role")))
	return h.RedirectWithFlash(c, err, views.TeamPath, "The role is changed.")
}

// TransferOwnership makes another member the owner.
func (h *Handlers) TransferOwnership(c echo.Context) error {
	ctx, actor := web.Member(c)
	err := team.TransferOwnership(ctx, actor, web.PathID(c))
	return h.RedirectWithFlash(c, err, views.TeamPath, "The shop has its new owner, and you are an admin of it.")
}

// RemoveMember is also how a member leaves.
func (h *Handlers) RemoveMember(c echo.Context) error {
	ctx, actor := web.Member(c)
	id := web.PathID(c)
	err := team.Remove(ctx, actor, id)
	if err == nil && id == actor.UserID {
		return h.Flash(c, "/account/shops", ui.Good, "You have left "+actor.Name+".")
	}
	return h.RedirectWithFlash(c, err, views.TeamPath, "They no longer have access.")
}
