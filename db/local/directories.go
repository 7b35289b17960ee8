package local

import (
	"crypto/sha256"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"os/user"
	"path/filepath"
	"strconv"
	"strings"
	"syscall"
)

// maxSocketDir leaves room for the socket's own name in the 104 bytes that
// macOS allows for its path.
const maxSocketDir = 85

// cluster is where a cluster lives and whom it runs as.
type cluster struct {
	dir        string
	home       string // contains the data, and belongs to the server's user
	data       string
	sockets    string
	port       string              // only names the socket
	runAs      *syscall.Credential // nil unless Stratos runs as root
	disposable bool

	isSuccessor bool // is being filled by Upgrade
}

// locate makes the cluster's directories. Only the server's user can enter the
// one with the socket, and that is the cluster's whole authentication.
func locate(opts Options) (*cluster, error) {
	if _, err := os.Stat(filepath.Join(opts.Dir, "postgres")); opts.MustExist && errors.Is(err, fs.ErrNotExist) {
		return nil, fmt.Errorf("there is no database in %s: "+
			"give the STRATOS_DATA_DIR or DATABASE_URL that Stratos is served with", opts.Dir)
	}
	dir, err := filepath.Abs(opts.Dir)
	if err == nil {
		err = os.MkdirAll(dir, 0o711)
	}
	if err == nil {
		dir, err = filepath.EvalSymlinks(dir)
	}
	if err != nil {
		return nil, fmt.Errorf("cannot use the data directory (set STRATOS_DATA_DIR to another): %w", err)
	}
	home := filepath.Join(dir, "postgres")
	c := &cluster{
		dir:        dir,
		home:       home,
		data:       filepath.Join(home, "data"),
		sockets:    home,
		port:       "5432",
		disposable: opts.Disposable,
	}
	if len(home) > maxSocketDir || strings.ContainsAny(home, `,"+ `) {
		c.sockets = fmt.Sprintf("/tmp/stratos-%.8x", sha256.Sum256([]byte(home)))
	}
	if os.Geteuid() == 0 {
		if c.runAs, err = unprivileged(home); err != nil {
			return nil, err
		}
		if err := c.allowTraversal(); err != nil {
			return nil, err
		}
	}
	return c, errors.Join(c.makePrivate(c.home), c.makePrivate(c.sockets))
}

// unprivileged is whoever owns the cluster already, else postgres, else nobody.
func unprivileged(home string) (*syscall.Credential, error) {
	if info, err := os.Stat(home); err == nil && owner(info).Uid != 0 {
		return owner(info), nil
	}
	for _, name := range []string{"postgres", "nobody"} {
		u, err := user.Lookup(name)
		if err != nil {
			continue
		}
		uid, uidErr := strconv.ParseUint(u.Uid, 10, 32)
		gid, gidErr := strconv.ParseUint(u.Gid, 10, 32)
		if uidErr == nil && gidErr == nil {
			return &syscall.Credential{Uid: uint32(uid), Gid: uint32(gid)}, nil
		}
	}
	return nil, errors.New("PostgreSQL cannot run as root, and there is no user named postgres or nobody: " +
		"run Stratos as another user")
}

func owner(info fs.FileInfo) *syscall.Credential {
	stat, _ := info.Sys().(*syscall.Stat_t)
	return &syscall.Credential{Uid: stat.Uid, Gid: stat.Gid}
}

// allowTraversal lets the server's user pass through the data directory. The directories
// above it are not Stratos's to change.
func (c *cluster) allowTraversal() error {
	for dir := c.dir; dir != "/"; dir = filepath.Dir(dir) {
		info, err := os.Stat(dir)
		if err != nil {
			return err
		}
		mode := info.Mode()
		dirOwner := owner(info)
		switch {
		case mode&0o001 != 0, dirOwner.Uid == c.runAs.Uid, dirOwner.Gid == c.runAs.Gid && mode&0o010 != 0:
			// The server's user can enter it already.
		case dir == c.dir:
			if err := os.Chmod(dir, mode|0o001); err != nil {
				return err
			}
		default:
			return fmt.Errorf("PostgreSQL cannot run as root, and its unprivileged user may not enter %s: "+
				"set STRATOS_DATA_DIR to a directory outside it, such as /var/lib/stratos", dir)
		}
	}
	return nil
}

func (c *cluster) makePrivate(dir string) error {
	uid := os.Geteuid()
	err := os.Mkdir(dir, 0o700)
	if c.runAs != nil {
		uid = int(c.runAs.Uid)
		if err == nil {
			err = os.Chown(dir, uid, int(c.runAs.Gid))
		}
	}
	if err != nil && !errors.Is(err, fs.ErrExist) {
		return err
	}
	info, err := os.Lstat(dir)
	if err != nil {
		return err
	}
	if !info.IsDir() || int(owner(info).Uid) != uid {
		return fmt.Errorf("%s belongs to another user: "+
			"run Stratos as that user, or set STRATOS_DATA_DIR to another directory", dir)
	}
	return os.Chmod(dir, 0o700)
}
