package manager_test

import (
	"fmt"
	"testing"
	"time"

	"github.com/google/uuid"

	"stratos/db/dbtest"
	"stratos/internal/access"
	"stratos/internal/account"
	"stratos/internal/audit"
	"stratos/internal/billing"
	"stratos/internal/console"
	"stratos/internal/seller/manager"
	"stratos/internal/shoptest"
	"stratos/internal/support/fault"
)

func TestMain(m *testing.M) { dbtest.Main(m) }

const kim = "kim@example.com"

func inbox(t *testing.T, m *shoptest.Market) manager.Inbox {
	t.Helper()
	inbox, err := manager.ReadInbox(t.Context(), m.Admin)
	shoptest.Check(t, err)
	return inbox
}

func TestSellerAndManagerWriteToEachOther(t *testing.T) {
	t.Parallel()
	m := shoptest.New(t)
	ctx := t.Context()
	actor := m.Shop("shop", "scale")
	id := m.AddAdmin(kim)
	admin := access.NewAdmin(m.DB, audit.By{UserID: &id, Name: kim})
	shoptest.Check(t, account.SetCard(ctx, admin, account.Card{Name: "Kim", BookingLink: "https://example.com/kim"}))
	shoptest.Check(t, manager.Assign(ctx, admin, "shop", id))
	token, err := account.SignIn(ctx, m.DB, actor.Email, shoptest.Password, account.Client{})
	shoptest.Check(t, err)
	unread := func() string {
		owner, err := account.Identify(ctx, m.DB, token)
		shoptest.Check(t, err)
		waiting, err := console.ReadWaiting(ctx, admin)
		shoptest.Check(t, err)
		return fmt.Sprintf("seller %d, console %d, thread %d",
			owner.Unread, waiting.Messages, inbox(t, m).Threads[0].Unread)
	}
	shoptest.Refused(t, manager.Write(ctx, actor, manager.Draft{Body: " "}), fault.Invalid)
	question := manager.Draft{ID: uuid.New(), Body: "Can you help?"}
	for range 2 {
		shoptest.Check(t, manager.Write(ctx, actor, question))
	}
	shoptest.Check(t, manager.Reply(ctx, admin, "shop", manager.Draft{Body: "Yes."}))
	shoptest.Equal(t, "mails to the manager", m.Mailed(kim, "New message from Shop shop"), 1)
	shoptest.Equal(t, "mails to the owner", m.Mailed(actor.Email, "New message from Kim"), 1)
	viewer := actor
	viewer.ReadOnly = true
	_, err = manager.Read(ctx, viewer, time.Time{})
	shoptest.Check(t, err)
	shoptest.Equal(t, "unread", unread(), "seller 1, console 1, thread 1")

	thread, err := manager.Read(ctx, actor, time.Time{})
	shoptest.Check(t, err)
	shoptest.Equal(t, "manager", thread.Manager.Name+" "+thread.Manager.BookingLink, "Kim https://example.com/kim")
	shoptest.Equal(t, "thread", thread.Messages[0].Body+" "+thread.Messages[1].Body, "Can you help? Yes.")
	shoptest.Equal(t, "after the seller has read", unread(), "seller 0, console 1, thread 1")
	_, _, err = manager.Open(ctx, admin, "shop", time.Time{})
	shoptest.Check(t, err)
	shoptest.Equal(t, "after both have", unread(), "seller 0, console 0, thread 0")

	actor = m.SetTier(actor, billing.Change{Tier: "growth"})
	shoptest.Refused(t, manager.Write(ctx, actor, question), fault.TierRequired)
	shoptest.Refused(t, manager.Reply(ctx, admin, "shop", question), fault.Conflict)
}

func TestSellerWithoutAManagerIsListedAndReachesAllAdmins(t *testing.T) {
	t.Parallel()
	m := shoptest.New(t).RunJobs()
	ctx := t.Context()
	actor := m.Shop("shop", "growth")
	id := m.AddAdmin(kim)
	m.AddAdmin("lee@example.com")
	shoptest.Equal(t, "on Growth", len(inbox(t, m).Unmanaged), 0)
	actor = m.SetTier(actor, billing.Change{Tier: "scale"})
	shoptest.Equal(t, "on Scale", len(inbox(t, m).Unmanaged), 1)
	shoptest.Check(t, manager.Write(ctx, actor, manager.Draft{Body: "Anyone?"}))
	shoptest.Eventually(t, "both admins are told", func() bool {
		return m.Mailed(kim, "New message")+m.Mailed("lee@example.com", "New message") == 2
	})

	shoptest.Check(t, manager.Assign(ctx, m.Admin, "shop", id))
	shoptest.Refused(t, manager.Assign(ctx, m.Admin, "shop", actor.UserID), fault.Invalid)
	shoptest.Equal(t, "assigned", len(inbox(t, m).Unmanaged), 0)
	shoptest.Check(t, account.RemoveAdmin(ctx, m.Admin, id))
	shoptest.Equal(t, "once the manager is no admin", len(inbox(t, m).Unmanaged), 1)
}
