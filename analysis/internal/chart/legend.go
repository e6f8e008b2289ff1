package chart

import (
	"math"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// A Legend stands above the panels, where it can hide no data.
type Legend struct {
	Title string
	Keys  []Key
}

// A Key explains one pen. With neither Line nor Mark it is a block of colour.
type Key struct {
	Text       string
	Pen        Pen
	Line, Mark bool
}

const keyHeight = vg.Length(12)

// width is that of the key's picture. A line needs room to show its dashes.
func (k Key) width() vg.Length {
	if k.Line {
		return 22
	}
	return 9
}

// flow places the keys from the left, and down from the top, starting a new line when one is full.
func (l Legend) flow(width vg.Length) []vg.Point {
	var places []vg.Point
	var at vg.Point
	if l.Title != "" {
		at.X = small.Width(name(l.Title)) + 10
	}
	for _, key := range l.Keys {
		need := key.width() + 3 + small.Width(name(key.Text))
		if at.X > 0 && at.X+need > width {
			at = vg.Point{Y: at.Y + keyHeight}
		}
		places = append(places, at)
		at.X += need + 10
	}
	return places
}

func (l Legend) height(width vg.Length) vg.Length {
	if len(l.Keys) == 0 {
		return 0
	}
	return l.flow(width)[len(l.Keys)-1].Y + keyHeight + 6
}

func (l Legend) draw(c draw.Canvas) {
	top := c.Max.Y - keyHeight/2
	if l.Title != "" && len(l.Keys) > 0 {
		c.FillText(small, vg.Point{X: c.Min.X, Y: top + 1}, name(l.Title)+":")
	}
	for i, place := range l.flow(c.Size().X) {
		key, x, y := l.Keys[i], c.Min.X+place.X, top-place.Y
		if key.Line {
			c.StrokeLine2(key.Pen.line(), x, y, x+key.width(), y)
		}
		if key.Mark {
			key.Pen.stamp(c, vg.Point{X: x + key.width()/2, Y: y}, markRadius, key.Pen.color)
		}
		if !key.Line && !key.Mark {
			fill(c, key.Pen.color, vg.Rectangle{Min: vg.Point{X: x, Y: y - 4}, Max: vg.Point{X: x + key.width(), Y: y + 4}})
		}
		c.FillText(small, vg.Point{X: x + key.width() + 3, Y: y + 1}, name(key.Text))
	}
}

// A Ramp turns values into colours. Make one with [NewRamp], and show it every value before drawing.
type Ramp struct {
	label string
	span
}

const rampWidth = vg.Length(62)

// NewRamp returns a ramp that covers nothing yet.
func NewRamp(label string) *Ramp { return &Ramp{label, Axis{}.empty()} }

// Cover widens the ramp to hold a value.
func (r *Ramp) Cover(x float64) { r.add(x) }

// Unite gives ramps one range, and reports whether it did. It does not if they lie so far apart that
// the differences within each would no longer show.
func Unite(ramps []*Ramp) bool {
	all, widest := Axis{}.empty(), 0.0
	for _, r := range ramps {
		if all.add(r.low, r.high); !r.flat() {
			widest = max(widest, r.high-r.low)
		}
	}
	if widest > 0 && widest < (all.high-all.low)/10 {
		return false
	}
	for _, r := range ramps {
		r.span = all
	}
	return true
}

func (r *Ramp) share(x float64) float64 {
	if r.flat() {
		return 0.5
	}
	return (x - r.low) / (r.high - r.low)
}

func (r *Ramp) flat() bool { return !(r.high-r.low > max(1e-9*math.Abs(r.high), 1/largest)) }

func (r *Ramp) draw(c draw.Canvas) {
	if r.low > r.high {
		return
	}
	const steps = 48
	left, right := c.Min.X+7, c.Min.X+15
	for i := range steps {
		// Each step overlaps the next, so that no seam shows.
		fill(c, shade(r.share(r.low+(r.high-r.low)*(float64(i)+0.5)/steps)),
			vg.Rectangle{Min: vg.Point{X: left, Y: c.Y(float64(i) / steps)}, Max: vg.Point{X: right, Y: c.Y(min(1, float64(i+2)/steps))}})
	}
	ticks := []string{Rounded(r.low, 4)}
	values := []float64{r.low}
	if !r.flat() {
		ticks, values = nil, evenTicks(r.low, r.high, 4)
		for _, x := range values {
			ticks = append(ticks, number(x))
		}
	}
	for i, x := range values {
		y := c.Y(r.share(x))
		c.StrokeLine2(draw.LineStyle{Color: ink, Width: 0.5}, right, y, right+2, y)
		c.FillText(small, vg.Point{X: right + 4, Y: y + 1}, ticks[i])
	}
	style := lettering(9, draw.XCenter, draw.YTop)
	style.Rotation = math.Pi / 2
	c.FillText(style, vg.Point{X: min(right+7+widest(ticks), c.Max.X-7), Y: c.Center().Y}, fit(r.label, style, c.Size().Y+30))
}
