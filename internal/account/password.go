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

// cost is argon2id's effort. A hash names its own, so this can rise later.
type cost struct {
	memoryKiB, passes uint32
	threads           uint8
}

const costFormat = "m=%d,t=%d,p=%d"

var (
	currentCost = cost{memoryKiB: 19 * 1024, passes: 2, threads: 1}
	unpadded    = base64.RawStdEncoding
	// hashing bounds the memory and processors that passwords can take at once.
	hashing = make(chan struct{}, min(runtime.GOMAXPROCS(0), 8))
	// noAccount takes as long to check as a real hash, and matches nothing.
	noAccount = currentCost.encode(make([]byte, 16), make([]byte, 32))
)

// awaitTurn comes before any hashing, and endTurn after it.
func awaitTurn(ctx context.Context) error {
	select {
	case hashing <- struct{}{}:
		return nil
	case <-ctx.Done():
		return ctx.Err()
	}
}

func endTurn() { <-hashing }

func matches(password, encoded string) bool {
	parts := strings.Split(encoded, "$")
	if len(parts) != 6 {
		return false
	}
	var c cost
	_, costErr := fmt.Sscanf(parts[3], costFormat, &c.memoryKiB, &c.passes, &c.threads)
	salt, saltErr := unpadded.DecodeString(parts[4])
	key, keyErr := unpadded.DecodeString(parts[5])
	return costErr == nil && saltErr == nil && keyErr == nil && subtle.ConstantTimeCompare(c.derive(password, salt), key) == 1
}

func hashPassword(ctx context.Context, password string) (string, error) {
	if err := awaitTurn(ctx); err != nil {
		return "", err
	}
	defer endTurn()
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
	return fmt.Sprintf("$argon2id$v=%d$"+costFormat+"$%s$%s", argon2.Version, c.memoryKiB, c.passes, c.threads,
		unpadded.EncodeToString(salt), unpadded.EncodeToString(key))
}
