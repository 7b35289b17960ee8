package handlers

import (
	"github.com/labstack/echo/v4"

	"stratos/internal/access"
	"stratos/internal/support/text"
	"stratos/internal/team"
	"stratos/views/seller"
	"stratos/views/ui"
)

func (s *Server) showTeam(c echo.Context) error { return s.teamPage(c, nil) }

func (s *Server) teamPage(c echo.Context, refusal error) error {
	ctx, actor := member(c)
	people, err := team.Read(ctx, actor)
	if err != nil {
		return err
	}
	return s.refuse(c, refusal, seller.Team(actor, people, c.FormValue("email"), c.FormValue("role")))
}

func (s *Server) invite(c echo.Context) error {
	ctx, actor := member(c)
	err := paceMail(s.inviteRates, actor.Email)
	if err == nil {
		err = team.Invite(ctx, actor, c.FormValue("email"), access.Role(c.FormValue("role")))
	}
	if err != nil {
		return s.teamPage(c, err)
	}
	return s.flash(c, seller.TeamPath, ui.Good, s.mailed("An invitation", text.Email(c.FormValue("email"))))
}

func (s *Server) uninvite(c echo.Context) error {
	ctx, actor := member(c)
	return s.conclude(c, team.Uninvite(ctx, actor, parseID(c.Param("id"))), seller.TeamPath, "The invitation no longer works.")
}

func (s *Server) setRole(c echo.Context) error {
	ctx, actor := member(c)
	return s.conclude(c, team.SetRole(ctx, actor, parseID(c.Param("id")), access.Role(c.FormValue("role"))), seller.TeamPath, "The role is changed.")
}

func (s *Server) handOver(c echo.Context) error {
	ctx, actor := member(c)
	return s.conclude(c, team.TransferOwnership(ctx, actor, parseID(c.Param("id"))), seller.TeamPath, "The shop has its new owner, and you are an admin of it.")
}

func (s *Server) removeMember(c echo.Context) error {
	ctx, actor := member(c)
	id := parseID(c.Param("id"))
	err := team.Remove(ctx, actor, id)
	if err == nil && id == actor.UserID {
		return s.flash(c, "/account/shops", ui.Good, "You have left "+actor.Name+".")
	}
	return s.conclude(c, err, seller.TeamPath, "They no longer have access.")
}
