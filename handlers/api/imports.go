package api

import (
	"context"
	"time"

	"github.com/google/uuid"

	"stratos/handlers/guard"
	"stratos/handlers/web"
	"stratos/internal/bulk"
	"stratos/internal/bulk/record"
)

// Import is where an import stands. Its counts are of products.
type Import struct {
	ID       string      `json:"id"`
	Status   bulk.Status `json:"status" enum:"queued,running,previewed,applied,failed,cancelled,undone"`
	Step     bulk.Step   `json:"step" enum:"read,apply,undo" doc:"The latest that was asked for."`
	Progress float32     `json:"progress" doc:"Of the step, from 0 to 1."`

	Created   int32 `json:"created"`
	Updated   int32 `json:"updated"`
	Unchanged int32 `json:"unchanged"`
	Failed    int32 `json:"failed"`
	Skipped   int32 `json:"skipped"`
	Kept      int32 `json:"kept" doc:"Products in which undo kept later changes."`
	Free      int32 `json:"free" doc:"Products that it puts on sale at 0."`

	OpenQuestions int `json:"open_questions" doc:"How many the preview would ask. Each is among the warnings."`

	Errors       []record.Problem `json:"errors" doc:"The first 1,000."`
	Warnings     []record.Problem `json:"warnings" doc:"The first 1,000."`
	ErrorCount   int32            `json:"error_count"`
	WarningCount int32            `json:"warning_count"`
	CreatedAt    time.Time        `json:"created_at"`
}

func importResponse(ctx context.Context, id uuid.UUID) (*Body[Import], error) {
	r, err := bulk.ReadReport(ctx, guard.Actor(ctx), id)
	if err != nil {
		return nil, err
	}
	i := Import{
		ID:            r.ID.String(),
		Status:        r.Status,
		Step:          r.Step,
		Progress:      r.Progress,
		Failed:        r.Failed,
		Skipped:       r.Skipped,
		Kept:          r.Kept,
		Free:          r.Free,
		OpenQuestions: len(r.Layout.Questions.Open()),
		Errors:        r.Errors,
		Warnings:      r.Warnings,
		CreatedAt:     r.CreatedAt.UTC(),
		ErrorCount:    max(r.ErrorCount, int32(len(r.Errors))),
		WarningCount:  max(r.WarningCount, int32(len(r.Warnings))),
	}
	if r.Status != bulk.Failed && r.Status != bulk.Cancelled {
		i.Created = r.Created
		i.Updated = r.Updated
		i.Unchanged = r.Unchanged
	}
	if !r.Working() {
		i.Progress = 1
	}
	return &Body[Import]{redactImport(guard.Actor(ctx), i)}, nil
}

// SkipErrorsOption lets an import go ahead in spite of errors.
type SkipErrorsOption struct {
	SkipErrors bool `query:"skip_errors" doc:"Apply the valid products although others have errors."`
}

type importProductsRequest struct {
	Raw
	SkipErrorsOption
	DryRun   bool   `query:"dry_run" doc:"Stop at the preview."`
	Strict   bool   `query:"strict" doc:"Stop at the preview if it would ask a question."`
	Encoding string `query:"encoding" doc:"The file's text encoding, if it is not to be detected."`
}

func importProducts(ctx context.Context, in *importProductsRequest) (*Body[Import], error) {
	upload := bulk.Upload{DryRun: in.DryRun, SkipErrors: in.SkipErrors, Strict: in.Strict, Encoding: in.Encoding}
	started, err := web.StartImport(in.echo.Request(), upload)
	if err != nil {
		return nil, err
	}
	return importResponse(ctx, started.ID)
}

func readImport(ctx context.Context, in *ByID) (*Body[Import], error) {
	return importResponse(ctx, in.id())
}

type applyImportRequest struct {
	ByID
	SkipErrorsOption
}

func applyImport(ctx context.Context, in *applyImportRequest) (*Body[Import], error) {
	if _, err := bulk.Apply(ctx, guard.Actor(ctx), in.id(), bulk.AnyRevision, in.SkipErrors); err != nil {
		return nil, err
	}
	return importResponse(ctx, in.id())
}

func cancelImport(ctx context.Context, in *ByID) (*Body[Import], error) {
	if _, err := bulk.Cancel(ctx, guard.Actor(ctx), in.id()); err != nil {
		return nil, err
	}
	return importResponse(ctx, in.id())
}

func undoImport(ctx context.Context, in *ByID) (*Body[Import], error) {
	if _, err := bulk.Undo(ctx, guard.Actor(ctx), in.id()); err != nil {
		return nil, err
	}
	return importResponse(ctx, in.id())
}
