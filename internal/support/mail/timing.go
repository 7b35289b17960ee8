package mail

import "time"

// Timing has all of a Sender's waits, so that tests can shorten them.
type Timing struct {
	Connect   time.Duration
	Command   time.Duration // for the greeting, and for the answer to any command but DATA
	DataStart time.Duration // for the answer to DATA
	DataBlock time.Duration // to write the message
	DataEnd   time.Duration // for the server to accept the message
	Quit      time.Duration

	// Shutdown is how long a process that is stopping still waits for a message to be accepted.
	Shutdown time.Duration
	// Lease is how soon the mail of a process that died is tried again. A living process renews it.
	Lease      time.Duration
	Poll       time.Duration
	FirstRetry time.Duration
}

// From Command to DataEnd, these are the times of RFC 5321, section 4.5.3.2.
var defaultTiming = Timing{
	Connect:    30 * time.Second,
	Command:    5 * time.Minute,
	DataStart:  2 * time.Minute,
	DataBlock:  3 * time.Minute,
	DataEnd:    10 * time.Minute,
	Quit:       2 * time.Second,
	Shutdown:   30 * time.Second,
	Lease:      30 * time.Second,
	Poll:       500 * time.Millisecond,
	FirstRetry: time.Second,
}

// retryAfter grows with each attempt, up to a quarter of an hour.
func (t Timing) retryAfter(attempts int32) time.Duration {
	n := time.Duration(attempts)
	return min(n*n*t.FirstRetry, 15*time.Minute)
}
