package db

import (
	"encoding/json"
	"errors"
	"io"
	"net"
	"strings"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgconn"
)

// NoRows reports that a query for one row found none.
func NoRows(err error) bool { return errors.Is(err, pgx.ErrNoRows) }

// Violates reports that err is a breach of the named constraint or unique index.
func Violates(err error, constraint string) bool {
	return pgError(err).ConstraintName == constraint
}

// BadValue reports that the server did not know a value, such as a time zone.
func BadValue(err error) bool { return pgError(err).Code == "22023" }

// ReadOnly reports that a Snapshot tried to write.
func ReadOnly(err error) bool { return pgError(err).Code == "25006" }

// Busy reports that the transaction gave up waiting for a connection or a lock, and may work if repeated.
func Busy(err error) bool {
	const lockNotAvailable, deadlock = "55P03", "40P01"
	code := pgError(err).Code
	return code == lockNotAvailable || code == deadlock || errors.Is(err, errNoConnection)
}

// Down reports that the server could not be reached, or went away.
func Down(err error) bool {
	// These are classes of codes. A pooler uses the first for all that it reports.
	const connectionFailed, shuttingDown = "08", "57P"
	var connect *pgconn.ConnectError
	var network *net.OpError
	code := pgError(err).Code
	return errors.As(err, &connect) || errors.As(err, &network) ||
		errors.Is(err, io.ErrUnexpectedEOF) || errors.Is(err, pgconn.ErrConnClosed) ||
		strings.HasPrefix(code, connectionFailed) || strings.HasPrefix(code, shuttingDown)
}

// Overdraft describes a write that charge_quota refused for exceeding a quota.
type Overdraft struct {
	Quota               string
	Used, Limit, Wanted int64
}

// Overdrawn finds the Overdraft in err.
func Overdrawn(err error) (o Overdraft, ok bool) {
	e := pgError(err)
	ok = e.Code == "SQ001" && json.Unmarshal([]byte(e.Detail), &o) == nil
	return o, ok
}

func pgError(err error) pgconn.PgError {
	if e, ok := errors.AsType[*pgconn.PgError](err); ok {
		return *e
	}
	return pgconn.PgError{}
}

// noPrivilege is the SQLSTATE of what a grant or a policy refuses.
const noPrivilege = "42501"
