// Package ratelimit limits how often something happens: a Limiter within
// one process, and a Limit across all of them.
package ratelimit

import (
	"maps"
	"net/netip"
	"sync"
	"time"

	"golang.org/x/time/rate"
)

// Limiter has a bucket of tokens for each key.
type Limiter[K comparable] struct {
	rate  rate.Limit
	burst int

	mu      sync.Mutex
	buckets map[K]*rate.Limiter
	sweepAt int
}

// New allows n at once, and n more in each period.
func New[K comparable](n int, period time.Duration) *Limiter[K] {
	return &Limiter[K]{rate: rate.Limit(float64(n) / period.Seconds()), burst: n, buckets: make(map[K]*rate.Limiter)}
}

// Result is the state of a bucket after an attempt.
type Result struct {
	Limit, Remaining int
	// RetryAfter is 0 if the attempt was allowed, else the wait for the next token.
	RetryAfter time.Duration
	// Reset is the wait until the bucket is full.
	Reset time.Duration
}

// Take takes a token for the key, if there is one.
func (l *Limiter[K]) Take(key K, now time.Time) Result {
	l.mu.Lock()
	defer l.mu.Unlock()
	if len(l.buckets) >= l.sweepAt { // a full bucket is the same as none
		maps.DeleteFunc(l.buckets, func(_ K, b *rate.Limiter) bool { return b.TokensAt(now) >= float64(l.burst) })
		l.sweepAt = 2*len(l.buckets) + 1000
	}
	bucket := l.buckets[key]
	if bucket == nil {
		bucket = rate.NewLimiter(l.rate, l.burst)
		l.buckets[key] = bucket
	}
	allowed := bucket.AllowN(now, 1)
	tokens := bucket.TokensAt(now)
	until := func(n int) time.Duration {
		return time.Duration((float64(n) - tokens) / float64(l.rate) * float64(time.Second))
	}
	result := Result{Limit: l.burst, Remaining: max(0, int(tokens)), Reset: until(l.burst)}
	if !allowed {
		result.RetryAfter = max(until(1), time.Nanosecond)
	}
	return result
}

// Network is what one client controls: an IPv4 address, or an IPv6 /64.
func Network(addr netip.Addr) string {
	addr = addr.Unmap()
	if addr.Is6() {
		return netip.PrefixFrom(addr, 64).Masked().String()
	}
	return addr.String()
}
