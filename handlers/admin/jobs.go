package admin

import (
	"strconv"

	"github.com/labstack/echo/v4"

	"stratos/handlers/web"
	"stratos/internal/console"
	views "stratos/views/admin"
)

// ListFailedJobs shows the background jobs that failed.
func (h *Handlers) ListFailedJobs(c echo.Context) error {
	jobs, err := console.FailedJobs(web.Admin(c))
	if err != nil {
		return err
	}
	return h.Render(c, views.Jobs(jobs))
}

// RetryJob runs a failed job again.
func (h *Handlers) RetryJob(c echo.Context) error {
	ctx, admin := web.Admin(c)
	id, _ := strconv.ParseInt(c.Param("id"), 10, 64) // no job has 0
	err := console.RetryJob(ctx, admin, id)
	return h.RedirectWithFlash(c, err, views.JobsPath, "The job runs again now.")
}
