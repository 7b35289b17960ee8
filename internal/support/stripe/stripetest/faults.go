package stripetest

import (
	"net/http"
)

// Outcome is what becomes of a call.
type Outcome int

// Every outcome.
const (
	Works       Outcome = iota
	Down                // the connection is dropped, and nothing is done
	Slow                // nothing is done, and no answer comes while the caller waits
	RateLimited         // 429, and nothing is done
	FailsAfter          // the work is done and the answer is 500, which a retry with the same key gets again
	AnswerLost          // the work is done, and the connection is dropped
)

// Fault decides the outcome of each call. It may also do something of its own first.
type Fault func(Request) Outcome

// Always gives every call one outcome.
func Always(outcome Outcome) Fault { return func(Request) Outcome { return outcome } }

// On gives the calls to one route an outcome.
func On(route string, outcome Outcome) Fault {
	return func(r Request) Outcome {
		if r.Route == route {
			return outcome
		}
		return Works
	}
}

// SetFault applies from the next call on. With nil, everything works.
func (s *Stripe) SetFault(fault Fault) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.fault = fault
}

func (s *Stripe) suffer(w http.ResponseWriter, r *http.Request, request Request, work func(failAfter bool) answer) {
	s.mu.Lock()
	fault := s.fault
	s.mu.Unlock()
	outcome := Works
	if fault != nil {
		outcome = fault(request)
	}
	switch outcome {
	case Works, FailsAfter:
		work(outcome == FailsAfter).write(w)
	case RateLimited:
		tooMany := &refusal{status: http.StatusTooManyRequests, code: "rate_limit", message: "Too many requests"}
		tooMany.answer().write(w)
	case Slow:
		select {
		case <-r.Context().Done():
		case <-s.t.Context().Done():
		}
		panic(http.ErrAbortHandler)
	case AnswerLost:
		work(false)
		panic(http.ErrAbortHandler)
	case Down:
		panic(http.ErrAbortHandler)
	}
}
