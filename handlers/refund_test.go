package handlers_test

import (
	"net/http"
	"testing"

	"stratos/handlers/sitetest"
	"stratos/internal/shoptest"
)

func TestRefusedRefundKeepsWhatWasTypedAndSaysWhyBesideIt(t *testing.T) {
	s := sitetest.New(t)
	actor := s.Shop("shop", "basic")
	path := "/seller/orders/" + s.Buy(actor, s.Create(actor, shoptest.Stocked("Bell", 4)), 1).ID.String()
	owner := s.SignIn(actor.Email)
	owner.Post(path, "status", "paid").Follow().Contains("Marked as paid")
	for amount, why := range map[string]string{"lots": "in digits", "0": "above zero", "10.01": "Only $10.00 is left"} {
		refused := owner.Post(path, "amount", amount, "restock", "true").Expect(http.StatusUnprocessableEntity).
			Contains(why).Page()
		shoptest.Equal(t, "the marked field", refused.Find("[name=amount][aria-invalid]").AttrOr("value", ""), amount)
		shoptest.Equal(t, "restocking stays chosen", refused.Find("[name=restock][checked]").Length(), 1)
		shoptest.Equal(t, "amounts hidden in a dialog", refused.Find("dialog [name=amount]").Length(), 0)
	}
	owner.Post(path, "amount", "4").Follow().Contains("Refunded $4.00")
}
