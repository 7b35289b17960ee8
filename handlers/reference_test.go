package handlers_test

import (
	"slices"
	"strings"
	"testing"

	"stratos/handlers/sitetest"
	"stratos/internal/access"
)

func TestEveryListAndEveryExampleInTheReferenceWorks(t *testing.T) {
	s := sitetest.New(t)
	actor := s.Shop("shop", "scale")
	owner := s.SignIn(actor.Email)
	operator := s.WithOperatorToken()
	s.WithKey(actor, access.Scopes...).Get(products)
	paths := s.Operations()
	var requests []string
	for path, operations := range paths {
		for method, op := range operations {
			if !strings.Contains(path, "{id}") && (op.Example != "" || method == "get") {
				requests = append(requests, strings.ToUpper(method)+" "+path)
			}
		}
	}
	slices.SortFunc(requests, func(a, b string) int { // lists come last, when there is something in them
		return strings.Compare(strings.Replace(a, "GET", "Z", 1), strings.Replace(b, "GET", "Z", 1))
	})
	inPath := strings.NewReplacer("{slug}", "shop", "{key}", "scale")
	for _, request := range requests {
		method, path, _ := strings.Cut(request, " ")
		caller := owner
		if strings.HasPrefix(path, "/api/admin/") {
			caller = operator
		}
		body := paths[path][strings.ToLower(method)].Example
		body = strings.ReplaceAll(body, `"growth"`, `"scale"`)
		body = strings.ReplaceAll(body, "PRODUCT_ID", firstProduct(s, actor))
		if r := caller.Call(method, inPath.Replace(path), body); r.Status >= 300 {
			t.Errorf("%s with %s: %s", request, body, r.Body)
		}
	}
	owner.Get("/seller/api-reference").
		Contains("/api/seller/variants/batch", "variants[].compare_at_price", "products:write").Omits("/api/admin")
}

func firstProduct(s *sitetest.Site, actor access.Actor) string {
	if all := s.Products(actor); len(all) > 0 {
		return all[0].ID.String()
	}
	return ""
}
