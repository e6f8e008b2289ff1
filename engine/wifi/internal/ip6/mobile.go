package ip6

import (
	"cmp"
	"slices"
	"time"

	"github.com/airsweep/airsweep/engine/sim"
	"github.com/airsweep/airsweep/engine/wifi/internal/stack"
)

// Constants of RFC 6275, sections 12 and 13.
const (
	initialTimeout = time.Second             // INITIAL_BINDACK_TIMEOUT
	firstTimeout   = 1500 * time.Millisecond // InitialBindackTimeoutFirstReg
	maxTimeout     = 32 * time.Second        // MAX_BINDACK_TIMEOUT
	tokenLifetime  = 210 * time.Second       // MAX_TOKEN_LIFETIME
	maxPeerBinding = 420 * time.Second       // MAX_RR_BINDING_LIFETIME
)

// A mobileNode keeps its home agent, and any correspondents, told of where it is.
type mobileNode struct {
	*MobileConfig
	node *node
	home Address
	// active is the interface of the main care-of address.
	active *link
	// latest is the last update sent to the agent, and registered the last one acknowledged.
	latest, registered *bindingUpdate
	sequence           int
	timeout            sim.Time
	timer              *stack.Timer
	// departure belongs to an interface that stays until the traffic has moved to another.
	departure *stack.Timer
	peers     []*peer
	fast      fastHandover
}

func newMobileNode(n *node) *mobileNode {
	m := &mobileNode{MobileConfig: n.Mobile, node: n, home: homeAddress(n.Mobile.Agent.Subnet, n.Node())}
	m.timer = n.Timer(m.update)
	m.fast.soliciting.init(n)
	m.fast.updating.init(n)
	return m
}

// choose applies the policy, and registers the outcome if it is new.
func (m *mobileNode) choose() {
	next := m.firstReady()
	if m.Policy == MakeBeforeBreak && m.active != nil && m.active.ready() {
		next = m.active
	}
	if next == nil {
		return
	}
	flows := m.flowBindings(next)
	if next == m.active && m.latest.binds(next.address, flows) {
		return
	}
	m.active, m.timeout = next, initialTimeout
	if m.registered == nil || m.registered.careOf == m.home {
		m.timeout = firstTimeout
	}
	m.latest = &bindingUpdate{home: m.home, careOf: next.address, toAgent: true, flows: flows}
	m.update()
}

func (m *mobileNode) firstReady() *link {
	for _, l := range m.node.links {
		if l.ready() {
			return l
		}
	}
	return nil
}

// flowBindings lists the flows that take another interface than main. The home link cannot take part, as the
// agent would catch what it sent there.
func (m *mobileNode) flowBindings(main *link) (flows []flowBinding) {
	if m.Policy != PerFlow || main.address == m.home {
		return nil
	}
	for _, p := range m.Preferences {
		if l := m.node.links[p.Link]; l != main && l.ready() && l.address != m.home {
			flows = append(flows, flowBinding{p.Flow, l.address})
		}
	}
	return flows
}

// update sends the home registration, and again at doubling intervals until it is acknowledged.
func (m *mobileNode) update() {
	m.sequence++
	bu := *m.latest
	bu.sequence, m.latest = m.sequence, &bu
	m.timer.Set(m.timeout)
	m.timeout = min(2*m.timeout, maxTimeout)
	m.signalFrom(m.active, &bu, m.Agent)
}

// signalFrom sends from an interface's own address.
func (m *mobileNode) signalFrom(l *link, s signal, to Address) {
	m.sendBy(l, m.node.control(s, signalSize), between(Address{}, to))
}

func (m *mobileNode) sendBy(l *link, msg *stack.Message, h header) {
	switch {
	case l == nil || l.up && !l.usable():
		m.node.Drop(msg, noAddress)
	case !l.up:
		m.node.Drop(msg, stack.NoLink)
	default:
		h.source = l.address
		next := l.router
		if h.destination.Subnet == l.address.Subnet {
			next = h.destination
		}
		m.node.wrap(msg, h)
		l.sendTo(msg, next)
	}
}

func (m *mobileNode) acknowledged(ba bindingAck) {
	if !ba.fromAgent {
		m.peerAcknowledged(ba)
		return
	}
	if ba.sequence != m.latest.sequence {
		return
	}
	m.registered, m.timeout = m.latest, initialTimeout
	if m.latest.careOf == m.home {
		m.timer.Cancel()
		m.active.emit(neighbourAdvertisement{target: m.home}, discoverySize, stack.Broadcast)
	} else {
		m.timer.Set(renewal(m.node.network.BindingLifetime))
	}
	for _, p := range m.peers {
		p.begin()
	}
	m.askForNeighbours()
	m.settle()
}

// renewal is when a binding of a lifetime is sent again.
func renewal(lifetime sim.Time) sim.Time { return lifetime * 4 / 5 }

// settle ends a handover once the agent, and every correspondent that bypasses it, has the new address.
func (m *mobileNode) settle() {
	stale := func(p *peer) bool { return p.bound != nil && !p.bound.binds(m.latest.careOf, m.latest.flows) }
	if m.registered != m.latest || slices.ContainsFunc(m.peers, stale) || !m.active.up {
		return
	}
	m.node.roamer.Resume(m.active.index)
	for _, l := range m.node.links {
		m.node.roamer.Carry(l.index, l == m.active ||
			slices.ContainsFunc(m.latest.flows, func(f flowBinding) bool { return f.careOf == l.address }))
	}
	if m.departure != nil && m.departure.Pending() {
		m.departure.Set(0)
	}
	m.departure = nil
}

// prepare uses the warning that an interface is about to leave its access point.
func (m *mobileNode) prepare(l *link, t stack.Trigger) {
	if l != m.active {
		l.leaving = true
		m.choose()
		return
	}
	wasReady := l.ready()
	l.leaving = true
	switch spare := m.firstReady() != nil; {
	case spare && m.Policy == MakeBeforeBreak:
		m.departure = t.Departure
		t.Departure.Defer(initialTimeout)
		m.choose()
	case !spare && wasReady:
		m.predict(l, t)
	}
}

// sendData sends a packet of the upper layers, by the shortest way that its destination accepts.
func (m *mobileNode) sendData(msg *stack.Message, h header) {
	p := m.peer(cmp.Or(h.destinationHome, h.destination))
	if p != nil && p.bound != nil {
		if l := m.linkOf(m.latest.addressFor(msg.Flow)); p.bound.addressFor(msg.Flow) == l.address {
			h.sourceHome = m.home
			m.sendBy(l, msg, h)
			return
		}
	}
	m.tunnel(msg, h)
}

// linkOf is the interface that has a care-of address, or else the main one.
func (m *mobileNode) linkOf(careOf Address) *link {
	for _, l := range m.node.links {
		if l.address == careOf && careOf != m.latest.careOf {
			return l
		}
	}
	return m.active
}

// tunnel sends from the home address: through the agent, unless the node is at home.
func (m *mobileNode) tunnel(msg *stack.Message, h header) {
	if m.active == nil || m.active.address == m.home {
		m.sendBy(m.active, msg, h)
		return
	}
	h.source = m.home
	m.node.wrap(msg, h)
	m.sendBy(m.linkOf(m.latest.addressFor(msg.Flow)), msg, between(Address{}, m.Agent))
}
