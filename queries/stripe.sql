-- name: GraceDays :one
SELECT grace_days FROM installation;

-- name: AddStripeCustomer :exec
INSERT INTO stripe_customers (seller_id, account, livemode) VALUES ($1, $2, $3) ON CONFLICT DO NOTHING;

-- name: HasStripeCustomer :one
SELECT EXISTS (SELECT FROM stripe_customers WHERE seller_id = $1 AND account = $2 AND livemode = $3);

-- The shop stays due until the turn has ended well, so a process that dies leaves it to be synced.
-- name: TakeStripeTurn :one
UPDATE stripe_customers
SET turn = turn + 1, leased_until = clock_timestamp() + make_interval(secs => @lease_seconds::float8),
    due_at = least(due_at, now()), asked_again = false
WHERE seller_id = @seller_id AND account = @account AND livemode = @livemode
  AND coalesce(leased_until < clock_timestamp(), true)
RETURNING *;

-- name: RenewStripeTurn :execrows
UPDATE stripe_customers
SET leased_until = clock_timestamp() + make_interval(secs => @lease_seconds::float8)
WHERE seller_id = @seller_id AND account = @account AND livemode = @livemode AND turn = @turn;

-- name: SetStripeCustomer :execrows
UPDATE stripe_customers
SET customer_id = @customer_id, session_id = @session_id, close_session = close_session AND NOT @closed::boolean
WHERE seller_id = @seller_id AND account = @account AND livemode = @livemode AND turn = @turn;

-- name: EndStripeTurn :exec
UPDATE stripe_customers
SET leased_until = NULL, last_error = @last_error,
    failures = CASE WHEN @last_error = '' THEN 0 ELSE failures + 1 END,
    due_at = CASE WHEN asked_again THEN now() ELSE now() + make_interval(secs => @wait_seconds::float8) END
WHERE seller_id = @seller_id AND account = @account AND livemode = @livemode AND turn = @turn;

-- name: DueStripeCustomers :many
SELECT seller_id FROM stripe_customers
WHERE livemode = @livemode AND (account = @account OR @account = '') AND due_at <= now()
  AND coalesce(leased_until < now(), true)
ORDER BY due_at
LIMIT @page_size;

-- name: MarkCardDue :execrows
UPDATE stripe_customers
SET due_at = least(due_at, now()), asked_again = true, close_session = close_session OR @close_session::boolean
WHERE seller_id = @seller_id;

-- name: MarkCardsOnTierDue :exec
UPDATE stripe_customers SET due_at = least(due_at, now()), asked_again = true
WHERE seller_id IN (SELECT s.seller_id FROM stripe_subscriptions s WHERE @tier::text IN (s.tier, s.move_tier));

-- name: MarkAllCardsDue :exec
UPDATE stripe_customers SET due_at = least(due_at, now()), asked_again = true;

-- name: SellerOfStripeCustomer :one
SELECT seller_id FROM stripe_customers WHERE customer_id = @customer_id AND livemode = @livemode LIMIT 1;

-- name: SellersInOtherTestAccounts :many
SELECT DISTINCT seller_id FROM stripe_customers WHERE NOT livemode AND account <> @account;

-- name: DeleteOtherTestCustomers :exec
DELETE FROM stripe_customers WHERE seller_id = @seller_id AND NOT livemode AND account <> @account;

-- name: MainStripeSubscription :one
SELECT * FROM stripe_subscriptions WHERE seller_id = @seller_id AND main AND charging <> 'stop_now';

-- name: StripeSubscriptions :many
SELECT * FROM stripe_subscriptions WHERE seller_id = @seller_id ORDER BY id;

-- name: DeleteStripeSubscriptions :exec
DELETE FROM stripe_subscriptions WHERE seller_id = $1 AND account = $2 AND livemode = $3;

-- name: UnsetMainStripeSubscription :exec
UPDATE stripe_subscriptions SET main = false WHERE seller_id = @seller_id AND main;

-- name: AddStripeSubscription :exec
INSERT INTO stripe_subscriptions (
    seller_id, id, account, livemode, main, status, price_id, own_price, tier, version, billing_interval, price,
    currency, billing_anchor, period_end, next_charge, cancel_at,
    move_at, move_tier, move_version, move_interval, move_price, pending_tier, failed_invoice, grace_ends_at, pay_url,
    new_price, new_price_at, upgrade_price, upgrade_uncancels, charging, stop_from)
VALUES ($1, $2, $3, $4, $5, $6, $7, $8, $9, $10, $11, $12, $13, $14, $15, $16,
        $17, $18, $19, $20, $21, $22, $23, $24, $25, $26, $27, $28, $29, $30, $31, $32);

-- name: SetCharging :exec
UPDATE stripe_subscriptions
SET charging = @charging, stop_from = @stop_from, upgrade_price = '', upgrade_uncancels = false
WHERE seller_id = @seller_id AND tier <> '' AND charging <> 'stop_now';

-- name: SetCardUpgrade :exec
UPDATE stripe_subscriptions
SET upgrade_price = @upgrade_price, upgrade_uncancels = @upgrade_uncancels
WHERE seller_id = @seller_id AND main;

-- When the last of a tier's later versions is for everyone. There is no row if none is.
-- name: LastRollout :one
SELECT for_everyone_at::timestamptz FROM tier_versions
WHERE tier = @tier AND version > @version AND for_everyone_at IS NOT NULL
ORDER BY for_everyone_at DESC
LIMIT 1;

-- name: StripeInvoices :many
SELECT * FROM stripe_invoices
WHERE seller_id = @seller_id AND status <> 'void' AND total <> 0
ORDER BY issued_at DESC, number DESC
LIMIT 12;

-- name: DeleteStripeInvoices :exec
DELETE FROM stripe_invoices WHERE seller_id = $1 AND account = $2 AND livemode = $3;

-- name: AddStripeInvoice :exec
INSERT INTO stripe_invoices (seller_id, id, account, livemode, number, status, total, currency, issued_at, url)
VALUES ($1, $2, $3, $4, $5, $6, $7, $8, $9, $10);

-- name: SetLastStripeEvent :exec
INSERT INTO stripe_last_events (livemode, id, type, received_at) VALUES ($1, $2, $3, now())
ON CONFLICT (livemode) DO UPDATE SET id = excluded.id, type = excluded.type, received_at = excluded.received_at;

-- name: LastStripeEvent :one
SELECT * FROM stripe_last_events WHERE livemode = @livemode;

-- name: AllStripeCustomers :many
SELECT sqlc.embed(stripe_customers), s.slug, s.name, (s.suspended_at IS NOT NULL)::boolean AS suspended,
       EXISTS (SELECT FROM periods_at(s.id, now()) p WHERE p.kind = 'direct') AS direct,
       coalesce((SELECT p.tier FROM periods_at(s.id, now()) p WHERE p.kind = 'card'), '')::text AS card_tier,
       now()::timestamptz AS now
FROM stripe_customers
JOIN sellers s ON s.id = stripe_customers.seller_id
ORDER BY s.slug;

-- name: AllStripeSubscriptions :many
SELECT * FROM stripe_subscriptions ORDER BY seller_id, id;
