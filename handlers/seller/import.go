package seller

import (
	"github.com/labstack/echo/v4"

	"stratos/handlers/web"
	"stratos/internal/bulk"
	"stratos/internal/bulk/ask"
	"stratos/internal/bulk/export"
	"stratos/internal/support/fault"
	"stratos/views/seller/imports"
)

// ShowImport shows an import's progress, preview or result.
func (h *Handlers) ShowImport(c echo.Context) error {
	ctx, actor := web.Member(c)
	cursor := c.QueryParam("cursor")
	review, err := bulk.ReadReview(ctx, actor, web.PathID(c), bulk.Part(c.QueryParam("show")), cursor)
	if err != nil {
		return err
	}
	return h.Render(c, imports.Import(actor, review, cursor == ""))
}

// redirectToImport ends a command on the import's page, which shows how it goes.
func (h *Handlers) redirectToImport(c echo.Context, err error) error {
	return h.RedirectWithFlash(c, err, imports.ImportPath(web.PathID(c)), "")
}

type applyForm struct {
	Revision   int32 `form:"turn"`
	SkipErrors bool  `form:"skip_errors"`
}

// ApplyImport applies the revision of the preview that the page showed.
func (h *Handlers) ApplyImport(c echo.Context) error {
	ctx, actor := web.Member(c)
	form, err := web.Bind[applyForm](c)
	if err != nil {
		return h.redirectToImport(c, err)
	}
	_, err = bulk.Apply(ctx, actor, web.PathID(c), form.Revision, form.SkipErrors)
	return h.redirectToImport(c, err)
}

// AnswerQuestions reads the file again with the seller's answers. Each field is named by its question's ID.
func (h *Handlers) AnswerQuestions(c echo.Context) error {
	ctx, actor := web.Member(c)
	form, err := c.FormParams()
	if err != nil {
		return h.redirectToImport(c, fault.New(fault.Invalid, "The answers could not be read. Send them again."))
	}
	answers := ask.Answers{}
	for question := range form {
		answers[question] = form.Get(question)
	}
	_, err = bulk.Answer(ctx, actor, web.PathID(c), answers)
	return h.redirectToImport(c, err)
}

// CancelImport stops an import that has not been applied.
func (h *Handlers) CancelImport(c echo.Context) error {
	ctx, actor := web.Member(c)
	_, err := bulk.Cancel(ctx, actor, web.PathID(c))
	return h.redirectToImport(c, err)
}

// UndoImport takes back an import that has been applied.
func (h *Handlers) UndoImport(c echo.Context) error {
	ctx, actor := web.Member(c)
	_, err := bulk.Undo(ctx, actor, web.PathID(c))
	return h.redirectToImport(c, err)
}

// DownloadFailedRows sends the rows that had errors, to be fixed and uploaded again.
func (h *Handlers) DownloadFailedRows(c echo.Context) error {
	ctx, actor := web.Member(c)
	return bulk.ExportFailed(ctx, actor, web.PathID(c), web.Download(c, "failed-rows", export.CSV))
}
