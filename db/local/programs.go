package local

import (
	"context"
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

// programs finds the directory with initdb and postgres: of the cluster's major
// version if there is a cluster, else the newest.
func (c *cluster) programs(ctx context.Context) (string, error) {
	installed := installedPrograms(ctx)
	newest := 0
	for major := range installed {
		newest = max(newest, major)
	}
	wanted := downloadMajor
	if version, err := os.ReadFile(filepath.Join(c.data, "PG_VERSION")); err == nil {
		wanted, _ = strconv.Atoi(strings.TrimSpace(string(version)))
		if bin := installed[wanted]; bin != "" {
			return bin, nil
		}
		if _, err := os.Stat(c.downloadDir()); err != nil && newest > 0 {
			return "", fmt.Errorf("the data in %s is from PostgreSQL %d, but the programs here are PostgreSQL %d: "+
				"install PostgreSQL %[2]d beside them, or move the data over with pg_upgrade", c.data, wanted, newest)
		}
	} else if newest >= oldestMajor {
		return installed[newest], nil
	}
	bin, err := c.download(ctx, wanted)
	if err != nil {
		return "", fmt.Errorf("PostgreSQL %d or newer is not installed, and downloading it failed (%w)\n"+
			"Install it with: %s", oldestMajor, err, installCommand())
	}
	return bin, nil
}

func installedPrograms(ctx context.Context) map[int]string {
	var dirs []string
	if path, err := exec.LookPath("initdb"); err == nil {
		if path, err = filepath.EvalSymlinks(path); err == nil {
			dirs = append(dirs, filepath.Dir(path))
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
	if _, err := os.Stat(c.downloadDir()); err != nil {
		slog.Info("PostgreSQL is not installed; downloading it", "version", major)
	}
	request := embedded.BinaryRequest{Version: downloads[major], GOOS: runtime.GOOS, GOARCH: runtime.GOARCH}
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

func installCommand() string {
	if runtime.GOOS == "darwin" {
		return fmt.Sprintf("brew install postgresql@%d", downloadMajor)
	}
	if _, err := exec.LookPath("dnf"); err == nil {
		return "sudo dnf install postgresql-server postgresql-contrib"
	}
	return "sudo apt-get install postgresql"
}
