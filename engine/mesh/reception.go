package mesh

import (
	"time"

	"github.com/airsweep/airsweep/engine"
	"github.com/airsweep/airsweep/engine/radio"
	"github.com/airsweep/airsweep/engine/sim"
)

// sampleStep is how often BMSim looks at the air, for reception: sampled.
const sampleStep = 200 * time.Microsecond

// An eventReceive's tag is the channel, plus tagMore if the same frame will be sampled again.
const (
	tagChannel = 3
	tagMore    = 4
)

// An ear holds the two latest ends of the advertising events that have reached a node. One of them
// is the sender's, so the other shows at once that most frames met no overlap.
type ear struct{ last, second sim.Time }

func (e *ear) hear(end sim.Time) {
	e.last, e.second = max(e.last, end), max(e.second, min(e.last, end))
}

// advertise sends one copy of a PDU on the three channels, and schedules its arrival where it may matter.
func (r *run) advertise(id int32, n *node, p *pdu, ttl int32) {
	now, gaps := r.now, (channels-1)*r.channelGap
	length := channels*p.air + gaps
	end := now + length
	if n.unbroken {
		n.listening += now - n.settled
	} else {
		n.settle(now)
	}
	n.settled = end
	n.transmitting += channels * p.air
	n.switching += gaps
	n.transmissions++
	n.prevStart, n.prevAir = n.start, n.air
	n.start, n.end, n.air, n.sending, n.sendingTTL = now, end, p.air, p, ttl
	if r.trace != nil {
		r.traceContent(engine.EventTransmit, id, noPeer, &p.content, ttl, "")
		r.offerToBystanders(id, p)
	}

	out := &r.net.links.out
	first := out.starts[id]
	peers := out.peers[first:out.starts[id+1]]
	for _, k := range r.reach(peers, p.seen, end) {
		j := peers[k]
		to := &r.nodes[j]
		if (!to.relay || p.direct) && !r.concerns(j, to, p) {
			continue
		}
		// Mostly the neighbour stays on one channel, so that one frame and at most one draw decide.
		delivery := float64(out.delivery[first+k])
		if channel, steady := to.steady(now, length); !steady || r.sampled {
			r.offer(id, j, delivery)
		} else if delivery < 1 && to.random.Float() >= delivery {
			r.fail(j, id, p, ttl, causeLink)
		} else {
			p.refs++
			r.events.Add(now+sim.Time(channel)*(p.air+r.channelGap)+p.air, event{j, id, uint16(channel), eventReceive})
		}
	}
}

// reach makes an advertising event heard by a node's peers, and returns the places among them of those
// that have not seen its PDU. That is too random to predict, so the loops do not branch on it.
func (r *run) reach(peers []int32, seen nodeSet, end sim.Time) []int32 {
	ears, fresh, count := r.ears, r.fresh, 0
	if len(seen) == 1 { // most networks fit in one page
		only := seen[0]
		for k, j := range peers {
			ears[j].hear(end)
			fresh[count] = int32(k)
			count += 1 - only.bit(j)
		}
		return fresh[:count]
	}
	for k, j := range peers {
		ears[j].hear(end)
		fresh[count] = int32(k)
		count += 1 - seen[j>>pageShift].bit(j)
	}
	return fresh[:count]
}

// concerns reports whether a node that does not relay a PDU has a use for it.
func (r *run) concerns(id int32, n *node, p *pdu) bool {
	if p.direct {
		return p.target == id
	}
	return !n.set.LowPower && p.addresses(id) || n.friend && r.forSleeper(n, p)
}

// offer schedules each frame, or sample of one, that a neighbour listens for and that the link carries.
func (r *run) offer(from, id int32, delivery float64) {
	sender, n := &r.nodes[from], &r.nodes[id]
	p, slot := sender.sending, sender.air+r.channelGap
	refs, why := p.refs, causeNotListening
	only, steady := n.steady(r.now, sender.end-r.now)
	for channel := range channels {
		if steady && channel != only {
			continue
		}
		start := r.now + sim.Time(channel)*slot
		at, span, step := start+p.air, p.air, p.air
		if r.sampled {
			at, span, step = start+1+n.random.Between(0, sampleStep), 0, sampleStep
		}
		for ; at <= start+p.air; at += step {
			switch {
			case !steady && !n.listens(channel, at-span, span):
			case delivery < 1 && n.random.Float() >= delivery:
				why = causeLink
			default:
				tag := uint16(channel)
				if at+step <= start+p.air {
					tag |= tagMore
				}
				p.refs++
				r.events.Add(at, event{id, from, tag, eventReceive})
			}
		}
	}
	if p.refs == refs {
		r.fail(id, from, p, sender.sendingTTL, why)
	}
}

