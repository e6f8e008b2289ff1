package mesh

import (
	"slices"

	"github.com/airsweep/airsweep/engine"
	"github.com/airsweep/airsweep/engine/sim"
)

// A friendship is the state of one low-power node, and of what its friend holds for it.
type friendship struct {
	friend int32 // noPeer while it has none

	// The low-power node's side.
	due        sim.Time // its next poll, or the end of its receive window
	awaiting   bool
	unanswered int
	toggle     bool // the friend sequence bit, which changes with each answer

	// The friend's side. The parcel last sent is kept until a poll with a changed bit shows that it arrived.
	queue      []parcel
	sent       parcel
	lastToggle bool
	answered   bool // since the bit last changed
}

// A parcel is a PDU that waits at a friend. The zero parcel is none.
type parcel struct {
	content
	hops uint8
}

// startPolling makes a node a low-power node, with a friend if one is in range.
func (r *run) startPolling(id int32) {
	r.nodes[id].friendship = &friendship{friend: noPeer}
	r.befriend(id)
	r.restartPolling(id)
}

func (r *run) stopPolling(id int32) {
	r.endFriendship(id)
	r.nodes[id].friendship = nil
}

// restartPolling draws the time of a node's first poll at its current interval.
func (r *run) restartPolling(id int32) {
	if n := &r.nodes[id]; !n.friendship.awaiting {
		random := sim.NewStream(r.seed, "polling", int(id))
		r.schedulePoll(id, r.now+random.Between(0, n.set.PollInterval))
	}
}

func (r *run) schedulePoll(id int32, at sim.Time) {
	r.nodes[id].friendship.due = at
	r.events.Add(at, event{node: id, kind: eventPoll})
}

// befriend picks the friend with the best link in both directions, and of those the least burdened.
func (r *run) befriend(id int32) {
	best, bestQuality := int32(noPeer), float32(0)
	for _, j := range r.net.links.out.row(id) {
		if !r.nodes[j].friend {
			continue
		}
		quality := r.net.links.twoWay(id, j)
		if quality > bestQuality ||
			quality == bestQuality && best != noPeer && len(r.nodes[j].sleepers) < len(r.nodes[best].sleepers) {
			best, bestQuality = j, quality
		}
	}
	if best != noPeer {
		r.nodes[id].friendship.friend = best
		r.nodes[best].sleepers = append(r.nodes[best].sleepers, id)
		r.friendChanged(id, best)
	}
}

// endFriendship loses all that the friend held.
func (r *run) endFriendship(id int32) {
	f := r.nodes[id].friendship
	if f.friend == noPeer {
		return
	}
	r.discard(id, f.sent)
	for _, held := range f.queue {
		r.discard(id, held)
	}
	friend := &r.nodes[f.friend]
	friend.sleepers = slices.DeleteFunc(friend.sleepers, func(sleeper int32) bool { return sleeper == id })
	f.friend, f.queue, f.sent, f.answered = noPeer, f.queue[:0], parcel{}, false
	r.friendChanged(id, noPeer)
}

func (r *run) friendChanged(id, friend int32) {
	r.routes.forget()
	if r.trace != nil {
		r.traceRow(engine.EventHandover, id, friend).End()
	}
}

func (r *run) discard(id int32, held parcel) {
	if held.message != nil {
		r.failContent(id, r.nodes[id].friendship.friend, &held.content, noTTL, causeFriendQueue)
		r.releaseMessage(held.message)
	}
}

func (r *run) forSleeper(friend *node, p *pdu) bool {
	for _, id := range friend.sleepers {
		if p.addresses(id) {
			return true
		}
	}
	return false
}

// storeForSleepers queues a PDU for each of a friend's low-power nodes that it addresses.
// It reports whether the PDU has thereby reached the end of its way.
func (r *run) storeForSleepers(friend int32, p *pdu, hops int) bool {
	for _, id := range r.nodes[friend].sleepers {
		if !p.addresses(id) {
			continue
		}
		if m := p.message; p.kind == kindSegmentAck || m.payload <= maxUnsegmented {
			r.store(id, parcel{p.content, uint8(hops)})
		} else {
			r.storeSegment(friend, id, p, uint8(hops))
		}
		if p.target == id {
			return true
		}
	}
	return false
}

