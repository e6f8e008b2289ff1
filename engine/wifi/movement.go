package wifi

import (
	"time"

	"github.com/airsweep/airsweep/engine/radio"
	"github.com/airsweep/airsweep/engine/sim"
	"github.com/airsweep/airsweep/engine/space"
	"github.com/airsweep/airsweep/engine/wifi/internal/stack"
)

// A movement is a mobility model, or else waypoints, of which there may be none.
type movement struct {
	mobility  space.Mobility
	waypoints []any
	speed     float64
	patrol    bool
}

func (p *plan) readMovement(role role, e item) movement {
	m := movement{waypoints: e.List("waypoints"), speed: inherit[float64](p, e, "speed", "speed"), patrol: e.Bool("patrol")}
	kind := e.Text("mobility")
	switch {
	case kind != "" && kind != "none" && len(m.waypoints) > 0:
		p.refuse(e.at("mobility"), "give mobility or waypoints, not both")
	case kind == "" && role == mobile:
		kind = p.values.Text("mobility")
	case kind == "":
		return m
	}
	var err error
	if m.mobility, err = space.NewMobility(p.values.With("mobility", kind), p.area); err != nil {
		p.problems = append(p.problems, err)
	}
	return m
}

func (d *device) moves() bool { return d.movement.mobility != nil || len(d.movement.waypoints) > 0 }

// offset is how far a device lies from the first of its entry.
func (d *device) offset() space.Point {
	return space.PointOf(d.entry.Get("spacing")).Scale(float64(d.rank))
}

// mover starts a device on its way in a seed's run.
func (p *plan) mover(d *device, seed int64) *space.Mover {
	start := space.PointOf(d.entry.Get("position")).Add(d.offset())
	if d.entry.Get("position") == nil {
		random := sim.NewStream(seed, "placement", d.node)
		start = space.Point{X: random.Uniform(0, p.area.Max.X), Y: random.Uniform(0, p.area.Max.Y)}
	}
	if mobility := d.movement.mobility; mobility != nil {
		return space.NewMover(mobility.Route(seed, d.node, start), start)
	}
	return space.NewMover(d.walk(start), start)
}

// walk is the route through a device's waypoints. Every leg takes some time, so that a patrol on the spot
// cannot stop the clock.
func (d *device) walk(start space.Point) space.Route {
	corners := []space.Point{start}
	for _, waypoint := range d.movement.waypoints {
		corners = append(corners, space.PointOf(waypoint).Add(d.offset()))
	}
	legs, step, last := len(corners)-1, 0, space.Waypoint{Point: start}
	return func() (space.Waypoint, bool) {
		if step > legs && (!d.movement.patrol || legs == 0) || last.At > longest {
			return last, false
		}
		if step > 0 {
			at := step % (2 * legs)
			next := corners[min(at, 2*legs-at)]
			seconds := last.Distance(next) / d.movement.speed
			if limit := 2 * longest.Seconds(); seconds > limit { // cut short, lest the time overflow
				next, seconds = last.Add(next.Sub(last.Point).Scale(limit/seconds)), limit
			}
			last = space.Waypoint{At: last.At + max(sim.Time(seconds*float64(time.Second)), time.Millisecond), Point: next}
		}
		step++
		return last, true
	}
}

// A field is where the devices of one run are, and how well they hear each other.
type field struct {
	plan   *plan
	seed   int64
	clock  *stack.Clock
	movers []*space.Mover
}

func (p *plan) field(seed int64, clock *stack.Clock) *field {
	f := &field{plan: p, seed: seed, clock: clock}
	for _, d := range p.devices {
		f.movers = append(f.movers, p.mover(d, seed))
	}
	return f
}

func (f *field) site(node int) radio.Site {
	return radio.Site{Node: node, Point: f.movers[node].At(f.clock.Now())}
}

func (f *field) Moves(node int) bool { return f.plan.devices[node].moves() }

func (f *field) Distance(a, b int) float64 { return f.site(a).Distance(f.site(b).Point) }

// Signal takes radios to be at least a metre apart, where the laws of propagation begin to hold.
func (f *field) Signal(from, to int) float64 {
	a, b, medium := f.site(from), f.site(to), f.plan.medium
	if a.Distance(b.Point) < 1 {
		b.Point = a.Add(space.Point{X: 1})
	}
	return medium.TxPower + float64(2*medium.AntennaGain) - medium.Loss(f.seed, a, b)
}
