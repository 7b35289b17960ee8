package main

import (
	"bufio"
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"net"
	"net/http"
	"slices"
	"strings"
	"sync"
	"time"
)

// A figure is the median of so many runs. Those of a rate are of this length, and at so many connections.
const (
	repeats     = 3
	rounds      = 9 // for a rate, which varies by a tenth on shared cores
	loadTime    = 5 * time.Second
	connections = 16
)

func percentile(values []float64, p int) float64 {
	return slices.Sorted(slices.Values(values))[len(values)*p/100]
}

func median(values []float64) float64 { return percentile(values, 50) }

// timed gives the milliseconds that a call takes.
func timed(call func() error) (float64, error) {
	start := time.Now()
	err := call()
	return time.Since(start).Seconds() * 1000, err
}

type loadRun struct {
	rate  float64 // calls a second
	times []float64
}

// load asks for a page on several connections for a while. The first failure ends it.
func (s *shop) load(ctx context.Context, path string, connections int, loadTime time.Duration) (loadRun, error) {
	request, err := s.rawGet(ctx, path)
	if err != nil {
		return loadRun{}, err
	}
	times := make([][]float64, connections)
	var workers sync.WaitGroup
	ctx, fail := context.WithCancelCause(ctx)
	defer fail(nil)
	start := time.Now()
	for i := range connections {
		workers.Go(func() {
			conn, err := new(net.Dialer).DialContext(ctx, "tcp", strings.TrimPrefix(s.url, "http://"))
			if err != nil {
				fail(err)
				return
			}
			defer conn.Close()
			_ = conn.SetDeadline(start.Add(loadTime + time.Minute)) // only a closed connection refuses it
			replies := bufio.NewReaderSize(conn, 128<<10)
			for time.Since(start) < loadTime && ctx.Err() == nil {
				took, err := timed(func() error { return exchange(conn, request, replies) })
				times[i] = append(times[i], took)
				if err != nil {
					fail(fmt.Errorf("GET %s: %w", path, err))
				}
			}
		})
	}
	workers.Wait()
	all := slices.Concat(times...)
	return loadRun{float64(len(all)) / time.Since(start).Seconds(), all}, context.Cause(ctx)
}

// rawGet is a GET as it goes over the wire.
func (s *shop) rawGet(ctx context.Context, path string) ([]byte, error) {
	request, err := s.request(ctx, http.MethodGet, path, nil)
	if err != nil {
		return nil, err
	}
	if s.client.Jar != nil {
		for _, cookie := range s.client.Jar.Cookies(request.URL) {
			request.AddCookie(cookie)
		}
	}
	var wire bytes.Buffer
	err = request.Write(&wire)
	return wire.Bytes(), err
}

// exchange does without http.Client, which would take a tenth of the cores that it shares with the server.
func exchange(conn net.Conn, request []byte, replies *bufio.Reader) error {
	if _, err := conn.Write(request); err != nil {
		return err
	}
	reply, err := http.ReadResponse(replies, nil) //nolint:bodyclose // closing would read the body a second time
	if err != nil {
		return err
	}
	if reply.StatusCode != http.StatusOK {
		return errors.New(reply.Status)
	}
	if reply.ContentLength < 0 {
		_, err = io.Copy(io.Discard, reply.Body)
	} else {
		_, err = replies.Discard(int(reply.ContentLength))
	}
	return err
}
