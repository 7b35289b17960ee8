package access

import (
	"context"

	"stratos/db"
	"stratos/db/store"
)

// MarkUsed notes the use of an action's feature, where that leaves no other trace.
func MarkUsed(ctx context.Context, actor Actor, action Action) error {
	return actor.mark(ctx, action, "used", action.feature)
}

// MarkPrompted notes that the actor met the upgrade prompt for a feature.
func MarkPrompted(ctx context.Context, actor Actor, feature Feature) error {
	return actor.mark(ctx, ViewShop, "prompted", feature)
}

func (a Actor) mark(ctx context.Context, action Action, kind string, feature Feature) error {
	if a.ReadOnly || !feature.Known() {
		return nil
	}
	return a.Do(ctx, action, func(tx *db.Tx) error {
		return tx.MarkFeature(ctx, store.MarkFeatureParams{Kind: kind, Feature: string(feature)})
	})
}
