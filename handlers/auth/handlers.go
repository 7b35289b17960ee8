// Package auth has the pages for signing up and in, the links in mails, and one's own account.
package auth

import (
	"github.com/labstack/echo/v4"

	"stratos/handlers/web"
	"stratos/internal/account"
	"stratos/internal/demo"
)

// Handlers has a method for each route.
type Handlers struct {
	*web.Site
	demoAccounts []demo.Account
}

// New takes the demo's accounts, if any, to offer them on the sign-in page.
func New(site *web.Site, demoAccounts []demo.Account) *Handlers {
	return &Handlers{Site: site, demoAccounts: demoAccounts}
}

// client describes where a request comes from, for throttling and for the list of sign-ins.
func client(c echo.Context) account.Client {
	r := c.Request()
	script := r.Header.Get("Sec-Fetch-Site") == "" && r.Header.Get("X-Forwarded-For") == ""
	return account.Client{Address: web.ClientIP(c), Browser: r.UserAgent(), Script: script}
}

// secretField reads from the body alone, as URLs end up in histories and logs.
func secretField(c echo.Context, name string) string { return c.Request().PostFormValue(name) }
