package study

import (
	"math"
	"math/big"
	"slices"
	"strconv"
	"time"

	"go.yaml.in/yaml/v3"

	"github.com/airsweep/airsweep/engine"
	"github.com/airsweep/airsweep/internal/portable"
	"github.com/airsweep/airsweep/internal/units"
)

// maxLogValues bounds a range with a logarithmic scale, which is kept in memory to be rid of repeats.
const maxLogValues = 1_000_000

var (
	rangeKeys = []string{"from", "to", "step", "count", "scale"}
	scales    = engine.Choice("linear", "log")
)

// isRange tells a range from a single value that is a record.
func isRange(at place, t *engine.Type) bool {
	return at.Kind == yaml.MappingNode && (!fits(at.Node, t) || at.get("from").Node != nil && quantityType(t) != nil)
}

// quantityType is t, or the first of its options, that is a number or a time. It is nil if there is none.
func quantityType(t *engine.Type) *engine.Type {
	switch t.Kind {
	case engine.KindInt, engine.KindNumber, engine.KindDuration:
		return t
	case engine.KindOneOf:
		for _, option := range t.Options {
			if found := quantityType(option); found != nil {
				return found
			}
		}
	}
	return nil
}

// A stretch is the two ends of a range, as exact decimals. Times are in nanoseconds.
type stretch struct {
	t        *engine.Type
	from, to *big.Rat
	log      bool
}

func (l *loader) readStretch(at, from, to place, t *engine.Type) (stretch, bool) {
	before, s := l.failures, stretch{t: quantityType(t)}
	switch {
	case s.t == nil:
		l.fail(at, "a range needs numbers, but this takes %s; list its values in [brackets]", t)
	case from.Node == nil || to.Node == nil:
		l.fail(at, "a range needs both from and to")
	default:
		s.from, s.to = l.readExact(from, s.t), l.readExact(to, s.t)
	}
	if scale := at.get("scale"); scale.Node != nil {
		name, _ := l.decode(scale, scales)
		s.log = name == "log"
	}
	if l.failures == before && s.log && (s.from.Sign() <= 0 || s.to.Sign() <= 0) {
		l.fail(at, "a log scale needs both ends above zero")
	}
	return s, l.failures == before
}

// readExact is like decode, but does not round to binary. It returns nil after a mistake.
func (l *loader) readExact(at place, t *engine.Type) *big.Rat {
	value, ok := l.decode(at, t)
	if !ok {
		return nil
	}
	switch value := value.(type) {
	case int:
		return big.NewRat(int64(value), 1)
	case time.Duration:
		return big.NewRat(int64(value), 1)
	}
	q, _ := units.Parse(at.Value) // decode has parsed it
	if q.Unit == "" {
		return q.Value
	}
	exact, _ := q.In(t.Unit)
	return exact
}

// whole reports whether the values are counts or nanoseconds.
func (s stretch) whole() bool { return s.t.Kind != engine.KindNumber }

func (s stretch) wholeValue(n int64) any {
	if s.t.Kind == engine.KindInt {
		return int(n)
	}
	return time.Duration(n)
}

func (s stretch) ends() (from, to float64) {
	from, _ = s.from.Float64()
	to, _ = s.to.Float64()
	return from, to
}

// nearest is the value of the type that is nearest to an exact one.
func (s stretch) nearest(x *big.Rat) any {
	if !s.whole() {
		value, _ := x.Float64()
		return value
	}
	x = new(big.Rat).Add(x, big.NewRat(1, 2))
	return s.wholeValue(new(big.Int).Div(x.Num(), x.Denom()).Int64())
}

// readRange returns the number of values, which is 0 after a mistake, and a way to compute each.
func (l *loader) readRange(at place, t *engine.Type) (int, func(int) any) {
	if !l.onlyKeys(at, rangeKeys...) {
		return 0, nil
	}
	s, ok := l.readStretch(at, at.get("from"), at.get("to"), t)
	step, count := at.get("step"), at.get("count")
	switch {
	case !ok:
	case step.Node != nil && count.Node != nil:
		l.fail(at, "a range takes step or count, not both")
	case count.Node != nil:
		return l.divide(s, count)
	case s.log:
		l.fail(at, "a log scale needs a count of values, such as count: 5")
	case step.Node != nil:
		unbounded := &engine.Type{Kind: s.t.Kind, Unit: s.t.Unit}
		if size := l.readExact(step, unbounded); size != nil {
			return l.stepThrough(s, size, step)
		}
	case s.t.Kind == engine.KindInt:
		return l.stepThrough(s, big.NewRat(1, 1), at)
	default:
		l.fail(at, "a range needs a step, or a count of values")
	}
	return 0, nil
}

