package engine

import (
	"errors"
	"fmt"
	"math"
	"math/big"
	"strconv"
	"strings"
	"time"

	"github.com/airsweep/airsweep/internal/suggest"
	"github.com/airsweep/airsweep/internal/units"
)

// Parse reads one value from the text as it was typed. Lists, records and files need [Type.Coerce].
func (t *Type) Parse(text string) (any, error) {
	switch t.Kind {
	case KindText:
		return text, nil
	case KindExpression:
		return strings.Join(strings.Fields(text), " "), nil
	case KindBool:
		return parseBool(text)
	case KindChoice:
		return t.parseChoice(text)
	case KindInt, KindNumber, KindDuration:
		value, err := t.parseQuantity(text)
		if err != nil {
			return nil, err
		}
		return value, t.checkBounds(value)
	case KindOneOf:
		return t.coerceOption(text)
	}
	return nil, t.mismatch(text)
}

func parseBool(text string) (any, error) {
	switch strings.ToLower(strings.TrimSpace(text)) {
	case "true", "yes", "on":
		return true, nil
	case "false", "no", "off":
		return false, nil
	}
	return nil, fmt.Errorf("%q is neither true nor false", text)
}

func (t *Type) parseChoice(text string) (any, error) {
	fold := func(word string) string { return strings.ReplaceAll(strings.TrimSpace(word), "-", "_") }
	for _, choice := range t.Choices {
		if strings.EqualFold(fold(choice), fold(text)) {
			return choice, nil
		}
	}
	return nil, fmt.Errorf("%q is not a choice%s", text, suggest.Hint(text, t.Choices))
}

func (t *Type) parseQuantity(text string) (any, error) {
	q, err := units.Parse(text)
	if err != nil {
		return nil, fmt.Errorf("%w; expected %s", err, t)
	}
	if q.Unit == "" {
		if t.Kind == KindDuration && q.Value.Sign() != 0 {
			text = strings.TrimSpace(text)
			return nil, fmt.Errorf("%s has no unit; write %sms or %ss", text, text, text)
		}
		q.Unit = t.Unit
	}
	unit := t.Unit
	if t.Kind == KindDuration {
		unit = "ns"
	}
	exact, ok := q.In(unit)
	if !ok {
		return nil, fmt.Errorf("%s has the wrong unit; expected %s", text, t)
	}
	return t.fromExact(exact, text)
}

func (t *Type) fromExact(exact *big.Rat, text string) (any, error) {
	nearest, _ := exact.Float64()
	switch {
	case math.IsInf(nearest, 0), t.Kind != KindNumber && exact.IsInt() && !exact.Num().IsInt64():
		return nil, t.outOfRange(text)
	case t.Kind == KindNumber:
		return nearest, nil
	case !exact.IsInt() && t.Kind == KindInt:
		return nil, fmt.Errorf("%s is not a whole number", text)
	case !exact.IsInt():
		return nil, fmt.Errorf("%s is not a whole number of nanoseconds", text)
	case t.Kind == KindInt:
		return int(exact.Num().Int64()), nil
	}
	return time.Duration(exact.Num().Int64()), nil
}

func (t *Type) checkBounds(value any) error {
	if x, _ := Magnitude(value); t.Bounds.Clip(x) != x {
		return t.outOfRange(Format(value) + t.printedUnit())
	}
	return nil
}

func (t *Type) outOfRange(text string) error {
	return fmt.Errorf("%s is beyond the limit; expected %s", text, t)
}

func (t *Type) mismatch(value any) error {
	what := "a list"
	switch value := value.(type) {
	case nil:
		return errors.New("the value is missing; expected " + t.String())
	case string:
		what = strconv.Quote(value)
	case map[string]any, Values:
		what = "a map"
	case []any:
	default:
		what = Format(value)
	}
	return fmt.Errorf("expected %s, not %s", t, what)
}

// Magnitude gives a number as its column holds it, which for a duration is in milliseconds.
func Magnitude(value any) (float64, bool) {
	switch value := value.(type) {
	case int:
		return float64(value), true
	case float64:
		return value, true
	case time.Duration:
		return milliseconds(value), true
	}
	return 0, false
}
