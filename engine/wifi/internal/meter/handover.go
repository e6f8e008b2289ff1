package meter

import (
	"github.com/airsweep/airsweep/engine"
	"github.com/airsweep/airsweep/engine/sim"
)

// A Part is one stage of a handover.
type Part int

// The parts, in the order in which they happen.
const (
	Scan Part = iota
	Authentication
	Detection
	Address
	Binding
	Parts
)

// A Handover is one break in a node's reachability.
type Handover struct {
	Node int
	// From and To are access points, or None for another kind of link.
	From, To   int
	Start, End sim.Time
	// Parts add up to End - Start.
	Parts    [Parts]sim.Time
	Lost     int
	Finished bool
}

// A Roamer follows one node's attachment. Each layer marks when it finishes a part on an interface, and the
// layer that makes the node reachable again calls Resume.
type Roamer struct {
	// Top is the last part that the node's protocols go through.
	Top Part

	meter   *Meter
	node    int
	links   []attachment
	resumed bool
	main    int // the interface of the last Resume
	broken  int // the interface whose loss opened the break
	open    *Handover
	latest  int // one more than the index of the node's latest finished handover
}

type attachment struct {
	peer, subnet int
	// served and servedSubnet are what peer and subnet were when the interface last carried traffic.
	served, servedSubnet int
	carrying             bool
	marks                [Parts]sim.Time
	heard                sim.Time
	lostSinceHeard       int
}

func (r *Roamer) link(link int) *attachment {
	for len(r.links) <= link {
		r.links = append(r.links, attachment{peer: None, served: None})
	}
	return &r.links[link]
}

// Heard notes that an interface's link still works.
func (r *Roamer) Heard(link int) {
	a := r.link(link)
	a.heard, a.lostSinceHeard = r.meter.clock.Now(), 0
}

// Detach notes that an interface has left its link. If the link had faded before the interface noticed, the
// break counts from when it was last heard.
func (r *Roamer) Detach(link int, faded bool) {
	r.meter.log(engine.EventHandover, r.node, None, None, "")
	a := r.link(link)
	if !a.carrying || r.open != nil {
		return
	}
	r.broken = link
	r.open = &Handover{Node: r.node, From: a.served, To: None, Start: r.meter.clock.Now()}
	if faded {
		r.open.Start, r.open.Lost = a.heard, a.lostSinceHeard
	}
}

// Attach notes that an interface has joined a subnet, through an access point or None.
func (r *Roamer) Attach(link, peer, subnet int) {
	if peer != None {
		r.meter.log(engine.EventHandover, r.node, peer, None, "")
	}
	a := r.link(link)
	a.peer, a.subnet = peer, subnet
	r.Mark(link, Authentication)
	if r.open != nil && a.carrying && a.servedSubnet == subnet {
		r.Resume(link) // its address still works, whether or not it knows so yet
	}
}

// Mark notes that an interface has finished a part.
func (r *Roamer) Mark(link int, part Part) {
	r.link(link).marks[part] = r.meter.clock.Now()
	if part == r.Top && (!r.resumed || r.main == link) {
		r.Resume(link)
	}
}

// Resume notes that data can reach the node by an interface.
func (r *Roamer) Resume(link int) {
	now, a := r.meter.clock.Now(), r.link(link)
	h, left := r.open, r.broken
	if h == nil {
		left = r.main
		h = &Handover{Node: r.node, From: r.link(left).served, Start: now}
	}
	h.To, h.End, h.Finished = a.peer, now, true
	switch moved := left != link || h.From != h.To; {
	case r.resumed && moved:
		h.split(a.marks)
		r.meter.Handovers = append(r.meter.Handovers, *h)
		r.latest = len(r.meter.Handovers)
	case r.open != nil:
		r.meter.Interruptions++
	}
	r.link(left).carrying = false
	r.open, r.resumed, r.main = nil, true, link
	r.Carry(link, true)
}

// Carry says whether an interface carries any of the node's traffic, so that its loss is a break.
func (r *Roamer) Carry(link int, carrying bool) {
	a := r.link(link)
	if a.carrying = carrying; carrying {
		a.served, a.servedSubnet = a.peer, a.subnet
	}
}

// split shares out the break. A part that was done before it began, or was skipped, takes no time.
func (h *Handover) split(marks [Parts]sim.Time) {
	marks[Binding] = h.End
	from := h.Start
	for part, mark := range marks {
		to := min(max(mark, from), h.End)
		h.Parts[part], from = to-from, to
	}
}

// lose charges a packet to the break in progress, or to the one that it was sent before the end of.
func (r *Roamer) lose(sent sim.Time) {
	switch {
	case r.open != nil:
		r.open.Lost++
	case r.latest > 0 && sent <= r.meter.Handovers[r.latest-1].End:
		r.meter.Handovers[r.latest-1].Lost++
	default:
		for i := range r.links {
			r.links[i].lostSinceHeard++
		}
	}
}

func (r *Roamer) finish() {
	if r.open != nil {
		r.meter.Handovers = append(r.meter.Handovers, *r.open)
	}
}
