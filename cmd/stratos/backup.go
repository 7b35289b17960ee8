package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"time"

	"stratos/db"
	"stratos/internal/support/text"
)

type backupCmd struct {
	File  string `arg:"" type:"path" help:"Where to write. It contains every secret, so only you may read it."`
	Force bool   `help:"Replace the file if it exists."`
}

// Run gives the file its name only once all of it is on disk.
func (c backupCmd) Run(ctx context.Context, s storage) error {
	info, err := os.Stat(c.File)
	exists := err == nil
	if filepath.Base(c.File) == "-" || exists && !info.Mode().IsRegular() {
		return fmt.Errorf("%s is not a file: name one, such as stratos.backup", c.File)
	}
	if exists && info.Size() > 0 && !c.Force {
		return fmt.Errorf("%s exists: choose another name, or replace it with --force", c.File)
	}
	dir, err := os.Open(filepath.Dir(c.File))
	if err != nil {
		return err
	}
	defer dir.Close()
	file, err := os.CreateTemp(dir.Name(), filepath.Base(c.File)+".*.unfinished")
	if err != nil {
		return err
	}
	defer os.Remove(file.Name())
	var manifest db.Manifest
	err = s.existing().connect(ctx, func(d *db.DB) (err error) {
		manifest, err = d.Backup(ctx, file)
		return err
	})
	if err := errors.Join(err, file.Sync(), file.Close()); err != nil {
		return err
	}
	if err := os.Rename(file.Name(), c.File); err != nil {
		return err
	}
	if err := dir.Sync(); err != nil {
		return err
	}
	fmt.Printf("Backed up %s to %s.\n", contents(manifest), c.File)
	return nil
}

type restoreCmd struct {
	File string `arg:"" type:"existingfile" help:"A file that stratos backup wrote."`
}

func (c restoreCmd) Run(ctx context.Context, s storage) error {
	file, err := os.Open(c.File)
	if err != nil {
		return err
	}
	defer file.Close()
	info, err := file.Stat()
	if err != nil {
		return err
	}
	archive, err := db.OpenBackup(file, info.Size())
	if err != nil {
		return fmt.Errorf("%s: %w", c.File, err)
	}
	return s.connect(ctx, func(d *db.DB) error {
		foreign, err := d.Restore(ctx, archive)
		if err != nil {
			return err
		}
		takenAt := archive.TakenAt.Format(time.RFC3339)
		fmt.Printf("Restored the backup of %s, with %s.\n", takenAt, contents(archive.Manifest))
		for _, table := range foreign {
			fmt.Printf("%s is not a Stratos table, and was left out. "+
				"Its rows are in the backup, which is a ZIP archive.\n", table)
		}
		return nil
	})
}

func contents(m db.Manifest) string {
	return text.Count(m.Rows(), "row") + " in " + text.Count(len(m.Tables), "table")
}
