package handlers

import (
	"net/http"
	"net/url"

	"github.com/google/uuid"
	"github.com/labstack/echo/v4"

	"stratos/internal/analytics/traffic"
	"stratos/internal/branding"
	"stratos/internal/catalog/product"
	"stratos/internal/storefront"
	"stratos/views/shop"
)

// looked reports that a person is looking at the page, as far as the request tells.
func looked(c echo.Context) bool {
	r := c.Request()
	return !traffic.IsCrawler(r.UserAgent()) && r.Header.Get("Sec-Purpose") == "" && r.Context().Value(headOnly{}) == nil
}

func (s *Server) showMarket(c echo.Context) error {
	search, err := bind[storefront.Search](c)
	if err != nil {
		return err
	}
	market, err := storefront.Browse(c.Request().Context(), s.db, search)
	if err != nil {
		return err
	}
	if looked(c) {
		for _, card := range market.Promoted {
			s.config.Traffic.Impression(card.Shop.ID, card.ID, card.PromotionID)
		}
	}
	return s.render(c, shop.Market(search, market))
}

func (s *Server) showDirectory(c echo.Context) error {
	shops, next, err := storefront.Directory(c.Request().Context(), s.db, c.QueryParam("after"))
	if err != nil {
		return err
	}
	return s.render(c, shop.Directory(shops, next))
}

func (s *Server) showShop(c echo.Context) error {
	search, err := bind[storefront.Search](c)
	if err != nil {
		return err
	}
	visited, goods, err := storefront.ReadShop(c.Request().Context(), s.db, c.Param("slug"), search)
	if err != nil {
		return err
	}
	return s.render(c, shop.Shop(visited, search, goods, s.cart(c).Units()))
}

func (s *Server) lookUpProduct(c echo.Context) (storefront.Shop, product.Product, error) {
	handle, _ := url.PathUnescape(c.Param("handle")) // Echo leaves some spellings escaped
	return storefront.ReadProduct(c.Request().Context(), s.db, c.Param("slug"), handle)
}

func (s *Server) showListing(c echo.Context) error {
	visited, p, err := s.lookUpProduct(c)
	if err != nil {
		return err
	}
	choice := shop.Choice{Promotion: c.QueryParam("promotion")}
	if looked(c) {
		s.config.Traffic.View(visited.ID, p.ID)
		if promotion, err := uuid.Parse(choice.Promotion); err == nil {
			s.config.Traffic.Click(visited.ID, p.ID, promotion)
		}
	}
	return s.render(c, shop.Product(visited, p, choice, s.cart(c).Units()))
}

func showTheme(c echo.Context) error {
	theme, err := bind[branding.Theme](c)
	if err != nil {
		return err
	}
	c.Response().Header().Set("Cache-Control", "public, max-age=86400")
	return c.Blob(http.StatusOK, "text/css; charset=utf-8", []byte(theme.CSS()))
}

func (s *Server) showSitemap(c echo.Context) error {
	from, _ := uuid.Parse(c.QueryParam("from"))
	sitemap, err := storefront.ReadSitemap(c.Request().Context(), s.db, s.origin(c), from)
	if err != nil {
		return err
	}
	return c.XML(http.StatusOK, sitemap)
}

func (s *Server) showRobots(c echo.Context) error {
	return c.String(http.StatusOK, "User-agent: *\nDisallow: /seller/\nDisallow: /admin/\nDisallow: /api/\nDisallow: /orders/\nSitemap: "+s.origin(c)+"/sitemap.xml\n")
}
