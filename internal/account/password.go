package account

import (
	"context"
	"crypto/rand"
	"crypto/subtle"
	"encoding/base64"
	"fmt"
	"runtime"
	"strings"
	"sync/atomic"

	"golang.org/x/crypto/argon2"
)

// cost is argon2id's parameters. Each hash records its own, so they can be raised later.
type cost struct {
	memoryKiB, passes uint32
	threads           uint8
}

const costFormat = "m=%d,t=%d,p=%d"

var (
	currentCost = cost{memoryKiB: 19 * 1024, passes: 2, threads: 1}
	unpadded    = base64.RawStdEncoding
	// hashSlots bounds the memory and processors that passwords can take at once.
	hashSlots = make(chan struct{}, min(runtime.GOMAXPROCS(0), 8))
	// dummyHash takes as long to check as a real hash, and matches nothing.
	dummyHash = currentCost.encode(make([]byte, 16), make([]byte, 32))
)

// acquireHashSlot comes before any hashing, and releaseHashSlot after it.
func acquireHashSlot(ctx context.Context) error {
	select {
	case hashSlots <- struct{}{}:
		return nil
	case <-ctx.Done():
		return ctx.Err()
	}
}

func releaseHashSlot() { <-hashSlots }

func matches(password, encoded string) bool {
	parts := strings.Split(encoded, "$")
	if len(parts) != 6 {
		return false
	}
	var c cost
	if _, err := fmt.Sscanf(parts[3], costFormat, &c.memoryKiB, &c.passes, &c.threads); err != nil {
		return false
	}
	salt, err := unpadded.DecodeString(parts[4])
	if err != nil {
		return false
	}
	key, err := unpadded.DecodeString(parts[5])
	if err != nil {
		return false
	}
	return subtle.ConstantTimeCompare(c.derive(password, salt), key) == 1
}

func hashPassword(ctx context.Context, password string) (string, error) {
	if err := acquireHashSlot(ctx); err != nil {
		return "", err
	}
	defer releaseHashSlot()
	salt := []byte(rand.Text())
	c := currentCost
	if cheapHashes.Load() {
		c = cost{memoryKiB: 8, passes: 1, threads: 1}
	}
	return c.encode(salt, c.derive(password, salt)), nil
}

var cheapHashes atomic.Bool

// UseCheapHashes makes this process's new password hashes quick, and worthless. It is only for tests.
func UseCheapHashes() { cheapHashes.Store(true) }

func (c cost) derive(password string, salt []byte) []byte {
	return argon2.IDKey([]byte(password), salt, c.passes, c.memoryKiB, c.threads, 32)
}

func (c cost) encode(salt, key []byte) string {
	return fmt.Sprintf("$argon2id$v=%d$"+costFormat+"$%s$%s",
		argon2.Version, c.memoryKiB, c.passes, c.threads, unpadded.EncodeToString(salt), unpadded.EncodeToString(key))
}
