package mesh

import (
	"fmt"
	"math/bits"

	"github.com/airsweep/airsweep/engine"
	"github.com/airsweep/airsweep/engine/sim"
)

// noTTL is for an event that concerns no particular copy.
const noTTL = -1

// traceRow begins a row of the trace, up to its peer.
func (r *run) traceRow(event string, id, peer int32) *engine.Rows {
	r.trace.Number(sim.Milliseconds(r.now)).Text(event).Int(r.idOf(id))
	return r.traceNode(peer)
}

func (r *run) traceNode(id int32) *engine.Rows {
	if id == noPeer {
		return r.trace.Null()
	}
	return r.trace.Int(r.idOf(id))
}

func (r *run) traceInt(value int, valid bool) {
	if valid {
		r.trace.Int(value)
	} else {
		r.trace.Null()
	}
}

// traceContent logs what happened to a PDU at a node.
func (r *run) traceContent(event string, id, peer int32, c *content, ttl int32, detail string) {
	rows, m := r.traceRow(event, id, peer), c.message
	if m != nil {
		rows.Int(m.number)
	} else {
		rows.Null()
	}
	if rows.Null().Null(); detail != "" {
		rows.Text(detail)
	} else {
		rows.Null()
	}
	switch event {
	case engine.EventTransmit:
		r.traceNode(id)
	case engine.EventReceive, engine.EventCollision, engine.EventDrop, traceIgnore:
		r.traceNode(peer)
	default:
		rows.Null()
	}
	r.traceNode(c.source).Text(c.kind.String())
	r.traceInt(int(ttl), ttl != noTTL)
	r.traceInt(int(c.sequence), c.sequence > 0)
	r.traceInt(bits.TrailingZeros32(c.segments), c.segments != 0 && c.kind != kindSegmentAck && m.payload > maxUnsegmented)
	if m != nil {
		rows.Number(sim.Milliseconds(m.made))
	} else {
		rows.Null()
	}
	rows.Int(r.nodes[id].queueLength()).End()
}

func (r *run) traceGenerate(m *message) {
	c := m.content(0, 0)
	c.sequence = r.nodes[m.source].sequence + 1
	peer := int32(noPeer)
	if !m.group {
		peer = m.to[0]
	}
	r.traceContent(engine.EventGenerate, m.source, peer, &c, int32(m.ttl), "")
}

func (r *run) traceFailure(id, peer int32, c *content, ttl int32, why cause) {
	event := engine.EventDrop
	if why == causeCollision {
		event = engine.EventCollision
	}
	r.traceContent(event, id, peer, c, ttl, why.String())
}

func (r *run) traceMoves(nodes []int32) {
	for _, id := range nodes {
		at := r.net.points[id]
		r.traceRow(engine.EventMove, id, noPeer).Null().Number(at.X).Number(at.Y).End()
	}
}

func (r *run) traceSettings(id int32, old, set *Settings) {
	for i, name := range settingNames {
		if value := set.get(i); value != old.get(i) {
			r.traceRow(engine.EventState, id, noPeer).Null().Null().Null().Text(fmt.Sprintf("%s=%v", name, value)).End()
		}
	}
}
