package api

import (
	"cmp"
	"context"
	"time"

	"stratos/handlers/guard"
	"stratos/internal/access"
	"stratos/internal/apikey"
)

// Key is an API key without its secret.
type Key struct {
	ID             string     `json:"id"`
	Name           string     `json:"name"`
	Ending         string     `json:"ending" doc:"The key's last characters."`
	Scopes         []string   `json:"scopes"`
	Works          bool       `json:"works" doc:"False once it is revoked or has expired."`
	CreatedBy      string     `json:"created_by"`
	CreatedAt      time.Time  `json:"created_at"`
	ExpiresAt      *time.Time `json:"expires_at"`
	RevokedAt      *time.Time `json:"revoked_at"`
	LastUsedAt     *time.Time `json:"last_used_at"`
	CallsThisMonth int64      `json:"calls_this_month"`
}

// IssuedKey is a new key.
type IssuedKey struct {
	Key
	Secret string `json:"key" doc:"Send it as Authorization: Bearer KEY."`
}

// KeyList is a shop's keys.
type KeyList struct {
	Keys []Key `json:"api_keys"`
}

// KeyInput is what a new key is to be.
type KeyInput struct {
	Name      string         `json:"name"`
	Scopes    []access.Scope `json:"scopes" doc:"Of products, orders, promotions and branding, each with :read or :write, and analytics:read."`
	ExpiresAt *time.Time     `json:"expires_at,omitempty" nullable:"true"`
}

// RotationInput is how a key is to be replaced.
type RotationInput struct {
	OverlapHours int32 `json:"overlap_hours,omitempty" minimum:"0" maximum:"720" doc:"How long the old key goes on working. The default is 0."`
}

func publicKey(k apikey.Key) Key {
	return Key{
		ID: k.ID.String(), Name: k.Name, Ending: k.Ending, Scopes: k.Scopes, Works: k.Works, CreatedBy: k.CreatedBy, CreatedAt: k.CreatedAt.UTC(),
		ExpiresAt: utc(k.ExpiresAt), RevokedAt: utc(k.RevokedAt), LastUsedAt: utc(k.LastAt), CallsThisMonth: k.Calls,
	}
}

func issuedKey(issued apikey.Issued, err error) (*Body[IssuedKey], error) {
	return &Body[IssuedKey]{IssuedKey{publicKey(issued.Key), string(issued.Secret)}}, err
}

func listKeys(ctx context.Context, _ *struct{}) (*Body[KeyList], error) {
	keys, _, err := apikey.List(ctx, guard.Actor(ctx))
	return &Body[KeyList]{KeyList{each(keys, publicKey)}}, err
}

func createKey(ctx context.Context, in *Body[KeyInput]) (*Body[IssuedKey], error) {
	return issuedKey(apikey.Create(ctx, guard.Actor(ctx), apikey.Spec{Name: in.Body.Name, Scopes: in.Body.Scopes, ExpiresAt: in.Body.ExpiresAt}))
}

func rotateKey(ctx context.Context, in *struct {
	ByID
	Body *RotationInput
},
) (*Body[IssuedKey], error) {
	return issuedKey(apikey.Rotate(ctx, guard.Actor(ctx), in.id(), cmp.Or(in.Body, &RotationInput{}).OverlapHours))
}

func revokeKey(ctx context.Context, in *ByID) (*struct{}, error) {
	return nil, apikey.Revoke(ctx, guard.Actor(ctx), in.id())
}
