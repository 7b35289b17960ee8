package stripe

import (
	"context"

	sdk "github.com/stripe/stripe-go/v86"
)

// Customer is someone who pays.
type Customer struct {
	Name, Email string
	Metadata    map[string]string // tells this customer from others with the same address
}

// EnsureCustomer gives the id of the customer with that address and metadata, whom it makes if there is none.
func (c *Client) EnsureCustomer(ctx context.Context, wanted Customer) (string, error) {
	ctx, cancel := c.limit(ctx)
	defer cancel()
	for found, err := range c.api.V1Customers.List(ctx, &sdk.CustomerListParams{Email: &wanted.Email}).All(ctx) {
		if err != nil {
			return "", failure("looking for the customer", err)
		}
		if hasAll(found.Metadata, wanted.Metadata) {
			return found.ID, nil
		}
	}
	made, err := c.api.V1Customers.Create(ctx, &sdk.CustomerCreateParams{
		Params:   once(),
		Name:     &wanted.Name,
		Email:    &wanted.Email,
		Metadata: wanted.Metadata,
	})
	if err != nil {
		return "", failure("making the customer", err)
	}
	return made.ID, nil
}

// portalMark is the metadata by which the portal's configuration is found again.
var portalMark = map[string]string{"stratos": "portal"}

// PortalURL opens the portal, in which a customer can change their card, see their invoices
// and cancel at the period's end, and nothing else.
func (c *Client) PortalURL(ctx context.Context, customer, returnURL string) (string, error) {
	ctx, cancel := c.limit(ctx)
	defer cancel()
	configuration, err := c.portalConfiguration(ctx)
	if err != nil {
		return "", failure("setting up the portal", err)
	}
	session, err := c.api.V1BillingPortalSessions.Create(ctx, &sdk.BillingPortalSessionCreateParams{
		Params:        once(),
		Configuration: &configuration,
		Customer:      &customer,
		ReturnURL:     &returnURL,
	})
	if err != nil {
		return "", failure("opening the portal", err)
	}
	return session.URL, nil
}

func (c *Client) portalConfiguration(ctx context.Context) (string, error) {
	active := &sdk.BillingPortalConfigurationListParams{Active: new(true)}
	for found, err := range c.api.V1BillingPortalConfigurations.List(ctx, active).All(ctx) {
		if err != nil {
			return "", err
		}
		if hasAll(found.Metadata, portalMark) {
			return found.ID, nil
		}
	}
	made, err := c.api.V1BillingPortalConfigurations.Create(ctx, &sdk.BillingPortalConfigurationCreateParams{
		Params:   once(),
		Metadata: portalMark,
		Features: &sdk.BillingPortalConfigurationCreateFeaturesParams{
			CustomerUpdate: &sdk.BillingPortalConfigurationCreateFeaturesCustomerUpdateParams{
				Enabled:        new(true),
				AllowedUpdates: sdk.StringSlice([]string{"name", "email", "address", "tax_id"}),
			},
			InvoiceHistory: &sdk.BillingPortalConfigurationCreateFeaturesInvoiceHistoryParams{
				Enabled: new(true),
			},
			PaymentMethodUpdate: &sdk.BillingPortalConfigurationCreateFeaturesPaymentMethodUpdateParams{
				Enabled: new(true),
			},
			SubscriptionCancel: &sdk.BillingPortalConfigurationCreateFeaturesSubscriptionCancelParams{
				Enabled: new(true),
				Mode:    new("at_period_end"),
			},
		},
	})
	if err != nil {
		return "", err
	}
	return made.ID, nil
}
