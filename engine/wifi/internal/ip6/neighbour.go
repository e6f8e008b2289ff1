package ip6

import (
	"time"

	"github.com/airsweep/airsweep/engine/sim"
	"github.com/airsweep/airsweep/engine/wifi/internal/stack"
)

// Constants of RFC 4861, section 10.
const (
	maxSolicitations = 3 // MAX_MULTICAST_SOLICIT, MAX_UNICAST_SOLICIT and MAX_RTR_SOLICITATIONS
	reachableTime    = 30 * time.Second
	solicitInterval  = 4 * time.Second // RTR_SOLICITATION_INTERVAL
)

const (
	// discoverySize is that of a neighbour discovery packet with one option and its IPv6 header.
	discoverySize = 72
	// mostPending is how many packets wait for an address to be resolved.
	mostPending = 16
)

type (
	// A neighbourSolicitation with no source is a probe for a duplicate.
	neighbourSolicitation struct{ source, target Address }
	// An advertisement for an optimistic address has the Override flag clear (RFC 4429, 2.2).
	neighbourAdvertisement struct {
		target     Address
		optimistic bool
	}
)

// A neighbour is an entry of the neighbour cache.
type neighbour struct {
	resolved  bool
	at        stack.LinkAddress
	confirmed sim.Time
	announced sim.Time // when it last arrived by a fast handover
	pending   stack.FIFO[*stack.Message]
	tries     int
	timer     *stack.Timer
}

// emit sends a message of neighbour discovery, which never leaves the link.
func (l *link) emit(value any, size int, to stack.LinkAddress) {
	l.transmit(l.node.control(value, size), to)
}

func (l *link) transmit(msg *stack.Message, to stack.LinkAddress) {
	msg.Link, msg.NextHop = l.index, to
	l.node.SendDown(msg)
}

func (l *link) entry(address Address) *neighbour {
	e := l.neighbours[address]
	if e == nil {
		e = &neighbour{}
		e.timer = l.node.Timer(func() { l.solicit(address, e) })
		l.neighbours[address] = e
	}
	return e
}

// sendTo sends a packet to a neighbour. An entry that has gone stale is used while it is checked.
func (l *link) sendTo(msg *stack.Message, next Address) {
	if l.FarEnd != nil {
		l.transmit(msg, *l.FarEnd)
		return
	}
	e := l.entry(next)
	if !e.resolved && l.testing() { // an optimistic address may not resolve others (RFC 4429, 3.2)
		next, e = l.router, l.entry(l.router)
	}
	if e.resolved {
		l.transmit(msg, e.at)
	} else {
		if e.pending.Len() == mostPending {
			l.node.Drop(e.pending.Pop(), "unresolved")
		}
		e.pending.Push(msg)
	}
	if !e.timer.Pending() && (!e.resolved || l.node.Now()-e.confirmed > reachableTime) {
		e.tries = 0
		l.solicit(next, e)
	}
}

func (l *link) solicit(target Address, e *neighbour) {
	if e.tries == maxSolicitations {
		for e.resolved = false; e.pending.Len() > 0; {
			l.node.Drop(e.pending.Pop(), "unresolved")
		}
		return
	}
	e.tries++
	e.timer.Set(l.node.network.RetransTimer)
	if l.testing() || !l.address.valid() {
		return // it has no address that may be the source
	}
	to := stack.Broadcast
	if e.resolved {
		to = e.at
	}
	l.emit(neighbourSolicitation{l.address, target}, discoverySize, to)
}

// learn records where a neighbour is, and sends what waited for it.
func (l *link) learn(address Address, at stack.LinkAddress) {
	e := l.entry(address)
	e.resolved, e.at, e.confirmed = true, at, l.node.Now()
	e.timer.Cancel()
	for e.pending.Len() > 0 {
		l.transmit(e.pending.Pop(), at)
	}
}

// discover handles a message of neighbour discovery, and reports whether it was one.
func (l *link) discover(msg *stack.Message) bool {
	switch m := msg.Top().(type) {
	case neighbourSolicitation:
		l.answer(m, msg.LastHop)
	case neighbourAdvertisement:
		if e := l.neighbours[m.target]; e != nil && (!m.optimistic || !e.resolved || e.at == msg.LastHop) {
			l.learn(m.target, msg.LastHop)
		}
		l.hearNeighbour(m.target)
	case routerSolicitation:
		l.answerSolicitation(m, msg.LastHop)
	case routerAdvertisement:
		l.hearRouter(m, msg.LastHop)
	case announcement:
		if l.node.access != nil {
			l.node.access.welcome(l, m.address, msg.LastHop)
		}
	default:
		return false
	}
	return true
}

func (l *link) answer(ns neighbourSolicitation, asker stack.LinkAddress) {
	if !ns.source.valid() && ns.target == l.address && l.testing() {
		l.yield() // both are probing for it
		return
	}
	if !l.defends(ns.target) {
		return
	}
	if ns.source.valid() {
		l.learn(ns.source, asker)
	} else {
		asker = stack.Broadcast
	}
	l.emit(neighbourAdvertisement{ns.target, l.testing()}, discoverySize, asker)
}

// defends reports whether this interface answers for an address, its own or by proxy.
func (l *link) defends(address Address) bool {
	n := l.node
	switch {
	case n.mobile != nil && address == n.mobile.home:
		return l == n.mobile.active && l.address == address
	case address == l.address:
		return !l.tentative
	}
	return n.agent != nil && address.Subnet == l.address.Subnet && n.agent.bindings.find(address, n.Now()) != nil
}
