package seller

import (
	"github.com/labstack/echo/v4"

	"stratos/handlers/web"
	"stratos/internal/analytics"
	"stratos/internal/bulk/export"
	views "stratos/views/seller"
)

func readReport(c echo.Context, listLength int32) (analytics.Report, error) {
	ctx, actor := web.Member(c)
	query, err := web.Bind[analytics.Query](c)
	if err != nil {
		return analytics.Report{}, err
	}
	return analytics.Read(ctx, actor, query, listLength)
}

// ShowAnalytics shows the report for the range in the query.
func (h *Handlers) ShowAnalytics(c echo.Context) error {
	const listLength = 8
	_, actor := web.Member(c)
	report, err := readReport(c, listLength)
	if err != nil {
		return h.RedirectWithFlash(c, err, "/seller/analytics", "")
	}
	return h.Render(c, views.Analytics(actor, report, c.QueryParam("metric")))
}

// DownloadTable sends one of the report's tables as CSV.
func (h *Handlers) DownloadTable(c echo.Context) error {
	_, actor := web.Member(c)
	report, err := readReport(c, analytics.MaxRows)
	if err != nil {
		return err
	}
	table := c.Param("table")
	name := table + "-" + report.From.String() + "-to-" + report.To.String()
	return report.WriteCSV(web.Download(c, name, export.CSV), analytics.Table(table), actor.Currency)
}
