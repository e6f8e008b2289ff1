package mesh

import (
	"time"

	"github.com/airsweep/airsweep/engine/sim"
	"github.com/airsweep/airsweep/engine/space"
)

// A stream is one source's traffic to one address.
type stream struct {
	source int32
	to     []int32 // ascending, without the source
	// group sends each message to all of them. Otherwise each goes to one, drawn at random.
	group bool
}

// A publisher makes the messages of a stream during a run.
type publisher struct {
	*stream
	random sim.Stream
	due    sim.Time // its next message
	// A burst began at burstAt, and has made inBurst messages so far.
	burstAt        sim.Time
	inBurst        int
	flows          []flow // one for each destination
	learntTTL      int    // from heartbeats, or 0
	oldest, newest *message
}

// startTraffic sets up a publisher for each stream of the network.
func (r *run) startTraffic() {
	streams := r.net.streams
	r.publishers, r.flows = resized(r.publishers, len(streams)), zeroed(r.flows, r.net.flows)
	flows := r.flows
	for i := range streams {
		s := &streams[i]
		// A source's first stream has the same draws however many others there are.
		key := int(s.source) + (i-int(r.net.firstStream[s.source]))*space.MaxNodes
		r.publishers[i] = publisher{stream: s, random: sim.NewStream(r.seed, "traffic", key), flows: flows[:len(s.to)]}
		flows = flows[len(s.to):]
		r.restartPublisher(int32(i))
	}
}

// restartPublisher draws the time of a publisher's first message at its node's current interval.
func (r *run) restartPublisher(i int32) {
	p := &r.publishers[i]
	interval := r.nodes[p.source].set.GenInterval
	if p.inBurst = 0; r.traffic == trafficPoisson {
		p.due = r.now + exponential(&p.random, interval)
	} else {
		p.due = r.now + p.random.Between(0, interval)
	}
	r.events.Add(p.due, event{arg: i, kind: eventGenerate})
}

func exponential(random *sim.Stream, mean time.Duration) sim.Time {
	return sim.Time(random.Exponential() * float64(mean))
}

// generate makes a publisher's next message. The clock ticks on while its node is off or no source,
// so that such a change moves no later message.
func (r *run) generate(e event) {
	p := &r.publishers[e.arg]
	if p.due != r.now {
		return // it was restarted
	}
	set := r.nodes[p.source].set
	to, first := p.to, 0
	if !p.group && len(to) > 1 {
		first = p.random.Intn(len(to))
		to = to[first : first+1]
	}
	if set.Source && set.Powered {
		r.publish(p, to, first)
	}
	switch r.traffic {
	case trafficPoisson:
		p.due += exponential(&p.random, set.GenInterval)
	case trafficBurst:
		if p.inBurst == 0 {
			p.burstAt = r.now
		}
		p.due += r.burstGap
		if p.inBurst++; p.inBurst == r.burstSize {
			p.inBurst, p.due = 0, max(p.due, p.burstAt+set.GenInterval)
		}
	default:
		p.due += set.GenInterval
	}
	r.events.Add(p.due, e)
}

func (r *run) publish(p *publisher, to []int32, firstFlow int) {
	set := r.nodes[p.source].set
	ttl := set.TTL
	if p.learntTTL > 0 {
		ttl = p.learntTTL
	}
	m := r.newMessage(kindData, p.source, to, p.group, ttl)
	m.payload, m.publisher, m.firstFlow = set.Payload, p, firstFlow
	if p.oldest == nil {
		p.oldest = m
	} else {
		p.newest.next = m
	}
	p.newest = m
	r.dispatch(m, 0)
	r.releaseMessage(m)
}
