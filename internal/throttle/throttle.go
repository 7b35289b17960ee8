// Package throttle limits how often something happens, within one process.
package throttle

import (
	"maps"
	"net/netip"
	"sync"
	"time"

	"golang.org/x/time/rate"
)

// Throttle has a bucket of tokens for each key.
type Throttle[K comparable] struct {
	rate  rate.Limit
	burst int

	mu      sync.Mutex
	buckets map[K]*rate.Limiter
	sweepAt int
}

// New allows n at once, and n more in each period.
func New[K comparable](n int, period time.Duration) *Throttle[K] {
	return &Throttle[K]{rate: rate.Limit(float64(n) / period.Seconds()), burst: n, buckets: make(map[K]*rate.Limiter)}
}

// Verdict is the state of a bucket after an attempt.
type Verdict struct {
	Limit, Remaining int
	// RetryAfter is 0 if the attempt was allowed, else the wait for the next token.
	RetryAfter time.Duration
	// Reset is the wait until the bucket is full.
	Reset time.Duration
}

// Take takes a token for the key, if there is one.
func (t *Throttle[K]) Take(key K, now time.Time) Verdict {
	t.mu.Lock()
	defer t.mu.Unlock()
	if len(t.buckets) >= t.sweepAt { // a full bucket is the same as none
		maps.DeleteFunc(t.buckets, func(_ K, b *rate.Limiter) bool { return b.TokensAt(now) >= float64(t.burst) })
		t.sweepAt = 2*len(t.buckets) + 1000
	}
	bucket := t.buckets[key]
	if bucket == nil {
		bucket = rate.NewLimiter(t.rate, t.burst)
		t.buckets[key] = bucket
	}
	allowed, tokens := bucket.AllowN(now, 1), bucket.TokensAt(now)
	until := func(n int) time.Duration {
		return time.Duration((float64(n) - tokens) / float64(t.rate) * float64(time.Second))
	}
	v := Verdict{Limit: t.burst, Remaining: max(0, int(tokens)), Reset: until(t.burst)}
	if !allowed {
		v.RetryAfter = max(until(1), time.Nanosecond)
	}
	return v
}

// Network is what one client controls: an IPv4 address, or an IPv6 /64.
func Network(addr netip.Addr) string {
	if addr = addr.Unmap(); addr.Is6() {
		return netip.PrefixFrom(addr, 64).Masked().String()
	}
	return addr.String()
}
