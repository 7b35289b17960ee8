// Stratos is the seller side of a marketplace, with paid tiers.
package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/signal"
	"runtime"
	"syscall"

	"github.com/alecthomas/kong"

	"stratos/internal/support/fault"
)

// version is set by the Makefile.
var version = "dev"

// errReported exits with 1 after a command has said what is wrong by itself.
var errReported = errors.New("already reported")

type commands struct {
	Storage storage `embed:""`

	Serve   serveCmd   `cmd:"" help:"Migrate, then serve pages, the API and jobs."`
	Admin   adminCmd   `cmd:"" help:"Manage platform admins and operator tokens."`
	Tier    tierCmd    `cmd:"" help:"Manage sellers' tiers."`
	Check   checkCmd   `cmd:"" help:"Read a catalog file as an import would, with no database."`
	Migrate migrateCmd `cmd:"" help:"Bring the database's schema up to date."`
	Doctor  doctorCmd  `cmd:"" help:"Check the connection, the schema, sellers' isolation, the counters and Stripe."`
	Backup  backupCmd  `cmd:"" help:"Write all data to one file."`
	Restore restoreCmd `cmd:"" help:"Fill a new database from a backup."`
	Version versionCmd `cmd:"" help:"Print the version."`

	UpgradePostgres upgradePostgresCmd `cmd:"" help:"Move the private PostgreSQL to the newest version installed."`
}

func main() {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	context.AfterFunc(ctx, stop) // a second signal ends the process at once
	var cli commands
	command := kong.Parse(&cli,
		kong.Name("stratos"), kong.Description("The seller side of a marketplace, with paid tiers."),
		kong.ShortUsageOnError(), kong.BindTo(ctx, (*context.Context)(nil)),
	)
	if err := command.Run(cli.Storage); err != nil {
		if refusal := fault.As(err); refusal != nil {
			fmt.Fprintln(os.Stderr, "stratos:", refusal.Reason())
		} else if !errors.Is(err, errReported) {
			fmt.Fprintln(os.Stderr, "stratos:", err)
		}
		os.Exit(1)
	}
}

type versionCmd struct{}

func (versionCmd) Run() error {
	_, err := fmt.Printf("stratos %s (%s)\n", version, runtime.Version())
	return err
}
