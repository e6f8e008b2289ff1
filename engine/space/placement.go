package space

import (
	"cmp"
	"math"
	"slices"

	"github.com/airsweep/airsweep/engine"
	"github.com/airsweep/airsweep/engine/sim"
)

// PlacementParams declares nodes, topology, spacing, area_width, area_height and positions.
func PlacementParams() []engine.Param {
	const extent = "that of the layout"
	side := engine.Number("m", 0.1, 1e6)
	return []engine.Param{
		{Name: "nodes", Type: engine.Int(1, MaxNodes), Default: 25, DefaultFrom: countPositions,
			DefaultHelp: "25, or as many as there are positions", Help: "Number of nodes"},
		{Name: "topology", Type: engine.Choice("grid", "line", "random"), Default: "grid",
			Help: "How nodes are placed unless positions are given"},
		{Name: "spacing", Type: engine.Number("m", 0, 1e5), Default: 9, Help: "Distance between neighbours in a grid or line"},
		{Name: "area_width", Type: side, DefaultHelp: extent, Help: "Width of the area for random placement and movement"},
		{Name: "area_height", Type: side, DefaultHelp: extent, Help: "Height of the area for random placement and movement"},
		{Name: "positions", Type: engine.OneOf(engine.List(PointType(), 1, MaxNodes), engine.InputFile()),
			Help: "A list of [x, y] or [x, y, z], numbered from 0, or a file of positions"},
	}
}

func countPositions(v engine.Values) any {
	if file := v.File("positions"); file != nil {
		if read, err := readPositions(file); err == nil {
			return read.Len()
		}
	} else if list := v.List("positions"); list != nil {
		return len(list)
	}
	return nil
}

// A Placement says where nodes start.
type Placement struct {
	Roster
	// Area is where nodes are scattered, and where they move.
	Area Area
	// Description says what was read from a file, for [engine.Recorder.Note]. It is empty if none was.
	Description string

	fixed []Point // nil if random
}

// NewPlacement reads the values of [PlacementParams]. Its errors suit a model's Check.
func NewPlacement(v engine.Values) (*Placement, error) {
	n, spacing := v.Int("nodes"), v.Number("spacing")
	columns := int(math.Ceil(math.Sqrt(float64(n))))
	p := &Placement{}
	switch file, list := v.File("positions"), v.List("positions"); {
	case file != nil:
		read, err := readPositions(file)
		if err != nil {
			return nil, engine.Invalid("positions", "%v", err)
		}
		*p = *read
	case list != nil:
		for _, item := range list {
			p.fixed = append(p.fixed, PointOf(item))
		}
	case v.Text("topology") == "grid":
		p.fixed = grid(n, columns, spacing)
	case v.Text("topology") == "line":
		p.fixed = grid(n, n, spacing)
	}
	if p.fixed != nil && len(p.fixed) != n {
		return nil, engine.Invalid("nodes", "it is %d, but there are %d positions; leave nodes out", n, len(p.fixed))
	}
	if p.IDs == nil {
		p.Roster = Numbered(n)
	}
	layout := p.fixed
	if layout == nil {
		side := float64(columns-1) * spacing
		layout = []Point{{}, {X: side, Y: side}}
	}
	box, least := boundsOf(layout), max(spacing, 1)
	p.Area.Min.X, p.Area.Max.X = span(box.Min.X, box.Max.X, v.Number("area_width"), least)
	p.Area.Min.Y, p.Area.Max.Y = span(box.Min.Y, box.Max.Y, v.Number("area_height"), least)
	return p, nil
}

// span fits one side of the area to a layout that reaches from low to high. A given length starts at 0
// if that holds the layout, which it does not for map coordinates.
func span(low, high, given, least float64) (from, to float64) {
	if given > 0 && low >= 0 && high <= given {
		return 0, given
	}
	return low, low + cmp.Or(given, max(high-low, least))
}

func grid(n, columns int, spacing float64) []Point {
	points := make([]Point, n)
	for i := range points {
		points[i] = Point{X: float64(i % columns), Y: float64(i / columns)}.Scale(spacing)
	}
	return points
}

// Random reports whether the points depend on the seed.
func (p *Placement) Random() bool { return p.fixed == nil }

// Points returns a new slice of positions, by index.
func (p *Placement) Points(seed int64) []Point {
	if !p.Random() {
		return slices.Clone(p.fixed)
	}
	points := make([]Point, p.Len())
	for i, id := range p.IDs {
		random := sim.NewStream(seed, "placement", id)
		points[i] = p.Area.draw(&random, 0)
	}
	return points
}

// draw returns a uniform point of the area at height z.
func (a Area) draw(random *sim.Stream, z float64) Point {
	return Point{random.Uniform(a.Min.X, a.Max.X), random.Uniform(a.Min.Y, a.Max.Y), z}
}
