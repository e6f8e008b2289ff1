package mesh

import (
	"time"

	"github.com/airsweep/airsweep/engine/sim"
)

// A kind says what a PDU is for.
type kind uint8

const (
	kindData kind = iota
	kindResponse
	kindHeartbeat
	kindSegmentAck
	kindFriendPoll
	kindFriendUpdate
)

func (k kind) String() string {
	return [...]string{"data", "response", "heartbeat", "segment_ack", "friend_poll", "friend_update"}[k]
}

// Frame lengths in bytes, from preamble to CRC. Control messages have a MIC that is four bytes longer.
const (
	byteTime        = 8 * time.Microsecond
	accessOverhead  = 36
	segmentOverhead = 35
	heartbeatBytes  = 39
	segmentAckBytes = 42
	pollBytes       = 37
	updateBytes     = 42
)

// toGroup is the target of a PDU that is for all of its message's destinations.
const toGroup = -1

// A content is what a PDU carries from end to end. A friend stores it, and passes it on in another PDU.
type content struct {
	message  *message // nil for polls and updates
	air      sim.Time // the length of one frame
	source   int32
	sequence int32
	// segments has the bit of the segment that it carries, or those that it acknowledges.
	segments uint32
	kind     kind
	ttl      uint8 // at the source
	// attempt tells apart the retries of an acknowledged message, whose segments do not combine.
	attempt uint8
}

// A pdu is one network PDU, shared by every queue and frame that holds a copy. Only the TTL differs
// between copies, and travels beside it.
type pdu struct {
	seen nodeSet // the nodes whose duplicate filter holds it
	// few is the memory of seen in all but the largest networks, which saves following a pointer.
	few    [3]*page
	target int32
	refs   int32
	content
	// A direct PDU goes one hop, once, between a friend and its low-power node.
	direct bool
	// toggle is the friend sequence bit of a poll, or of the poll that it answers.
	toggle bool
	// hops is how far the content of a friend's answer had come.
	hops uint8

	// For the "latest" filter, each source's live PDUs form a list. If one is overtaken, stale holds
	// the nodes that have seen a later one.
	overtaken    bool
	stale        nodeSet
	older, newer *pdu
	index        int32
}

// newPDU returns a PDU with one reference, which the caller must release.
func (r *run) newPDU(from, target int32, c content) *pdu {
	p, index := r.pdus.take()
	seen := r.pages.emptied(p.seen, 0)
	*p = pdu{content: c, target: target, refs: 1, index: index, stale: r.pages.emptied(p.stale, 0)}
	if cap(seen) == 0 {
		seen = p.few[:0]
	}
	p.seen = r.pages.emptied(seen, len(r.nodes))
	r.pages.add(p.seen, from)
	if int(index) == len(r.serials) {
		r.serials = append(r.serials, 0)
	}
	if c.message != nil {
		c.message.refs++
	}
	return p
}

// originate numbers a new PDU and queues it at its source, to go no sooner than a delay.
func (r *run) originate(target int32, c content, delay sim.Time) {
	n := &r.nodes[c.source]
	n.sequence++
	c.sequence = n.sequence
	if m := c.message; m.sequence == 0 {
		m.sequence = c.sequence
	}
	p := r.newPDU(c.source, target, c)
	if r.filterLatest {
		if p.older = n.newest; p.older != nil {
			p.older.newer = p
		}
		n.newest = p
	}
	// A friend need not broadcast what is only for its own low-power node.
	if !n.friend || !r.storeForSleepers(c.source, p, 0) {
		r.enqueue(c.source, p, int32(c.ttl), own, delay+r.sendDelay(n))
	}
	r.release(p)
}

func (r *run) release(p *pdu) {
	if p.refs--; p.refs == 0 {
		r.retire(p)
	}
}

// retire recycles a PDU that nobody can hear again.
func (r *run) retire(p *pdu) {
	if p.older != nil {
		p.older.newer = p.newer
	}
	if p.newer != nil {
		p.newer.older = p.older
	} else if n := &r.nodes[p.source]; n.newest == p {
		n.newest = p.older
	}
	r.serials[p.index]++
	r.pdus.put(p.index)
	if p.message != nil {
		r.releaseMessage(p.message)
	}
}
