package main

import (
	"bufio"
	"io"
	"net/http"
	"net/http/cookiejar"
	"net/url"
	"os"
	"os/exec"
	"strings"
	"sync"
	"syscall"
	"testing"

	"stratos/db/dbtest"
	"stratos/internal/shoptest"
)

// The test binary stands in for stratos when it is started with this set.
const asStratos = "STRATOS_TEST_AS_MAIN"

func TestMain(m *testing.M) {
	if os.Getenv(asStratos) != "" {
		main()
		return
	}
	dbtest.Main(m)
}

// installation runs commands with one set of settings.
type installation struct {
	t        *testing.T
	settings []string
}

func onDatabase(t *testing.T, address string) installation {
	return installation{t, []string{"DATABASE_URL=" + address}}
}

// withPrivateDatabase keeps its data outside t.TempDir, which PostgreSQL's user could not enter.
func withPrivateDatabase(t *testing.T) (installation, string) {
	dir, err := os.MkdirTemp("/tmp", "stratos-test-") //nolint:usetesting // see above
	shoptest.Check(t, err)
	t.Cleanup(func() { _ = os.RemoveAll(dir) })
	return installation{t, []string{"STRATOS_DATA_DIR=" + dir}}, dir
}

func (i installation) command(args ...string) *exec.Cmd {
	cmd := exec.Command(os.Args[0], args...)
	cmd.Env = append([]string{asStratos + "=1", "PATH=" + os.Getenv("PATH"), "STRATOS_ADDR=127.0.0.1:0"}, i.settings...)
	return cmd
}

// run checks a command's exit code, and that its output has the phrase.
func (i installation) run(stdin string, code int, phrase string, args ...string) {
	i.t.Helper()
	cmd := i.command(args...)
	cmd.Stdin = strings.NewReader(stdin)
	out, _ := cmd.CombinedOutput()
	if cmd.ProcessState.ExitCode() != code || !strings.Contains(string(out), phrase) {
		i.t.Fatalf("stratos %s: want exit code %d and %q, got %d and:\n%s",
			strings.Join(args, " "), code, phrase, cmd.ProcessState.ExitCode(), out)
	}
}

// process is a running serve, and one browser's worth of cookies for it.
type process struct {
	t      *testing.T
	cmd    *exec.Cmd
	url    string
	output *bufio.Reader
	log    *logBuffer
	client *http.Client
}

// logBuffer is what a process has logged so far.
type logBuffer struct {
	mu    sync.Mutex
	lines strings.Builder
}

func (b *logBuffer) Write(p []byte) (int, error) {
	b.mu.Lock()
	defer b.mu.Unlock()
	return b.lines.Write(p)
}

func (b *logBuffer) String() string {
	b.mu.Lock()
	defer b.mu.Unlock()
	return b.lines.String()
}

func (i installation) serve(args ...string) *process {
	i.t.Helper()
	return i.start(args...).ready()
}

func (i installation) start(args ...string) *process {
	t := i.t
	t.Helper()
	jar, err := cookiejar.New(nil)
	shoptest.Check(t, err)
	p := &process{
		t:      t,
		cmd:    i.command(append([]string{"serve"}, args...)...),
		log:    new(logBuffer),
		client: &http.Client{Jar: jar},
	}
	stdout, err := p.cmd.StdoutPipe()
	shoptest.Check(t, err)
	p.cmd.Stderr = p.log
	p.output = bufio.NewReader(stdout)
	shoptest.Check(t, p.cmd.Start())
	t.Cleanup(func() {
		defer func() {
			for line := range strings.Lines(p.log.String()) {
				if t.Failed() && !strings.Contains(line, `"level":"INFO"`) {
					t.Log(strings.TrimSpace(line))
				}
			}
		}()
		if p.cmd.ProcessState == nil {
			p.stop()
		}
	})
	return p
}

func (p *process) ready() *process {
	p.t.Helper()
	line, err := p.output.ReadString('\n')
	shoptest.Check(p.t, err)
	p.url = strings.TrimSpace(strings.TrimPrefix(line, "Stratos is ready at "))
	return p
}

// stop returns what the process printed after its first line.
func (p *process) stop() string {
	p.t.Helper()
	shoptest.Check(p.t, p.cmd.Process.Signal(syscall.SIGTERM))
	return p.wait()
}

func (p *process) wait() string {
	p.t.Helper()
	rest, _ := io.ReadAll(p.output)
	shoptest.Check(p.t, p.cmd.Wait())
	return string(rest)
}

func (p *process) kill() {
	shoptest.Check(p.t, p.cmd.Process.Kill())
	_ = p.cmd.Wait() // it reports the signal
	if strings.Contains(p.log.String(), "DATA RACE") {
		p.t.Error("the killed process had a data race")
	}
}

func (p *process) read(response *http.Response, err error) string {
	p.t.Helper()
	shoptest.Check(p.t, err)
	defer response.Body.Close()
	body, err := io.ReadAll(response.Body)
	shoptest.Check(p.t, err)
	if response.StatusCode >= 300 {
		p.t.Fatalf("%s: %s\n%.500s", response.Request.URL, response.Status, body)
	}
	return string(body)
}

func (p *process) get(path string) string {
	p.t.Helper()
	return p.read(p.client.Get(p.url + path))
}

func (p *process) post(path, body string) string {
	p.t.Helper()
	return p.read(p.client.Post(p.url+path, "application/x-www-form-urlencoded", strings.NewReader(body)))
}

func (p *process) signIn(email, password string) string {
	p.t.Helper()
	return p.post("/login", url.Values{"email": {email}, "password": {password}}.Encode())
}

// request is one that may fail, and follows no redirect. Header has names and values in turn.
type request struct {
	method, path, body string
	header             []string
}

func bearer(secret string) []string {
	return []string{"Authorization", "Bearer " + secret, "Content-Type", "application/json"}
}

// send gives the status 0 if no whole reply came.
func (p *process) send(r request) (status int, body string) {
	made, err := http.NewRequest(r.method, p.url+r.path, strings.NewReader(r.body))
	if err != nil {
		return 0, err.Error()
	}
	for i := 0; i < len(r.header); i += 2 {
		made.Header.Set(r.header[i], r.header[i+1])
	}
	response, err := http.DefaultTransport.RoundTrip(made)
	if err != nil {
		return 0, err.Error()
	}
	defer response.Body.Close()
	read, err := io.ReadAll(response.Body)
	if err != nil {
		return 0, err.Error()
	}
	return response.StatusCode, string(read)
}

func (p *process) expect(want int, r request) string {
	p.t.Helper()
	status, body := p.send(r)
	if status != want {
		p.t.Fatalf("%s %s: want %d, got %d and:\n%.500s", r.method, r.path, want, status, body)
	}
	return body
}

// cookie signs in, and gives the header that says so.
func (p *process) cookie(email string) []string {
	p.t.Helper()
	p.signIn(email, shoptest.Password)
	address, err := url.Parse(p.url)
	shoptest.Check(p.t, err)
	cookie := p.client.Jar.Cookies(address)[0]
	p.client.Jar, err = cookiejar.New(nil)
	shoptest.Check(p.t, err)
	return []string{"Cookie", cookie.String(), "Content-Type", "application/json"}
}

func assertContains(t *testing.T, text string, phrases ...string) {
	t.Helper()
	for _, phrase := range phrases {
		if !strings.Contains(text, phrase) {
			t.Errorf("%q is not in:\n%.1500s", phrase, text)
		}
	}
}
