package mesh

import (
	"fmt"
	"slices"
	"unsafe"

	"github.com/airsweep/airsweep/engine/sim"
)

// A message is what an application sends: it may take several PDUs, and have several destinations.
// It lives while a PDU, a friend's queue, a timer or a response refers to it. Then its fate is known.
type message struct {
	refs     int32
	missing  int32 // destinations that it has not reached
	failures []failure

	number   int // within the run
	index    int32
	source   int32
	sequence int32 // of its first PDU
	kind     kind
	ttl      uint8
	group    bool
	closed   bool
	epoch    uint16 // of its source
	made     sim.Time
	payload  int
	to       []int32    // ascending; shared with its publisher
	outcomes []delivery // one for each destination

	// A data message waits in its publisher's list until those before it are closed, as runs of
	// losses must be counted in order.
	publisher *publisher
	firstFlow int
	next      *message

	request  *message // what a response answers
	attempts int32    // times that it was sent
	transfer transfer
	timers   [timerCount]sim.Time
}

// A delivery is the fate of a message at one destination.
type delivery struct {
	at, answeredAt sim.Time // Never until the message, or the response to it, arrives
	own, atFriend  assembly
	responded      int32 // the last attempt that was answered
	hops           uint8
	cause          cause
}

// The timers of a message.
const (
	timerSegment = iota
	timerSegmentAck
	timerRetry
	timerCount
)

// newMessage returns a message with one reference, which the caller must release.
func (r *run) newMessage(k kind, source int32, to []int32, group bool, ttl int) *message {
	m, index := r.messages.take()
	*m = message{
		refs: 1, missing: int32(len(to)), number: r.made, index: index, source: source, kind: k, ttl: uint8(ttl),
		epoch: r.nodes[source].epoch,
		group: group, made: r.now, to: to, failures: m.failures[:0], outcomes: resized(m.outcomes, len(to)),
		timers: [timerCount]sim.Time{sim.Never, sim.Never, sim.Never},
	}
	for i := range m.outcomes {
		m.outcomes[i] = delivery{at: sim.Never, answeredAt: sim.Never}
	}
	r.made++
	r.inFlight += m.weight()
	if r.trace != nil {
		r.traceGenerate(m)
	}
	return m
}

// maxInFlight bounds the bytes that open messages take. Full buffers bound their number, but a
// message to thousands of destinations is large.
const maxInFlight = 1 << 30

var errTooManyInFlight = fmt.Errorf("the messages in flight take more than the limit of %d MiB; "+
	"lower the traffic, source_buffer or the number of destinations", maxInFlight>>20)

func (m *message) weight() int {
	return int(unsafe.Sizeof(*m)) + len(m.to)*int(unsafe.Sizeof(delivery{}))
}

func (r *run) recycle(m *message) {
	r.logPackets(m)
	r.inFlight -= m.weight()
	r.messages.put(m.index)
}

func (m *message) target() int32 {
	if m.group {
		return toGroup
	}
	return m.to[0]
}

// outcome returns the message's fate at a node, or nil if that is not one of its destinations.
func (m *message) outcome(id int32) *delivery {
	if i, found := slices.BinarySearch(m.to, id); found {
		return &m.outcomes[i]
	}
	return nil
}

// setTimer starts or moves one of a message's timers.
func (r *run) setTimer(m *message, timer uint16, at sim.Time) {
	if m.timers[timer] == sim.Never {
		m.refs++
	}
	m.timers[timer] = at
	r.events.Add(at, event{arg: m.index, tag: timer, kind: eventTimer})
}

func (r *run) stopTimer(m *message, timer uint16) {
	if m.timers[timer] != sim.Never {
		m.timers[timer] = sim.Never
		r.releaseMessage(m)
	}
}

func (r *run) timerExpired(e event) {
	m := r.messages.all[e.arg]
	if m.timers[e.tag] != r.now {
		return // it was moved or stopped
	}
	m.timers[e.tag] = sim.Never
	switch e.tag {
	case timerSegment:
		r.sendSegment(m)
	case timerSegmentAck:
		r.acknowledgeSegments(m)
	case timerRetry:
		r.retry(m)
	}
	r.releaseMessage(m)
}

func (r *run) releaseMessage(m *message) {
	if m.refs--; m.refs == 0 {
		r.close(m)
	}
}

// close books a message that can get no further, or that the end of the run has caught in flight.
func (r *run) close(m *message) {
	m.closed = true
	p := m.publisher
	if p == nil {
		r.recycle(m)
		if m.request != nil && m.refs == 0 {
			r.releaseMessage(m.request)
		}
		return
	}
	if m.missing > 0 {
		r.explain(m)
	}
	for ; p.oldest != nil && p.oldest.closed; p.oldest = p.oldest.next {
		if r.measured(p.oldest) {
			r.ledger.book(p.oldest)
		}
		r.recycle(p.oldest)
	}
}

// closeAll ends the messages that are still in flight.
func (r *run) closeAll() {
	for _, m := range r.messages.all[:r.messages.used] {
		if !m.closed {
			r.close(m)
		}
	}
}

func (r *run) measured(m *message) bool { return m.made >= r.warmup && m.made < r.duration }
