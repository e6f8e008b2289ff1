package mesh

import (
	"slices"

	"github.com/airsweep/airsweep/engine/sim"
)

const (
	maxTTL = 127
	// heartbeatMemory is how many hop counts a source keeps for each destination, as in BMSim.
	heartbeatMemory = 5
)

// restartHeartbeat draws the time of a node's first heartbeat at its current interval.
// Only destinations publish heartbeats, to the sources that send to them.
func (r *run) restartHeartbeat(id int32) {
	n := &r.nodes[id]
	n.beatAt = sim.Never
	if n.set.HeartbeatInterval > 0 && len(r.net.senders[id]) > 0 {
		random := sim.NewStream(r.seed, "heartbeat", int(id))
		n.beatAt = r.now + random.Between(0, n.set.HeartbeatInterval)
		r.events.Add(n.beatAt, event{node: id, kind: eventHeartbeat})
	}
}

func (r *run) heartbeat(e event) {
	n := &r.nodes[e.node]
	if n.beatAt != r.now {
		return // it was restarted
	}
	n.beatAt += n.set.HeartbeatInterval
	r.events.Add(n.beatAt, e)
	if n.set.Powered {
		m := r.newMessage(kindHeartbeat, e.node, r.net.senders[e.node], true, n.set.TTL)
		r.originate(toGroup, m.content(heartbeatBytes, 1), 0)
		r.releaseMessage(m)
	}
}

// heardHeartbeat lets a source fit the TTL of its messages to a destination's distance.
func (r *run) heardHeartbeat(id, from int32, hops int) {
	if !r.heartbeatTTL {
		return
	}
	for i := r.net.firstStream[id]; i < r.net.firstStream[id+1]; i++ {
		p := &r.publishers[i]
		if at, found := slices.BinarySearch(p.to, from); found {
			recent := &p.flows[at].recentHops
			copy(recent[1:], recent[:])
			recent[0] = uint8(hops)
			p.learnTTL(r.ttlMargin)
		}
	}
}

// learnTTL allows for the farthest destination, once each has been heard.
func (p *publisher) learnTTL(margin int) {
	farthest := 0
	for i := range p.flows {
		recent := p.flows[i].recentHops[:]
		if unused := slices.Index(recent, 0); unused >= 0 {
			recent = recent[:unused]
		}
		if len(recent) == 0 {
			return
		}
		farthest = max(farthest, int(slices.Min(recent)))
	}
	p.learntTTL = min(farthest+margin, maxTTL)
}
