package mesh

import (
	"math"

	"github.com/airsweep/airsweep/engine"
	"github.com/airsweep/airsweep/engine/sim"
)

// A cause is why a message did not arrive.
type cause uint8

const (
	causeNoPath cause = iota
	causeTTL
	causeBuffer
	causeCollision
	causeNotListening
	causeLink
	causeInterference
	causeReplay
	causeFriendQueue
	causeInFlight
	causeCount
)

var causes = [causeCount]struct{ name, help string }{
	{"no_path", "no chain of relays joined the source to the destination"},
	{"ttl", "the TTL ran out"},
	{"buffer", "a buffer was full"},
	{"collision", "frames overlapped"},
	{"not_listening", "a receiver was sending, asleep or changing channel"},
	{"link", "a link lost the frame"},
	{"interference", "an interferer spoiled the frame"},
	{"replay", "the replay list or the `latest` filter rejected the message"},
	{"friend_queue", "a friend's queue overflowed, or the friendship ended"},
	{"in_flight", "the message was still on its way when the run ended"},
}

func (c cause) String() string { return causes[c].name }

func (c cause) metric() string { return "loss_" + causes[c].name }

// A failure is one place where a message stopped. Most are harmless, as another copy gets through.
type failure struct {
	node     int32
	segments uint32
	cause    cause
}

// noPeer is the peer of an event that involves one node.
const noPeer = -1

// fail notes that a node missed or discarded a PDU. What a friend's answer carries is not at risk:
// the friend keeps it until the next poll.
func (r *run) fail(id, peer int32, p *pdu, ttl int32, why cause) {
	if !p.direct {
		r.failContent(id, peer, &p.content, ttl, why)
	} else if r.trace != nil {
		r.traceFailure(id, peer, &p.content, ttl, why)
	}
}

func (r *run) failContent(id, peer int32, c *content, ttl int32, why cause) {
	if m := c.message; c.kind == kindData && m.missing > 0 {
		m.failures = append(m.failures, failure{id, c.segments, why})
	}
	if r.trace != nil {
		r.traceFailure(id, peer, c, ttl, why)
	}
}

// explain gives a cause to each destination that a message did not reach.
func (r *run) explain(m *message) {
	nearest := (*run).nearestFailure
	if int(m.missing) > manyLost*m.segmentCount() && m.refs == 0 && r.stopped() == nil {
		r.findCulprits(m)
		nearest = (*run).nearestCulprit
	}
	for i, id := range m.to {
		if d := &m.outcomes[i]; d.at == sim.Never && r.stopped() == nil {
			d.cause = r.blame(m, id, d, nearest)
			if r.trace != nil {
				c := m.content(0, 0)
				c.sequence = m.sequence
				r.traceContent(engine.EventLost, id, m.source, &c, noTTL, d.cause.String())
			}
		}
	}
}

// blame applies the rule in docs/mesh.md: what made delivery impossible, or else the failure that
// came nearest to the destination, and of those the last.
func (r *run) blame(m *message, destination int32, d *delivery, nearest func(*run, *message, int32, uint32) cause) cause {
	switch hops := r.distance(m.source, destination); {
	case hops == unreachable:
		return causeNoPath
	case hops > max(int32(m.ttl), 1):
		return causeTTL
	case m.refs > 0:
		return causeInFlight
	}
	missing := m.allSegments() &^ d.own.segments
	if held := d.atFriend.segments; held != 0 && held != m.allSegments() {
		missing &^= held
	}
	why := nearest(r, m, destination, missing)
	if why == causeNoPath && missing != m.allSegments() {
		// The missing segments did arrive, but were discarded while the others were awaited.
		return nearest(r, m, destination, m.allSegments())
	}
	return why
}

func (r *run) nearestFailure(m *message, destination int32, segments uint32) cause {
	hops, nearest, why := r.hopsTo(destination), int32(math.MaxInt32), causeNoPath
	for _, f := range m.failures {
		if h := hops[f.node]; h != unreachable && h <= nearest && f.segments&segments != 0 &&
			(f.node == m.source || r.leadsTo(f.node, destination)) {
			nearest, why = h, f.cause
		}
	}
	return why
}
