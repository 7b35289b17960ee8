package db

import "time"

// SetMaxWait spares a test the ten seconds.
func (d *DB) SetMaxWait(wait time.Duration) { d.maxWait = wait }

// Queued counts the transactions that are waiting for their turn.
func (d *DB) Queued() (n int) {
	d.shares.mu.Lock()
	defer d.shares.mu.Unlock()
	for _, queue := range d.shares.waiting {
		n += len(queue)
	}
	return n
}
