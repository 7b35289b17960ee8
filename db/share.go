package db

import (
	"context"
	"slices"
	"sync"

	"github.com/google/uuid"
)

// Lane is a kind of work in one shop. Each has its own queue for connections, so
// that work which is stuck behind a lock delays only more of the same. Any
// name makes a lane; those below have rules of their own.
type Lane string

const (
	// Reads never wait for a lock. A shop can always have one under way.
	Reads Lane = "reads"
	// Calls counts a key's calls. A shop can always have one under way, or its keys could not read.
	Calls Lane = "calls"
	// Imports may wait for a lock for as long as that takes.
	Imports Lane = "imports"
	// background is for jobs that name no lane.
	background Lane = "background"
)

// mayStall reports whether the lane's work can be stuck behind an import, or be one.
func (l Lane) mayStall() bool { return l != Reads && l != Calls }

// Turn is a shop's claim to a connection.
type Turn struct {
	Seller uuid.UUID
	Lane   Lane
}

// shares divides the pool among the shops. The more a shop holds, the emptier the
// pool must be for it to get more, so stalled shops leave room for the others.
type shares struct {
	size int // of the pool

	mu       sync.Mutex
	held     map[Turn]int
	writes   map[uuid.UUID]int // held in the lanes that may stall
	allHeld  int
	allWrite int
	waiting  map[Turn][]chan struct{} // oldest first
}

func newShares(poolSize int) *shares {
	return &shares{
		size:    poolSize,
		held:    map[Turn]int{},
		writes:  map[uuid.UUID]int{},
		waiting: map[Turn][]chan struct{}{},
	}
}

// percent is so much of the pool, and at least one connection.
func (s *shares) percent(n int) int { return max(1, s.size*n/100) }

// fits has all of the rules.
func (s *shares) fits(t Turn) bool {
	inLane := s.held[t]
	inShop := s.writes[t.Seller]
	switch {
	case !t.Lane.mayStall() && inLane == 0:
		return true
	case t.Lane == Reads:
		return inLane < s.percent(50) && s.allHeld < s.percent(80)
	case t.Lane == Calls:
		return inLane < s.percent(15) && s.allHeld < s.percent(80)
	case inShop == 0:
		return s.allWrite < s.percent(80)
	case inLane == 0:
		return inShop < s.percent(50) && s.allWrite < s.percent(60)
	}
	return inLane < s.percent(15) && s.allWrite < s.percent(25)
}

// count adds to what the turn's shop holds, or takes from it.
func (s *shares) count(t Turn, change int) {
	s.allHeld += change
	s.held[t] += change
	if s.held[t] == 0 {
		delete(s.held, t)
	}
	if !t.Lane.mayStall() {
		return
	}
	s.allWrite += change
	s.writes[t.Seller] += change
	if s.writes[t.Seller] == 0 {
		delete(s.writes, t.Seller)
	}
}

// take waits until the turn fits or ctx ends, and reports which. A turn that was taken must be given back.
func (s *shares) take(ctx context.Context, t Turn) (taken bool) {
	s.mu.Lock()
	// A transaction within another must not queue, as it could be waiting for the one around it.
	if s.fits(t) || insideTransaction() {
		s.count(t, 1)
		s.mu.Unlock()
		return true
	}
	admitted := make(chan struct{})
	s.waiting[t] = append(s.waiting[t], admitted)
	s.mu.Unlock()

	select {
	case <-admitted:
		return true
	case <-ctx.Done():
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	place := slices.Index(s.waiting[t], admitted)
	if place < 0 { // it was admitted at the last moment
		return true
	}
	s.leaveQueue(t, place)
	return false
}

func (s *shares) leaveQueue(t Turn, place int) {
	s.waiting[t] = slices.Delete(s.waiting[t], place, place+1)
	if len(s.waiting[t]) == 0 {
		delete(s.waiting, t)
	}
}

// giveBack admits whoever fits now. A map's order is random, so no shop is always first.
func (s *shares) giveBack(t Turn) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.count(t, -1)
	for next := range s.waiting {
		for len(s.waiting[next]) > 0 && s.fits(next) {
			s.count(next, 1)
			close(s.waiting[next][0])
			s.leaveQueue(next, 0)
		}
	}
}
