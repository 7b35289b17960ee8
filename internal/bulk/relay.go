package bulk

import (
	"context"
	"fmt"
	"io"
	"os"
	"runtime/debug"
	"sync"
	"sync/atomic"
)

// producing bounds the connections that downloads can take from the pool.
var producing = make(chan struct{}, 4)

// relay lets produce write at its own pace, into a scratch file, while to gets
// the bytes as fast as it takes them. A slow download thus holds no transaction.
func relay(ctx context.Context, to io.Writer, produce func(context.Context, io.Writer) error) error {
	file, err := scratchFile()
	if err != nil {
		return err
	}
	defer file.Close()
	var producer sync.WaitGroup
	defer producer.Wait()
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()

	w := &signalling{file: file, wrote: make(chan struct{}, 1)}
	finished := make(chan error, 1)
	producer.Go(func() {
		defer func() {
			if cause := recover(); cause != nil {
				finished <- fmt.Errorf("panic: %v\n%s", cause, debug.Stack())
			}
		}()
		select {
		case producing <- struct{}{}:
			defer func() { <-producing }()
			finished <- produce(ctx, w)
		case <-ctx.Done():
			finished <- ctx.Err()
		}
	})
	for sent, done := int64(0), false; !done; {
		select {
		case <-w.wrote:
		case err := <-finished:
			if done = true; err != nil {
				return err
			}
		}
		n, err := io.Copy(to, io.NewSectionReader(file, sent, w.size.Load()-sent))
		if sent += n; err != nil {
			return err
		}
	}
	return nil
}

type signalling struct {
	file  *os.File
	size  atomic.Int64
	wrote chan struct{}
}

func (s *signalling) Write(p []byte) (int, error) {
	n, err := s.file.Write(p)
	s.size.Add(int64(n))
	select {
	case s.wrote <- struct{}{}:
	default:
	}
	return n, err
}
