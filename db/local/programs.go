package local

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"log/slog"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"runtime"
	"strconv"
	"strings"

	embedded "github.com/fergusstrange/embedded-postgres/v2"
)

const (
	oldestMajor   = 15
	downloadMajor = 17
)

var (
	installDirs = []string{
		"/usr/lib/postgresql/*/bin", "/usr/pgsql-*/bin",
		"/opt/homebrew/opt/postgresql*/bin", "/usr/local/opt/postgresql*/bin",
	}
	downloads = map[int]embedded.PostgresVersion{
		15: embedded.V15,
		16: embedded.V16,
		17: embedded.V17,
		18: embedded.V18,
	}
	versionMajor = regexp.MustCompile(`\(PostgreSQL\) (\d+)`)
)

// major is the version of PostgreSQL that made the cluster.
func (c *cluster) major() (int, error) {
	version, err := os.ReadFile(filepath.Join(c.data, "PG_VERSION"))
	if err != nil {
		return 0, err
	}
	return strconv.Atoi(strings.TrimSpace(string(version)))
}

// NewestMajor is the newest version of PostgreSQL that is installed, or 0 if none is.
func NewestMajor(ctx context.Context) int { return newestOf(installedPrograms(ctx)) }

func newestOf(installed map[int]string) (newest int) {
	for major := range installed {
		newest = max(newest, major)
	}
	return newest
}

// choosePrograms finds the directory with initdb and postgres: of the cluster's major version
// if there is a cluster, else the newest. What is not installed, it downloads.
func (c *cluster) choosePrograms(
	ctx context.Context, installed map[int]string, download func(ctx context.Context, major int) (string, error),
) (string, error) {
	newest := newestOf(installed)
	if !exists(c.data) {
		if newest >= oldestMajor {
			return installed[newest], nil
		}
		bin, err := download(ctx, downloadMajor)
		if err != nil {
			return "", fmt.Errorf("PostgreSQL %d or newer is not installed, and downloading it failed (%w)\n"+
				"Install it with: %s", oldestMajor, err, installCommand(anyMajor))
		}
		return bin, nil
	}
	major, err := c.major()
	if err != nil {
		return "", err
	}
	if bin := installed[major]; bin != "" {
		return bin, nil
	}
	bin, err := download(ctx, major)
	if err != nil {
		return "", c.missingPrograms(major, newest, err)
	}
	if newest > major {
		slog.InfoContext(ctx, "a newer PostgreSQL is installed; stratos upgrade-postgres moves the data to it",
			"data", major, "installed", newest)
	}
	return bin, nil
}

func (c *cluster) missingPrograms(major, newest int, downloadErr error) error {
	here := "PostgreSQL is not installed"
	if newest > 0 {
		here = fmt.Sprintf("the programs here are PostgreSQL %d", newest)
	}
	advice := fmt.Sprintf("Put the bin directory of any PostgreSQL %d on PATH, or install it from the PostgreSQL "+
		"project's packages: %s", major, installCommand(major))
	if newest > major {
		advice += fmt.Sprintf("\nThen stratos upgrade-postgres moves the data to PostgreSQL %d", newest)
	}
	return fmt.Errorf("the data in %s is from PostgreSQL %d, but %s, and downloading version %[2]d failed (%[4]w)\n%s",
		c.data, major, here, downloadErr, advice)
}

// installedPrograms gives the directory of each major version that is on PATH or in one of the usual places.
func installedPrograms(ctx context.Context) map[int]string {
	var dirs []string
	for _, dir := range filepath.SplitList(os.Getenv("PATH")) {
		initdb, err := filepath.EvalSymlinks(filepath.Join(dir, "initdb"))
		if err == nil && filepath.IsAbs(dir) {
			dirs = append(dirs, filepath.Dir(initdb))
		}
	}
	for _, pattern := range installDirs {
		matches, _ := filepath.Glob(pattern)
		dirs = append(dirs, matches...)
	}
	found := make(map[int]string)
	for _, dir := range dirs {
		out, _ := exec.CommandContext(ctx, filepath.Join(dir, "postgres"), "--version").Output()
		if m := versionMajor.FindSubmatch(out); m != nil {
			if major, _ := strconv.Atoi(string(m[1])); found[major] == "" {
				found[major] = dir
			}
		}
	}
	return found
}

func (c *cluster) downloadDir() string { return filepath.Join(c.dir, "programs") }

func (c *cluster) download(ctx context.Context, major int) (string, error) {
	version, available := downloads[major]
	if !available {
		return "", errors.New("there is no download of that version")
	}
	if !exists(c.downloadDir()) {
		slog.Info("PostgreSQL is not installed; downloading it", "version", major)
	}
	request := embedded.BinaryRequest{Version: version, GOOS: runtime.GOOS, GOARCH: runtime.GOARCH}
	installation, err := embedded.DownloadProvider{CacheDir: c.downloadDir()}.Acquire(ctx, request)
	if err != nil {
		return "", err
	}
	if err := installation.Release(); err != nil {
		return "", err
	}
	// The provider's directories are private, and the server may be another user.
	for dir := installation.Dir; dir != c.dir && strings.HasPrefix(dir, c.dir); dir = filepath.Dir(dir) {
		if err := os.Chmod(dir, 0o755); err != nil {
			return "", err
		}
	}
	return filepath.Join(installation.Dir, "bin"), nil
}

// anyMajor asks installCommand for the version that the system offers.
const anyMajor = 0

func installCommand(major int) string {
	_, err := exec.LookPath("dnf")
	hasDNF := err == nil
	switch {
	case runtime.GOOS == "darwin":
		return fmt.Sprintf("brew install postgresql@%d", cmp.Or(major, downloadMajor))
	case hasDNF && major == anyMajor:
		return "sudo dnf install postgresql-server postgresql-contrib"
	case hasDNF:
		return fmt.Sprintf("sudo dnf install postgresql%d-server postgresql%[1]d-contrib", major)
	case major == anyMajor:
		return "sudo apt-get install postgresql"
	}
	return fmt.Sprintf("sudo apt-get install postgresql-%d", major)
}
