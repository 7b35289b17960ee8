// Package local runs Stratos's private PostgreSQL: a cluster in the data
// directory that listens on a Unix socket only.
//
// Any number of Stratos processes can use it at once. The first starts the
// server and the last stops it. They find out through file locks, which the
// system also releases for a process that was killed.
package local

import (
	"context"
	"errors"
	"fmt"
	"net/url"
	"os"
	"path/filepath"
	"syscall"
)

// Owner is the role that Stratos connects as, and the name of its database. It
// is no superuser, as on managed PostgreSQL.
const Owner = "stratos"

// Options says where and how to run the cluster.
type Options struct {
	Dir string
	// Disposable turns fsync off, for data that is about to be thrown away.
	Disposable bool
	// MustExist refuses to make a cluster, for work that has no use for an empty one.
	MustExist bool
}

// Server is one process's use of the running cluster.
type Server struct {
	cluster *cluster
	inUse   *os.File
}

// DefaultDir is the data directory when none is set. Root's is not in its home,
// which the unprivileged server could not enter.
func DefaultDir() (string, error) {
	if os.Geteuid() == 0 {
		return "/var/lib/stratos", nil
	}
	if data := os.Getenv("XDG_DATA_HOME"); data != "" {
		return filepath.Join(data, "stratos"), nil
	}
	home, err := os.UserHomeDir()
	if err != nil {
		return "", fmt.Errorf("set STRATOS_DATA_DIR: %w", err)
	}
	return filepath.Join(home, ".local", "share", "stratos"), nil
}

// Start creates the cluster if there is none, and starts it unless it is running.
func Start(ctx context.Context, opts Options) (*Server, error) {
	c, err := locate(opts)
	if err != nil {
		return nil, err
	}
	startLock, err := c.lock("start.lock", syscall.LOCK_EX)
	if err != nil {
		return nil, err
	}
	defer startLock.Close()
	inUse, err := c.lock("use.lock", syscall.LOCK_SH)
	if err != nil {
		return nil, err
	}
	if err := c.ensure(ctx); err != nil {
		return nil, errors.Join(err, c.release(inUse))
	}
	return &Server{cluster: c, inUse: inUse}, nil
}

// URL is the address of one of the cluster's databases.
func (s *Server) URL(database string) string { return s.cluster.url(Owner, database) }

// Close stops the server unless another process is using it.
func (s *Server) Close() error {
	startLock, err := s.cluster.lock("start.lock", syscall.LOCK_EX)
	if err != nil {
		return err
	}
	defer startLock.Close()
	return s.cluster.release(s.inUse)
}

func (c *cluster) release(inUse *os.File) error {
	defer inUse.Close()
	noOtherUser := syscall.Flock(int(inUse.Fd()), syscall.LOCK_EX|syscall.LOCK_NB) == nil
	if noOtherUser {
		return c.stop()
	}
	return nil
}

func (c *cluster) lock(name string, how int) (*os.File, error) {
	f, err := os.OpenFile(filepath.Join(c.dir, name), os.O_CREATE|os.O_RDWR, 0o600)
	if err != nil {
		return nil, err
	}
	if err := syscall.Flock(int(f.Fd()), how); err != nil {
		return nil, errors.Join(err, f.Close())
	}
	return f, nil
}

func (c *cluster) url(user, database string) string {
	// Everything is spelled out, so that PGPORT and the like cannot redirect it.
	query := url.Values{"host": {c.sockets}, "port": {c.port}, "sslmode": {"disable"}}
	address := url.URL{Scheme: "postgres", User: url.User(user), Path: "/" + database, RawQuery: query.Encode()}
	return address.String()
}
