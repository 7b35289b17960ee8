package handlers

import (
	"cmp"
	"strings"

	"github.com/google/uuid"
	"github.com/labstack/echo/v4"

	"stratos/internal/catalog"
	"stratos/internal/catalog/product"
	"stratos/internal/support/text"
	"stratos/views/seller"
	"stratos/views/ui"
)

const productsPath = "/seller/products"

func (s *Server) listProducts(c echo.Context) error {
	ctx, actor := member(c)
	filter, err := bind[catalog.Filter](c)
	if err != nil {
		return err
	}
	filter.Sort = cmp.Or(filter.Sort, catalog.Newest)
	list, err := catalog.List(ctx, actor, filter, c.QueryParam("cursor"))
	if err != nil {
		return err
	}
	if len(list.Rows) == 0 && c.QueryParam("cursor") != "" { // its last products have just gone
		return redirect(c, ui.LinkWith(productsPath, filter.Query()))
	}
	return s.render(c, seller.Products(actor, filter, c.QueryParam("cursor"), list))
}

func selection(c echo.Context) (ids []uuid.UUID) {
	form, _ := c.FormParams() // a form that cannot be read selects nothing
	for _, id := range form["id"] {
		ids = append(ids, parseID(id))
	}
	return ids
}

func (s *Server) setStatus(c echo.Context) error {
	ctx, actor := member(c)
	status := product.Status(c.FormValue("status"))
	n, err := catalog.SetStatus(ctx, actor, selection(c), status)
	return s.conclude(c, err, back(c, productsPath), text.Count(n, "product")+" set to "+string(status)+".")
}

func (s *Server) preferProducts(c echo.Context) error {
	ctx, actor := member(c)
	keep := c.FormValue("keep") != ""
	err := catalog.Prefer(ctx, actor, selection(c), keep)
	return s.conclude(c, err, back(c, productsPath), ui.Either(keep, "These stay on sale before any others.", "These are held before any others."))
}

func (s *Server) deleteProducts(c echo.Context) error {
	ctx, actor := member(c)
	from := back(c, productsPath)
	if c.FormValue("confirmed") == "" {
		products, err := catalog.Selected(ctx, actor, selection(c))
		if err != nil {
			return s.conclude(c, err, from, "")
		}
		return s.render(c, seller.ConfirmDelete(products, from))
	}
	n, err := catalog.Delete(ctx, actor, selection(c))
	ownPage := strings.HasPrefix(from, productsPath+"/")
	return s.conclude(c, err, ui.Either(ownPage && err == nil, productsPath, from), text.Count(n, "product")+" deleted.")
}
