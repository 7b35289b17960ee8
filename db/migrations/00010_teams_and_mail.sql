-- +goose Up
-- An invitation takes a member's place in the quota until it is used or deleted.
CREATE TABLE invitations (
    seller_id  uuid NOT NULL REFERENCES sellers,
    id         uuid NOT NULL DEFAULT gen_random_uuid(),
    email      text NOT NULL,
    role       text NOT NULL CHECK (role IN ('owner', 'admin', 'staff')),
    token_hash bytea NOT NULL,
    invited_by text NOT NULL,
    expires_at timestamptz NOT NULL,
    PRIMARY KEY (seller_id, id),
    CONSTRAINT one_invitation_each UNIQUE (seller_id, email)
);
CREATE INDEX invitations_by_token ON invitations (token_hash);
ALTER TABLE invitations ENABLE ROW LEVEL SECURITY;
GRANT SELECT, INSERT, DELETE ON invitations TO stratos_seller;
GRANT SELECT, DELETE ON invitations TO stratos_platform;
CREATE POLICY seller ON invitations TO stratos_seller USING (seller_id = (SELECT current_seller()));
CREATE POLICY platform ON invitations TO stratos_platform USING (true);
CREATE TRIGGER charge_insert AFTER INSERT ON invitations REFERENCING NEW TABLE AS changed EXECUTE FUNCTION charge_rows('members');
CREATE TRIGGER charge_delete AFTER DELETE ON invitations REFERENCING OLD TABLE AS changed EXECUTE FUNCTION charge_rows('members');

CREATE TABLE managers (
    seller_id uuid PRIMARY KEY REFERENCES sellers,
    user_id   uuid NOT NULL REFERENCES users
);
CREATE TABLE messages (
    seller_id   uuid NOT NULL REFERENCES sellers,
    id          uuid NOT NULL,
    from_seller boolean NOT NULL,
    author      text NOT NULL,
    body        text NOT NULL,
    sent_at     timestamptz NOT NULL DEFAULT now(),
    unread      boolean NOT NULL DEFAULT true, -- by the other side
    PRIMARY KEY (seller_id, id)
);
CREATE INDEX messages_unread ON messages (from_seller, seller_id) WHERE unread;
ALTER TABLE managers ENABLE ROW LEVEL SECURITY;
ALTER TABLE messages ENABLE ROW LEVEL SECURITY;
GRANT SELECT ON managers TO stratos_seller;
GRANT SELECT, INSERT, UPDATE, DELETE ON managers TO stratos_platform;
GRANT SELECT, INSERT, UPDATE (unread) ON messages TO stratos_seller, stratos_platform;
CREATE POLICY paid ON managers TO stratos_seller USING (seller_id = (SELECT current_seller()) AND (SELECT has_feature('account_manager')));
CREATE POLICY paid ON messages TO stratos_seller USING (seller_id = (SELECT current_seller()) AND (SELECT has_feature('account_manager')));
CREATE POLICY own_side ON messages AS RESTRICTIVE FOR INSERT TO stratos_seller WITH CHECK (from_seller);
CREATE POLICY platform ON managers TO stratos_platform USING (true);
CREATE POLICY platform ON messages TO stratos_platform USING (true);
CREATE POLICY manager ON users FOR SELECT TO stratos_seller USING (id IN (SELECT user_id FROM managers));

-- The outbox. A mail's key makes each notice go to each recipient once.
CREATE TABLE mails (
    id         uuid PRIMARY KEY,
    seller_id  uuid REFERENCES sellers, -- null unless it was queued by a seller's own transaction
    key        text NOT NULL,
    recipient  text NOT NULL,
    subject    text NOT NULL,
    paragraphs text[] NOT NULL,
    button     text NOT NULL,
    path       text NOT NULL, -- may hold a secret, so it is emptied once the mail is sent
    created_at timestamptz NOT NULL DEFAULT now(),
    sent_at    timestamptz,
    UNIQUE (key, recipient)
);
CREATE INDEX mails_waiting ON mails (id) WHERE sent_at IS NULL;
ALTER TABLE mails ENABLE ROW LEVEL SECURITY;
GRANT SELECT, INSERT, UPDATE (path, sent_at) ON mails TO stratos_seller;
GRANT SELECT, INSERT, UPDATE, DELETE ON mails TO stratos_platform;
CREATE POLICY seller ON mails TO stratos_seller USING (seller_id = (SELECT current_seller()));
CREATE POLICY platform ON mails TO stratos_platform USING (true);
