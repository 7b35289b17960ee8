package api

import (
	"context"

	"stratos/handlers/guard"
	"stratos/handlers/web"
	"stratos/internal/access"
	"stratos/internal/branding"
	"stratos/internal/catalog/picture"
)

const maxPicture = picture.MaxBytes + 1<<20

// BrandingInput is the fields to set. What is left out stays; null or empty is the default.
type BrandingInput struct {
	PrimaryColor    Optional[string]      `json:"primary_color,omitzero" doc:"#rrggbb."`
	BackgroundColor Optional[string]      `json:"background_color,omitzero" doc:"#rrggbb."`
	Font            Optional[string]      `json:"font,omitzero" doc:"serif, rounded, slab, geometric or mono."`
	Logo            Optional[string]      `json:"logo,omitzero" doc:"The path of an uploaded picture."`
	Banner          Optional[string]      `json:"banner,omitzero" doc:"The path of an uploaded picture."`
	Tagline         Optional[string]      `json:"tagline,omitzero"`
	About           Optional[string]      `json:"about,omitzero"`
	Links           Optional[[]LinkInput] `json:"links,omitzero"`
}

// LinkInput is one of a shop's links to elsewhere.
type LinkInput struct {
	Label string `json:"label,omitempty" doc:"The default is the address's host."`
	URL   string `json:"url"`
}

func readBranding(ctx context.Context, _ *struct{}) (*Body[branding.Branding], error) {
	b, err := branding.Get(ctx, guard.Actor(ctx))
	if err != nil {
		return nil, err
	}
	return &Body[branding.Branding]{b}, nil
}

func setBranding(ctx context.Context, in *Body[BrandingInput]) (*Body[branding.Branding], error) {
	b, err := branding.Update(ctx, guard.Actor(ctx), func(b *branding.Branding) {
		in.Body.PrimaryColor.setIn(&b.PrimaryColor)
		in.Body.BackgroundColor.setIn(&b.BackgroundColor)
		in.Body.Font.setIn(&b.Font)
		in.Body.Logo.setIn(&b.Logo)
		in.Body.Banner.setIn(&b.Banner)
		in.Body.Tagline.setIn(&b.Tagline)
		in.Body.About.setIn(&b.About)
		if in.Body.Links.Given {
			b.Links = mapSlice(in.Body.Links.Value, func(l LinkInput) branding.Link { return branding.Link(l) })
		}
	})
	if err != nil {
		return nil, err
	}
	return &Body[branding.Branding]{redactBranding(guard.Actor(ctx), b, in.Body)}, nil
}

// Uploaded is a stored picture.
type Uploaded struct {
	Path string `json:"path"`
}

// uploadPicture is the handler for pictures that are for the action.
func uploadPicture(action access.Action) func(context.Context, *struct{ Raw }) (*Body[Uploaded], error) {
	return func(ctx context.Context, in *struct{ Raw }) (*Body[Uploaded], error) {
		_, file, err := web.OpenFile(in.echo.Request())
		if err != nil {
			return nil, err
		}
		path, err := picture.Add(ctx, guard.Actor(ctx), action, file)
		return &Body[Uploaded]{Uploaded{path}}, err
	}
}
