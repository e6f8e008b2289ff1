package mesh

// A large network outgrows the processor's caches, and each event then waits for a chain of loads: node,
// queue, PDU, page. Following those chains for a batch of events, a link at a time, overlaps the waits.
// It only reads, so it cannot change a result.
const (
	prefetchNodes = 400
	prefetchBatch = 64
)

type prefetcher struct {
	events, sends, receives [prefetchBatch]event
	pdus                    [prefetchBatch]*pdu
	// sum takes every value that was read, or the compiler would drop the loads.
	sum int
}

func (r *run) prefetch() {
	a, sends, receives := &r.ahead, 0, 0
	for _, e := range r.events.Peek(a.events[:]) {
		a.sends[sends], a.receives[receives] = e, e
		sends += oneIf(e.kind == eventSend)
		receives += oneIf(e.kind == eventReceive)
	}
	a.sum = r.prefetchSends(a.sends[:sends]) + r.prefetchReceives(a.receives[:receives])
}

func (r *run) prefetchSends(events []event) (sum int) {
	out, pdus := &r.net.links.out, r.ahead.pdus[:len(events)]
	for _, e := range events {
		n := &r.nodes[e.node]
		sum += int(n.phase+n.end+n.settled) + n.transmissions + int(r.queues[e.arg].head+out.starts[e.node])
	}
	for i, e := range events {
		q := &r.queues[e.arg]
		pdus[i] = q.ring[q.head].pdu
		sum += int(q.ring[int(q.head+1)&(len(q.ring)-1)].ready)
	}
	for _, e := range events {
		for _, j := range out.row(e.node) {
			sum += int(r.nodes[j].phase + r.ears[j].last)
		}
	}
	for _, p := range pdus {
		sum += len(p.seen) + oneIf(p.direct)
	}
	for i, e := range events {
		words := pdus[i].seen[e.node>>pageShift]
		sum += int(words[0] + words[len(words)-1])
	}
	return sum
}

func (r *run) prefetchReceives(events []event) (sum int) {
	for _, e := range events {
		n := &r.nodes[e.node]
		sum += int(n.end) + len(n.cache) + n.receptions + int(r.queues[(e.node+1)*r.queuesPerNode-1].size)
		if m := r.nodes[e.arg].sending.message; m != nil {
			sum += int(m.missing) + cap(m.failures)
		}
	}
	for _, e := range events {
		if n := &r.nodes[e.node]; len(n.cache) == r.cacheSize {
			sum += int(n.cache[n.cacheNext].serial)
		}
	}
	return sum
}

func oneIf(b bool) int {
	if b {
		return 1
	}
	return 0
}
