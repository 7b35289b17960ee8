package account_test

import (
	"fmt"
	"maps"
	"net/netip"
	"slices"
	"strings"
	"testing"

	"stratos/db/dbtest"
	"stratos/internal/access"
	"stratos/internal/account"
	"stratos/internal/audit"
	"stratos/internal/seller"
	"stratos/internal/shoptest"
	"stratos/internal/support/fault"
	"stratos/internal/team"
)

func TestMain(m *testing.M) { dbtest.Main(m) }

var home = from("192.0.2.1")

func from(address ...any) account.Client {
	return account.Client{Address: netip.MustParseAddr(fmt.Sprint(address...))}
}

func signIn(t *testing.T, m *shoptest.Market, email, password string) (account.Token, *account.Identity) {
	t.Helper()
	token, err := account.SignIn(t.Context(), m.DB, email, password, home)
	shoptest.Check(t, err)
	who, err := account.Identify(t.Context(), m.DB, token)
	shoptest.Check(t, err)
	return token, who
}

func TestEmailIgnoresCaseAndSurroundingSpaces(t *testing.T) {
	t.Parallel()
	m := shoptest.New(t)
	r := account.Registration{
		Shop:     seller.Settings{Name: "Café Zoë"},
		Email:    " Zoe@Example.COM ",
		Password: shoptest.Password,
	}
	_, err := account.SignUp(t.Context(), m.DB, r)
	shoptest.Check(t, err)
	_, who := signIn(t, m, "\tZOE@example.com", shoptest.Password)
	shoptest.Equal(t, "shop", who.Actor().Slug+" "+who.Actor().Tier+" "+string(who.Actor().Role),
		"cafe-zoe basic owner")

	r.Email = "zoe@example.com"
	_, err = account.SignUp(t.Context(), m.DB, r)
	shoptest.Equal(t, "second sign-up", err, account.ErrEmailTaken)

	r.Email = "other@example.com"
	_, err = account.SignUp(t.Context(), m.DB, r)
	shoptest.Check(t, err)
	_, who = signIn(t, m, r.Email, shoptest.Password)
	shoptest.Equal(t, "slug of a shop with the same name", who.Actor().Slug, "cafe-zoe-2")
}

func TestSignUpNamesEveryWrongFieldAndKeepsNothing(t *testing.T) {
	t.Parallel()
	m := shoptest.New(t)
	_, err := account.SignUp(t.Context(), m.DB, account.Registration{
		Shop:     seller.Settings{Name: " ", Slug: "no/slash", Currency: "XYZ", Timezone: "Mars/Olympus"},
		Email:    "Zoe <z@example.com>",
		Password: "short",
	})
	fields := slices.Sorted(maps.Keys(shoptest.Refused(t, err, fault.Invalid).Fields))
	shoptest.Equal(t, "fields", strings.Join(fields, " "), "currency email password shop_name slug timezone")

	m.Shop("taken", "basic")
	_, err = account.SignUp(t.Context(), m.DB, account.Registration{
		Shop:     seller.Settings{Name: "A", Slug: "taken"},
		Email:    "a@example.com",
		Password: shoptest.Password,
	})
	refusal := shoptest.Refused(t, err, fault.Invalid)
	shoptest.Equal(t, "the slug is taken", strings.Contains(refusal.Fields["slug"], "Another shop"), true)
	shoptest.Equal(t, "users", dbtest.Value[int](t, m.Database, "SELECT count(*) FROM users"), 1)
}

func TestThrottleDoesNotTellWhetherTheAccountExists(t *testing.T) {
	t.Parallel()
	m := shoptest.New(t)
	m.Shop("real", "basic")
	answers := func(email string) (all []string) {
		for i := range 11 {
			_, err := account.SignIn(t.Context(), m.DB, email, "wrong password", from("192.0.2.", i))
			want := fault.Unauthenticated
			if i == 10 {
				want = fault.RateLimited
			}
			all = append(all, shoptest.Refused(t, err, want).Message)
		}
		return all
	}
	if known, unknown := answers("real@example.com"), answers("nobody@example.com"); !slices.Equal(known, unknown) {
		t.Errorf("the answers differ:\n%q\n%q", known, unknown)
	}
	_, err := account.SignIn(t.Context(), m.DB, "REAL@example.com", shoptest.Password, home)
	if shoptest.Refused(t, err, fault.RateLimited).RetryAfter <= 0 {
		t.Error("the refusal does not say how long to wait")
	}
	m.Exec(t, "UPDATE sign_in_failures SET expires_at = now()")
	signIn(t, m, "real@example.com", shoptest.Password)
}

func TestOneNetworkCannotGuessAcrossAccounts(t *testing.T) {
	t.Parallel()
	m := shoptest.New(t)
	m.Shop("real", "basic")
	for i := range 50 {
		_, err := account.SignIn(t.Context(), m.DB, fmt.Sprint(i, "@example.com"), "guess", from("2001:db8::", i))
		shoptest.Refused(t, err, fault.Unauthenticated)
	}
	_, err := account.SignIn(t.Context(), m.DB, "real@example.com", shoptest.Password, from("2001:db8::ffff"))
	shoptest.Refused(t, err, fault.RateLimited)
	signIn(t, m, "real@example.com", shoptest.Password)
}

