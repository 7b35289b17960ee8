package handlers

import (
	"slices"
	"strconv"

	"github.com/labstack/echo/v4"

	"stratos/handlers/api"
	"stratos/internal/account"
	"stratos/internal/bulk/feed"
	"stratos/internal/console"
	"stratos/internal/support/text"
	pages "stratos/views/admin"
	"stratos/views/ui"
)

func (s *Server) showOverview(c echo.Context) error {
	overview, err := console.ReadOverview(asAdmin(c))
	if err != nil {
		return err
	}
	return s.render(c, pages.Overview(overview))
}

func (s *Server) listAdmins(c echo.Context) error { return s.adminsPage(c, nil, nil) }

// adminsPage shows the card as it was typed, or else as it is stored.
func (s *Server) adminsPage(c echo.Context, refusal error, card *account.Card) error {
	admins, err := account.Admins(asAdmin(c))
	if err != nil {
		return err
	}
	me := person(c).UserID
	if i := slices.IndexFunc(admins, func(a account.Admin) bool { return a.ID == me }); i < 0 {
		return errNoPage
	} else if card == nil {
		card = &admins[i].Card
	}
	return s.refuse(c, refusal, pages.Admins(admins, me, *card, c.FormValue("email")))
}

func (s *Server) addAdmin(c echo.Context) error {
	ctx, admin := asAdmin(c)
	if err := account.AddAdmin(ctx, admin, c.FormValue("email")); err != nil {
		return s.adminsPage(c, err, nil)
	}
	return s.flash(c, pages.AdminsPath, ui.Good, text.Email(c.FormValue("email"))+" is an admin.")
}

func (s *Server) saveCard(c echo.Context) error {
	ctx, admin := asAdmin(c)
	card, err := bind[account.Card](c)
	if err != nil {
		return err
	}
	if err := account.SetCard(ctx, admin, card); err != nil {
		return s.adminsPage(c, err, &card)
	}
	return s.flash(c, pages.AdminsPath, ui.Good, "Your card is saved.")
}

func (s *Server) removeAdmin(c echo.Context) error {
	ctx, admin := asAdmin(c)
	return s.conclude(c, account.RemoveAdmin(ctx, admin, parseID(c.Param("id"))), pages.AdminsPath, "They are no longer an admin.")
}

func (s *Server) showAudit(c echo.Context) error {
	ctx, admin := asAdmin(c)
	filter, err := bind[console.AuditFilter](c)
	if err != nil {
		return err
	}
	entries, older, err := console.SearchAudit(ctx, admin, filter)
	if err != nil {
		return err
	}
	return s.render(c, pages.Audit(filter, entries, older))
}

func exportAudit(c echo.Context) error {
	ctx, admin := asAdmin(c)
	filter, err := bind[console.AuditFilter](c)
	if err != nil {
		return err
	}
	return console.ExportAudit(ctx, admin, filter, api.Download(c.Response(), "audit-log", feed.CSV))
}

func (s *Server) showOutbox(c echo.Context) error {
	ctx, admin := asAdmin(c)
	mails, next, err := console.Outbox(ctx, admin, c.QueryParam("q"), c.QueryParam("cursor"))
	if err != nil {
		return err
	}
	return s.render(c, pages.Outbox(mails, c.QueryParam("q"), c.QueryParam("cursor"), next))
}

func (s *Server) listFailedJobs(c echo.Context) error {
	jobs, err := console.FailedJobs(asAdmin(c))
	if err != nil {
		return err
	}
	return s.render(c, pages.Jobs(jobs))
}

func (s *Server) retryJob(c echo.Context) error {
	ctx, admin := asAdmin(c)
	id, _ := strconv.ParseInt(c.Param("id"), 10, 64) // no job has 0
	return s.conclude(c, console.RetryJob(ctx, admin, id), pages.JobsPath, "The job runs again now.")
}

func (s *Server) showMarketSettings(c echo.Context) error {
	settings, err := console.ReadSettings(asAdmin(c))
	if err != nil {
		return err
	}
	return s.render(c, pages.Settings(settings))
}

func (s *Server) saveMarketSettings(c echo.Context) error {
	ctx, admin := asAdmin(c)
	settings, err := bind[console.Settings](c)
	if err != nil {
		return err
	}
	if err := console.SaveSettings(ctx, admin, settings); err != nil {
		return s.refuse(c, err, pages.Settings(settings))
	}
	return s.flash(c, pages.SettingsPath, ui.Good, "The settings are saved.")
}
