// Package secret makes the keys and tokens that programs sign in with: a prefix
// that says what it is, 130 random bits, and a checksum.
package secret

import (
	"crypto/rand"
	"crypto/sha256"
	"fmt"
	"hash/crc32"
	"strings"
)

// Kind is a secret's prefix.
type Kind string

// The kinds of secret.
const (
	SellerKey     Kind = "stratos_sk_"
	OperatorToken Kind = "stratos_op_"
)

const checksumLength = 8

// Secret is shown once. Only its Hash and its Ending are stored.
type Secret string

// New makes a secret.
func (k Kind) New() Secret { return withChecksum(string(k) + rand.Text()) }

func withChecksum(s string) Secret {
	return Secret(fmt.Sprintf("%s%08X", s, crc32.ChecksumIEEE([]byte(s))))
}

// Is reports whether s is a secret of the kind, with no character wrong or missing.
func (s Secret) Is(k Kind) bool {
	return strings.HasPrefix(string(s), string(k)) && s == withChecksum(string(s[:len(s)-checksumLength]))
}

// Hash is what is stored. It can be fast and unsalted, because the secret cannot be guessed.
func (s Secret) Hash() []byte { return Hash(string(s)) }

// Hash is the stored form of any random token: a key, a sign-in or a mailed link. It is not for passwords.
func Hash(token string) []byte {
	sum := sha256.Sum256([]byte(token))
	return sum[:]
}

// Ending is the last characters, by which people tell their secrets apart.
func (s Secret) Ending() string { return string(s[len(s)-4:]) }
