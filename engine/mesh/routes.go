package mesh

import (
	"math"

	"github.com/airsweep/airsweep/engine/sim"
)

// unreachable is the hop count of a node that has no path.
const unreachable = -1

// routeBudget bounds the hop counts that a run keeps at one time.
const routeBudget = 1 << 24

// routes remembers how far each node is from the destinations or sources that were asked about.
// Flooding needs none of this: it serves to explain losses, and to count reachable sources.
type routes struct {
	ends     map[int32]int // where the counts of a destination, or of ^source, end in hops
	hops     []int32
	frontier []int32
	// changed says that paths may differ from when the reachable share was last taken.
	changed bool
}

// forget is for when paths may have changed.
func (t *routes) forget() {
	t.makeRoom()
	t.changed = true
}

func (t *routes) makeRoom() {
	clear(t.ends)
	t.hops = t.hops[:0]
}

// counts returns the hop counts that are kept under a key, or else new ones, all unreachable.
func (t *routes) counts(key int32, nodes int) (hops []int32, known bool) {
	if end, known := t.ends[key]; known {
		return t.hops[end-nodes : end], true
	}
	if len(t.hops)+nodes > routeBudget {
		t.makeRoom()
	}
	t.hops = resized(t.hops, len(t.hops)+nodes)
	t.ends[key] = len(t.hops)
	hops = t.hops[len(t.hops)-nodes:]
	for i := range hops {
		hops[i] = unreachable
	}
	return hops, false
}

// distance is the length of the shortest path through relays between two nodes. It searches from
// whichever end has fewer nodes, so that a broadcast takes one search.
func (r *run) distance(source, destination int32) int32 {
	if sources := len(r.net.streams); sources >= r.net.destinations || sources > routeBudget/2/len(r.nodes) {
		return r.hopsTo(destination)[source]
	}
	hops, known := r.routes.counts(^source, len(r.nodes))
	if !known && r.nodes[source].set.Powered {
		hops[source] = 0
		r.spread(&r.net.links.out, source, hops)
	}
	f := r.nodes[destination].friendship
	switch {
	case f == nil:
		return hops[destination]
	case f.friend == noPeer || hops[f.friend] == unreachable:
		return unreachable
	}
	return hops[f.friend] + 1
}

// hopsTo is the length of each node's shortest path through relays to a destination.
// It is valid until the next search.
func (r *run) hopsTo(destination int32) []int32 {
	hops, known := r.routes.counts(destination, len(r.nodes))
	if known || !r.nodes[destination].set.Powered {
		return hops
	}
	hops[destination] = 0
	if f := r.nodes[destination].friendship; f == nil {
		r.spread(&r.net.links.in, destination, hops)
	} else if f.friend != noPeer {
		hops[f.friend] = 1
		r.spread(&r.net.links.in, f.friend, hops)
	}
	return hops
}

// spread counts hops outwards from a node, through relays.
func (r *run) spread(links *adjacency, from int32, hops []int32) {
	t := &r.routes
	t.frontier = append(t.frontier[:0], from)
	// A dense network is all found long before its links are exhausted.
	for k, found := 0, 1; k < len(t.frontier) && found < len(hops); k++ {
		id := t.frontier[k]
		for _, j := range links.row(id) {
			if n := &r.nodes[j]; hops[j] == unreachable && n.set.Powered {
				found++
				if hops[j] = hops[id] + 1; n.relay {
					t.frontier = append(t.frontier, j)
				}
			}
		}
	}
}

// leadsTo reports whether a node can be on another's way to a destination.
func (r *run) leadsTo(id, destination int32) bool {
	f := r.nodes[destination].friendship
	return id == destination || r.nodes[id].relay || f != nil && f.friend == id
}

// A timeAverage is the mean of a step function over the measured time, leaving out where it is undefined.
type timeAverage struct {
	part, whole   int
	since, weight sim.Time
	mean          float64
}

// set gives the function the value part / whole from a time on.
func (a *timeAverage) set(at sim.Time, part, whole int) {
	if span := at - a.since; span > 0 && a.whole > 0 {
		a.weight += span
		a.mean += float64((ratio(a.part, a.whole) - a.mean) * (float64(span) / float64(a.weight)))
	}
	a.part, a.whole, a.since = part, whole, at
}

func (a *timeAverage) value() float64 {
	if a.weight == 0 {
		return math.NaN()
	}
	return a.mean
}

// survey counts the flows that have a path, and the low-power nodes that have no friend.
func (r *run) survey() {
	if !r.routes.changed || r.now >= r.duration {
		return
	}
	var flows, joined, sleepers, friendless int
	for id, senders := range r.net.senders {
		if f := r.nodes[id].friendship; f != nil {
			if sleepers++; f.friend == noPeer {
				friendless++
			}
		}
		if len(senders) > 0 && r.stopped() != nil {
			return
		}
		for _, source := range senders {
			if set := r.nodes[source].set; set.Source && set.Powered {
				if flows++; r.distance(source, int32(id)) != unreachable {
					joined++
				}
			}
		}
	}
	at := max(r.now, r.warmup)
	r.reachable.set(at, joined, flows)
	r.friendless.set(at, friendless, sleepers)
	r.routes.changed = false
}
