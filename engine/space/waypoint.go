package space

import (
	"math"

	"github.com/airsweep/airsweep/engine/sim"
	"github.com/airsweep/airsweep/internal/portable"
)

// randomWaypoint goes from one uniform point of the area to another.
//
// Started naively, its nodes slow down and gather in the middle as a run goes on. So each starts at a uniform
// moment of a long history instead, and where it was placed gives only its height.
type randomWaypoint struct{ roaming }

func (m randomWaypoint) Route(seed int64, node int, start Point) Route {
	return m.route(sim.NewStream(seed, "mobility", node), start.Z)
}

func (m randomWaypoint) route(random sim.Stream, z float64) Route {
	first, second, resting := m.steadyState(&random, z)
	return legs(first, func(queue []Waypoint, last Waypoint) []Waypoint {
		if last.At == 0 {
			if queue = append(queue, second); resting {
				return queue
			}
			return m.rest(queue, &random)
		}
		goal := m.area.draw(&random, z)
		return m.rest(append(queue, Waypoint{last.At + travel(last.Distance(goal), m.speed(&random)), goal}), &random)
	})
}

// steadyState returns what is left of the leg or pause that a uniform moment falls in.
//
// A moment falls in a leg or pause in proportion to its duration. Rejection sampling gives those weights: it
// proposes a leg or a pause by an upper bound on its mean duration, and accepts by its share of that bound.
func (m randomWaypoint) steadyState(random *sim.Stream, z float64) (now, end Waypoint, resting bool) {
	diagonal := m.area.size().Distance(Point{})
	ratio := m.fastest / m.slowest
	slowness := 1 / m.slowest // the mean of 1/speed
	if ratio > 1+1e-9 {
		slowness = portable.Log(ratio) / (m.fastest - m.slowest)
	}
	longest := float64(m.longest) / 1e9
	for {
		from, to := m.area.draw(random, z), m.area.draw(random, z)
		if random.Uniform(-longest, float64(diagonal*slowness)) < 0 {
			if pause := random.Between(m.shortest, m.longest); random.Between(0, m.longest) < pause {
				return Waypoint{0, from}, Waypoint{1 + random.Between(0, pause), from}, true
			}
		} else if random.Uniform(0, diagonal) < from.Distance(to) {
			// Weighted by time, speed has a density in proportion to its inverse.
			speed := m.slowest * portable.Pow(ratio, random.Float())
			here := from.toward(to, random.Float())
			return Waypoint{0, here}, Waypoint{travel(here.Distance(to), speed), to}, false
		}
	}
}

// group is reference-point group mobility: a centre moves by random waypoint, and members wander about it.
type group struct {
	roaming
	turn   sim.Time
	count  int
	radius float64
}

func (m group) Route(seed int64, node int, start Point) Route {
	centre := NewMover(randomWaypoint{m.roaming}.route(sim.NewStream(seed, "group", node%m.count), start.Z), start)
	random := sim.NewStream(seed, "mobility", node)
	spot := func() Point { return heading(anyAngle(&random)).Scale(m.radius * math.Sqrt(random.Float())) }
	offset, goal := spot(), spot()
	first := Waypoint{0, m.area.clamp(centre.At(0).Add(offset))}
	return legs(first, func(queue []Waypoint, last Waypoint) []Waypoint {
		// Turning whenever the centre does keeps the member within the radius between waypoints too.
		at := min(last.At+m.turn, centre.Next().At)
		if stride, left := m.slowest*float64(at-last.At)/1e9, offset.Distance(goal); stride < left {
			offset = offset.toward(goal, stride/left)
		} else {
			offset, goal = goal, spot()
		}
		return append(queue, Waypoint{at, m.area.clamp(centre.At(at).Add(offset))})
	})
}
