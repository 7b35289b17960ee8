package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"
	"strings"

	"stratos/db"
	"stratos/db/local"
)

type upgradePostgresCmd struct {
	Force bool `help:"Move even if tables or databases that are not Stratos's would stay behind in the old data."`
}

func (c upgradePostgresCmd) Run(ctx context.Context, s storage) error {
	if s.DatabaseURL != "" {
		return errors.New("this moves only the private server, and DATABASE_URL names another: " +
			"upgrade that with its own tools, or use stratos backup and stratos restore")
	}
	dir, err := s.privateDir()
	if err != nil {
		return err
	}
	var moved db.Manifest
	upgraded, err := local.Upgrade(ctx, dir, func(move local.Move) (err error) {
		moved, err = c.copyData(ctx, move)
		return err
	})
	if err != nil {
		return err
	}
	if upgraded.OldData == "" {
		fmt.Printf("The data is on PostgreSQL %d, and no newer version is installed.\n", upgraded.From)
		return nil
	}
	fmt.Printf("Moved %s from PostgreSQL %d to %d.\n", contents(moved), upgraded.From, upgraded.To)
	fmt.Printf("The old data is kept in %s. Delete it once you are satisfied.\n", upgraded.OldData)
	return nil
}

// copyData goes by way of a backup, which needs no pg_upgrade, and whose rows are counted as they are loaded.
func (c upgradePostgresCmd) copyData(ctx context.Context, move local.Move) (db.Manifest, error) {
	file, err := os.CreateTemp(move.Dir, "upgrade-*.backup")
	if err != nil {
		return db.Manifest{}, err
	}
	defer file.Close()
	if err := os.Remove(file.Name()); err != nil { // it has every secret, so it must not outlast the process
		return db.Manifest{}, err
	}
	archive, err := backUpTo(ctx, move.FromURL, file)
	if err != nil {
		return db.Manifest{}, err
	}
	to, err := db.Open(ctx, move.ToURL)
	if err != nil {
		return db.Manifest{}, err
	}
	defer to.Close()
	leftOut, err := to.Restore(ctx, archive)
	if err != nil {
		return db.Manifest{}, err
	}
	if foreign := slices.Concat(move.Foreign, leftOut); len(foreign) > 0 && !c.Force {
		return db.Manifest{}, fmt.Errorf("what Stratos did not make would stay behind (%s): "+
			"copy it elsewhere, and then add --force", strings.Join(foreign, ", "))
	}
	archive.Tables = slices.DeleteFunc(archive.Tables, func(t db.BackedUp) bool {
		return slices.Contains(leftOut, t.Name)
	})
	return archive.Manifest, nil
}

func backUpTo(ctx context.Context, url string, file *os.File) (db.Archive, error) {
	from, err := db.Open(ctx, url)
	if err != nil {
		return db.Archive{}, err
	}
	defer from.Close()
	if _, err := from.Backup(ctx, file); err != nil {
		return db.Archive{}, err
	}
	size, err := file.Seek(0, io.SeekCurrent)
	if err != nil {
		return db.Archive{}, err
	}
	return db.OpenBackup(file, size)
}
