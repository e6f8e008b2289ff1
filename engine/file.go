package engine

import (
	"crypto/sha256"
	"encoding/hex"
	"sync"
)

// A File is the content of an input file. A study makes one for each path, shared by all of its runs.
type File struct {
	name, hash string
	data       []byte
	parsed     sync.Map // key -> func() (T, error)
}

// NewFile takes a file's name, as the user gave it, and its unpacked content.
func NewFile(name string, data []byte) *File {
	sum := sha256.Sum256(data)
	return &File{name: name, hash: hex.EncodeToString(sum[:]), data: data}
}

// Name is for messages. Results must not depend on it.
func (f *File) Name() string { return f.name }

// Hash is the SHA-256 of the content, in hexadecimal.
func (f *File) Hash() string { return f.hash }

// Bytes is the content, which the caller must not change.
func (f *File) Bytes() []byte { return f.data }

// Parsed calls parse once for each file and key, however many runs ask, and shares what it returns.
// The key is a comparable value of the caller's own type, and holds any options that parse depends on.
func Parsed[T any](f *File, key any, parse func(*File) (T, error)) (T, error) {
	once, ok := f.parsed.Load(key)
	if !ok {
		once, _ = f.parsed.LoadOrStore(key, sync.OnceValues(func() (T, error) { return parse(f) }))
	}
	return once.(func() (T, error))()
}
