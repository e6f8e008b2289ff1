package ip6

import (
	"maps"
	"time"

	"github.com/airsweep/airsweep/engine/sim"
	"github.com/airsweep/airsweep/engine/wifi/internal/stack"
)

// Constants of RFC 5568, sections 6 and 9.
const (
	fastRetries   = 3                       // RTSOLPR_RETRIES and FBU_RETRIES
	fastTimeout   = 100 * time.Millisecond  // the first wait for an answer, where the round trip is not known
	proxyLifetime = 1500 * time.Millisecond // PROXY_ND_LIFETIME: how long a router holds packets for a node
)

// It leaves these times to the implementation.
const (
	// fastAckWait is the longest that a node lingers on the old link for its Fast Binding Acknowledgement.
	fastAckWait = 200 * time.Millisecond
	// forwardingLifetime is how long a router forwards for a node that has moved.
	forwardingLifetime = 10 * time.Second
)

// The messages of RFC 5568.
type (
	proxySolicitation  struct{}                        // RtSolPr, for all access points
	proxyAdvertisement struct{ access map[int]Router } // PrRtAdv
	fastUpdate         request                         // FBU
	initiate           request                         // HI
	initiateAck        request                         // HAck
	fastAck            struct{ move }                  // FBack
	announcement       struct{ address Address }       // UNA
)

// A move is a change of care-of address, to the subnet of router.
type move struct{ old, next, router Address }

// A request for forwarding carries its time, which stands in for a sequence number.
type request struct {
	move
	sent sim.Time
}

// A repeater sends a message again at doubling intervals, until it is stopped or runs out of retries.
type repeater struct {
	send  func()
	tries int
	timer *stack.Timer
}

func (r *repeater) init(n *node) { r.timer = n.Timer(r.repeat) }
func (r *repeater) stop()        { r.timer.Cancel() }

func (r *repeater) start(send func()) {
	r.send, r.tries = send, 0
	r.repeat()
}

func (r *repeater) repeat() {
	if r.tries < fastRetries {
		r.timer.Set(fastTimeout << r.tries)
	}
	r.tries++
	r.send()
}

// fastHandover is a mobile node's state for the anticipated scheme.
type fastHandover struct {
	// access is nil until a router has described its neighbours.
	access               map[int]Router
	soliciting, updating repeater
	// prepared is the move that the old router acknowledged before the node left.
	prepared move
}

func (m *mobileNode) askForNeighbours() {
	if m.node.Scheme != Anticipated {
		return
	}
	m.fast.soliciting.start(func() {
		if !m.active.static() && m.active.ready() {
			m.signalFrom(m.active, proxySolicitation{}, m.active.router)
		}
	})
}

func (proxySolicitation) arrive(n *node, h header) {
	if n.access != nil {
		n.signal(proxyAdvertisement{n.network.Access}, h.source)
	}
}

func (a proxyAdvertisement) arrive(n *node, _ header) {
	if n.mobile != nil {
		n.mobile.fast.access = a.access
		n.mobile.fast.soliciting.stop()
	}
}

// plan returns the move to an access point, if it can be made fast. Moves to and from home cannot.
func (m *mobileNode) plan(l *link, point int) (move, bool) {
	router, known := m.fast.access[point]
	subnet := router.Address.Subnet
	return move{l.address, Address{subnet, l.id}, router.Address},
		known && l.usable() && subnet != m.home.Subnet && l.address != m.home
}

// predict is the predictive mode: the node knows its next access point, and has the old router forward first.
func (m *mobileNode) predict(l *link, t stack.Trigger) {
	if mv, ok := m.plan(l, t.Peer); ok && mv.old != mv.next {
		m.departure = t.Departure
		t.Departure.Defer(fastAckWait)
		m.signalFrom(l, fastUpdate{mv, m.node.Now()}, l.router)
	}
}

// arrive takes up the prepared address at an access point, and reports whether there was one. If the old
// router is not yet forwarding, the node asks it from the new link: the reactive mode.
func (m *mobileNode) arrive(l *link, point int) bool {
	mv, ok := m.plan(l, point)
	prepared, oldRouter, active := m.fast.prepared == mv, l.router, l == m.active
	m.fast.prepared = move{}
	if !ok {
		return false
	}
	at := m.fast.access[point].Link
	l.learn(mv.router, at)
	l.emit(announcement{mv.next}, discoverySize, at)
	l.move(mv.router, true)
	if active && !prepared && mv.old != mv.next {
		m.fast.updating.start(func() {
			if l.ready() && l.address == mv.next {
				m.signalFrom(l, fastUpdate{mv, m.node.Now()}, oldRouter)
			}
		})
	}
	return true
}

