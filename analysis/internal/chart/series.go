package chart

import (
	"slices"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

const (
	markRadius = vg.Length(2.3)
	// mostMarks is how many points of a line can have a mark or a bar without merging into a smear.
	mostMarks = 40
)

// A Point has an interval around each coordinate. Whatever is not known is NaN.
type Point struct {
	X, Y        float64
	Low, High   float64 // of Y
	Left, Right float64 // of X
}

// A Series is points in one pen. A point without a value leaves a gap in its line.
type Series struct {
	Points []Point
	Pen    Pen
	// With Line the intervals of Y are a band, and otherwise bars.
	Line, Marks bool
}

func (s Series) cover(x, y *span) {
	for _, p := range s.Points {
		if x.add(p.X); finite(p.Y) {
			x.add(p.Left, p.Right)
			y.add(p.Y, p.Low, p.High)
		}
	}
}

// stretches splits points wherever one fails a test.
func stretches(points []Point, known func(Point) bool) [][]Point {
	var all [][]Point
	for len(points) > 0 {
		end := slices.IndexFunc(points, func(p Point) bool { return !known(p) })
		if end < 0 {
			return append(all, points)
		}
		if end > 0 {
			all = append(all, points[:end])
		}
		points = points[end+1:]
	}
	return all
}

func (p Point) known() bool   { return finite(p.X) && finite(p.Y) }
func (p Point) bounded() bool { return p.known() && finite(p.Low) && finite(p.High) }

func (s Series) draw(f frame) {
	thin := draw.LineStyle{Color: s.Pen.color, Width: 0.7}
	for _, stretch := range stretches(s.Points, Point.bounded) {
		if s.Line && len(stretch) > 1 {
			low := trace(f, stretch, func(p Point) float64 { return p.Low })
			slices.Reverse(low)
			f.FillPolygon(s.Pen.tint(0.2), append(trace(f, stretch, func(p Point) float64 { return p.High }), low...))
			continue
		}
		for _, p := range stretch {
			x, low, high := f.x(p.X), f.y(p.Low), f.y(p.High)
			f.StrokeLines(thin, []vg.Point{{X: x, Y: low}, {X: x, Y: high}},
				[]vg.Point{{X: x - 2, Y: low}, {X: x + 2, Y: low}}, []vg.Point{{X: x - 2, Y: high}, {X: x + 2, Y: high}})
		}
	}
	for _, stretch := range stretches(s.Points, Point.known) {
		if s.Line && len(stretch) > 1 {
			f.StrokeLines(s.Pen.line(), trace(f, stretch, func(p Point) float64 { return p.Y }))
		}
		for _, p := range stretch {
			if finite(p.Left) && finite(p.Right) {
				f.StrokeLine2(thin, f.x(p.Left), f.y(p.Y), f.x(p.Right), f.y(p.Y))
			}
			if s.Marks && (!s.Line || len(s.Points) <= mostMarks) || len(stretch) == 1 {
				s.Pen.stamp(f.Canvas, f.at(p.X, p.Y), markRadius, s.Pen.color)
			}
		}
	}
}

// trace keeps, of the points in each half a point of width, the lowest and the highest.
// So a line of any length looks the same, in a file of bounded size.
func trace(f frame, points []Point, y func(Point) float64) []vg.Point {
	var line []vg.Point
	for len(points) > 0 {
		first := f.at(points[0].X, y(points[0]))
		low, high, lowAt, highAt, n := first, first, 0, 0, 1
		for ; n < len(points) && int(2*f.x(points[n].X)) == int(2*first.X); n++ {
			switch at := f.at(points[n].X, y(points[n])); {
			case at.Y < low.Y:
				low, lowAt = at, n
			case at.Y > high.Y:
				high, highAt = at, n
			}
		}
		if lowAt > highAt {
			low, high = high, low
		}
		line, points = append(line, low, high), points[n:]
	}
	return slices.Compact(line)
}

// A Cloud is any number of dots. Those that would fall on one another are drawn once.
type Cloud struct {
	X, Y []float64
	Pen  Pen
	// Faint clouds stand behind a line.
	Faint bool
}

// Add appends a dot.
func (c *Cloud) Add(x, y float64) { c.X, c.Y = append(c.X, x), append(c.Y, y) }

func (c *Cloud) cover(x, y *span) {
	for i := range c.X {
		if finite(c.X[i]) && finite(c.Y[i]) {
			x.add(c.X[i])
			y.add(c.Y[i])
		}
	}
}

func (c *Cloud) draw(f frame) {
	mostDots, radius, opacity := 1500, vg.Length(2), 0.6
	if c.Faint {
		mostDots, opacity = 600, 0.25
	}
	var dots []vg.Point
	for cell := vg.Length(1); dots == nil || len(dots) > mostDots; cell *= 1.4 {
		dots = []vg.Point{}
		taken := map[[2]int32]bool{}
		for i := 0; i < len(c.X) && len(dots) <= mostDots; i++ {
			at := f.at(c.X[i], c.Y[i])
			if key := [2]int32{int32(at.X / cell), int32(at.Y / cell)}; finite(c.X[i]) && finite(c.Y[i]) && !taken[key] {
				taken[key], dots = true, append(dots, at)
			}
		}
	}
	switch {
	case len(dots) > 200:
		radius = 1.4
	case len(dots) < 30:
		radius, opacity = markRadius, opacity*1.4
	}
	for _, at := range dots {
		c.Pen.stamp(f.Canvas, at, radius, c.Pen.tint(opacity))
	}
}

// A Tag is a short text beside a point.
type Tag struct {
	X, Y float64
	Text string
}

// Tags are written above their points, or below, or not at all if there is no room.
type Tags []Tag

func (Tags) cover(_, _ *span) {}

func (tags Tags) draw(f frame) {
	style := lettering(7.5, draw.XCenter, draw.YBottom)
	var taken []vg.Rectangle
	for _, tag := range tags {
		at := f.at(tag.X, tag.Y)
		taken = append(taken, vg.Rectangle{Min: at.Sub(vg.Point{X: 2, Y: 2}), Max: at.Add(vg.Point{X: 2, Y: 2})})
	}
	for _, tag := range tags {
		for _, shift := range []vg.Point{{X: -5, Y: 3}, {X: 5, Y: -11}, {X: 5, Y: 3}, {X: -5, Y: -11}} {
			at := f.at(tag.X, tag.Y).Add(shift)
			box := style.Rectangle(tag.Text).Add(at)
			clash := func(r vg.Rectangle) bool {
				return r.Min.X < box.Max.X && box.Min.X < r.Max.X && r.Min.Y < box.Max.Y && box.Min.Y < r.Max.Y
			}
			if f.Contains(box.Min) && f.Contains(box.Max) && !slices.ContainsFunc(taken, clash) {
				f.FillText(style, at.Add(vg.Point{Y: 1}), tag.Text)
				taken = append(taken, box)
				break
			}
		}
	}
}
