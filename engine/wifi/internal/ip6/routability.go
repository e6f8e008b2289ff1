package ip6

import (
	"cmp"

	"github.com/airsweep/airsweep/engine/sim"
	"github.com/airsweep/airsweep/engine/wifi/internal/stack"
)

// A test is a Home or Care-of Test Init, or with reply set the Test that answers it.
type test struct {
	reply bool
	// address is the mobile node's address under test, and peer the correspondent's.
	address, peer Address
}

func (t test) arrive(n *node, _ header) {
	switch {
	case !t.reply && n.correspondent != nil:
		t.reply = true
		n.signal(t, t.address)
	case t.reply && n.mobile != nil:
		n.mobile.peer(t.peer).tested(t.address)
	}
}

// A peer is a mobile node's registration with one correspondent.
type peer struct {
	mobile  *mobileNode
	address Address
	// homeTokenUntil is when the home test must be redone. careOfToken is the address last tested.
	homeTokenUntil sim.Time
	careOfToken    Address
	// bound is the care-of address that the correspondent has acknowledged, and offered the one last sent.
	bound, offered Address
	sequence       int
	timeout        sim.Time
	timer          *stack.Timer
}

// notice starts route optimisation with the sender of a packet that came by way of the home subnet.
func (m *mobileNode) notice(h header) { m.peer(cmp.Or(h.sourceHome, h.source)) }

// peer returns the registration with a correspondent, and starts one if need be. It returns nil if routes
// are not optimised, or not yet.
func (m *mobileNode) peer(address Address) *peer {
	if !m.Optimise || m.registered == nil {
		return nil
	}
	for _, p := range m.peers {
		if p.address == address {
			return p
		}
	}
	p := &peer{mobile: m, address: address}
	p.timer = m.node.Timer(p.attempt)
	m.peers = append(m.peers, p)
	p.begin()
	return p
}

// begin follows each home registration, and so also keeps the binding fresh.
func (p *peer) begin() {
	p.timeout, p.careOfToken = initialTimeout, Address{}
	if m := p.mobile; p.bound.valid() || m.latest.careOf != m.home {
		p.attempt()
	} else {
		p.timer.Cancel()
	}
}

// attempt sends whichever tests lack an answer, or else the update.
func (p *peer) attempt() {
	m := p.mobile
	p.timer.Set(p.timeout)
	p.timeout = min(2*p.timeout, maxTimeout)
	if !p.hasHomeToken() {
		m.node.signal(test{address: m.home, peer: p.address}, p.address)
	}
	if !p.hasCareOfToken() {
		m.signalFrom(m.active, test{address: m.latest.careOf, peer: p.address}, p.address)
	}
	p.offer()
}

func (p *peer) hasHomeToken() bool { return p.mobile.node.Now() < p.homeTokenUntil }

// A node that has come home needs no care-of token to remove its binding.
func (p *peer) hasCareOfToken() bool {
	careOf := p.mobile.latest.careOf
	return careOf == p.careOfToken || careOf == p.mobile.home
}

func (p *peer) tested(address Address) {
	if address == p.mobile.home {
		p.homeTokenUntil = p.mobile.node.Now() + tokenLifetime
	} else {
		p.careOfToken = address
	}
	p.offer()
}

func (p *peer) offer() {
	if m := p.mobile; p.hasHomeToken() && p.hasCareOfToken() {
		p.sequence++
		p.offered = m.latest.careOf
		m.signalFrom(m.active, &bindingUpdate{home: m.home, careOf: p.offered, sequence: p.sequence}, p.address)
	}
}

func (m *mobileNode) peerAcknowledged(ba bindingAck) {
	p := m.peer(ba.to)
	if ba.sequence != p.sequence {
		return
	}
	p.timer.Cancel()
	if p.bound = p.offered; p.bound == m.home {
		p.bound = Address{}
	}
	m.settle()
}
