package radio

import (
	"github.com/airsweep/airsweep/engine"
	"github.com/airsweep/airsweep/engine/space"
)

// A Wall is a line on the ground plan, of unlimited height. Signals that cross it lose Loss.
type Wall struct {
	From, To space.Point
	Loss     float64
}

func wallsParam() engine.Param {
	return engine.Param{Name: "walls", Help: "Walls, each {from: [x, y], to: [x, y], loss: 6dB}", Type: engine.List(engine.Record(
		engine.Param{Name: "from", Type: space.PointType(), Required: true, Help: "One end"},
		engine.Param{Name: "to", Type: space.PointType(), Required: true, Help: "The other end"},
		engine.Param{Name: "loss", Type: engine.Number("dB", 0, 300), Default: 6, Help: "What a signal loses in crossing"},
	), 0, 10_000)}
}

// crosses reports whether the line from a to b passes through the wall.
//
// A point exactly on a line counts as lying to one side of it, the same whichever way the line runs.
// So a path through the joint of two walls pays for one of them, and both directions pay alike.
func (w Wall) crosses(a, b space.Point) bool {
	return leftOf(w.From, w.To, a) != leftOf(w.From, w.To, b) && leftOf(a, b, w.From) != leftOf(a, b, w.To)
}

func leftOf(a, b, p space.Point) bool {
	if b.X < a.X || b.X == a.X && b.Y < a.Y {
		a, b = b, a
	}
	return (b.X-a.X)*(p.Y-a.Y) > (b.Y-a.Y)*(p.X-a.X)
}