// stepThrough goes down if to is below from, whatever the sign of the step.
func (l *loader) stepThrough(s stretch, step *big.Rat, at place) (int, func(int) any) {
	length := new(big.Rat).Sub(s.to, s.from)
	if step.Sign() == 0 || step.Sign() < 0 && length.Sign() > 0 {
		l.fail(at, "this step never leads from the start to the end; give one above zero")
		return 0, nil
	}
	if length.Sign() < 0 {
		step.Neg(step.Abs(step))
	}
	steps := length.Quo(length, step)
	n := new(big.Int).Quo(steps.Num(), steps.Denom())
	if !n.IsInt64() || n.Int64() >= maxRuns {
		l.fail(at, "the range has %.3g values; the limit is 100 million runs", new(big.Float).SetInt(n))
		return 0, nil
	}
	return l.linear(s, step, int(n.Int64())+1, at)
}

func (l *loader) divide(s stretch, at place) (int, func(int) any) {
	most := maxRuns
	if s.log {
		most = maxLogValues
	}
	value, ok := l.decode(at, engine.Int(1, most))
	if !ok {
		return 0, nil
	}
	count, length := value.(int), new(big.Rat).Sub(s.to, s.from)
	switch {
	case count == 1 && length.Sign() != 0:
		l.fail(at, "a range with two ends needs a count of at least 2")
		return 0, nil
	case length.Sign() == 0:
		return 1, func(int) any { return s.nearest(s.from) }
	case s.log:
		values := s.logarithmic(count)
		l.warnFewer(at, len(values), count)
		return len(values), func(i int) any { return values[i] }
	}
	if distance := new(big.Rat).Abs(length); s.whole() && distance.Cmp(big.NewRat(int64(count-1), 1)) < 0 {
		fewer := int(distance.Num().Int64()) + 1
		l.warnFewer(at, fewer, count)
		count = fewer
	}
	return l.linear(s, length.Quo(length, big.NewRat(int64(count-1), 1)), count, at)
}

func (l *loader) warnFewer(at place, have, want int) {
	if have < want {
		l.warn(at, "after rounding, the range has only %d different values", have)
	}
}

// linear computes from + i*step exactly, and rounds once: 0.1 + 2*0.1 is 0.3.
func (l *loader) linear(s stretch, step *big.Rat, count int, at place) (int, func(int) any) {
	from, to := s.ends()
	if size, _ := step.Float64(); count > 1 && !s.whole() && math.Abs(size) <= 1e-15*max(math.Abs(from), math.Abs(to)) {
		l.fail(at, "the values are too close to tell apart; the limit is 15 digits")
		return 0, nil
	}
	// Over a common denominator the numerators are usually small enough for machine arithmetic to be exact.
	first := new(big.Int).Mul(s.from.Num(), step.Denom())
	stride := new(big.Int).Mul(step.Num(), s.from.Denom())
	below := new(big.Int).Mul(s.from.Denom(), step.Denom())
	last := new(big.Int).Mul(stride, big.NewInt(int64(count)))
	small := max(first.BitLen(), last.BitLen(), below.BitLen()) < 52
	a, b, d := first.Int64(), stride.Int64(), float64(below.Int64())
	switch {
	case small && !s.whole():
		return count, func(i int) any { return float64(a+int64(i)*b) / d }
	case small && d == 1:
		return count, func(i int) any { return s.wholeValue(a + int64(i)*b) }
	}
	return count, func(i int) any {
		x := big.NewRat(int64(i), 1)
		return s.nearest(x.Add(s.from, x.Mul(x, step)))
	}
}

func (s stretch) logarithmic(count int) []any {
	values := make([]any, count)
	for i := range values {
		x := s.geometric(float64(i) / float64(count-1))
		if values[i] = significant(x, 12); s.whole() {
			values[i] = s.wholeValue(int64(math.Round(significant(x, 12))))
		}
	}
	values[0], values[count-1] = s.nearest(s.from), s.nearest(s.to)
	return slices.Compact(values)
}

// geometric lies a share of the way along the stretch, on a log scale.
func (s stretch) geometric(share float64) float64 {
	from, to := s.ends()
	return between(from, to, share, true)
}

func between(from, to, share float64, log bool) float64 {
	if log {
		return portable.Exp(between(portable.Log(from), portable.Log(to), share, false))
	}
	return float64(from*(1-share)) + float64(to*share)
}

// significant rounds to so many decimal digits, which keeps labels short and clears rounding noise.
func significant(x float64, digits int) float64 {
	var buffer [32]byte
	rounded, _ := strconv.ParseFloat(string(strconv.AppendFloat(buffer[:0], x, 'e', digits-1, 64)), 64)
	return rounded
}
