package engine

import (
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/airsweep/airsweep/internal/suggest"
)

// Format writes a value as a user would type it in a study. Records show what differs from the defaults.
func Format(value any) string {
	if text, ok := value.(string); ok {
		return text
	}
	return string(appendValue(nil, value, false))
}

// Canonical is like Format, but the same for equal values: it names a file by its content, and sorts a
// record's fields. Ids are hashes of it, so it must never change.
func Canonical(value any) string {
	if text, ok := value.(string); ok {
		return text
	}
	return string(appendValue(nil, value, true))
}

func appendValue(b []byte, value any, canonical bool) []byte {
	switch v := value.(type) {
	case nil:
		return b
	case bool:
		return strconv.AppendBool(b, v)
	case int:
		return strconv.AppendInt(b, int64(v), 10)
	case float64:
		if size := math.Abs(v); size != 0 && (size < 1e-6 || size >= 1e15) {
			return strconv.AppendFloat(b, v, 'e', -1, 64)
		}
		return strconv.AppendFloat(b, v, 'f', -1, 64)
	case time.Duration:
		return appendDuration(b, v)
	case string:
		return appendWord(b, v)
	case *File:
		if canonical {
			return append(append(b, "sha256:"...), v.hash...)
		}
		return appendWord(b, v.name)
	case []any:
		b = append(b, '[')
		for i, item := range v {
			if i > 0 {
				b = append(b, ", "...)
			}
			b = appendValue(b, item, canonical)
		}
		return append(b, ']')
	case Values:
		return appendRecord(b, v, canonical)
	}
	return fmt.Append(b, value)
}

func appendRecord(b []byte, record Values, canonical bool) []byte {
	type field struct {
		name  string
		value any
	}
	fields := make([]field, 0, 16)
	for name, value := range record.Changed() {
		fields = append(fields, field{name, value})
	}
	if canonical {
		slices.SortFunc(fields, func(a, b field) int { return strings.Compare(a.name, b.name) })
	}
	b = append(b, '{')
	for i, f := range fields {
		if i > 0 {
			b = append(b, ", "...)
		}
		b = appendValue(append(appendWord(b, f.name), ": "...), f.value, canonical)
	}
	return append(b, '}')
}

var plainWord = regexp.MustCompile(`^[A-Za-z_][A-Za-z0-9_./-]*$`)

// appendWord quotes text that could pass for a number or for punctuation.
func appendWord(b []byte, text string) []byte {
	if plainWord.MatchString(text) {
		return append(b, text...)
	}
	return strconv.AppendQuote(b, text)
}

// appendDuration uses the largest unit that leaves a whole part, and as many decimals as it takes to be exact.
func appendDuration(b []byte, d time.Duration) []byte {
	if d < 0 {
		b, d = append(b, '-'), -d
	}
	unit, name := time.Nanosecond, "ns"
	switch {
	case d >= time.Hour && d%time.Hour == 0:
		unit, name = time.Hour, "h"
	case d >= time.Second || d == 0:
		unit, name = time.Second, "s"
	case d >= time.Millisecond:
		unit, name = time.Millisecond, "ms"
	case d >= time.Microsecond:
		unit, name = time.Microsecond, "us"
	}
	b = strconv.AppendInt(b, int64(d/unit), 10)
	if rest := d % unit; rest != 0 {
		digits := strconv.FormatInt(int64(unit+rest), 10)[1:]
		b = append(append(b, '.'), strings.TrimRight(digits, "0")...)
	}
	return append(b, name...)
}

// String describes the values that t takes, such as "a whole number from 0 to 7".
func (t *Type) String() string {
	switch t.Kind {
	case KindBool:
		return "true or false"
	case KindInt:
		return strings.TrimSpace("a whole number " + t.span())
	case KindNumber:
		return strings.TrimSpace("a number " + t.span())
	case KindDuration:
		return strings.TrimSpace("a time " + t.span())
	case KindChoice:
		return suggest.Or(t.Choices)
	case KindExpression:
		return "an expression"
	case KindFile:
		return "a file"
	case KindList:
		return "a list"
	case KindRecord:
		return "a map of " + strings.Join(t.Names(), ", ")
	case KindOneOf:
		var options []string
		for _, option := range t.Options {
			if option.Kind == KindChoice {
				options = append(options, option.Choices...)
			} else if !slices.Contains(options, option.String()) {
				options = append(options, option.String())
			}
		}
		return suggest.Or(options)
	}
	return "text"
}

func (t *Type) span() string {
	end := func(x *float64) string {
		if t.Kind == KindDuration {
			return Format(time.Duration(math.Round(*x * float64(time.Millisecond))))
		}
		return Format(*x) + t.printedUnit()
	}
	// An upper end this high only keeps whole numbers exact, and would be noise in a message.
	switch b := t.Bounds; {
	case b.Min != nil && b.Max != nil && (t.Kind != KindInt || *b.Max < 1<<53-1):
		return "from " + end(b.Min) + " to " + end(b.Max)
	case b.Min != nil:
		return "of at least " + end(b.Min)
	case b.Max != nil:
		return "of at most " + end(b.Max)
	}
	return ""
}

// printedUnit is the unit that Format leaves out.
func (t *Type) printedUnit() string {
	if t.Kind == KindDuration {
		return ""
	}
	return t.Unit
}
