package chart

import (
	"math"
	"slices"
	"strconv"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// An Axis is a scale of numbers, or of names.
type Axis struct {
	Label string
	// Names, if set, stand at 0, 1, 2 and so on. On a vertical axis they run downwards, unless Upwards is set.
	Names   []string
	Upwards bool
	// Values, if they are few, are where the ticks go.
	Values []float64
	Log    bool
}

// A span is the range of an axis.
type span struct {
	low, high float64
	log       bool
	// tight ranges get no room around them.
	tight bool
}

func (a Axis) empty() span { return span{low: math.Inf(1), high: math.Inf(-1), log: a.Log} }

func (s *span) add(values ...float64) {
	for _, x := range values {
		if finite(x) && (x > 1/largest || !s.log) {
			s.low, s.high = min(s.low, x), max(s.high, x)
		}
	}
}

// largest leaves room to multiply or divide any two values that are drawn.
const largest = 1e100

func finite(x float64) bool { return math.Abs(x) <= largest }

func (s span) stretched(length float64) span {
	s = s.padded()
	middle := (s.low + s.high) / 2
	return span{low: middle - length/2, high: middle + length/2, tight: true}
}

// padded keeps marks off the axes, and gives a single value some range.
func (s span) padded() span {
	size := max(math.Abs(s.low), math.Abs(s.high))
	switch {
	case s.low > s.high && s.log:
		s.low, s.high = 1, 10
	case s.low > s.high:
		s.low, s.high = 0, 1
	case s.log:
		room := max(math.Pow(s.high/s.low, 0.05), 1.05)
		s.low, s.high = s.low/room, s.high*room
	case size < 1/largest:
		s.low, s.high = -0.05, 1
	case s.high-s.low < size*1e-9:
		s.low, s.high = s.low-size*0.05, s.high+size*0.05
	case !s.tight:
		room := (s.high - s.low) * 0.05
		s.low, s.high = s.low-room, s.high+room
	}
	return s
}

// place gives a value's coordinate for gonum, which gets logarithms on a linear scale: on its own log scale it
// makes room for the label at the wrong place. What has no logarithm, such as an interval's end at zero, goes on the axis.
func (a Axis) place(g *plot.Axis, x float64) float64 {
	if !a.Log || a.Names != nil {
		return x
	}
	return max(math.Log10(max(x, 0)), g.Min)
}

func (a Axis) apply(g *plot.Axis, s span, length vg.Length, horizontal bool) {
	g.Label.TextStyle, g.Label.Padding = lettering(9, draw.XCenter, draw.YBottom), 3
	if a.Log {
		a.Label += ", log scale"
	}
	g.Label.Text = fit(a.Label, g.Label.TextStyle, length+40)
	g.Tick.Label, g.Tick.Length, g.Padding = lettering(8, g.Tick.Label.XAlign, g.Tick.Label.YAlign), 3, 0
	g.Color, g.Tick.Color = ink, ink
	if a.Names != nil {
		a.applyNames(g, length, horizontal)
		return
	}
	s = s.padded()
	g.Min, g.Max = s.low, s.high
	room := vg.Length(28)
	if horizontal {
		room = 42
	}
	most := max(2, int(length/room))
	values := evenTicks(s.low, s.high, most)
	if a.Log {
		g.Min, g.Max = math.Log10(s.low), math.Log10(s.high)
		if decades := logTicks(s.low, s.high, most*3/2); len(decades) > 1 {
			values = decades
		}
	}
	if a.roomFor(g, length) {
		values = a.Values
	}
	ticks := labelled(values)
	for i := range ticks {
		ticks[i].Value = a.place(g, ticks[i].Value)
	}
	g.Tick.Marker = plot.ConstantTicks(ticks)
}

// roomFor reports whether each of the axis's own values can have a tick.
func (a Axis) roomFor(g *plot.Axis, length vg.Length) bool {
	values := slices.Sorted(slices.Values(a.Values))
	for i := 1; i < len(values); i++ {
		need := (g.Tick.Label.Width(number(values[i])) + g.Tick.Label.Width(number(values[i-1]))) / 2
		if vg.Length(g.Norm(a.place(g, values[i]))-g.Norm(a.place(g, values[i-1])))*length < need+5 {
			return false
		}
	}
	return len(values) > 0
}

func (a Axis) applyNames(g *plot.Axis, length vg.Length, horizontal bool) {
	g.Min, g.Max = -0.5, float64(max(len(a.Names), 1))-0.5
	every := int(math.Ceil(float64(len(a.Names)) * 10 / float64(max(length, 10))))
	var ticks []plot.Tick
	for i := 0; i < len(a.Names); i += every {
		ticks = append(ticks, plot.Tick{Value: float64(i), Label: name(a.Names[i])})
	}
	g.Tick.Marker = plot.ConstantTicks(ticks)
	switch {
	case horizontal && a.crowded(length):
		for i := range ticks {
			ticks[i].Label += "\u00a0\u00a0" // to stand clear of the axis
		}
		g.Tick.Label.Rotation, g.Tick.Label.XAlign, g.Tick.Label.YAlign = math.Pi/4, draw.XRight, draw.YCenter
	case !horizontal && !a.Upwards:
		g.Scale = plot.InvertedScale{Normalizer: plot.LinearScale{}}
	}
}

// crowded reports whether names would touch if they stood side by side.
func (a Axis) crowded(length vg.Length) bool {
	return len(a.Names) > 1 && (widest(a.Names)+4)*vg.Length(len(a.Names)) > length
}

// evenTicks are multiples of 1, 2 or 5 times a power of ten.
func evenTicks(low, high float64, most int) []float64 {
	rough := (high - low) / float64(most+1)
	if !(rough > 0) {
		return []float64{low}
	}
	step := math.Pow10(int(math.Floor(math.Log10(rough))))
	for _, factor := range []float64{1, 2, 5, 10} {
		if step*factor >= rough {
			step *= factor
			break
		}
	}
	var ticks []float64
	for i := math.Ceil(low/step - 1e-9); i*step <= high+step*1e-9 && len(ticks) <= most+2; i++ {
		ticks = append(ticks, max(low, min(i*step, high)))
	}
	if len(ticks) < 2 && most < 8 {
		return evenTicks(low, high, most+1)
	}
	return ticks
}

func logTicks(low, high float64, most int) []float64 {
	first, last := int(math.Floor(math.Log10(low))), int(math.Ceil(math.Log10(high)))
	factors, stride := []float64{1}, 1+(last-first-1)/(most+1)
	if 3*math.Log10(high/low) <= float64(most+2) {
		factors, stride = []float64{1, 2, 5}, 1
	}
	var ticks []float64
	for exponent := first; exponent <= last; exponent += stride {
		for _, factor := range factors {
			if x := factor * math.Pow10(exponent); low <= x && x <= high {
				ticks = append(ticks, x)
			}
		}
	}
	return ticks
}

func labelled(values []float64) []plot.Tick {
	ticks := make([]plot.Tick, len(values))
	for i, x := range values {
		ticks[i] = plot.Tick{Value: x, Label: number(x)}
	}
	return ticks
}

func number(x float64) string { return Rounded(x, 11) }

// Rounded writes a number to so many significant digits, with an exponent only if it is very large or small.
// Units of a number below a million are kept: 3426 is not rounded to 3430.
func Rounded(x float64, digits int) string {
	if size := math.Abs(x); size >= 1 && size < 1e6 {
		digits = max(digits, len(strconv.Itoa(int(size))))
	}
	x, _ = strconv.ParseFloat(strconv.FormatFloat(x, 'e', digits-1, 64), 64)
	switch size := math.Abs(x); {
	case size == 0:
		return "0"
	case size < 1e-5 || size >= 1e7:
		return strconv.FormatFloat(x, 'e', -1, 64)
	}
	return strconv.FormatFloat(x, 'f', -1, 64)
}
