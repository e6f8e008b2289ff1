package analysis

import (
	"encoding/binary"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/airsweep/airsweep/engine"
	"github.com/airsweep/airsweep/internal/fault"
	"github.com/airsweep/airsweep/internal/suggest"
	"github.com/airsweep/airsweep/sweep/store"
)

// An Axis is a parameter, or a set of labelled cases, with the values that it takes in a study.
type Axis struct {
	// Column is Name with the unit's ending: "adv_interval_ms".
	Name, Column, Unit string
	// Values are in the study's order, or ascending if it gives none. A level is an index into them.
	// Each is nil, a bool, an int, a float64, a time.Duration or a string.
	Values []any
	// Sampled axes were drawn from a range. Derived ones follow from the others.
	Sampled, Derived bool

	factor *store.Factor
}

// Axis finds an axis or any other parameter by its name, with or without the unit's ending.
func (r *Results) Axis(name string) (Axis, error) {
	f, err := r.store.Factor(name)
	if err != nil {
		return Axis{}, err
	}
	axis := Axis{Name: f.Name, Column: f.Column, Unit: f.Unit, Values: f.Levels, factor: f}
	for _, declared := range r.store.Study().Axes {
		if declared.Name == f.Name {
			axis.Sampled, axis.Derived = declared.Kind == store.AxisSample, declared.Kind == store.AxisDerived
		}
	}
	return axis, nil
}

// Label names the axis for people, as in "adv_interval (ms)". The unit is that of [Axis.Number].
func (a Axis) Label() string { return label(a.Name, a.Unit) }

// Number gives a level's value in the axis's unit, if it is a number.
func (a Axis) Number(level int) (float64, bool) { return engine.Magnitude(a.Values[level]) }

// Text writes a level's value as a study would. Values that nobody typed are rounded to four digits.
func (a Axis) Text(level int) string {
	value := a.Values[level]
	if a.Sampled || a.Derived {
		switch v := value.(type) {
		case float64:
			value = fourDigits(v)
		case time.Duration:
			if v%time.Millisecond != 0 {
				value = time.Duration(fourDigits(float64(v)))
			}
		}
	}
	return engine.Format(value)
}

func fourDigits(x float64) float64 {
	if math.Abs(x) >= 1e4 && math.Abs(x) < 1e5 {
		return math.Round(x)
	}
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(x, 'e', 3, 64), 64)
	return rounded
}

// level finds a value as the user typed it, however it is spelt.
func (a Axis) level(text string) (int, error) {
	texts := make([]string, len(a.Values))
	for i, value := range a.Values {
		texts[i] = engine.Format(value)
	}
	loose := func(s string) string { return strings.ToLower(strings.Join(strings.Fields(s), "")) }
	for _, spelling := range a.spellings(text) {
		if at := slices.Index(texts, spelling); at >= 0 {
			return at, nil
		}
	}
	if at := slices.IndexFunc(texts, func(s string) bool { return loose(s) == loose(text) }); at >= 0 {
		return at, nil
	}
	return 0, fault.Inputf("%s is never %q in this study%s", a.Name, text, suggest.Hint(text, texts))
}

// spellings are text itself, and the ways in which the store might have written what it means.
func (a Axis) spellings(text string) []string {
	spellings := []string{text}
	if a.factor.Param == nil {
		return spellings
	}
	forms := []any{text, text + a.Unit}
	if inside, ok := strings.CutPrefix(text, "["); ok {
		forms = append(forms, strings.Fields(strings.NewReplacer(",", " ", "]", " ").Replace(inside)))
	}
	for _, form := range forms {
		if value, err := a.factor.Param.Type.Coerce(form); err == nil {
			spellings = append(spellings, engine.Format(value))
		}
	}
	return spellings
}

// appendKey appends what is equal for two points just when they agree on all of the axes.
func appendKey(key []byte, axes []Axis, point int) []byte {
	for i := range axes {
		key = binary.AppendUvarint(key, uint64(axes[i].factor.Level(point)))
	}
	return key
}

func levelsAt(axes []Axis, point int) []int {
	levels := make([]int, len(axes))
	for i := range axes {
		levels[i] = axes[i].factor.Level(point)
	}
	return levels
}
