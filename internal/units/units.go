// Package units reads quantities such as "20 ms" as exact decimals, and converts between their units.
package units

import (
	"fmt"
	"math/big"
	"regexp"
	"strings"
)

// unit is a multiple of its dimension's base unit.
type unit struct {
	dimension string
	scale     *big.Rat
}

var known = map[string]unit{}

func init() {
	for dimension, scales := range map[string]map[string]string{
		"time":        {"ns": "1e-9", "us": "1e-6", "ms": "1e-3", "s": "1", "sec": "1", "min": "60", "h": "3600", "d": "86400", "days": "86400"},
		"length":      {"mm": "1e-3", "cm": "1e-2", "m": "1", "km": "1e3", "ft": "0.3048"},
		"speed":       {"m/s": "1", "km/h": "5/18"},
		"level":       {"dBm": "1"},
		"gain":        {"dB": "1", "dBi": "1"},
		"current":     {"nA": "1e-9", "uA": "1e-6", "mA": "1e-3", "A": "1"},
		"voltage":     {"mV": "1e-3", "V": "1"},
		"charge":      {"mAh": "1e-3", "Ah": "1"},
		"energy":      {"uJ": "1e-6", "mJ": "1e-3", "J": "1"},
		"frequency":   {"Hz": "1", "kHz": "1e3", "MHz": "1e6", "GHz": "1e9"},
		"data rate":   {"b/s": "1", "kb/s": "1e3", "Mb/s": "1e6", "Gb/s": "1e9", "bps": "1", "kbps": "1e3", "Mbps": "1e6", "Gbps": "1e9"},
		"size":        {"B": "1", "kB": "1e3", "MB": "1e6", "KiB": "1024", "MiB": "1048576"},
		"angle":       {"deg": "1"},
		"pure number": {"": "1", "%": "1e-2"},
	} {
		for name, text := range scales {
			scale, _ := new(big.Rat).SetString(text)
			known[name] = unit{dimension, scale}
		}
	}
}

// A Quantity is a number with the unit it was written in, which is empty for a bare number.
type Quantity struct {
	Value *big.Rat
	Unit  string
}

// The short exponent keeps exact arithmetic cheap on any input.
var quantity = regexp.MustCompile(`^([+-]?(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d{1,3})?)\s*(.*)$`)

var lookalikes = strings.NewReplacer("µ", "u", "μ", "u", "−", "-", "\u00a0", " ", "\u202f", " ")

const longest = 100

// Parse reads a decimal number with an optional unit.
func Parse(text string) (Quantity, error) {
	if len(text) > longest {
		return Quantity{}, fmt.Errorf("%.20q... is too long for a number", text)
	}
	match := quantity.FindStringSubmatch(strings.TrimSpace(lookalikes.Replace(text)))
	if match == nil {
		return Quantity{}, fmt.Errorf("%q is not a number", text)
	}
	if strings.HasPrefix(match[2], ",") {
		return Quantity{}, fmt.Errorf("%q has a comma; write decimals with a point, and lists in [brackets]", text)
	}
	name, ok := Lookup(match[2])
	if !ok {
		return Quantity{}, fmt.Errorf("%q ends in %q, which is no known unit", text, match[2])
	}
	value, _ := new(big.Rat).SetString(match[1])
	return Quantity{value, name}, nil
}

// Lookup gives a unit's proper spelling. Letter case is forgiven, as no two units differ by case alone.
func Lookup(name string) (string, bool) {
	name = lookalikes.Replace(name)
	if _, ok := known[name]; ok {
		return name, true
	}
	for proper := range known {
		// Bits and bytes are told apart by case, so "Mb" must not pass for "MB".
		if strings.EqualFold(proper, name) && strings.Contains(proper, "B") == strings.Contains(name, "B") ||
			strings.HasPrefix(proper, "dB") && strings.EqualFold(proper, name) {
			return proper, true
		}
	}
	return "", false
}

// Of gives what a unit measures, such as "time", and its size in that dimension's base unit.
// A unit that is not known is a dimension of its own.
func Of(name string) (dimension string, scale *big.Rat) {
	if u, ok := known[name]; ok {
		return u.dimension, u.scale
	}
	return name, big.NewRat(1, 1)
}

// In converts q to another unit. It reports false if that measures something else.
func (q Quantity) In(name string) (*big.Rat, bool) {
	have, from := Of(q.Unit)
	want, to := Of(name)
	if have != want {
		return nil, false
	}
	value := new(big.Rat).Mul(q.Value, from)
	return value.Quo(value, to), true
}

var endings = strings.NewReplacer("b/s", "bps", "/", "_per_", "%", "percent")

// Suffix is the ending of a column that holds the unit: "_ms", "_dbm", "_m_per_s".
func Suffix(name string) string {
	if name == "" {
		return ""
	}
	return "_" + strings.ToLower(endings.Replace(name))
}
