package seller

import (
	"mime/multipart"
	"net/url"
	"slices"
	"strings"

	"github.com/labstack/echo/v4"

	"stratos/handlers/web"
	"stratos/internal/access"
	"stratos/internal/branding"
	"stratos/internal/catalog"
	"stratos/internal/catalog/picture"
	"stratos/internal/catalog/product"
	"stratos/internal/support/fault"
	views "stratos/views/seller"
	"stratos/views/ui"
)

// MaxBrandingForm is the size limit of the branding form, in bytes.
const MaxBrandingForm = 3 * picture.MaxBytes

var brandingFormLimits = web.FormLimits{Text: 1 << 20, Fields: 200, Files: 2}

// ShowBranding shows the branding form beside a preview.
func (h *Handlers) ShowBranding(c echo.Context) error {
	stored, err := branding.Get(web.Member(c))
	if err != nil {
		return err
	}
	return h.brandingPage(c, nil, stored, false)
}

func (h *Handlers) brandingPage(c echo.Context, formErr error, shown branding.Branding, unsaved bool) error {
	const samples = 3
	ctx, actor := web.Member(c)
	page, err := catalog.Pick(ctx, actor, catalog.Filter{Status: product.Active, Sort: catalog.Newest}, samples)
	if err != nil {
		return err
	}
	return h.RenderForm(c, formErr, views.Branding(actor, shown, page.Rows, unsaved))
}

// SaveBranding saves the form, unless its preview button was pressed.
func (h *Handlers) SaveBranding(c echo.Context) error {
	ctx, actor := web.Member(c)
	problems := fault.Fields{}
	values, err := web.ReadForm(c, brandingFormLimits, func(file *multipart.Part, values url.Values) error {
		field := strings.TrimSuffix(file.FormName(), "_file")
		path, err := storePicture(c, access.EditBranding, file, field, problems)
		if path != "" {
			values[field] = slices.Insert(values[field], 0, path)
		}
		return err
	})
	if err != nil {
		return err
	}
	typed := parseBranding(values)
	cleaned := typed // a copy, so that the form shows what was typed
	cleaned.Clean(problems)
	if len(problems) > 0 || values.Has("preview") {
		return h.brandingPage(c, problems.Err(), typed, true)
	}
	if _, err := branding.Update(ctx, actor, func(b *branding.Branding) { *b = typed }); err != nil {
		return h.brandingPage(c, err, typed, true)
	}
	return h.Flash(c, views.BrandingPath, ui.Good, "Branding saved. Buyers see it now.")
}

func parseBranding(values url.Values) branding.Branding {
	b := branding.Branding{
		Theme: branding.Theme{
			PrimaryColor:    chosenColor(values, "primary_color"),
			BackgroundColor: chosenColor(values, "background_color"),
			Font:            values.Get("font"),
		},
		Logo:    values.Get("logo"),
		Banner:  values.Get("banner"),
		Tagline: values.Get("tagline"),
		About:   values.Get("about"),
	}
	labels := values["link_label"]
	urls := values["link_url"]
	for i := range min(len(labels), len(urls)) {
		if labels[i] != "" || urls[i] != "" {
			b.Links = append(b.Links, branding.Link{Label: labels[i], URL: urls[i]})
		}
	}
	return b
}

// chosenColor is empty unless the colour's box is ticked, as a colour input always has a value.
func chosenColor(values url.Values, name string) string {
	if !values.Has("own_" + name) {
		return ""
	}
	return values.Get(name)
}

// ResetBranding goes back to the default look.
func (h *Handlers) ResetBranding(c echo.Context) error {
	err := branding.Reset(web.Member(c))
	return h.RedirectWithFlash(c, err, views.BrandingPath, "Your shop has the default look again.")
}
