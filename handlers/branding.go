package handlers

import (
	"mime/multipart"
	"net/url"
	"strings"

	"github.com/labstack/echo/v4"

	"stratos/internal/access"
	"stratos/internal/branding"
	"stratos/internal/catalog"
	"stratos/internal/catalog/picture"
	"stratos/internal/catalog/product"
	"stratos/internal/support/fault"
	"stratos/views/seller"
	"stratos/views/ui"
)

const maxBrandingForm = 3 * picture.MaxBytes

func (s *Server) showBranding(c echo.Context) error {
	look, err := branding.Get(member(c))
	if err != nil {
		return err
	}
	return s.showStudio(c, look, false, nil)
}

func (s *Server) showStudio(c echo.Context, look branding.Branding, unsaved bool, refusal error) error {
	const samples = 3
	ctx, actor := member(c)
	page, err := catalog.Pick(ctx, actor, catalog.Filter{Status: product.Active, Sort: catalog.Newest}, samples)
	if err != nil {
		return err
	}
	return s.refuse(c, refusal, seller.Branding(actor, look, page.Rows, unsaved))
}

func (s *Server) saveBranding(c echo.Context) error {
	ctx, actor := member(c)
	problems := fault.Fields{}
	values, err := readForm(c, func(file *multipart.Part, values url.Values) error {
		field := strings.TrimSuffix(file.FormName(), "_file")
		address, err := storePicture(c, access.EditBranding, file, field, problems)
		if address != "" {
			values[field] = append([]string{address}, values[field]...)
		}
		return err
	})
	if err != nil {
		return err
	}
	typed := typedBranding(values)
	if new(typed).Clean(problems); len(problems) > 0 || values.Has("preview") {
		return s.showStudio(c, typed, true, problems.Err())
	}
	if _, err := branding.Update(ctx, actor, func(b *branding.Branding) { *b = typed }); err != nil {
		return s.showStudio(c, typed, true, err)
	}
	return s.flash(c, seller.BrandingPath, ui.Good, "Branding saved. Buyers see it now.")
}

func typedBranding(values url.Values) branding.Branding {
	colour := func(name string) string { return ui.Either(values.Has("own_"+name), values.Get(name), "") }
	b := branding.Branding{
		Theme: branding.Theme{PrimaryColor: colour("primary_color"), BackgroundColor: colour("background_color"), Font: values.Get("font")},
		Logo:  values.Get("logo"), Banner: values.Get("banner"), Tagline: values.Get("tagline"), About: values.Get("about"),
	}
	for i := range min(len(values["link_label"]), len(values["link_url"])) {
		if link := (branding.Link{Label: values["link_label"][i], URL: values["link_url"][i]}); link != (branding.Link{}) {
			b.Links = append(b.Links, link)
		}
	}
	return b
}

func (s *Server) resetBranding(c echo.Context) error {
	return s.conclude(c, branding.Reset(member(c)), seller.BrandingPath, "Your shop has the default look again.")
}
