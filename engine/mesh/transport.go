package mesh

import (
	"slices"

	"github.com/airsweep/airsweep/engine"
	"github.com/airsweep/airsweep/engine/sim"
)

// dispatch sends an access message, for the first time or again, no sooner than a delay.
func (r *run) dispatch(m *message, delay sim.Time) {
	if m.attempts++; r.acknowledged && m.kind == kindData && int(m.attempts) <= r.ackRetries {
		r.setTimer(m, timerRetry, r.now+r.ackTimeout)
	}
	if m.payload > maxUnsegmented {
		r.startTransfer(m, delay)
		return
	}
	r.originate(m.target(), m.content(accessOverhead+m.payload, 1), delay)
}

// retry sends an unanswered message again. It lets a transfer of segments end first, or a long
// message would for ever start anew.
func (r *run) retry(m *message) {
	switch {
	case r.forgotten(m):
	case m.timers[timerSegment] != sim.Never:
		r.setTimer(m, timerRetry, r.now+r.ackTimeout)
	default:
		r.dispatch(m, 0)
	}
}

// forgotten reports whether a message's source has been off since it was made.
func (r *run) forgotten(m *message) bool { return r.nodes[m.source].epoch != m.epoch }

func (m *message) content(bytes int, segments uint32) content {
	return content{
		message: m, air: sim.Time(bytes) * byteTime, source: m.source, segments: segments, kind: m.kind, ttl: m.ttl,
		attempt: uint8(m.attempts),
	}
}

// addresses reports whether a PDU is for a node.
func (p *pdu) addresses(id int32) bool {
	return p.target == id || p.target == toGroup && p.message.outcome(id) != nil
}

// consume takes what has reached a destination, from the air or from its friend.
func (r *run) consume(id int32, c *content, hops int, fromFriend bool) {
	n, m := &r.nodes[id], c.message
	if r.replayList > 0 && r.replayed(n, c) {
		r.failContent(id, noPeer, c, 0, causeReplay)
		return
	}
	d := m.outcome(id)
	switch {
	case c.kind == kindSegmentAck || m.payload <= maxUnsegmented:
	case !d.own.admits(c):
		return
	case fromFriend:
		// The friend has acknowledged it already.
		if d.own.segments |= c.segments; d.own.segments != m.allSegments() {
			return
		}
	default:
		if r.reassemble(id, c, &d.own); d.own.segments != m.allSegments() {
			return
		}
	}
	if r.replayList > 0 {
		n.noteSequence(c)
	}
	if c.kind == kindSegmentAck {
		r.segmentsAcknowledged(c)
		return
	}
	if d.at == sim.Never {
		r.deliver(id, c, d, hops)
	}
	if r.acknowledged && m.kind == kindData && d.responded < m.attempts {
		d.responded = m.attempts
		r.respond(id, m)
	}
}

func (r *run) deliver(id int32, c *content, d *delivery, hops int) {
	m := c.message
	d.at, d.hops = r.now, uint8(hops)
	m.missing--
	if r.trace != nil {
		r.traceContent(engine.EventDeliver, id, m.source, c, int32(int(c.ttl)-hops+1), "")
	}
	switch m.kind {
	case kindResponse:
		r.answered(m.request, m.source)
	case kindHeartbeat:
		r.heardHeartbeat(id, m.source, hops)
	}
}

// respond answers an acknowledged message.
func (r *run) respond(id int32, request *message) {
	n := &r.nodes[id]
	m := r.newMessage(kindResponse, id, r.net.everyone[request.source:request.source+1], false, n.set.TTL)
	m.payload, m.request = r.responsePayload, request
	request.refs++
	r.dispatch(m, n.random.Between(r.responseDelayMin, r.responseDelayMax))
	r.releaseMessage(m)
}

// answered notes that a response has come back, and ends the retries once all have.
func (r *run) answered(request *message, by int32) {
	d := request.outcome(by)
	d.answeredAt = min(d.answeredAt, r.now)
	if !slices.ContainsFunc(request.outcomes, func(d delivery) bool { return d.answeredAt == sim.Never }) {
		r.stopTimer(request, timerRetry)
	}
}