// storeSegment reassembles and acknowledges for a low-power node, and queues a message once it is whole.
func (r *run) storeSegment(friend, id int32, p *pdu, hops uint8) {
	m := p.message
	held := &m.outcome(id).atFriend
	if !held.admits(&p.content) {
		return
	}
	wasWhole := held.segments == m.allSegments()
	if r.reassemble(friend, &p.content, held); wasWhole || held.segments != m.allSegments() {
		return
	}
	for i := range m.segmentCount() {
		c := m.segment(i)
		c.sequence, c.attempt = p.sequence, p.attempt
		r.store(id, parcel{c, hops})
	}
}

func (r *run) store(id int32, held parcel) {
	f := r.nodes[id].friendship
	held.message.refs++
	if len(f.queue) == r.friendQueue {
		r.nodes[f.friend].friendDrops++
		r.discard(id, f.queue[0])
		f.queue = slices.Delete(f.queue, 0, 1)
	}
	f.queue = append(f.queue, held)
}

// pollDue wakes a low-power node: to poll, or because its receive window has passed in silence.
func (r *run) pollDue(e event) {
	id, n := e.node, &r.nodes[e.node]
	f := n.friendship
	if f == nil || f.due != r.now {
		return
	}
	if f.awaiting {
		f.awaiting = false
		if f.unanswered++; f.unanswered > r.pollRetries {
			f.unanswered = 0
			r.endFriendship(id)
			r.schedulePoll(id, r.now+n.set.PollInterval)
			return
		}
	}
	if f.friend == noPeer {
		r.befriend(id)
	}
	r.poll(id)
}

func (r *run) poll(id int32) {
	n := &r.nodes[id]
	f := n.friendship
	if f.friend != noPeer {
		p := r.newPDU(id, f.friend, content{air: pollBytes * byteTime, source: id, kind: kindFriendPoll})
		p.direct, p.toggle = true, f.toggle
		f.awaiting, f.due = r.enqueue(id, p, 0, own, r.sendDelay(n)), sim.Never
		r.release(p)
	}
	if !f.awaiting {
		r.schedulePoll(id, r.now+n.set.PollInterval)
	}
}

// sentDirect opens the receive window that follows a poll.
func (r *run) sentDirect(id int32, p *pdu) {
	if n := &r.nodes[id]; p.kind == kindFriendPoll && n.friendship != nil {
		n.opens = r.now + r.receiveDelay
		n.closes = n.opens + r.receiveWindow
		r.schedulePoll(id, n.closes)
	}
}

// acceptDirect takes a poll at a friend, or an answer at a low-power node.
func (r *run) acceptDirect(id, from int32, p *pdu) {
	n := &r.nodes[id]
	if p.kind == kindFriendPoll {
		if f := r.nodes[from].friendship; f != nil && f.friend == id {
			if p.toggle != f.lastToggle {
				if f.sent.message != nil {
					r.releaseMessage(f.sent.message)
				}
				f.sent, f.answered, f.lastToggle = parcel{}, false, p.toggle
			}
			r.events.Add(r.now+r.receiveDelay, event{node: id, arg: from, kind: eventAnswer})
		}
		return
	}
	f := n.friendship
	if f == nil || f.friend != from || !f.awaiting || f.due == sim.Never || p.toggle != f.toggle {
		return // it answers an earlier poll
	}
	f.awaiting, f.unanswered, f.toggle = false, 0, !f.toggle
	n.settle(r.now)
	n.closes = r.now
	if p.kind == kindFriendUpdate {
		r.schedulePoll(id, r.now+n.set.PollInterval)
		return
	}
	r.consume(id, &p.content, int(p.hops)+1, true)
	r.poll(id)
}

// answerPoll sends a low-power node the oldest that its friend holds, or word that there is nothing.
// A repeated poll gets the same answer: were a late "nothing" heard in place of a parcel, that would be lost.
func (r *run) answerPoll(e event) {
	f := r.nodes[e.arg].friendship
	if f == nil || f.friend != e.node {
		return
	}
	if !f.answered && len(f.queue) > 0 {
		f.sent = f.queue[0]
		f.queue = slices.Delete(f.queue, 0, 1)
	}
	f.answered = true
	c := f.sent.content
	if c.message == nil {
		c = content{air: updateBytes * byteTime, source: e.node, kind: kindFriendUpdate}
	}
	p := r.newPDU(e.node, e.arg, c)
	p.direct, p.toggle, p.hops = true, f.lastToggle, f.sent.hops
	r.enqueue(e.node, p, max(int32(c.ttl)-int32(p.hops), 0), own, 0)
	r.release(p)
}
