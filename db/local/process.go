package local

import (
	"bytes"
	"context"
	"fmt"
	"log/slog"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"syscall"
	"time"

	"github.com/jackc/pgx/v5"
)

const (
	superuser = "postgres"
	poll      = 20 * time.Millisecond
	// waitLimit covers recovery after a crash, and the checkpoint at shutdown.
	waitLimit = 5 * time.Minute
)

// ensure leaves the server accepting connections, with Owner and its database.
func (c *cluster) ensure(ctx context.Context) error {
	ctx, cancel := context.WithTimeout(ctx, waitLimit)
	defer cancel()
	// Just after a crash the old server's children may still be using its shared
	// memory, so a start that fails is tried again for a few seconds.
	var exited <-chan error
	for failures := 0; ; {
		conn, err := pgx.Connect(ctx, c.url(superuser, "postgres"))
		if err == nil {
			defer conn.Close(ctx)
			return createOwner(ctx, conn)
		}
		if exited == nil && c.pid() == 0 {
			if exited, err = c.launch(ctx); err != nil {
				return err
			}
		}
		select {
		case <-time.After(poll):
		case <-ctx.Done():
			return fmt.Errorf("PostgreSQL did not come up: %w\n%s", ctx.Err(), c.lastLog())
		case err := <-exited:
			failures++
			if failures == 10 {
				return fmt.Errorf("PostgreSQL stopped as it started: %w\n%s", err, c.lastLog())
			}
			exited = nil
			time.Sleep(300 * time.Millisecond)
		}
	}
}

func createOwner(ctx context.Context, conn *pgx.Conn) error {
	var hasRole, hasDatabase bool
	err := conn.QueryRow(ctx, `SELECT EXISTS (SELECT FROM pg_roles WHERE rolname = $1),
		EXISTS (SELECT FROM pg_database WHERE datname = $1)`, Owner).Scan(&hasRole, &hasDatabase)
	if err == nil && !hasRole {
		_, err = conn.Exec(ctx, "CREATE ROLE "+Owner+" LOGIN CREATEROLE CREATEDB")
	}
	if err == nil && !hasDatabase {
		_, err = conn.Exec(ctx, "CREATE DATABASE "+Owner+" OWNER "+Owner)
	}
	return err
}

// launch starts the server in a session of its own, so that Ctrl-C reaches only
// Stratos, which can then finish its work first.
func (c *cluster) launch(ctx context.Context) (exited <-chan error, err error) {
	if err := c.finishExchange(); err != nil {
		return nil, err
	}
	bin, err := c.choosePrograms(ctx, installedPrograms(ctx), c.download)
	if err != nil {
		return nil, err
	}
	if !exists(c.data) {
		if err := c.create(bin); err != nil {
			return nil, err
		}
	}
	// These name a process that is gone, but whose id may be in use again.
	_ = os.Remove(c.pidFile())
	_ = os.Remove(filepath.Join(c.sockets, ".s.PGSQL."+c.port+".lock"))

	log, err := os.OpenFile(c.logFile(), os.O_CREATE|os.O_WRONLY|os.O_APPEND, 0o600)
	if err != nil {
		return nil, err
	}
	defer log.Close()
	cmd := c.command(bin, "postgres", "-D", c.data, "-p", c.port, "-k", c.sockets,
		"-c", "listen_addresses=", "-c", "fsync="+strconv.FormatBool(!c.disposable))
	cmd.Stdout, cmd.Stderr = log, log
	if err := cmd.Start(); err != nil {
		return nil, err
	}
	done := make(chan error, 1)
	go func() { done <- cmd.Wait() }()
	return done, nil
}

// create builds the cluster under another name and then renames it, so that a
// data directory is either whole or absent and never has to be erased.
func (c *cluster) create(bin string) error {
	unfinished := c.data + ".new"
	if err := os.RemoveAll(unfinished); err != nil {
		return err
	}
	args := []string{
		"-D", unfinished, "-U", superuser, "--auth=trust", "--encoding=UTF8", "--locale=C", "--data-checksums",
	}
	if c.disposable {
		args = append(args, "--no-sync")
	}
	if out, err := c.command(bin, "initdb", args...).CombinedOutput(); err != nil {
		return fmt.Errorf("initdb: %w\n%s", err, out)
	}
	if !c.disposable && !c.isSuccessor {
		slog.Info("made a new, empty database", "directory", c.dir)
	}
	return os.Rename(unfinished, c.data)
}

func (c *cluster) command(bin, program string, args ...string) *exec.Cmd {
	cmd := exec.CommandContext(context.Background(), filepath.Join(bin, program), args...)
	cmd.Dir = c.home
	cmd.Env = []string{"PATH=" + os.Getenv("PATH"), "LC_ALL=C", "TZ=UTC"}
	cmd.SysProcAttr = &syscall.SysProcAttr{Setsid: true, Credential: c.runAs}
	return cmd
}

// stop asks for a fast shutdown, and waits until the server has removed its pid file.
func (c *cluster) stop() error {
	pid := c.pid()
	if pid == 0 {
		return nil
	}
	if err := syscall.Kill(pid, syscall.SIGINT); err != nil {
		return fmt.Errorf("stopping PostgreSQL: %w", err)
	}
	for deadline := time.Now().Add(waitLimit); c.pid() != 0; time.Sleep(poll) {
		if time.Now().After(deadline) {
			return fmt.Errorf("PostgreSQL (process %d) has not stopped; see %s", pid, c.logFile())
		}
	}
	return nil
}

// pid is the id of this cluster's server, or 0 when it is not running.
func (c *cluster) pid() int {
	contents, _ := os.ReadFile(c.pidFile())
	line, _, _ := strings.Cut(string(contents), "\n")
	pid, _ := strconv.Atoi(line)
	if pid <= 0 || syscall.Kill(pid, 0) != nil {
		return 0
	}
	// Where the system tells, rule out a zombie and another program with the same id.
	args, err := os.ReadFile(fmt.Sprintf("/proc/%d/cmdline", pid))
	if err == nil && !bytes.Contains(args, []byte("postgres")) {
		return 0
	}
	return pid
}

func (c *cluster) pidFile() string { return filepath.Join(c.data, "postmaster.pid") }
func (c *cluster) logFile() string { return filepath.Join(c.dir, "postgres.log") }

func (c *cluster) lastLog() string {
	log, _ := os.ReadFile(c.logFile())
	lines := strings.Split(strings.TrimSpace(string(log)), "\n")
	return strings.Join(lines[max(0, len(lines)-5):], "\n")
}
