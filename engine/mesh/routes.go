package mesh

import (
	"math"

	"github.com/airsweep/airsweep/engine/sim"
)

// unreachable is the hop count of a node that has no path.
const unreachable = -1

// routeBudget bounds the hop counts that a run keeps at one time.
const routeBudget = 1 << 24

// routes remembers how far each node is from the destinations that were asked about.
// Flooding needs none of this: it serves to explain losses, and to count reachable sources.
type routes struct {
	ends     map[int32]int // where each destination's counts end in hops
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

// hopsTo is the length of each node's shortest path through relays to a destination.
// It is valid until the next call.
func (r *run) hopsTo(destination int32) []int32 {
	t, n := &r.routes, len(r.nodes)
	if end, known := t.ends[destination]; known {
		return t.hops[end-n : end]
	}
	if len(t.hops)+n > routeBudget {
		t.makeRoom()
	}
	t.hops = resized(t.hops, len(t.hops)+n)
	t.ends[destination] = len(t.hops)
	hops := t.hops[len(t.hops)-n:]
	for i := range hops {
		hops[i] = unreachable
	}
	if !r.nodes[destination].set.Powered {
		return hops
	}
	hops[destination] = 0
	t.frontier = append(t.frontier[:0], destination)
	if f := r.nodes[destination].friendship; f != nil {
		if f.friend == noPeer {
			return hops
		}
		hops[f.friend], t.frontier[0] = 1, f.friend
	}
	// A dense network is all found long before its links are exhausted.
	for k, found := 0, 1; k < len(t.frontier) && found < n; k++ {
		id := t.frontier[k]
		for _, j := range r.net.links.in.row(id) {
			if n := &r.nodes[j]; hops[j] == unreachable && n.set.Powered {
				found++
				if hops[j] = hops[id] + 1; n.relay {
					t.frontier = append(t.frontier, j)
				}
			}
		}
	}
	return hops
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
		if len(senders) == 0 {
			continue
		}
		hops := r.hopsTo(int32(id))
		for _, source := range senders {
			if set := r.nodes[source].set; set.Source && set.Powered {
				if flows++; hops[source] != unreachable {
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
