package handlers_test

import (
	"net/http"
	"testing"

	"stratos/internal/shoptest"
)

func TestRefusedRefundKeepsWhatWasTypedAndSaysWhyBesideIt(t *testing.T) {
	s := newSite(t)
	actor := s.Shop("shop", "basic")
	path := "/seller/orders/" + s.Buy(actor, s.Create(actor, shoptest.Stocked("Bell", 4)), 1).ID.String()
	owner := s.signIn(actor.Email)
	owner.post(path, "status", "paid").follow().says("Marked as paid")
	for amount, why := range map[string]string{"lots": "in digits", "0": "above zero", "10.01": "Only $10.00 is left"} {
		refused := owner.post(path, "amount", amount, "restock", "true").is(http.StatusUnprocessableEntity).says(why).page()
		shoptest.Equal(t, "the marked field", refused.Find("[name=amount][aria-invalid]").AttrOr("value", ""), amount)
		shoptest.Equal(t, "restocking stays chosen", refused.Find("[name=restock][checked]").Length(), 1)
		shoptest.Equal(t, "amounts hidden in a dialog", refused.Find("dialog [name=amount]").Length(), 0)
	}
	owner.post(path, "amount", "4").follow().says("Refunded $4.00")
}
