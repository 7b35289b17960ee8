package handlers

import (
	"github.com/google/uuid"
	"github.com/labstack/echo/v4"

	"stratos/internal/account"
	"stratos/internal/seller/manager"
	pages "stratos/views/admin"
	"stratos/views/seller"
)

func (s *Server) showManager(c echo.Context) error {
	return s.managerPage(c, nil, manager.Draft{ID: uuid.New()})
}

func (s *Server) managerPage(c echo.Context, refusal error, draft manager.Draft) error {
	ctx, actor := member(c)
	thread, err := manager.Read(ctx, actor, moment(c, "before"))
	if err != nil {
		return err
	}
	return s.refuse(c, refusal, seller.Manager(actor, thread, draft))
}

func (s *Server) writeToManager(c echo.Context) error {
	ctx, actor := member(c)
	draft, err := bind[manager.Draft](c)
	if err != nil {
		return err
	}
	if err := manager.Write(ctx, actor, draft); err != nil {
		return s.managerPage(c, err, draft)
	}
	return redirect(c, seller.ManagerPath+"#write")
}

func (s *Server) showInbox(c echo.Context) error {
	inbox, err := manager.ReadInbox(asAdmin(c))
	if err != nil {
		return err
	}
	return s.render(c, pages.Inbox(inbox))
}

func (s *Server) showThread(c echo.Context) error {
	return s.threadPage(c, nil, manager.Draft{ID: uuid.New()})
}

func (s *Server) threadPage(c echo.Context, refusal error, draft manager.Draft) error {
	ctx, admin := asAdmin(c)
	standing, thread, err := manager.Open(ctx, admin, c.Param("slug"), moment(c, "before"))
	if err != nil {
		return err
	}
	admins, err := account.Admins(ctx, admin)
	if err != nil {
		return err
	}
	return s.refuse(c, refusal, pages.Thread(standing, thread, draft, admins))
}

func (s *Server) reply(c echo.Context) error {
	ctx, admin := asAdmin(c)
	draft, err := bind[manager.Draft](c)
	if err != nil {
		return err
	}
	if err := manager.Reply(ctx, admin, c.Param("slug"), draft); err != nil {
		return s.threadPage(c, err, draft)
	}
	return redirect(c, pages.ThreadPath(c.Param("slug"))+"#write")
}

func (s *Server) assignManager(c echo.Context) error {
	ctx, admin := asAdmin(c)
	var user uuid.UUID
	if id := c.FormValue("manager"); id != "" {
		user = parseID(id)
	}
	return s.conclude(c, manager.Assign(ctx, admin, c.Param("slug"), user), pages.ThreadPath(c.Param("slug")), "The account manager is saved.")
}
