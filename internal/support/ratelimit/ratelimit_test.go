package ratelimit

import (
	"testing"
	"time"
)

func TestEachKeyHasABucketThatRefills(t *testing.T) {
	limiter := New[string](2, time.Second)
	start := time.Now()
	const half = 500 * time.Millisecond
	for i, step := range []struct {
		key   string
		after time.Duration
		want  Result
	}{
		{"a", 0, Result{2, 1, 0, half}},
		{"a", 0, Result{2, 0, 0, 2 * half}},
		{"a", 0, Result{2, 0, half, 2 * half}},
		{"b", 0, Result{2, 1, 0, half}},
		{"a", half, Result{2, 0, 0, 2 * half}},
	} {
		if got := limiter.Take(step.key, start.Add(step.after)); got != step.want {
			t.Errorf("step %d: got %+v, want %+v", i, got, step.want)
		}
	}
}

func TestIdleKeysAreForgotten(t *testing.T) {
	limiter := New[int](1, time.Second)
	start := time.Now()
	for key := range 10_000 {
		limiter.Take(key, start.Add(time.Duration(key)*time.Second))
	}
	if n := len(limiter.buckets); n > 1000 {
		t.Errorf("%d buckets are kept", n)
	}
}
