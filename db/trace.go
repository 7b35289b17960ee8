package db

import (
	"context"

	"github.com/jackc/pgx/v5"
)

// Statement is SQL that was sent to the server.
type Statement struct {
	SQL  string
	Args []any
}

type traceKey struct{}

// Trace calls observe with the statements of each round trip that is made with the context.
func Trace(ctx context.Context, observe func(...Statement)) context.Context {
	return context.WithValue(ctx, traceKey{}, observe)
}

type tracer struct{}

func (tracer) TraceQueryStart(ctx context.Context, _ *pgx.Conn, query pgx.TraceQueryStartData) context.Context {
	if observe, traced := ctx.Value(traceKey{}).(func(...Statement)); traced {
		observe(Statement{query.SQL, query.Args})
	}
	return ctx
}

func (tracer) TraceBatchStart(ctx context.Context, _ *pgx.Conn, start pgx.TraceBatchStartData) context.Context {
	if observe, traced := ctx.Value(traceKey{}).(func(...Statement)); traced {
		var statements []Statement
		for _, query := range start.Batch.QueuedQueries {
			statements = append(statements, Statement{query.SQL, query.Arguments})
		}
		observe(statements...)
	}
	return ctx
}

func (tracer) TraceQueryEnd(context.Context, *pgx.Conn, pgx.TraceQueryEndData)     {}
func (tracer) TraceBatchQuery(context.Context, *pgx.Conn, pgx.TraceBatchQueryData) {}
func (tracer) TraceBatchEnd(context.Context, *pgx.Conn, pgx.TraceBatchEndData)     {}