func (a fastAck) arrive(n *node, h header) {
	switch m := n.mobile; {
	case m == nil:
	case h.destination == a.next && m.active.address == a.next:
		m.fast.updating.stop()
		if m.active.up {
			n.roamer.Resume(m.active.index)
		}
	case h.destination == a.old && m.departure != nil && m.departure.Pending():
		m.fast.prepared = a.move
		m.departure.Set(0)
		m.departure = nil
	}
}

// An accessRouter forwards for nodes that have left its subnet, and holds packets for those on their way.
type accessRouter struct {
	node *node
	// forwards is keyed by old care-of address, and arrivals by new.
	forwards map[Address]forwarding
	arrivals map[Address]*expected
}

type forwarding struct {
	to    Address
	until sim.Time
}

type expected struct {
	packets []held
	expiry  *stack.Timer
}

type held struct {
	msg    *stack.Message
	header header
}

// In the reactive mode the old router may answer without consulting the new one (RFC 5568, 6.2.3).
func (u fastUpdate) arrive(n *node, h header) {
	switch {
	case n.access == nil:
	case h.source == u.old:
		n.signal(initiate(u), u.router)
	default:
		n.access.startForwarding(request(u), u.next)
	}
}

func (i initiate) arrive(n *node, h header) {
	a := n.access
	if a == nil {
		return
	}
	// The update may have taken so long that the node is here already.
	if a.arrivals[i.next] == nil && !a.announcedSince(i.next, i.sent) {
		delete(a.forwards, i.next)
		wait := &expected{expiry: n.Timer(func() { a.release(i.next) })}
		wait.expiry.Set(proxyLifetime)
		a.arrivals[i.next] = wait
	}
	n.signal(initiateAck(i), h.source)
}

func (i initiateAck) arrive(n *node, _ header) { n.access.startForwarding(request(i), i.old) }

// startForwarding acknowledges first, as afterwards nothing more reaches the old link.
func (a *accessRouter) startForwarding(r request, ackTo Address) {
	if a.announcedSince(r.old, r.sent) {
		return // the node is back already
	}
	a.node.signal(fastAck{r.move}, ackTo)
	a.forwards[r.old] = forwarding{r.next, a.node.Now() + forwardingLifetime}
}

func (a *accessRouter) announcedSince(address Address, then sim.Time) bool {
	e := a.node.onLink(address).neighbours[address]
	return e != nil && e.announced > then
}

func (a *accessRouter) intercept(msg *stack.Message, h header) bool {
	n := a.node
	if f, ok := a.forwards[h.destination]; ok && n.Now() < f.until {
		n.encapsulate(msg, h, f.to)
		return true
	}
	wait := a.arrivals[h.destination]
	switch {
	case wait == nil:
		return false
	case len(wait.packets) >= n.network.Buffer:
		n.Drop(msg, stack.QueueFull)
	default:
		wait.packets = append(wait.packets, held{msg, h})
	}
	return true
}

// welcome follows a node's announcement on a link. If it was expected, data can reach it from now.
func (a *accessRouter) welcome(l *link, address Address, at stack.LinkAddress) {
	l.learn(address, at)
	l.entry(address).announced = a.node.Now()
	delete(a.forwards, address)
	if a.arrivals[address] != nil {
		a.node.network.meter.Nodes[at.Node()].Roamer.Resume(at.Link())
		a.release(address)
	}
}

// recall stops forwarding for a node that turns up again without announcing itself.
func (a *accessRouter) recall(l *link, at stack.LinkAddress) {
	maps.DeleteFunc(a.forwards, func(old Address, _ forwarding) bool {
		e := l.neighbours[old]
		return e != nil && e.at == at
	})
}

func (a *accessRouter) release(address Address) {
	wait := a.arrivals[address]
	wait.expiry.Cancel()
	delete(a.arrivals, address)
	for _, p := range wait.packets {
		a.node.forward(p.msg, p.header)
	}
}
