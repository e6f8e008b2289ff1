package mesh

import "github.com/airsweep/airsweep/engine/sim"

// The engine never plays a frame that could change nothing: a duplicate, or one that its receiver neither
// relays nor wants. A traced run plays them here, to the same rules. They have draws of their own and
// hold no reference to a PDU, so that tracing changes no result.

// traceIgnore is the trace's event for such a frame.
const traceIgnore = "ignore"

// tagUnwanted marks an eventOverhear whose frame is not a duplicate.
const tagUnwanted = 8

type bystanders struct {
	random sim.Stream
	nodes  []bystander
}

type bystander struct {
	// Copies of what it is sending, as the originals may be recycled before the last frame ends.
	content content
	message message
	// The advertising event that it last heard. Several frames or samples of one count once.
	heardFrom  int32
	heardStart sim.Time
}

func newBystanders(seed int64, nodes int) *bystanders {
	b := &bystanders{sim.NewStream(seed, "bystanders", 0), make([]bystander, nodes)}
	for i := range b.nodes {
		b.nodes[i].heardFrom = noPeer
	}
	return b
}

// offerToBystanders schedules a node's advertising event at the neighbours that advertise passes over.
func (r *run) offerToBystanders(from int32, p *pdu) {
	b, out := &r.bystanders.nodes[from], &r.net.links.out
	if b.content = p.content; p.message != nil {
		b.message, b.content.message = *p.message, &b.message
	}
	for k, id := range out.row(from) {
		e := event{node: id, arg: from, kind: eventOverhear}
		if n := &r.nodes[id]; !p.seen.has(id) {
			if n.relay && !p.direct || r.concerns(id, n, p) {
				continue
			}
			e.tag = tagUnwanted
		}
		r.offerToBystander(e, p.air, float64(out.delivery[int(out.starts[from])+k]))
	}
}

func (r *run) offerToBystander(e event, air sim.Time, delivery float64) {
	random := &r.bystanders.random
	for channel := range channels {
		start := r.now + sim.Time(channel)*(air+r.channelGap)
		at, span, step := start+air, air, air
		if r.sampled {
			at, span, step = start+1+random.Between(0, sampleStep), 0, sampleStep
		}
		for ; at <= start+air; at += step {
			if r.nodes[e.node].listens(channel, at-span, span) && random.Float() < delivery {
				r.events.Add(at, event{e.node, e.arg, e.tag | uint16(channel), e.kind})
			}
		}
	}
}

// overhear logs a frame that the node has no use for, if it arrives.
func (r *run) overhear(e event) {
	id, n, sender, b := e.node, &r.nodes[e.node], &r.nodes[e.arg], r.bystanders
	channel, since := int(e.tag&tagChannel), r.now-sender.air
	if r.sampled {
		since = r.now
	}
	switch {
	case b.nodes[id].heardFrom == e.arg && b.nodes[id].heardStart == sender.start:
	case n.end > since || n.closes < r.now || r.collides(id, e.arg, channel, since):
	case r.interference != nil && b.random.Float() >= r.survival(id, e.arg, channel, since):
	default:
		why := "duplicate"
		if e.tag&tagUnwanted != 0 {
			why = "unwanted"
		}
		r.traceHeard(traceIgnore, id, e.arg, why)
	}
}

// traceHeard logs that a node has heard what a neighbour is sending.
func (r *run) traceHeard(event string, id, from int32, detail string) {
	nodes, sender := r.bystanders.nodes, &r.nodes[from]
	nodes[id].heardFrom, nodes[id].heardStart = from, sender.start
	r.traceContent(event, id, from, &nodes[from].content, sender.sendingTTL, detail)
}
