package db

import (
	"context"

	"github.com/jackc/pgx/v5"
	"github.com/riverqueue/river"
	"github.com/riverqueue/river/riverdriver/riverpgxv5"
)

// jobSchema keeps River's tables apart from Stratos's own.
const jobSchema = "river"

// Jobs builds a River client on this database.
func (d *DB) Jobs(config *river.Config) (*river.Client[pgx.Tx], error) {
	config.Schema = jobSchema
	return river.NewClient(riverpgxv5.New(d.pool), config)
}

// Enqueue adds a job that exists only if the transaction commits. A seller's
// job must carry that seller's id as "seller_id".
func (t *Tx) Enqueue(ctx context.Context, args river.JobArgs, opts *river.InsertOpts) error {
	_, err := t.queue.InsertTx(ctx, t.tx, args, opts)
	return err
}
