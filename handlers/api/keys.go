package api

import (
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
		ID:             k.ID.String(),
		Name:           k.Name,
		Ending:         k.Ending,
		Scopes:         k.Scopes,
		Works:          k.Works,
		CreatedBy:      k.CreatedBy,
		CreatedAt:      k.CreatedAt.UTC(),
		ExpiresAt:      utc(k.ExpiresAt),
		RevokedAt:      utc(k.RevokedAt),
		LastUsedAt:     utc(k.LastAt),
		CallsThisMonth: k.Calls,
	}
}

func issuedKey(issued apikey.Issued) *Body[IssuedKey] {
	return &Body[IssuedKey]{IssuedKey{Key: publicKey(issued.Key), Secret: string(issued.Secret)}}
}

func listKeys(ctx context.Context, _ *struct{}) (*Body[KeyList], error) {
	keys, _, err := apikey.List(ctx, guard.Actor(ctx))
	if err != nil {
		return nil, err
	}
	return &Body[KeyList]{KeyList{mapSlice(keys, publicKey)}}, nil
}

func createKey(ctx context.Context, in *Body[KeyInput]) (*Body[IssuedKey], error) {
	spec := apikey.Spec{Name: in.Body.Name, Scopes: in.Body.Scopes, ExpiresAt: in.Body.ExpiresAt}
	issued, err := apikey.Create(ctx, guard.Actor(ctx), spec)
	if err != nil {
		return nil, err
	}
	return issuedKey(issued), nil
}

type rotateKeyRequest struct {
	ByID
	Body *RotationInput
}

func rotateKey(ctx context.Context, in *rotateKeyRequest) (*Body[IssuedKey], error) {
	var overlapHours int32
	if in.Body != nil {
		overlapHours = in.Body.OverlapHours
	}
	issued, err := apikey.Rotate(ctx, guard.Actor(ctx), in.id(), overlapHours)
	if err != nil {
		return nil, err
	}
	return issuedKey(issued), nil
}

func revokeKey(ctx context.Context, in *ByID) (*struct{}, error) {
	return nil, apikey.Revoke(ctx, guard.Actor(ctx), in.id())
}
