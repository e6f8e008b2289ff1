package engine

import (
	"crypto/sha256"
	"encoding/binary"
	"encoding/hex"
	"fmt"
	"strconv"
)

// An ID names a point or a run by what decides its results.
type ID [16]byte

// PointID hashes the model's name and revision, and the values that differ from their defaults.
// So a later release can add parameters without orphaning stored runs.
func PointID(model Model, values Values) (ID, error) {
	schema := model.Schema()
	b := append(append(make([]byte, 0, 256), schema.Name...), 0)
	b = append(strconv.AppendInt(b, int64(schema.Revision), 10), 0)
	b = appendRecord(b, values, true)
	if open, ok := model.(OpenModel); ok {
		fingerprint, err := open.Fingerprint(values)
		if err != nil {
			return ID{}, err
		}
		b = append(append(b, 0), fingerprint...)
	}
	sum := sha256.Sum256(b)
	return ID(sum[:16]), nil
}

// Run returns the id of this point's run with a seed.
func (id ID) Run(seed int64) ID {
	var b [24]byte
	copy(b[:], id[:])
	binary.BigEndian.PutUint64(b[16:], uint64(seed))
	sum := sha256.Sum256(b[:])
	return ID(sum[:16])
}

func (id ID) String() string { return hex.EncodeToString(id[:]) }

// MarshalText writes 32 hexadecimal digits.
func (id ID) MarshalText() ([]byte, error) { return hex.AppendEncode(nil, id[:]), nil }

// UnmarshalText reads 32 hexadecimal digits.
func (id *ID) UnmarshalText(text []byte) error {
	if len(text) == hex.EncodedLen(len(id)) {
		if _, err := hex.Decode(id[:], text); err == nil {
			return nil
		}
	}
	return fmt.Errorf("%q is not an id of 32 hexadecimal digits", text)
}
