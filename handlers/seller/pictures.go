package seller

import (
	"fmt"
	"mime/multipart"

	"github.com/labstack/echo/v4"

	"stratos/handlers/web"
	"stratos/internal/access"
	"stratos/internal/catalog/picture"
	"stratos/internal/support/fault"
	"stratos/internal/support/text"
)

// storePicture stores an upload at once, so that a form that comes back with errors can
// keep it. For a file that is no picture, it adds to the field's problem and gives no path.
func storePicture(
	c echo.Context, action access.Action, file *multipart.Part, field string, problems fault.Fields,
) (path string, err error) {
	ctx, actor := web.Member(c)
	path, err = picture.Add(ctx, actor, action, file)
	if fault.Is(err, fault.Invalid) {
		name := text.Cut(text.Line(file.FileName()), 80)
		problems[field] += fmt.Sprintf("%s was not added. %s ", name, err)
		return "", nil
	}
	return path, err
}
