package local

import (
	"context"
	"log/slog"
	"os"
	"syscall"
	"time"
)

// Revive starts the server again whenever it has crashed, until ctx ends. One
// that was stopped cleanly has removed its pid file, and is left to whoever stopped it.
func (s *Server) Revive(ctx context.Context) {
	for {
		select {
		case <-ctx.Done():
			return
		case <-time.After(time.Second):
		}
		if !s.cluster.crashed() {
			continue
		}
		slog.WarnContext(ctx, "the private PostgreSQL has crashed; starting it again", "log", s.cluster.logFile())
		for {
			err := s.restart(ctx)
			if err == nil || ctx.Err() != nil {
				break
			}
			slog.ErrorContext(ctx, "the private PostgreSQL did not start", "error", err)
			time.Sleep(time.Second)
		}
	}
}

func (c *cluster) crashed() bool {
	if c.pid() != 0 {
		return false
	}
	_, err := os.Stat(c.pidFile())
	return err == nil && c.pid() == 0
}

func (s *Server) restart(ctx context.Context) error {
	startLock, err := s.cluster.lock("start.lock", syscall.LOCK_EX)
	if err != nil {
		return err
	}
	defer startLock.Close()
	return s.cluster.ensure(ctx)
}
