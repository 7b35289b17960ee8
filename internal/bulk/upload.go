package bulk

import (
	"cmp"
	"context"
	"errors"
	"io"
	"os"
	"path"
	"slices"
	"strings"

	"github.com/google/uuid"

	"stratos/db"
	"stratos/db/store"
	"stratos/internal/access"
	"stratos/internal/bulk/pipeline"
	"stratos/internal/bulk/sheet"
	"stratos/internal/support/fault"
	"stratos/internal/support/text"
)

const chunkSize = 1 << 20

// ErrTooLarge refuses a file of more than sheet.MaxBytes.
var ErrTooLarge = fault.New(fault.TooLarge,
	"The file is larger than %d MB. Split it, and upload each part.", sheet.MaxBytes>>20)

// Upload is a file to import.
type Upload struct {
	Name string
	Body io.Reader
	// DryRun stops at the preview. Otherwise a file without errors is applied at once.
	DryRun bool
	// SkipErrors applies the valid products of a file that has errors.
	SkipErrors bool
	// Strict stops at the preview if that would ask a question.
	Strict   bool
	Encoding string // empty means detect it
}

// Start stores the file and queues its reading. The file is received in full
// before the transaction opens, so a slow upload uses no database connection.
func Start(ctx context.Context, actor access.Actor, u Upload) (i Import, err error) {
	if err := actor.Check(access.Import); err != nil {
		return i, err
	}
	if err := checkEncoding(u.Encoding); err != nil {
		return i, err
	}
	err = actor.Do(ctx, access.ViewImports, func(tx *db.Tx) error { return checkUploads(ctx, tx, 0) })
	if err != nil {
		return i, err
	}
	file, err := tempFile()
	if err != nil {
		return i, err
	}
	defer file.Close()
	size, err := io.Copy(file, io.LimitReader(u.Body, sheet.MaxBytes+1))
	switch {
	case err != nil:
		return i, err
	case size > sheet.MaxBytes:
		return i, ErrTooLarge
	case size == 0:
		return i, fault.Field("file", "The file is empty. Choose one that has a header row and products.")
	}
	err = actor.Do(ctx, access.Import, func(tx *db.Tx) error {
		if err := tx.LockUploads(ctx); err != nil {
			return err
		}
		if err := checkUploads(ctx, tx, size); err != nil {
			return err
		}
		row, err := tx.CreateImport(ctx, store.CreateImportParams{
			ID:         uuid.Must(uuid.NewV7()),
			ActorID:    actor.ID(),
			UploadedBy: actor.By.Name,
			FileName:   fileName(u.Name),
			FileSize:   size,
			DryRun:     u.DryRun,
			SkipErrors: u.SkipErrors,
			Strict:     u.Strict,
			Encoding:   u.Encoding,
			Days:       PreviewDays,
		})
		if err != nil {
			return err
		}
		if i, err = decode(row); err != nil {
			return err
		}
		if err := storeFile(ctx, tx, i, file); err != nil {
			return err
		}
		return enqueue(ctx, tx, row)
	})
	return i, err
}

// Limits on a shop's uploads that have not been applied. Failed and cancelled ones take space until they expire.
const (
	MaxWaiting        = 200
	maxUnappliedBytes = 20 << 30
)

// checkUploads refuses one more upload of the size, if the shop has no room for it.
func checkUploads(ctx context.Context, tx *db.Tx, size int64) error {
	uploads, err := tx.UnappliedUploads(ctx)
	switch {
	case err != nil:
		return err
	case uploads.Waiting >= MaxWaiting:
		return fault.New(fault.Conflict,
			"A shop can have %d imports waiting. Apply or cancel some, then try again.", MaxWaiting)
	case uploads.Bytes+size > maxUnappliedBytes:
		return fault.New(fault.Conflict, "A shop can keep %d GB of uploads that were not applied. "+
			"Apply some, or upload this file later: each one's space is freed after %d days.",
			maxUnappliedBytes>>30, PreviewDays)
	}
	return nil
}

// fileName leaves out the folders that some browsers send.
func fileName(given string) string {
	const maxLength = 200
	slashed := strings.ReplaceAll(cmp.Or(given, "upload"), `\`, "/")
	return text.Cut(text.Line(path.Base(slashed)), maxLength)
}

// storeFile copies an import's file into the database, in chunks.
func storeFile(ctx context.Context, tx *db.Tx, i Import, file io.ReaderAt) error {
	buffer := make([]byte, min(i.FileSize, chunkSize))
	for offset := int64(0); offset < i.FileSize; offset += chunkSize {
		data := buffer[:min(i.FileSize-offset, chunkSize)]
		if _, err := file.ReadAt(data, offset); err != nil {
			return err
		}
		chunk := store.AddChunkParams{ImportID: i.ID, Position: int32(offset / chunkSize), Data: data}
		if err := tx.AddChunk(ctx, chunk); err != nil {
			return err
		}
	}
	return nil
}

func checkEncoding(name string) error {
	var names []string
	for _, e := range sheet.Encodings() {
		names = append(names, e.Name)
	}
	if name != "" && !slices.Contains(names, name) {
		return fault.Field("encoding", "Choose one of these encodings: %s.", strings.Join(names, ", "))
	}
	return nil
}

// withFile copies an import's file out of the database for fn to read.
func withFile(ctx context.Context, tx *db.Tx, i Import, fn func(pipeline.File) error) error {
	file, err := tempFile()
	if err != nil {
		return err
	}
	defer file.Close()
	for position := int32(0); int64(position)*chunkSize < i.FileSize; position++ {
		data, err := tx.Chunk(ctx, store.ChunkParams{ImportID: i.ID, Position: position})
		if err != nil {
			return err
		}
		if _, err := file.Write(data); err != nil {
			return err
		}
	}
	return fn(io.NewSectionReader(file, 0, i.FileSize))
}

// tempFile has no name, so it is deleted when it is closed or the process dies.
func tempFile() (*os.File, error) {
	file, err := os.CreateTemp("", "stratos-")
	if err != nil {
		return nil, err
	}
	if err := os.Remove(file.Name()); err != nil {
		return nil, errors.Join(err, file.Close())
	}
	return file, nil
}
