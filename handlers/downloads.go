package handlers

import (
	"cmp"

	"github.com/labstack/echo/v4"

	"stratos/handlers/api"
	"stratos/internal/bulk"
	"stratos/internal/bulk/feed"
	"stratos/internal/catalog"
)

func formatOf(c echo.Context) feed.Format {
	return cmp.Or(feed.Format(c.QueryParam("format")), feed.CSV)
}

func exportProducts(c echo.Context) error {
	filter, err := bind[catalog.Filter](c)
	if err != nil {
		return err
	}
	return api.Export(c.Request().Context(), c.Response(), filter, formatOf(c))
}

func downloadTemplate(c echo.Context) error {
	_, actor := member(c)
	format := formatOf(c)
	if err := bulk.CheckFormat(format); err != nil {
		return err
	}
	return feed.WriteTemplate(api.Download(c.Response(), "stratos-template", format), format, actor.Currency)
}

func downloadFailedRows(c echo.Context) error {
	ctx, actor := member(c)
	return bulk.ExportFailed(ctx, actor, parseID(c.Param("id")), api.Download(c.Response(), "failed-rows", feed.CSV))
}