// receive decides the fate of a frame at its last bit, or at a sample.
func (r *run) receive(e event) {
	id, n, sender := e.node, &r.nodes[e.node], &r.nodes[e.arg]
	p, ttl := sender.sending, sender.sendingTTL
	since := r.now - p.air
	if r.sampled {
		since = r.now
	}
	switch channel := int(e.tag & tagChannel); {
	case p.seen.has(id):
		if r.trace != nil {
			r.overhear(e)
		}
	case n.end > since || n.closes < r.now:
		r.missed(e, causeNotListening)
	case r.ears[id].second > since && r.collides(id, e.arg, channel, since):
		r.missed(e, causeCollision)
	case r.interference != nil && r.jammed(id, e.arg, channel, since):
		r.missed(e, causeInterference)
	default:
		r.accept(id, e.arg, n, p, ttl)
	}
	r.release(p)
}

func (r *run) missed(e event, why cause) {
	if e.tag&tagMore != 0 {
		return
	}
	if why == causeCollision {
		r.nodes[e.node].collisions++
	}
	sender := &r.nodes[e.arg]
	r.fail(e.node, e.arg, sender.sending, sender.sendingTTL, why)
}

// collides reports whether other neighbours' frames destroy the one that a node has been receiving.
func (r *run) collides(id, from int32, channel int, since sim.Time) bool {
	overlaps := func(start, air sim.Time) bool {
		start += sim.Time(channel) * (air + r.channelGap)
		return start < r.now && start+air > since
	}
	in := &r.net.links.in
	first, others := in.starts[id], 0.0
	for k, j := range in.row(id) {
		o := &r.nodes[j]
		if o.end > since && j != from && (overlaps(o.start, o.air) || overlaps(o.prevStart, o.prevAir)) {
			if !r.capture {
				return true
			}
			others += radio.Milliwatts(float64(in.power[int(first)+k]))
		}
	}
	return others > 0 && r.net.links.power(from, id)-radio.DBm(others) < r.captureThreshold
}

// jammed reports whether interference destroys the frame that a node has been receiving.
func (r *run) jammed(id, from int32, channel int, since sim.Time) bool {
	survival := r.survival(id, from, channel, since)
	return survival < 1 && r.nodes[id].random.Float() >= survival
}

func (r *run) survival(id, from int32, channel int, since sim.Time) float64 {
	noise := r.interference.Power(r.seed, r.net.site(id), radio.AdvertisingBand(firstChannel+channel), since, r.now)
	return r.medium.Survival(r.net.links.power(from, id), noise)
}

// accept is the network layer: it filters a received PDU, hands it up if it is for this node, and relays it.
func (r *run) accept(id, from int32, n *node, p *pdu, ttl int32) {
	n.receptions++
	if r.trace != nil {
		r.traceHeard(engine.EventReceive, id, from, "")
	}
	r.pages.add(p.seen, id)
	if p.direct {
		r.acceptDirect(id, from, p)
		return
	}
	if !r.filterLatest {
		r.addToCache(id, n, p)
	} else if (p.overtaken || p.older != nil) && !r.overtake(id, p) {
		r.fail(id, from, p, ttl, causeReplay)
		return
	}
	hops := int(p.ttl) - int(ttl) + 1
	if p.addresses(id) {
		if r.consume(id, &p.content, hops, false); p.target == id {
			return
		}
	}
	switch {
	case !n.relay && !n.friend:
	case ttl < 2:
		r.fail(id, from, p, ttl, causeTTL)
	case n.friend && r.storeForSleepers(id, p, hops):
	case n.relay:
		r.enqueue(id, p, ttl-1, relayed, r.sendDelay(n))
	}
}
