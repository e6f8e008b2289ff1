package mesh

// A message that many destinations missed would take a search from each of them. One search outwards
// from all its failures at once finds the same nearest failure for every node.

// manyLost is how many lost deliveries, for each segment, make that search the cheaper.
const manyLost = 4

// A culprit is one of a message's failures, and how far it is from some node.
type culprit struct{ hops, failure int32 }

var noCulprit = culprit{hops: unreachable}

// beats prefers the nearer failure, and of equally near ones the later.
func (c culprit) beats(other culprit) bool {
	if c.hops == unreachable || other.hops == unreachable {
		return c.hops != unreachable
	}
	return c.hops < other.hops || c.hops == other.hops && c.failure > other.failure
}

// findCulprits fills r.culprits with each node's nearest failure, for one segment after another.
func (r *run) findCulprits(m *message) {
	n := len(r.nodes)
	r.culprits = resized(r.culprits, n*m.segmentCount())
	for segment := range m.segmentCount() {
		nearest, frontier := r.culprits[segment*n:][:n], r.routes.frontier[:0]
		for i := range nearest {
			nearest[i] = noCulprit
		}
		offer := func(id int32, c culprit, passesOn bool) {
			if r.nodes[id].set.Powered && c.beats(nearest[id]) {
				if nearest[id] == noCulprit && passesOn {
					frontier = append(frontier, id)
				}
				nearest[id] = c
			}
		}
		for i, f := range m.failures {
			if f.segments&(1<<segment) != 0 {
				offer(f.node, culprit{0, int32(i)}, f.node == m.source || r.nodes[f.node].relay)
			}
		}
		for k := 0; k < len(frontier); k++ {
			c := nearest[frontier[k]]
			for _, j := range r.net.links.out.row(frontier[k]) {
				offer(j, culprit{c.hops + 1, c.failure}, r.nodes[j].relay)
			}
		}
		r.routes.frontier = frontier
	}
}

// nearestCulprit is nearestFailure, once findCulprits has run. The destination must have a path.
func (r *run) nearestCulprit(m *message, destination int32, segments uint32) cause {
	best, f := noCulprit, r.nodes[destination].friendship
	for segment := range m.segmentCount() {
		nearest := r.culprits[segment*len(r.nodes):]
		c := nearest[destination]
		if f != nil && c.hops != 0 { // a low-power node hears only its friend
			if c = nearest[f.friend]; c != noCulprit {
				c.hops++
			}
		}
		if segments&(1<<segment) != 0 && c.beats(best) {
			best = c
		}
	}
	if best == noCulprit {
		return causeNoPath
	}
	return m.failures[best.failure].cause
}
