// Package meter measures a run: the fate of every packet, the parts of every handover, and the trace.
// Protocols report to it and never learn from it, so logging cannot change a result.
package meter

import (
	"github.com/airsweep/airsweep/engine"
	"github.com/airsweep/airsweep/engine/sim"
	"github.com/airsweep/airsweep/engine/wifi/internal/stack"
)

// None stands for a missing node or message number.
const None = -1

// A Meter holds the measurements of one run.
type Meter struct {
	Nodes []Node
	Flows []*Flow
	// Handovers are in the order in which they ended.
	Handovers []Handover
	// Interruptions counts the breaks that ended at the access point where they began.
	Interruptions int

	clock          *stack.Clock
	packets, trace *engine.Rows
	made           int
	flying         Packet // the head of a ring of the packets whose fate is open
}

// A Node holds one device's measurements.
type Node struct {
	// Attempts counts frames that wanted an answer, and Failures those that got none.
	Attempts, Failures int
	Airtime            sim.Time
	Drops              int
	Roamer             Roamer
}

// New returns a meter. The tables may be nil.
func New(clock *stack.Clock, nodes int, packets, trace *engine.Rows) *Meter {
	m := &Meter{Nodes: make([]Node, nodes), clock: clock, packets: packets, trace: trace}
	m.flying.next, m.flying.previous = &m.flying, &m.flying
	for node := range m.Nodes {
		m.Nodes[node].Roamer = Roamer{meter: m, node: node}
	}
	return m
}

// Tracing reports whether events are logged.
func (m *Meter) Tracing() bool { return m.trace != nil }

// Trace logs an event. The message may be nil.
func (m *Meter) Trace(event string, node, peer int, msg *stack.Message, detail string) {
	if m.trace == nil {
		return
	}
	id := None
	if p := PacketOf(msg); p != nil {
		id = p.id
	}
	m.log(event, node, peer, id, detail)
}

func (m *Meter) log(event string, node, peer, id int, detail string) {
	if m.trace == nil {
		return
	}
	m.trace.Number(sim.Milliseconds(m.clock.Now())).Text(event).Int(node)
	Optional(m.trace, peer)
	Optional(m.trace, id)
	if m.trace.Null().Null(); detail != "" {
		m.trace.Text(detail)
	}
	m.trace.End()
}

// Moved logs a corner of a node's path.
func (m *Meter) Moved(node int, x, y float64) {
	m.trace.Number(sim.Milliseconds(m.clock.Now())).Text(engine.EventMove).Int(node).Null().Null().Number(x).Number(y).End()
}

// Optional adds a cell that is null for None.
func Optional(rows *engine.Rows, value int) {
	if value == None {
		rows.Null()
	} else {
		rows.Int(value)
	}
}

// Finish settles what is still open when the run ends.
func (m *Meter) Finish() {
	for m.flying.next != &m.flying {
		m.abandon(m.flying.next)
	}
	for node := range m.Nodes {
		m.Nodes[node].Roamer.finish()
	}
}
