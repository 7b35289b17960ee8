package handlers

import (
	"github.com/labstack/echo/v4"

	"stratos/handlers/api"
	"stratos/internal/analytics"
	"stratos/internal/bulk/feed"
	"stratos/views/seller"
)

func readReport(c echo.Context, length int32) (analytics.Report, error) {
	ctx, actor := member(c)
	query, err := bind[analytics.Query](c)
	if err != nil {
		return analytics.Report{}, err
	}
	return analytics.Read(ctx, actor, query, length)
}

func (s *Server) showAnalytics(c echo.Context) error {
	const listLength = 8
	_, actor := member(c)
	report, err := readReport(c, listLength)
	if err != nil {
		return s.conclude(c, err, "/seller/analytics", "")
	}
	return s.render(c, seller.Analytics(actor, report, c.QueryParam("metric")))
}

func downloadTable(c echo.Context) error {
	_, actor := member(c)
	report, err := readReport(c, analytics.MaxRows)
	if err != nil {
		return err
	}
	name := c.Param("table") + "-" + report.From.String() + "-to-" + report.To.String()
	return report.WriteCSV(api.Download(c.Response(), name, feed.CSV), analytics.Table(c.Param("table")), actor.Currency)
}
