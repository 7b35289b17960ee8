package main

import (
	"bytes"
	"context"
	"fmt"
	"log/slog"
	"net/http"
	"net/http/httptest"
	"os"
	"os/exec"
	"regexp"
	"strconv"
	"strings"
	"time"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgtype"

	"stratos/db"
	"stratos/handlers"
	"stratos/internal/account"
	"stratos/internal/analytics/traffic"
)

var (
	comment     = regexp.MustCompile(`(?m)^\s*--.*\n`)
	placeholder = regexp.MustCompile(`\$\d+`)
	tps         = regexp.MustCompile(`tps = ([\d.]+)`)
)

// floor is how many times a second pgbench gets through the statements of a
// page: prepared, under the same roles, and in the same round trips.
func (s *shop) floor(ctx context.Context, path string, clients int, loadTime time.Duration) (float64, error) {
	script, err := s.script(ctx, path)
	if err != nil {
		return 0, err
	}
	if os.Getenv("BENCH_SHOW_SQL") != "" {
		fmt.Println(script)
	}
	cmd := exec.CommandContext(ctx, "pgbench", "--no-vacuum", "--protocol=prepared", "--file=-", "--jobs=2",
		fmt.Sprint("--client=", clients), fmt.Sprint("--time=", loadTime.Seconds()), s.database)
	cmd.Stdin = strings.NewReader(script)
	out, err := cmd.CombinedOutput()
	if err != nil {
		return 0, fmt.Errorf("pgbench: %w\n%s", err, out)
	}
	return strconv.ParseFloat(string(bytes.TrimPrefix(tps.Find(out), []byte("tps = "))), 64)
}

// record serves the page once in this process, to see what it sends. So a floor cannot drift from its page.
func (s *shop) record(ctx context.Context, path string) (trips [][]db.Statement, err error) {
	d, err := db.Open(ctx, s.database)
	if err != nil {
		return nil, err
	}
	defer d.Close()
	installation, err := account.ReadInstallation(ctx, d)
	if err != nil {
		return nil, err
	}
	server, err := handlers.New(handlers.Config{
		DB:         d,
		Log:        slog.New(slog.DiscardHandler),
		CookieKey:  installation.CookieKey,
		APIRate:    1,
		Storefront: true,
		Traffic:    new(traffic.Counter),
	})
	if err != nil {
		return nil, err
	}
	traced := db.Trace(ctx, func(trip ...db.Statement) { trips = append(trips, trip) })
	request := httptest.NewRequestWithContext(traced, http.MethodGet, s.url+path, nil)
	for _, cookie := range s.client.Jar.Cookies(request.URL) {
		request.AddCookie(cookie)
	}
	reply := httptest.NewRecorder()
	server.ServeHTTP(reply, request)
	if reply.Code != http.StatusOK {
		return nil, fmt.Errorf("recording %s: status %d", path, reply.Code)
	}
	return trips, nil
}

func (s *shop) script(ctx context.Context, path string) (script string, err error) {
	trips, err := s.record(ctx, path)
	if err != nil {
		return "", err
	}
	conn, err := pgx.Connect(ctx, s.database)
	if err != nil {
		return "", err
	}
	defer conn.Close(ctx)
	for _, trip := range trips {
		script += "\\startpipeline\n"
		for _, statement := range trip {
			sql, err := withValues(ctx, conn, statement)
			if err != nil {
				return "", err
			}
			script += strings.TrimSpace(sql) + ";\n"
		}
		script += "\\endpipeline\n"
	}
	return script, nil
}

// withValues writes a statement's arguments into it.
func withValues(ctx context.Context, conn *pgx.Conn, s db.Statement) (string, error) {
	sql := comment.ReplaceAllString(s.SQL, "")
	if len(s.Args) == 0 {
		return strings.ReplaceAll(sql, "; ", ";\n"), nil
	}
	described, err := conn.Prepare(ctx, "", sql)
	if err != nil {
		return "", err
	}
	values := map[string]string{}
	for i, oid := range described.ParamOIDs {
		text, err := conn.TypeMap().Encode(oid, pgtype.TextFormatCode, s.Args[i], []byte{})
		if err != nil {
			return "", err
		}
		value := "'" + strings.ReplaceAll(string(text), "'", "''") + "'"
		if text == nil {
			value = "NULL"
		}
		kind, _ := conn.TypeMap().TypeForOID(oid)
		values[fmt.Sprint("$", i+1)] = "(" + value + "::" + kind.Name + ")"
	}
	return placeholder.ReplaceAllStringFunc(sql, func(name string) string { return values[name] }), nil
}
