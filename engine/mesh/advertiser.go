package mesh

import (
	"time"

	"github.com/airsweep/airsweep/engine/sim"
)

// transmitStep is the unit of network_transmit_steps and relay_retransmit_steps.
const transmitStep = 10 * time.Millisecond

// A queue is the first-in first-out line before one advertising set. While it holds anything,
// exactly one eventSend for it is pending.
type queue struct {
	ring       []entry // its length is a power of two
	head, size int32
	copies     int32    // of the head, already sent
	first      sim.Time // the start of the head's first copy
	next       sim.Time // the earliest start of the next copy
}

type entry struct {
	pdu    *pdu
	ready  sim.Time
	ttl    int32
	origin int32
}

func (q *queue) push(e entry) {
	if int(q.size) == len(q.ring) {
		q.grow()
	}
	q.ring[int(q.head+q.size)&(len(q.ring)-1)] = e
	q.size++
}

func (q *queue) grow() {
	ring := make([]entry, max(4, 2*len(q.ring)))
	copy(ring[copy(ring, q.ring[q.head:]):], q.ring[:q.head])
	q.ring, q.head = ring, 0
}

func (q *queue) pop() {
	q.head = (q.head + 1) & int32(len(q.ring)-1)
	q.size--
	q.copies = 0
}

func (r *run) sendDelay(n *node) sim.Time { return n.random.Between(r.sendDelayMin, r.sendDelayMax) }

func (r *run) advDelay(n *node) sim.Time { return n.random.Between(r.advDelayMin, r.advDelayMax) }

// enqueue lines up a PDU at a node, and reports whether there was a buffer for it.
func (r *run) enqueue(id int32, p *pdu, ttl, origin int32, delay sim.Time) bool {
	n := &r.nodes[id]
	used, limit := int(n.waiting[origin&1]), n.set.RelayBuffer
	if r.sharedBuffers {
		used = n.queueLength()
	} else if origin == own {
		limit = r.sourceBuffer
	}
	if used >= limit {
		n.drops++
		r.fail(id, noPeer, p, ttl, causeBuffer)
		return false
	}
	n.waiting[origin&1]++
	p.refs++
	index := id * r.queuesPerNode
	if origin == relayed {
		index = r.relayQueue(index)
	}
	q := &r.queues[index]
	ready := r.now + delay
	q.push(entry{p, ready, ttl, origin})
	if q.size == 1 {
		r.events.Add(max(q.next, ready), event{id, index, n.epoch, eventSend})
	}
	return true
}

// relayQueue picks the shortest of a node's relay queues, which follow its own. A legacy advertiser has only that.
func (r *run) relayQueue(ownQueue int32) int32 {
	best := ownQueue + r.queuesPerNode - 1
	for i := best - 1; i > ownQueue; i-- {
		if q, b := &r.queues[i], &r.queues[best]; q.size < b.size || q.size == b.size && q.next < b.next {
			best = i
		}
	}
	return best
}

// send starts the next copy of the message at the head of a queue.
func (r *run) send(e event) {
	n, now := &r.nodes[e.node], r.now
	if e.tag != n.epoch {
		return
	}
	if now <= n.end {
		r.events.Add(n.end+1, e)
		return
	}
	q := &r.queues[e.arg]
	head := &q.ring[q.head]
	p := head.pdu
	r.advertise(e.node, n, p, head.ttl)

	repeats, steps := n.set.RelayRetransmitCount, n.set.RelayRetransmitSteps
	if head.origin == own {
		repeats, steps = n.set.NetworkTransmitCount, n.set.NetworkTransmitSteps
		if p.direct {
			repeats = 0
			r.sentDirect(e.node, p)
		}
	}
	spacing := sim.Time(steps+1) * transmitStep
	if q.copies == 0 {
		q.first = now
	}
	if q.copies++; int(q.copies) <= repeats {
		r.events.Add(now+spacing+r.advDelay(n), e)
		return
	}

	q.next = now
	if r.legacy {
		// The host stops the advertiser by a timer that allows each copy its longest delay.
		q.next = max(now, q.first+r.advertiserOverhead+sim.Time(q.copies)*(spacing+transmitStep))
	} else if head.origin == relayed {
		q.next = max(now, q.first+n.set.AdvInterval+r.advDelay(n))
	}
	n.waiting[head.origin&1]--
	if q.pop(); q.size > 0 {
		r.events.Add(max(q.next, q.ring[q.head].ready), e)
	}
	r.release(p)
}

// flush discards all that a node has queued.
func (r *run) flush(id int32) {
	n := &r.nodes[id]
	n.epoch++
	for i := range r.queuesPerNode {
		for q := &r.queues[id*r.queuesPerNode+i]; q.size > 0; {
			head := q.ring[q.head]
			q.pop()
			n.waiting[head.origin]--
			r.fail(id, noPeer, head.pdu, head.ttl, causeNoPath)
			r.release(head.pdu)
		}
	}
}
