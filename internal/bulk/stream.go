package bulk

import (
	"context"
	"io"
	"os"
	"sync"
	"sync/atomic"

	"github.com/google/uuid"
)

// One shop can have half of the downloads that a process makes at once.
const (
	maxDownloads     = 4
	maxShopDownloads = maxDownloads / 2
)

var (
	downloadSlots = make(chan struct{}, maxDownloads)
	shopSlots     sync.Map // a channel like downloadSlots for each seller id
)

// producer writes a whole download.
type producer func(context.Context, io.Writer) error

// streamThroughFile lets produce write at its own speed, into a temporary file,
// while to gets the bytes as fast as it takes them. A slow download thus keeps
// no transaction open.
func streamThroughFile(ctx context.Context, seller uuid.UUID, to io.Writer, produce producer) error {
	file, err := tempFile()
	if err != nil {
		return err
	}
	defer file.Close()
	var running sync.WaitGroup
	defer running.Wait()
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()

	w := &growingFile{file: file, wrote: make(chan struct{}, 1)}
	finished := make(chan error, 1)
	running.Go(func() { finished <- produceInSlot(ctx, seller, w, produce) })
	var sent int64
	for done := false; !done; {
		select {
		case <-w.wrote:
		case err := <-finished:
			if err != nil {
				return err
			}
			done = true
		}
		n, err := io.Copy(to, io.NewSectionReader(file, sent, w.size.Load()-sent))
		if err != nil {
			return err
		}
		sent += n
	}
	return nil
}

func produceInSlot(ctx context.Context, seller uuid.UUID, w io.Writer, produce producer) (err error) {
	defer panicAsError(&err)
	own, _ := shopSlots.LoadOrStore(seller, make(chan struct{}, maxShopDownloads))
	for _, slots := range []chan struct{}{own.(chan struct{}), downloadSlots} {
		select {
		case slots <- struct{}{}:
			defer func() { <-slots }()
		case <-ctx.Done():
			return ctx.Err()
		}
	}
	return produce(ctx, w)
}

// growingFile tells its reader when there is more to read.
type growingFile struct {
	file  *os.File
	size  atomic.Int64
	wrote chan struct{}
}

func (g *growingFile) Write(p []byte) (int, error) {
	n, err := g.file.Write(p)
	g.size.Add(int64(n))
	select {
	case g.wrote <- struct{}{}:
	default:
	}
	return n, err
}
