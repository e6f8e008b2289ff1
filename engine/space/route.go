package space

import (
	"time"

	"github.com/airsweep/airsweep/engine/sim"
)

// A Waypoint is where a node is at some time. Between two, it moves straight and at a steady speed.
type Waypoint struct {
	At sim.Time
	Point
}

// A Route returns one node's next waypoint at each call, in order of time, and false once the node stops for good.
// Until the first waypoint's time, the node waits there.
type Route func() (Waypoint, bool)

// A Mobility is a way of moving. Its method may be called from many goroutines.
type Mobility interface {
	// Route is a function of its arguments alone: the run's seed, the node's id and where it was placed.
	Route(seed int64, node int, start Point) Route
}

// Through returns the route through waypoints, which are in order of time.
func Through(waypoints []Waypoint) Route {
	return func() (Waypoint, bool) {
		if len(waypoints) == 0 {
			return Waypoint{}, false
		}
		next := waypoints[0]
		waypoints = waypoints[1:]
		return next, true
	}
}

// A Mover follows a route.
type Mover struct {
	route    Route
	from, to Waypoint
}

// NewMover starts on a route. If that is empty, the node stays at start.
func NewMover(route Route, start Point) *Mover {
	first, ok := route()
	if !ok {
		first = Waypoint{sim.Never, start}
	}
	return &Mover{route: route, from: Waypoint{min(first.At, 0), first.Point}, to: first}
}

// At returns the position at time t, which must not be earlier than in the last call.
func (m *Mover) At(t sim.Time) Point {
	for m.to.At <= t && m.to.At != sim.Never {
		m.from = m.to
		if next, ok := m.route(); ok {
			m.to = next
		} else {
			m.to.At = sim.Never
		}
	}
	return m.from.toward(m.to.Point, float64(t-m.from.At)/float64(m.to.At-m.from.At))
}

// Next is the waypoint that the node was heading for at the last call of At. Its time is [sim.Never] if it has stopped.
func (m *Mover) Next() Waypoint { return m.to }

// horizon is later than any run's end, and early enough that sums of times do not overflow.
const horizon = 100 * 365 * 24 * time.Hour

// travel is the time that a distance takes. It is never zero, so that every route makes progress.
func travel(distance, speed float64) sim.Time {
	return max(sim.Time(min(distance/speed*1e9, float64(horizon))), time.Microsecond)
}

// legs makes an endless route of a function that, given the last waypoint, appends one or more.
func legs(first Waypoint, extend func(queue []Waypoint, last Waypoint) []Waypoint) Route {
	queue, taken := append(make([]Waypoint, 0, 4), first), 0
	return func() (Waypoint, bool) {
		if taken == len(queue) {
			last := queue[taken-1]
			if last.At >= horizon {
				return Waypoint{}, false
			}
			queue, taken = extend(queue[:0], last), 0
		}
		taken++
		return queue[taken-1], true
	}
}
