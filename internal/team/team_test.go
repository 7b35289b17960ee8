package team_test

import (
	"sync"
	"testing"

	"github.com/google/uuid"

	"stratos/db/dbtest"
	"stratos/internal/access"
	"stratos/internal/account"
	"stratos/internal/billing"
	"stratos/internal/seller"
	"stratos/internal/shoptest"
	"stratos/internal/support/fault"
	"stratos/internal/team"
)

func TestMain(m *testing.M) { dbtest.Main(m) }

const sam = "sam@example.com"

func identify(t *testing.T, m *shoptest.Market, token account.Token) *account.Identity {
	t.Helper()
	who, err := account.Identify(t.Context(), m.DB, token)
	shoptest.Check(t, err)
	return who
}

func member(t *testing.T, m *shoptest.Market, owner access.Actor, role access.Role) access.Actor {
	t.Helper()
	owner.UserID = dbtest.Value[uuid.UUID](t, m.Database, "SELECT id FROM users WHERE email = $1", m.Join(owner, role))
	return m.Again(owner)
}

func TestInvitationTakesAPlaceAndWorksOnce(t *testing.T) {
	t.Parallel()
	m := shoptest.New(t)
	owner := m.Shop("shop", "basic")
	shoptest.Refused(t, team.Invite(t.Context(), owner, "sam", access.Staff), fault.Invalid)
	shoptest.Refused(t, team.Invite(t.Context(), owner, owner.Email, access.Staff), fault.Invalid)
	shoptest.Check(t, team.Invite(t.Context(), owner, " Sam@Example.com", access.ShopAdmin))
	replaced := m.MailedToken(sam, "invitations")
	shoptest.Check(t, team.Invite(t.Context(), owner, sam, access.Staff))
	shoptest.Refused(t, team.Invite(t.Context(), owner, "third@example.com", access.Staff), fault.QuotaExceeded)
	_, err := account.ReadInvitation(t.Context(), m.DB, replaced)
	shoptest.Refused(t, err, fault.NotFound)

	link := m.MailedToken(sam, "invitations")
	token, err := account.AcceptAsNew(t.Context(), m.DB, link, shoptest.Password, account.Client{})
	shoptest.Check(t, err)
	who := identify(t, m, token)
	shoptest.Equal(t, "joined", who.Actor().Slug+" "+string(who.Actor().Role), "shop staff")
	shoptest.Equal(t, "verified", who.Verified, true)
	shoptest.Equal(t, "places", m.Used(owner, access.Members), 2)
	shoptest.Refused(t, account.Accept(t.Context(), who, link), fault.NotFound)

	shoptest.Check(t, team.Remove(t.Context(), owner, who.UserID))
	shoptest.Equal(t, "shop on the next request", identify(t, m, token).Actor(), nil)
	shoptest.Equal(t, "places", m.Used(owner, access.Members), 1)
}

func TestEndedInvitationsFreeTheirPlace(t *testing.T) {
	t.Parallel()
	m := shoptest.New(t)
	owner := m.Shop("shop", "growth")
	admin := member(t, m, owner, access.ShopAdmin)
	for way, end := range map[string]func() error{
		"withdrawn": func() error {
			listed, err := team.Read(t.Context(), owner)
			shoptest.Check(t, err)
			return team.Uninvite(t.Context(), owner, listed.Invitations[0].ID)
		},
		"expired": func() error {
			m.Exec(t, "UPDATE invitations SET expires_at = now()")
			return team.DeleteExpired(t.Context(), m.DB)
		},
	} {
		shoptest.Check(t, team.Invite(t.Context(), admin, sam, access.Staff))
		shoptest.Check(t, end())
		shoptest.Equal(t, way, m.Used(owner, access.Members), 2)
	}
	shoptest.Check(t, team.Invite(t.Context(), admin, sam, access.Staff))
	shoptest.Check(t, team.Remove(t.Context(), owner, admin.UserID))
	shoptest.Equal(t, "sent by a member who was removed", m.Used(owner, access.Members), 1)
}

func TestMembersPastTheLimitStayAndNoMoreJoin(t *testing.T) {
	t.Parallel()
	m := shoptest.New(t)
	owner := m.Shop("shop", "growth")
	member(t, m, owner, access.ShopAdmin)
	staff := member(t, m, owner, access.Staff)
	shoptest.Check(t, team.Invite(t.Context(), owner, sam, access.Staff))
	owner = m.SetTier(owner, billing.Change{Tier: "basic"})
	m.Create(m.Again(staff), shoptest.Simple("Mug", 1))
	accept := func() error {
		_, err := account.AcceptAsNew(t.Context(), m.DB, m.MailedToken(sam, "invitations"), shoptest.Password,
			account.Client{})
		return err
	}
	shoptest.Refused(t, accept(), fault.Conflict)
	m.SetTier(owner, billing.Change{Tier: "growth"})
	shoptest.Check(t, accept())
}

