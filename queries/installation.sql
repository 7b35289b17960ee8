-- name: Installation :one
SELECT cookie_key, demo, trial_days, admin_totp, direct_tier, grace_days,
    EXISTS (SELECT FROM users) AS has_users,
    EXISTS (SELECT FROM users WHERE is_admin) AS has_admin
FROM installation;

-- name: MarkAsDemo :execrows
UPDATE installation
SET demo = true
WHERE NOT demo AND NOT EXISTS (SELECT FROM users);

-- name: SettledUntil :one
SELECT settled_until()::timestamptz;

-- name: TrialDays :one
SELECT trial_days FROM installation;

-- name: SetInstallation :exec
UPDATE installation
SET trial_days = @trial_days,
    direct_tier = @direct_tier,
    grace_days = @grace_days,
    admin_totp = @admin_totp;

-- name: DirectTier :one
SELECT direct_tier FROM installation;
