package space

import (
	"github.com/airsweep/airsweep/engine"
	"github.com/airsweep/airsweep/engine/sim"
)

// MotionParams declares [MobilityParams] and mobile, for a model whose nodes come from a [Placement].
func MotionParams() []engine.Param {
	return append(MobilityParams(), engine.Param{
		Name: "mobile", Type: engine.OneOf(engine.Choice("all"), engine.Set(engine.Int(0, MaxID))), Default: "all",
		Help: "The nodes that move",
	})
}

// A Motion says which nodes of a network move, and how.
type Motion struct {
	// Mobility is nil if nothing moves. A Go program may replace it.
	Mobility Mobility
	// Description says what was read from a file, for [engine.Recorder.Note]. It is empty if none was.
	Description string

	ids    []int
	mobile []int // indexes
}

// NewMotion reads the values of [MotionParams]. Its errors suit a model's Check.
func NewMotion(v engine.Values, nodes Roster, area Area) (*Motion, error) {
	mobility, err := NewMobility(v, area)
	if err != nil {
		return nil, err
	}
	m := &Motion{Mobility: mobility, ids: nodes.IDs}
	if read, ok := mobility.(*trace); ok {
		if m.Mobility, err = read.match(nodes); err != nil {
			return nil, engine.Invalid("movement", "%v", err)
		}
		m.Description = read.description
	}
	if v.Text("mobile") == "all" {
		m.mobile = Numbered(nodes.Len()).IDs
	}
	for _, id := range v.List("mobile") {
		i, ok := nodes.Index(id.(int))
		if !ok {
			return nil, engine.Invalid("mobile", "there is no node %d among the %s", id, nodes)
		}
		m.mobile = append(m.mobile, i)
	}
	return m, nil
}

// Static reports whether no node ever moves.
func (m *Motion) Static() bool { return m.Mobility == nil || len(m.mobile) == 0 }

// Start begins one run. It keeps points, and at once moves them to where they are at time 0.
func (m *Motion) Start(seed int64, points []Point) *Crowd {
	c := &Crowd{points: points}
	if !m.Static() {
		c.mobile = m.mobile
		for _, i := range m.mobile {
			c.movers = append(c.movers, NewMover(m.Mobility.Route(seed, m.ids[i], points[i]), points[i]))
		}
		c.Advance(0)
	}
	return c
}

// A Crowd is the moving nodes of one run.
type Crowd struct {
	points        []Point
	movers        []*Mover
	mobile, moved []int
}

// Advance updates the points to time t, which must not go back. It returns the indexes of those that
// changed, in rising order, in a slice that is valid until the next call.
func (c *Crowd) Advance(t sim.Time) []int {
	c.moved = c.moved[:0]
	for k, i := range c.mobile {
		if p := c.movers[k].At(t); p != c.points[i] {
			c.points[i] = p
			c.moved = append(c.moved, i)
		}
	}
	return c.moved
}