func TestOnlyOwnersChangeOwnershipAndTheLastCannotLeave(t *testing.T) {
	t.Parallel()
	m := shoptest.New(t)
	ctx := t.Context()
	owner := m.Shop("shop", "growth")
	admin := member(t, m, owner, access.ShopAdmin)
	staff := member(t, m, owner, access.Staff)
	for _, err := range []error{
		team.Invite(ctx, staff, sam, access.Staff),
		team.Remove(ctx, staff, admin.UserID),
		team.SetRole(ctx, staff, staff.UserID, access.ShopAdmin),
		team.Invite(ctx, admin, sam, access.Owner),
		team.Remove(ctx, admin, owner.UserID),
		team.SetRole(ctx, admin, owner.UserID, access.Staff),
		team.SetRole(ctx, admin, admin.UserID, access.Owner),
		team.TransferOwnership(ctx, admin, staff.UserID),
		team.SetRole(ctx, owner, staff.UserID, "king"),
	} {
		shoptest.Refused(t, err, fault.Forbidden)
	}
	for _, err := range []error{
		team.Remove(ctx, owner, owner.UserID),
		team.SetRole(ctx, owner, owner.UserID, access.Staff),
		team.TransferOwnership(ctx, owner, owner.UserID),
	} {
		shoptest.Refused(t, err, fault.Conflict)
	}
	shoptest.Refused(t, team.Remove(ctx, owner, uuid.New()), fault.NotFound)
	shoptest.Check(t, team.Remove(ctx, staff, staff.UserID))
	shoptest.Check(t, team.TransferOwnership(ctx, owner, admin.UserID))
	shoptest.Equal(t, "roles", m.Again(owner).Role+" "+m.Again(admin).Role, "admin owner")
	// a request from before the handover
	shoptest.Refused(t, team.SetRole(ctx, owner, owner.UserID, access.Owner), fault.Conflict)
}

func TestTwoOwnersCannotBothLeave(t *testing.T) {
	t.Parallel()
	m := shoptest.New(t)
	first := m.Shop("shop", "basic")
	var leaving sync.WaitGroup
	for _, owner := range []access.Actor{first, member(t, m, first, access.Owner)} {
		leaving.Go(func() {
			if err := team.Remove(t.Context(), owner, owner.UserID); err != nil && !fault.Is(err, fault.Conflict) {
				t.Error(err)
			}
		})
	}
	leaving.Wait()
	shoptest.Equal(t, "owners", dbtest.Value[int](t, m.Database, "SELECT count(*) FROM members"), 1)
}

func TestOnePersonSwitchesBetweenTheirShops(t *testing.T) {
	t.Parallel()
	m := shoptest.New(t)
	ctx := t.Context()
	host := m.Shop("host", "growth")
	token, err := account.SignUp(ctx, m.DB, account.Registration{
		Shop:     seller.Settings{Name: "Own"},
		Email:    sam,
		Password: shoptest.Password,
	})
	shoptest.Check(t, err)
	who := identify(t, m, token)
	at := func() string {
		actor := identify(t, m, token).Actor()
		return actor.Slug + " " + actor.Tier + " " + string(actor.Role)
	}
	shoptest.Refused(t, account.Switch(ctx, who, host.SellerID), fault.NotFound)
	shoptest.Check(t, team.Invite(ctx, host, "other@example.com", access.Owner))
	shoptest.Refused(t, account.Accept(ctx, who, m.MailedToken("other@example.com", "invitations")), fault.Forbidden)
	shoptest.Check(t, team.Invite(ctx, host, sam, access.Staff))
	shoptest.Check(t, account.Accept(ctx, who, m.MailedToken(sam, "invitations")))
	shoptest.Equal(t, "after accepting", at(), "host growth staff")
	shoptest.Check(t, account.Switch(ctx, who, who.Actor().SellerID))
	shoptest.Equal(t, "after switching", at(), "own basic owner")
	shoptest.Check(t, account.OpenShop(ctx, who, seller.Settings{Name: "Third"}, account.Client{}))
	shoptest.Equal(t, "after opening another", at(), "third basic owner")
	shops, err := account.Shops(ctx, who)
	shoptest.Check(t, err)
	shoptest.Equal(t, "shops", [2]int64{int64(len(shops)), identify(t, m, token).Shops}, [2]int64{3, 3})

	shoptest.Check(t, account.Switch(ctx, who, host.SellerID))
	shoptest.Check(t, team.Remove(ctx, host, who.UserID))
	shoptest.Equal(t, "after being removed", at(), "own basic owner")
}

func TestDemotionEndsTheInvitationsThatTheNewRoleCouldNotSend(t *testing.T) {
	t.Parallel()
	m := shoptest.New(t)
	owner := m.Shop("shop", "growth")
	shoptest.Check(t, team.Invite(t.Context(), owner, "way-back@example.com", access.Owner))
	shoptest.Check(t, team.Invite(t.Context(), owner, sam, access.Staff))
	shoptest.Check(t, team.TransferOwnership(t.Context(), owner, member(t, m, owner, access.Staff).UserID))
	shoptest.Equal(t, "still invited",
		dbtest.Value[string](t, m.Database, "SELECT string_agg(email, ' ') FROM invitations"), sam)
}