func TestOneNetworkCanOpenOnlySoManyShops(t *testing.T) {
	t.Parallel()
	m := shoptest.New(t)
	_, who := signIn(t, m, m.Shop("shop", "basic").Email, shoptest.Password)
	signUp := func(client account.Client) error {
		_, err := account.SignUp(t.Context(), m.DB, account.Registration{From: client})
		return err
	}
	for i := range 30 {
		shoptest.Refused(t, signUp(from("2001:db8::", i)), fault.Invalid)
		shoptest.Refused(t, signUp(from("127.0.0.1")), fault.Invalid)
	}
	refusal := shoptest.Refused(t, signUp(from("2001:db8::ffff")), fault.RateLimited)
	shoptest.Equal(t, "a wait is given", refusal.RetryAfter > 0, true)
	shoptest.Refused(t, account.OpenShop(t.Context(), who, seller.Settings{Name: "Second"}, from("2001:db8::1")),
		fault.RateLimited)
	shoptest.Refused(t, signUp(home), fault.Invalid)
	shoptest.Refused(t, signUp(from("127.0.0.1")), fault.Invalid)
	m.Exec(t, "UPDATE sign_in_failures SET expires_at = now()")
	shoptest.Check(t, account.OpenShop(t.Context(), who, seller.Settings{Name: "Second"}, from("2001:db8::1")))
}

func TestGuessablePasswordIsRefusedWhereverOneIsChosen(t *testing.T) {
	t.Parallel()
	m := shoptest.New(t)
	ctx := t.Context()
	r := account.Registration{Shop: seller.Settings{Name: "Café Zoë"}, Email: "z.miller@example.com", From: home}
	for password, why := range map[string]string{
		"12345678":               "most common",
		"ILoveYou":               "most common",
		"Stratos2026!":           "easy to guess",
		"1 cafe zoe 1":           "easy to guess",
		"zmiller99":              "easy to guess",
		r.Email:                  "easy to guess",
		strings.Repeat("é", 257): "at most",
	} {
		r.Password = password
		_, err := account.SignUp(ctx, m.DB, r)
		refusal := shoptest.Refused(t, err, fault.Invalid)
		shoptest.Equal(t, password+" is "+why, strings.Contains(refusal.Fields["password"], why), true)
	}
	for i, password := range []string{"the shop by the lake", "83920174", strings.Repeat("é", 256)} {
		r.Email = fmt.Sprint(i, "@example.com")
		r.Password = password
		_, err := account.SignUp(ctx, m.DB, r)
		shoptest.Check(t, err)
	}

	const common = "baseball"
	owner := m.Shop("shop", "growth")
	_, who := signIn(t, m, owner.Email, shoptest.Password)
	shoptest.Check(t, account.RequestReset(ctx, m.DB, owner.Email))
	shoptest.Check(t, team.Invite(ctx, owner, "sam@example.com", access.Staff))
	_, changing := account.ChangePassword(ctx, who, shoptest.Password, common, home)
	_, joining := account.AcceptAsNew(ctx, m.DB, m.MailedToken("sam@example.com", "invitations"), common, home)
	for _, err := range []error{
		changing,
		joining,
		account.Reset(ctx, m.DB, m.MailedToken(owner.Email, "reset"), common, home),
		account.CreateAdmin(ctx, m.Admin, "admin@example.com", common),
	} {
		shoptest.Equal(t, "says why", strings.Contains(shoptest.Refused(t, err, fault.Invalid).Message, "most common"),
			true)
	}
}

func TestChangeOfPasswordEndsTheOtherSignIns(t *testing.T) {
	t.Parallel()
	m := shoptest.New(t)
	m.Shop("shop", "basic")
	copied, who := signIn(t, m, "shop@example.com", shoptest.Password)
	elsewhere, _ := signIn(t, m, "shop@example.com", shoptest.Password)

	_, err := account.ChangePassword(t.Context(), who, "not it", "a new password", home)
	shoptest.Refused(t, err, fault.Invalid)
	here, err := account.ChangePassword(t.Context(), who, shoptest.Password, "a new password", home)
	shoptest.Check(t, err)

	identify(t, m, here)
	checkSignedOut(t, m, copied)
	checkSignedOut(t, m, elsewhere)
	checkNotified(t, m, "shop@example.com", "password was changed", audit.PasswordChanged)
	_, err = account.SignIn(t.Context(), m.DB, "shop@example.com", shoptest.Password, home)
	shoptest.Refused(t, err, fault.Unauthenticated)
	signIn(t, m, "shop@example.com", "a new password")
}

func TestSignInEndsWithSignOutOrTime(t *testing.T) {
	t.Parallel()
	m := shoptest.New(t)
	m.Shop("shop", "basic")
	left, who := signIn(t, m, "shop@example.com", shoptest.Password)
	shoptest.Check(t, account.SignOut(t.Context(), who))
	_, err := account.Identify(t.Context(), m.DB, left)
	shoptest.Refused(t, err, fault.Unauthenticated)

	old, _ := signIn(t, m, "shop@example.com", shoptest.Password)
	m.Exec(t, "UPDATE sign_ins SET expires_at = now()")
	_, err = account.Identify(t.Context(), m.DB, old)
	shoptest.Refused(t, err, fault.Unauthenticated)
}

func TestCreatingAnAdminNeverPromotesAnExistingAccount(t *testing.T) {
	t.Parallel()
	m := shoptest.New(t)
	m.Shop("shop", "basic")
	shoptest.Equal(t, "error", account.CreateAdmin(t.Context(), m.Admin, "shop@example.com", shoptest.Password),
		account.ErrEmailTaken)
	if _, who := signIn(t, m, "shop@example.com", shoptest.Password); who.Admin() != nil {
		t.Error("the seller became an admin")
	}
}
