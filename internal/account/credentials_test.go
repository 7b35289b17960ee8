package account_test

import (
	"strings"
	"testing"
	"time"

	"github.com/pquerna/otp/totp"

	"stratos/db/dbtest"
	"stratos/internal/access"
	"stratos/internal/account"
	"stratos/internal/audit"
	"stratos/internal/billing"
	"stratos/internal/billing/advice"
	"stratos/internal/catalog"
	"stratos/internal/console"
	"stratos/internal/shoptest"
	"stratos/internal/support/fault"
	"stratos/internal/team"
)

func identify(t *testing.T, m *shoptest.Market, token account.Token) *account.Identity {
	t.Helper()
	who, err := account.Identify(t.Context(), m.DB, token)
	shoptest.Check(t, err)
	return who
}

func checkSignedOut(t *testing.T, m *shoptest.Market, token account.Token) {
	t.Helper()
	_, err := account.Identify(t.Context(), m.DB, token)
	shoptest.Refused(t, err, fault.Unauthenticated)
}

// checkNotified checks that a change was mailed to the person, and audited, once.
func checkNotified(t *testing.T, m *shoptest.Market, email, words string, action audit.Action) {
	t.Helper()
	shoptest.Equal(t, "mails that say "+words, m.Mailed(email, words), 1)
	shoptest.Equal(t, "entries of "+string(action),
		dbtest.Value[int](t, m.Database, "SELECT count(*) FROM audit_log WHERE action = $1", action), 1)
}

// enroll turns the second factor on, and gives the new token, the code that did so and the one after it.
func enroll(t *testing.T, who *account.Identity) (token account.Token, used, next string, recovery []string) {
	t.Helper()
	shoptest.Check(t, account.BeginSecondFactor(t.Context(), who, shoptest.Password, home))
	key, err := account.UnconfirmedKey(t.Context(), who)
	shoptest.Check(t, err)
	_, _, err = account.ConfirmSecondFactor(t.Context(), who, "")
	shoptest.Refused(t, err, fault.Invalid)
	now := time.Now()
	used, err = totp.GenerateCode(key.Secret(), now)
	shoptest.Check(t, err)
	next, err = totp.GenerateCode(key.Secret(), now.Add(30*time.Second))
	shoptest.Check(t, err)
	token, recovery, err = account.ConfirmSecondFactor(t.Context(), who, used)
	shoptest.Check(t, err)
	return token, used, next, recovery
}

func TestMailedLinksWorkOnceAndForOnePurpose(t *testing.T) {
	t.Parallel()
	m := shoptest.New(t)
	ctx := t.Context()
	email := m.Shop("shop", "basic").Email
	token, who := signIn(t, m, email, shoptest.Password)
	shoptest.Equal(t, "verified at first", who.Verified, false)
	verify := m.MailedToken(email, "verify")
	shoptest.Refused(t, account.CheckReset(ctx, m.DB, verify), fault.NotFound)
	shoptest.Check(t, account.Verify(ctx, m.DB, verify))
	shoptest.Refused(t, account.Verify(ctx, m.DB, verify), fault.NotFound)
	shoptest.Equal(t, "verified", identify(t, m, token).Verified, true)

	shoptest.Check(t, account.RequestReset(ctx, m.DB, "nobody@example.com"))
	shoptest.Equal(t, "mails to a stranger", m.Mailed("nobody@example.com", ""), 0)
	shoptest.Check(t, account.RequestReset(ctx, m.DB, email))
	reset := m.MailedToken(email, "reset")
	const next = "another long password"
	m.Exec(t, "UPDATE mailed_links SET expires_at = expires_at - interval '61 minutes'")
	shoptest.Refused(t, account.Reset(ctx, m.DB, reset, next, home), fault.NotFound)
	m.Exec(t, "UPDATE mailed_links SET expires_at = expires_at + interval '10 minutes'")
	shoptest.Refused(t, account.Reset(ctx, m.DB, reset, "short", home), fault.Invalid)
	shoptest.Check(t, account.Reset(ctx, m.DB, reset, next, home))
	shoptest.Refused(t, account.Reset(ctx, m.DB, reset, next, home), fault.NotFound)
	checkSignedOut(t, m, token)
	signIn(t, m, email, next)
}

