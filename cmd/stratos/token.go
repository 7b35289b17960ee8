package main

import (
	"context"
	"fmt"
	"os"
	"text/tabwriter"
	"time"

	"github.com/google/uuid"

	"stratos/internal/access"
	"stratos/internal/apikey/operator"
)

type tokenCmd struct {
	Name string `arg:"" help:"What will use it. The audit log shows this name."`
}

func (c tokenCmd) Run(ctx context.Context, s storage) error {
	return s.asAdmin(ctx, func(admin access.Admin) error {
		token, err := operator.Create(ctx, admin, c.Name)
		if err == nil {
			fmt.Println(token)
		}
		return err
	})
}

type tokensCmd struct{}

func (tokensCmd) Run(ctx context.Context, s storage) error {
	formatTime := func(t *time.Time) string {
		if t == nil {
			return "-"
		}
		return t.UTC().Format(time.RFC3339)
	}
	return s.existing().asAdmin(ctx, func(admin access.Admin) error {
		tokens, err := operator.List(ctx, admin)
		if err != nil {
			return err
		}
		table := tabwriter.NewWriter(os.Stdout, 0, 0, 2, ' ', 0)
		fmt.Fprintln(table, "ID\tNAME\tENDS IN\tCREATED\tLAST USED\tREVOKED")
		for _, t := range tokens {
			fmt.Fprintf(table, "%s\t%s\t%s\t%s\t%s\t%s\n",
				t.ID, t.Name, t.Ending, formatTime(&t.CreatedAt), formatTime(t.LastUsedAt), formatTime(t.RevokedAt))
		}
		return table.Flush()
	})
}

type revokeTokenCmd struct {
	ID uuid.UUID `arg:"" help:"Its id, from stratos admin tokens."`
}

func (c revokeTokenCmd) Run(ctx context.Context, s storage) error {
	err := s.existing().asAdmin(ctx, func(admin access.Admin) error { return operator.Revoke(ctx, admin, c.ID) })
	if err == nil {
		fmt.Println("The token is revoked.")
	}
	return err
}
