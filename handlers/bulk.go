package handlers

import (
	"github.com/google/uuid"
	"github.com/labstack/echo/v4"

	"stratos/handlers/api"
	"stratos/internal/bulk"
	"stratos/internal/bulk/feed"
	"stratos/views/seller"
)

func (s *Server) showBulk(c echo.Context) error {
	ctx, actor := member(c)
	before, _ := uuid.Parse(c.QueryParam("before"))
	history, err := bulk.ReadHistory(ctx, actor, before)
	if err != nil {
		return err
	}
	return s.render(c, seller.Bulk(actor, history, before == uuid.Nil))
}

func (s *Server) uploadImport(c echo.Context) error {
	ctx, actor := member(c)
	started, refusal := api.StartImport(c.Request(), bulk.Upload{DryRun: true})
	if refusal == nil {
		return redirect(c, seller.ImportPath(started.ID))
	}
	history, err := bulk.ReadHistory(ctx, actor, uuid.Nil)
	if err != nil {
		return err
	}
	return s.refuse(c, refusal, seller.Bulk(actor, history, true))
}

func (s *Server) showImport(c echo.Context) error {
	ctx, actor := member(c)
	review, err := bulk.ReadReview(ctx, actor, parseID(c.Param("id")), bulk.Part(c.QueryParam("show")), c.QueryParam("cursor"))
	if err != nil {
		return err
	}
	return s.render(c, seller.Import(actor, review, c.QueryParam("cursor") == ""))
}

// backToImport ends a command on the import's page, which shows how it goes.
func (s *Server) backToImport(c echo.Context, err error) error {
	return s.conclude(c, err, seller.ImportPath(parseID(c.Param("id"))), "")
}

func (s *Server) applyImport(c echo.Context) error {
	ctx, actor := member(c)
	form, err := bind[struct {
		Turn       int32 `form:"turn"`
		SkipErrors bool  `form:"skip_errors"`
	}](c)
	if err == nil {
		_, err = bulk.Apply(ctx, actor, parseID(c.Param("id")), form.Turn, form.SkipErrors)
	}
	return s.backToImport(c, err)
}

func (s *Server) cancelImport(c echo.Context) error {
	ctx, actor := member(c)
	_, err := bulk.Cancel(ctx, actor, parseID(c.Param("id")))
	return s.backToImport(c, err)
}

func (s *Server) undoImport(c echo.Context) error {
	ctx, actor := member(c)
	_, err := bulk.Undo(ctx, actor, parseID(c.Param("id")))
	return s.backToImport(c, err)
}

func (s *Server) showColumns(c echo.Context) error {
	ctx, actor := member(c)
	i, err := bulk.Get(ctx, actor, parseID(c.Param("id")))
	if err != nil || !i.CanReread() {
		return s.backToImport(c, err)
	}
	return s.render(c, seller.Columns(i))
}

func (s *Server) matchColumns(c echo.Context) error {
	ctx, actor := member(c)
	form, err := bind[struct {
		Encoding string       `form:"encoding"`
		Fields   []feed.Field `form:"field"`
		Forget   bool         `form:"forget"`
	}](c)
	if form.Forget {
		form.Fields = nil
	}
	if err == nil {
		_, err = bulk.Reread(ctx, actor, parseID(c.Param("id")), form.Encoding, form.Fields)
	}
	return s.backToImport(c, err)
}
