package main

import (
	"bufio"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"net/http"
	"net/http/cookiejar"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"syscall"

	"stratos/db/local"
)

const password = "eleven lamps in a row"

// shop is a fresh database with one Scale seller, whose slug is "bench".
type shop struct {
	runner   *runner
	database string // its address
	client   *http.Client
	url      string // of the process that is serving it
	pid      int
	bearer   string
}

// as signs in to the same process as someone else.
func (s shop) as(ctx context.Context, slug string) (_ *shop, err error) {
	s.client = new(http.Client)
	if s.client.Jar, err = cookiejar.New(nil); err != nil {
		return nil, err
	}
	form := strings.NewReader("email=" + slug + "@example.com&password=" + password)
	return &s, s.send(ctx, http.MethodPost, "/login", form, io.Discard)
}

func (s *shop) get(ctx context.Context, path string) func() error {
	return func() error { return s.send(ctx, http.MethodGet, path, nil, io.Discard) }
}

// withBearer calls the same process with a key or a token, and no cookie.
func (s shop) withBearer(secret string) *shop {
	s.bearer = secret
	s.client = new(http.Client)
	return &s
}

func (r *runner) newShop(ctx context.Context) (*shop, error) {
	r.databases++
	name := fmt.Sprint("bench_", r.databases)
	jar, err := cookiejar.New(nil)
	if err != nil {
		return nil, err
	}
	if err := execute(ctx, r.postgres.URL(local.Owner), "CREATE DATABASE "+name); err != nil {
		return nil, err
	}
	s := &shop{runner: r, database: r.postgres.URL(name), client: &http.Client{Jar: jar}}
	_, err = s.serve(ctx, func() error {
		form := strings.NewReader("shop_name=Bench&email=bench@example.com&password=" + password)
		return s.send(ctx, http.MethodPost, "/signup", form, io.Discard)
	})
	if err != nil {
		return nil, err
	}
	return s, s.command(ctx, "tier", "set", "bench", "scale").Run()
}

func (s *shop) command(ctx context.Context, args ...string) *exec.Cmd {
	cmd := exec.CommandContext(ctx, s.runner.binary, args...)
	cmd.Env = []string{"DATABASE_URL=" + s.database, "STRATOS_ADDR=127.0.0.1:0", "STRATOS_API_RATE=1000000"}
	cmd.Stderr = os.Stderr
	return cmd
}

// serve runs fn against a new process, and tells the most memory that it used, in MB.
func (s *shop) serve(ctx context.Context, fn func() error) (peak float64, err error) {
	cmd := s.command(ctx, "serve")
	log, err := os.Create(filepath.Join(s.runner.dir, "stratos.log")) // a line for each request, as in production
	if err != nil {
		return 0, err
	}
	defer log.Close()
	cmd.Stderr = log
	stdout, err := cmd.StdoutPipe()
	if err != nil {
		return 0, err
	}
	if err := cmd.Start(); err != nil {
		return 0, err
	}
	line, err := bufio.NewReader(stdout).ReadString('\n')
	if err == nil {
		s.url = strings.TrimSpace(strings.TrimPrefix(line, "Stratos is ready at "))
		s.pid = cmd.Process.Pid
		err = fn()
	}
	status, _ := os.ReadFile(fmt.Sprintf("/proc/%d/status", cmd.Process.Pid)) // only Linux has it
	if err := errors.Join(err, cmd.Process.Signal(syscall.SIGTERM), cmd.Wait()); err != nil {
		lines, _ := os.ReadFile(log.Name())
		return 0, fmt.Errorf("%w\nthe log ends with:\n%s", err, lines[max(0, len(lines)-2000):])
	}
	// On Linux, Maxrss starts out at this process's own.
	if found := highWater.FindSubmatch(status); found != nil {
		kilobytes, err := strconv.ParseFloat(string(found[1]), 64)
		return kilobytes * 1024 / 1e6, err
	}
	usage, _ := cmd.ProcessState.SysUsage().(*syscall.Rusage)
	return float64(usage.Maxrss) / 1e6, nil
}

var highWater = regexp.MustCompile(`VmHWM:\s+(\d+) kB`)

func (s *shop) request(ctx context.Context, method, path string, body io.Reader) (*http.Request, error) {
	request, err := http.NewRequestWithContext(ctx, method, s.url+path, body)
	if err != nil {
		return nil, err
	}
	request.Header.Set("Content-Type", "application/x-www-form-urlencoded")
	if s.bearer != "" {
		request.Header.Set("Authorization", "Bearer "+s.bearer)
	}
	return request, nil
}

func (s *shop) send(ctx context.Context, method, path string, body io.Reader, reply io.Writer) error {
	request, err := s.request(ctx, method, path, body)
	if err != nil {
		return err
	}
	response, err := s.client.Do(request)
	if err != nil {
		return err
	}
	defer response.Body.Close()
	redirected := method == http.MethodGet && response.Request != request // that must not pass for the page
	if response.StatusCode >= 300 || redirected {
		body, _ := io.ReadAll(io.LimitReader(response.Body, 500))
		return fmt.Errorf("%s %s: %s %s", method, path, response.Status, body)
	}
	_, err = io.Copy(reply, response.Body)
	return err
}

func call[T any](ctx context.Context, s *shop, method, path string, body io.Reader) (value T, err error) {
	var reply strings.Builder
	if err := s.send(ctx, method, path, body, &reply); err != nil {
		return value, err
	}
	return value, json.Unmarshal([]byte(reply.String()), &value)
}
