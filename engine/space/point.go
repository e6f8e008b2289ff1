// Package space places nodes, finds their neighbours and moves them. Every model shares it.
//
// A model adds [PlacementParams] and [MobilityParams] to its schema, and turns their values into a
// [Placement] and a [Motion]. Lengths are in metres. A node's id is the number that users know it by;
// its index is its place in a slice.
package space

import (
	"math"

	"github.com/airsweep/airsweep/engine"
	"github.com/airsweep/airsweep/internal/sheet"
)

// MaxNodes is the most nodes that a network may have.
const MaxNodes = sheet.MaxNodes

// MaxID is the highest id that a node may have.
const MaxID = sheet.MaxID

// farthest bounds every coordinate. It leaves room for map grids such as UTM.
const farthest = 1e8

// A Point is a position, or the step between two.
type Point struct{ X, Y, Z float64 }

// Add returns p + q.
func (p Point) Add(q Point) Point { return Point{p.X + q.X, p.Y + q.Y, p.Z + q.Z} }

// Sub returns p - q.
func (p Point) Sub(q Point) Point { return Point{p.X - q.X, p.Y - q.Y, p.Z - q.Z} }

// Scale returns p times k.
func (p Point) Scale(k float64) Point {
	return Point{float64(p.X * k), float64(p.Y * k), float64(p.Z * k)}
}

// Distance is the length of the straight line to q.
func (p Point) Distance(q Point) float64 { return math.Sqrt(p.Sub(q).square()) }

func (p Point) square() float64 { return float64(p.X*p.X) + float64(p.Y*p.Y) + float64(p.Z*p.Z) }

// toward is the point a share of the way to q.
func (p Point) toward(q Point, share float64) Point { return p.Add(q.Sub(p).Scale(share)) }

// PointType is the type of a parameter written [x, y] or [x, y, z].
func PointType() *engine.Type { return engine.List(engine.Number("m", -farthest, farthest), 2, 3) }

// PointOf converts a value of [PointType]. An unset value is the origin.
func PointOf(value any) Point {
	var axes [3]float64
	list, _ := value.([]any)
	for i := range min(len(list), len(axes)) {
		axes[i], _ = list[i].(float64)
	}
	return Point{axes[0], axes[1], axes[2]}
}

// An Area is a rectangle on the ground. Heights play no part in it.
type Area struct{ Min, Max Point }

func (a Area) size() Point { return Point{X: a.Max.X - a.Min.X, Y: a.Max.Y - a.Min.Y} }

// clamp returns the point of the area that is nearest to p, at p's height.
func (a Area) clamp(p Point) Point {
	return Point{min(max(p.X, a.Min.X), a.Max.X), min(max(p.Y, a.Min.Y), a.Max.Y), p.Z}
}

func boundsOf(points []Point) Area {
	a := Area{points[0], points[0]}
	for _, p := range points {
		a.Min = Point{X: min(a.Min.X, p.X), Y: min(a.Min.Y, p.Y)}
		a.Max = Point{X: max(a.Max.X, p.X), Y: max(a.Max.Y, p.Y)}
	}
	return a
}
