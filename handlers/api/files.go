package api

import (
	"context"

	"github.com/danielgtaylor/huma/v2"
	"github.com/danielgtaylor/huma/v2/adapters/humaecho"
	"github.com/labstack/echo/v4"

	"stratos/internal/bulk/export"
	"stratos/internal/catalog"
)

// Raw gives a handler the request itself, so that it can stream a file.
type Raw struct{ echo echo.Context }

// Resolve is for Huma.
func (r *Raw) Resolve(ctx huma.Context) []error {
	r.echo = humaecho.UnwrapV4(ctx)
	return nil
}

type exportRequest struct {
	catalog.Filter
	Format export.Format `query:"format" default:"csv" enum:"csv,xlsx,shopify,shopify-zip"`
}

func (r *router) exportProducts(_ context.Context, in *exportRequest) (*huma.StreamResponse, error) {
	stream := func(ctx huma.Context) {
		c := humaecho.UnwrapV4(ctx)
		if err := r.site.ExportProducts(c, in.Filter, in.Format); err != nil {
			c.Error(err)
		}
	}
	return &huma.StreamResponse{Body: stream}, nil
}
