package space

import (
	"math"

	"github.com/airsweep/airsweep/engine/sim"
	"github.com/airsweep/airsweep/internal/portable"
)

// roaming is what the random ways of moving share. They all keep a node's height.
type roaming struct {
	area              Area
	slowest, fastest  float64
	shortest, longest sim.Time // pauses
}

func (r roaming) speed(random *sim.Stream) float64 { return random.Uniform(r.slowest, r.fastest) }

// rest appends a pause at the last waypoint.
func (r roaming) rest(queue []Waypoint, random *sim.Stream) []Waypoint {
	if r.longest == 0 {
		return queue
	}
	last := queue[len(queue)-1]
	return append(queue, Waypoint{last.At + random.Between(r.shortest, r.longest), last.Point})
}

func heading(angle float64) Point {
	sin, cos := portable.Sincos(angle)
	return Point{X: cos, Y: sin}
}

func anyAngle(random *sim.Stream) float64 { return random.Uniform(-math.Pi, math.Pi) }

// exit is how many steps lead from p to the area's side across the x axis, and to that across the y axis.
func (a Area) exit(p, step Point) (x, y float64) {
	along := func(at, step, low, high float64) float64 {
		switch {
		case step > 0:
			return (high - at) / step
		case step < 0:
			return (low - at) / step
		}
		return math.Inf(1)
	}
	return along(p.X, step.X, a.Min.X, a.Max.X), along(p.Y, step.Y, a.Min.Y, a.Max.Y)
}

// A flight is straight movement that bounces off the area's sides, like a billiard ball.
type flight struct {
	velocity Point
	end      sim.Time
}

// next returns the first bounce after last, or else the flight's end.
func (f *flight) next(area Area, last Waypoint) Waypoint {
	x, y := area.exit(last.Point, f.velocity)
	seconds, at := min(x, y), f.end
	left := float64(f.end-last.At) / 1e9
	p := area.clamp(last.Add(f.velocity.Scale(min(seconds, left))))
	if seconds < left {
		at = min(last.At+travel(seconds, 1), f.end)
		if x <= y {
			f.velocity.X = -f.velocity.X
		} else {
			f.velocity.Y = -f.velocity.Y
		}
	}
	return Waypoint{at, p}
}

// fly makes a route of flights, each planned as the one before ends, and followed by a pause.
func (r roaming) fly(random *sim.Stream, start Point, plan func(f *flight, now sim.Time)) Route {
	var f flight
	return legs(Waypoint{0, r.area.clamp(start)}, func(queue []Waypoint, last Waypoint) []Waypoint {
		if last.At >= f.end {
			plan(&f, last.At)
		}
		if queue = append(queue, f.next(r.area, last)); queue[0].At == f.end {
			return r.rest(queue, random)
		}
		return queue
	})
}

// randomWalk takes a new heading and speed at fixed intervals.
type randomWalk struct {
	roaming
	turn sim.Time
}

func (m randomWalk) Route(seed int64, node int, start Point) Route {
	random := sim.NewStream(seed, "mobility", node)
	return m.fly(&random, start, func(f *flight, now sim.Time) {
		*f = flight{heading(anyAngle(&random)).Scale(m.speed(&random)), now + m.turn}
	})
}

// levyWalk has flights of Pareto-distributed length, truncated at the area's diagonal.
type levyWalk struct {
	roaming
	exponent, least float64
}

func (m levyWalk) Route(seed int64, node int, start Point) Route {
	random := sim.NewStream(seed, "mobility", node)
	diagonal := max(m.area.size().Distance(Point{}), m.least)
	beyond := portable.Pow(m.least/diagonal, m.exponent)
	return m.fly(&random, start, func(f *flight, now sim.Time) {
		length, speed := m.least*portable.Pow(random.Uniform(beyond, 1), -1/m.exponent), m.speed(&random)
		*f = flight{heading(anyAngle(&random)).Scale(speed), now + travel(length, speed)}
	})
}

// gaussMarkov lets speed and heading drift, each as a first-order autoregression about its mean.
type gaussMarkov struct {
	roaming
	turn   sim.Time
	memory float64
}

func (m gaussMarkov) Route(seed int64, node int, start Point) Route {
	const angleDeviation = math.Pi / 4
	random := sim.NewStream(seed, "mobility", node)
	fresh := math.Sqrt(1 - float64(m.memory*m.memory))
	meanAngle, pace, veer := anyAngle(&random), random.Normal(), random.Normal()
	var planned Point
	return m.fly(&random, start, func(f *flight, now sim.Time) {
		// A bounce mirrors the mean heading too, or the node would stay pressed against the side.
		if f.velocity.X != planned.X {
			meanAngle, veer = math.Pi-meanAngle, -veer
		}
		if f.velocity.Y != planned.Y {
			meanAngle, veer = -meanAngle, -veer
		}
		meanAngle = math.Remainder(meanAngle, 2*math.Pi)
		pace = float64(m.memory*pace) + float64(fresh*random.Normal())
		veer = float64(m.memory*veer) + float64(fresh*random.Normal())
		// The range of speeds is two standard deviations either side of the mean.
		speed := m.slowest + float64((m.fastest-m.slowest)*min(max((pace+2)/4, 0), 1))
		planned = heading(meanAngle + float64(angleDeviation*veer)).Scale(speed)
		*f = flight{planned, now + m.turn}
	})
}

// randomDirection goes straight to the area's edge, rests, and sets off at a new angle.
type randomDirection struct{ roaming }

func (m randomDirection) Route(seed int64, node int, start Point) Route {
	random := sim.NewStream(seed, "mobility", node)
	return legs(Waypoint{0, m.area.clamp(start)}, func(queue []Waypoint, last Waypoint) []Waypoint {
		size := m.area.size()
		for {
			step := heading(anyAngle(&random))
			// A heading out of the area leads nowhere, but for rounding, and is drawn again.
			if distance := min(m.area.exit(last.Point, step)); distance > 1e-6*min(size.X, size.Y) {
				edge := m.area.clamp(last.Add(step.Scale(distance)))
				return m.rest(append(queue, Waypoint{last.At + travel(distance, m.speed(&random)), edge}), &random)
			}
		}
	})
}
