package engine

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"math"
	"reflect"
	"slices"
	"strings"
	"time"

	"github.com/airsweep/airsweep/internal/suggest"
)

// Coerce checks a Go value and returns it in the form that its [Kind] names. It takes that form itself,
// text for [Type.Parse], any slice for a list, and a map[string]any for a record.
func (t *Type) Coerce(value any) (any, error) {
	if t.Kind == KindOneOf {
		return t.coerceOption(value)
	}
	switch v := value.(type) {
	case string:
		return t.Parse(v)
	case bool:
		return t.only(KindBool, v)
	case *File:
		return t.only(KindFile, v)
	case time.Duration:
		return t.only(KindDuration, v)
	case int:
		if t.Kind == KindNumber {
			return t.only(KindNumber, float64(v))
		}
		return t.only(KindInt, v)
	case float64:
		if t.Kind == KindInt && v == math.Trunc(v) && math.Abs(v) < 1<<53 {
			return t.only(KindInt, int(v))
		}
		if v == 0 {
			v = 0 // minus zero would make another point
		}
		return t.only(KindNumber, v)
	case Values:
		if v.record == t {
			return v, nil
		}
	case map[string]any:
		if t.Kind == KindRecord {
			return t.Values(v)
		}
	}
	if items := reflect.ValueOf(value); t.Kind == KindList && items.Kind() == reflect.Slice {
		return t.coerceList(items)
	}
	return nil, t.mismatch(value)
}

func (t *Type) only(kind Kind, value any) (any, error) {
	if t.Kind != kind {
		return nil, t.mismatch(value)
	}
	return value, t.checkBounds(value)
}

func (t *Type) coerceOption(value any) (any, error) {
	var words []string
	var likeliest error
	text, isText := value.(string)
	for _, option := range t.Options {
		coerced, err := option.Coerce(value)
		if err == nil {
			return coerced, nil
		}
		words = append(words, option.Choices...)
		if likeliest == nil && option.resembles(value) {
			likeliest = err
		}
	}
	if near := suggest.Nearest(text, words); isText && len(near) > 0 {
		return nil, fmt.Errorf("%q is not a choice; did you mean %s?", text, suggest.Or(near))
	}
	return nil, cmp.Or(likeliest, t.mismatch(value))
}

// resembles reports whether value was meant for this option, whose complaint is then the most useful.
func (t *Type) resembles(value any) bool {
	switch t.Kind {
	case KindInt, KindNumber, KindDuration:
		text, _ := value.(string)
		_, number := Magnitude(value)
		return number || text != "" && strings.ContainsAny(text[:1], "0123456789+-.")
	case KindList:
		return reflect.ValueOf(value).Kind() == reflect.Slice
	case KindRecord:
		return reflect.ValueOf(value).Kind() == reflect.Map
	}
	return false
}

func (t *Type) coerceList(items reflect.Value) (any, error) {
	if n := float64(items.Len()); t.Bounds.Clip(n) != n {
		return nil, fmt.Errorf("the list has %d items; the limit is %s", items.Len(), t.span())
	}
	list := make([]any, items.Len())
	for i := range list {
		var err error
		if list[i], err = t.Elem.Coerce(items.Index(i).Interface()); err != nil {
			return nil, fmt.Errorf("item %d: %w", i+1, err)
		}
	}
	if t.Unordered {
		slices.SortFunc(list, compare)
		list = slices.CompactFunc(list, Equal)
	}
	return list, nil
}

// compare puts numbers in order, and before everything else.
func compare(a, b any) int {
	x, aNumber := Magnitude(a)
	y, bNumber := Magnitude(b)
	switch {
	case aNumber && bNumber:
		return cmp.Compare(x, y)
	case aNumber:
		return -1
	case bNumber:
		return 1
	}
	return cmp.Compare(Canonical(a), Canonical(b))
}

// Values makes a record from values in any form that [Type.Coerce] takes.
func (t *Type) Values(given map[string]any) (Values, error) {
	values := t.Defaults()
	var problems []error
	for _, name := range slices.Sorted(maps.Keys(given)) {
		field, ok := t.Field(name)
		if !ok {
			problems = append(problems, Invalid(name, "no such parameter%s", suggest.Hint(name, t.Names())))
		} else if value, err := field.Type.Coerce(given[name]); err != nil {
			problems = append(problems, Invalid(name, "%v", err))
		} else {
			values = values.With(field.Name, value)
		}
	}
	if len(problems) > 0 {
		return values, errors.Join(problems...)
	}
	for _, field := range t.Fields {
		if field.Required && !values.Given(field.Name) {
			problems = append(problems, Invalid(field.Name, "it is required; give %s", field.Type))
		}
	}
	return values, errors.Join(problems...)
}