func TestEachSecondFactorCodeWorksOnce(t *testing.T) {
	t.Parallel()
	m := shoptest.New(t)
	ctx := t.Context()
	email := m.Shop("shop", "basic").Email
	_, who := signIn(t, m, email, shoptest.Password)
	shoptest.Refused(t, account.BeginSecondFactor(ctx, who, "wrong", home), fault.Invalid)
	enrolled, spent, next, recovery := enroll(t, who)
	var pending account.Token
	finish := func(code string) error {
		token, err := account.FinishSignIn(ctx, m.DB, pending, code)
		checkSignedOut(t, m, pending)
		if err == nil {
			shoptest.Equal(t, "signed in", identify(t, m, token).Email, email)
		}
		return err
	}
	begin := func() {
		var err error
		pending, err = account.SignIn(ctx, m.DB, email, shoptest.Password, home)
		shoptest.Check(t, err)
	}
	for _, code := range []string{next, strings.ToLower(recovery[0])} {
		begin()
		shoptest.Refused(t, finish(spent), fault.Invalid)
		shoptest.Check(t, finish(code))
		spent = code
	}
	profile, err := account.ReadProfile(ctx, who)
	shoptest.Check(t, err)
	shoptest.Equal(t, "recovery codes left", profile.RecoveryCodes, 9)

	begin()
	for range 8 { // ten with the two above
		shoptest.Refused(t, finish(spent), fault.Invalid)
	}
	shoptest.Refused(t, finish(recovery[1]), fault.RateLimited)
	checkNotified(t, m, email, "recovery codes was used", audit.RecoveryCodeUsed)
	shoptest.Check(t, account.ResetSecondFactor(ctx, m.Admin, email))
	checkNotified(t, m, email, "marketplace turned off", audit.SecondFactorReset)
	checkSignedOut(t, m, enrolled)
	signIn(t, m, email, shoptest.Password)
}

func TestTurningTheSecondFactorOffTakesBothFactors(t *testing.T) {
	t.Parallel()
	m := shoptest.New(t)
	ctx := t.Context()
	email := m.Shop("shop", "basic").Email
	first, who := signIn(t, m, email, shoptest.Password)
	second, used, next, recovery := enroll(t, who)
	checkSignedOut(t, m, first)
	checkNotified(t, m, email, "was turned on", audit.SecondFactorOn)
	shoptest.Equal(t, "bits in a recovery code", 5*len(strings.ReplaceAll(recovery[0], "-", "")), 120)

	who = identify(t, m, second)
	_, err := account.EndSecondFactor(ctx, who, "wrong", next, home)
	shoptest.Refused(t, err, fault.Invalid)
	for range 10 {
		_, err = account.EndSecondFactor(ctx, who, shoptest.Password, used, home)
		shoptest.Refused(t, err, fault.Invalid)
	}
	_, err = account.EndSecondFactor(ctx, who, shoptest.Password, next, home)
	shoptest.Refused(t, err, fault.RateLimited)
	m.Exec(t, "DELETE FROM sign_in_failures")
	third, err := account.EndSecondFactor(ctx, who, shoptest.Password, next, home)
	shoptest.Check(t, err)
	checkSignedOut(t, m, second)
	identify(t, m, third)
	checkNotified(t, m, email, "was turned off", audit.SecondFactorOff)
}

func TestAdminSignsOnePersonOutEverywhere(t *testing.T) {
	t.Parallel()
	m := shoptest.New(t)
	theirs, _ := signIn(t, m, m.Shop("shop", "basic").Email, shoptest.Password)
	others, _ := signIn(t, m, m.Shop("other", "basic").Email, shoptest.Password)
	shoptest.Check(t, account.SignOutEverywhere(t.Context(), m.Admin, "Shop@example.com"))
	checkSignedOut(t, m, theirs)
	identify(t, m, others)
	shoptest.Refused(t, account.SignOutEverywhere(t.Context(), m.Admin, "nobody@example.com"), fault.NotFound)
}

func TestSettingRequiresASecondFactorOfAdmins(t *testing.T) {
	t.Parallel()
	m := shoptest.New(t)
	m.Shop("shop", "basic")
	m.AddAdmin("admin@example.com")
	token, who := signIn(t, m, "admin@example.com", shoptest.Password)
	shoptest.Check(t, account.View(t.Context(), who, *who.Admin(), "shop"))
	shoptest.Check(t, console.SaveSettings(t.Context(), m.Admin, console.Settings{AdminTOTP: true}))
	who = identify(t, m, token)
	shoptest.Equal(t, "kept out", who.NeedsSecondFactor && who.Admin() == nil && who.Actor() == nil, true)
	token, _, code, _ := enroll(t, who)
	who = identify(t, m, token)
	shoptest.Equal(t, "admin with it", who.Admin() != nil, true)
	token, err := account.EndSecondFactor(t.Context(), who, shoptest.Password, code, home)
	shoptest.Check(t, err)
	shoptest.Equal(t, "admin without it", identify(t, m, token).Admin(), nil)
}

