package mesh

import (
	"math/bits"
	"time"

	"github.com/airsweep/airsweep/engine/sim"
)

const (
	maxUnsegmented = 11 // bytes of access message
	segmentBytes   = 12
	transportMIC   = 4
	maxSegments    = 32
	maxPayload     = maxSegments*segmentBytes - transportMIC

	// Zephyr's defaults.
	unicastTimerBase = 200 * time.Millisecond
	unicastTimerHop  = 50 * time.Millisecond
	groupTimer       = 250 * time.Millisecond
	discardTimeout   = 10 * time.Second
)

// A transfer is the sender's side of a segmented message. It goes in rounds, each of the segments
// that are not yet acknowledged.
type transfer struct {
	acknowledged, unsent uint32
	roundsLeft           int32
	receiver             int32 // who acknowledges: the destination, or its friend
	lastSent             sim.Time
}

// An assembly is a receiver's side of a segmented message.
type assembly struct {
	segments  uint32
	attempt   uint8
	lastHeard sim.Time
}

// admits starts afresh for a segment of a later attempt, and reports false for one of an earlier.
func (a *assembly) admits(c *content) bool {
	if c.attempt > a.attempt {
		*a = assembly{attempt: c.attempt}
	}
	return c.attempt == a.attempt
}

func (m *message) segmentCount() int {
	if m.payload <= maxUnsegmented {
		return 1
	}
	return (m.payload + transportMIC + segmentBytes - 1) / segmentBytes
}

func (m *message) allSegments() uint32 { return uint32(uint64(1)<<m.segmentCount() - 1) }

func (m *message) segment(i int) content {
	return m.content(segmentOverhead+min(segmentBytes, m.payload+transportMIC-i*segmentBytes), 1<<i)
}

func (r *run) startTransfer(m *message, delay sim.Time) {
	t := &m.transfer
	t.acknowledged, t.unsent, t.roundsLeft = 0, m.allSegments(), int32(r.segmentRetransmits)
	r.setTimer(m, timerSegment, r.now+delay)
}

// sendSegment sends the next segment of this round, or begins another round.
func (r *run) sendSegment(m *message) {
	t := &m.transfer
	if r.forgotten(m) {
		return
	}
	if t.unsent == 0 {
		t.unsent = m.allSegments() &^ t.acknowledged
		t.roundsLeft--
	}
	next := bits.TrailingZeros32(t.unsent)
	t.unsent &^= 1 << next
	t.lastSent = r.now
	switch {
	case t.unsent != 0:
		r.setTimer(m, timerSegment, r.now+r.segmentInterval)
	case t.roundsLeft == 0:
	case m.group:
		r.setTimer(m, timerSegment, r.now+groupTimer)
	default:
		r.setTimer(m, timerSegment, r.now+unicastTimerBase+unicastTimerHop*sim.Time(max(m.ttl, 1)-1))
	}
	r.originate(m.target(), m.segment(next), 0)
}

// segmentsAcknowledged takes an acknowledgement at the sender. One with gaps starts the next round early.
func (r *run) segmentsAcknowledged(ack *content) {
	m, t := ack.message, &ack.message.transfer
	if int32(ack.attempt) != m.attempts {
		return
	}
	t.acknowledged |= ack.segments
	t.unsent &^= ack.segments
	switch {
	case t.acknowledged == m.allSegments() || t.unsent == 0 && t.roundsLeft == 0:
		r.stopTimer(m, timerSegment)
	case t.unsent == 0:
		r.setTimer(m, timerSegment, max(r.now, t.lastSent+r.segmentInterval))
	}
}

// reassemble adds a segment at a destination or its friend. Of a unicast it acknowledges the whole
// at once, and a part when no more has come for a while.
func (r *run) reassemble(id int32, c *content, a *assembly) {
	m := c.message
	if a.segments != m.allSegments() && r.now-a.lastHeard > discardTimeout {
		a.segments = 0
	}
	a.segments |= c.segments
	a.lastHeard = r.now
	if m.group {
		return
	}
	m.transfer.receiver = id
	var wait sim.Time
	if a.segments != m.allSegments() {
		wait = min(sim.Time(2*m.segmentCount()-1), 5) * r.segmentInterval / 2
	}
	r.setTimer(m, timerSegmentAck, r.now+wait)
}

func (r *run) acknowledgeSegments(m *message) {
	id, d := m.transfer.receiver, &m.outcomes[0]
	set := r.nodes[id].set
	if !set.Powered {
		return
	}
	held := &d.own
	if id != m.to[0] {
		held = &d.atFriend
	}
	c := content{
		message: m, air: segmentAckBytes * byteTime, source: id, kind: kindSegmentAck, ttl: uint8(set.TTL),
		segments: held.segments, attempt: held.attempt,
	}
	if id == m.source { // a friend that sends to its own low-power node
		r.segmentsAcknowledged(&c)
		return
	}
	r.originate(m.source, c, 0)
}