func TestSignInsEndWhenRevokedIdleOrOld(t *testing.T) {
	t.Parallel()
	m := shoptest.New(t)
	email := m.Shop("shop", "basic").Email
	other, _ := signIn(t, m, email, shoptest.Password)
	token, who := signIn(t, m, email, shoptest.Password)
	profile, err := account.ReadProfile(t.Context(), who)
	shoptest.Check(t, err)
	shoptest.Equal(t, "three, this one first", len(profile.SignIns) == 3 && profile.SignIns[0].Current, true)
	shoptest.Refused(t, account.RevokeSignIn(t.Context(), who, profile.SignIns[1].ID, "wrong", home), fault.Invalid)
	identify(t, m, other)
	shoptest.Check(t, account.RevokeSignIn(t.Context(), who, profile.SignIns[1].ID, shoptest.Password, home))
	checkSignedOut(t, m, other)

	pass := func(d time.Duration) {
		m.Exec(t, "UPDATE sign_ins SET seen_at = seen_at - $1::interval, expires_at = expires_at - $1", d)
	}
	pass(account.IdleLimit)
	checkSignedOut(t, m, token)
	checkSignedOut(t, m, token) // being refused is no use of it
	pass(-account.IdleLimit)
	for range 4 {
		pass(account.Lifetime / 5)
		identify(t, m, token)
	}
	pass(account.Lifetime / 5)
	checkSignedOut(t, m, token)
}

func TestAdminViewsAShopWithoutChangingIt(t *testing.T) {
	t.Parallel()
	m := shoptest.New(t)
	ctx := t.Context()
	owner := m.Shop("shop", "growth")
	m.Create(owner, shoptest.Simple("Mug", 1))
	m.AddAdmin("admin@example.com")
	token, who := signIn(t, m, "admin@example.com", shoptest.Password)
	shoptest.Check(t, account.View(ctx, who, *who.Admin(), "shop"))
	viewer := *identify(t, m, token).Actor()
	shoptest.Equal(t, "products", len(m.Products(viewer)), 1)
	_, _, err := advice.Read(ctx, viewer)
	shoptest.Check(t, err)
	_, err = catalog.Create(ctx, viewer, shoptest.Simple("Bowl", 1))
	for _, err := range []error{
		err,
		billing.StartTrial(ctx, viewer, "scale"),
		billing.ScheduleDowngrade(ctx, viewer, "basic"),
		billing.RequestUpgrade(ctx, viewer, billing.Ask{Tier: "scale"}),
		team.Invite(ctx, viewer, "sam@example.com", access.Owner),
	} {
		shoptest.Refused(t, err, fault.Forbidden)
	}
	shoptest.Equal(t, "audited",
		dbtest.Value[string](t, m.Database, "SELECT actor FROM audit_log WHERE action = 'seller.viewed'"), who.Email)
	shoptest.Check(t, account.StopViewing(ctx, who))
	shoptest.Equal(t, "shop afterwards", identify(t, m, token).Actor(), nil)
}

func TestAdminsAreAddedAndRemovedButNotTheLast(t *testing.T) {
	t.Parallel()
	m := shoptest.New(t)
	ctx := t.Context()
	owner := m.Shop("shop", "basic")
	shoptest.Refused(t, account.AddAdmin(ctx, m.Admin, owner.Email), fault.Invalid)
	shoptest.Check(t, account.Verify(ctx, m.DB, m.MailedToken(owner.Email, "verify")))
	shoptest.Check(t, account.AddAdmin(ctx, m.Admin, owner.Email))
	shoptest.Refused(t, account.RemoveAdmin(ctx, m.Admin, owner.UserID), fault.Conflict)

	const email = "new@example.com"
	shoptest.Check(t, account.AddAdmin(ctx, m.Admin, email))
	_, err := account.SignIn(ctx, m.DB, email, "", home)
	shoptest.Refused(t, err, fault.Unauthenticated)
	shoptest.Check(t, account.Reset(ctx, m.DB, m.MailedToken(email, "reset"), shoptest.Password, home))
	token, who := signIn(t, m, email, shoptest.Password)
	shoptest.Check(t, account.RemoveAdmin(ctx, *who.Admin(), who.UserID))
	shoptest.Equal(t, "admin on the next request", identify(t, m, token).Admin(), nil)
}
