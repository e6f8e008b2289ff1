package ip6

import (
	"cmp"
	"slices"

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
	// homeTokenUntil is when the home test must be redone. careOfTokens are the addresses tested since begin.
	homeTokenUntil sim.Time
	careOfTokens   []Address
	// bound is the binding that the correspondent has acknowledged, if any, and offered the one last sent.
	bound, offered *bindingUpdate
	sequence       int
	timeout        sim.Time
	timer, renew   *stack.Timer
}

// peerLifetime is that of a binding at a correspondent.
func (c *Config) peerLifetime() sim.Time { return min(c.BindingLifetime, maxPeerBinding) }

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
	p.timer, p.renew = m.node.Timer(p.attempt), m.node.Timer(p.begin)
	m.peers = append(m.peers, p)
	p.begin()
	return p
}

// begin follows each home registration, and renews a binding that would not last until the next.
func (p *peer) begin() {
	p.timeout, p.careOfTokens = initialTimeout, nil
	p.renew.Cancel()
	if m := p.mobile; p.bound != nil || m.latest.careOf != m.home {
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
	for _, careOf := range p.untested() {
		m.signalFrom(m.linkOf(careOf), test{address: careOf, peer: p.address}, p.address)
	}
	p.offer()
}

func (p *peer) hasHomeToken() bool { return p.mobile.node.Now() < p.homeTokenUntil }

// untested lists the care-of addresses that lack a token. A node that has come home needs none to remove
// its binding.
func (p *peer) untested() []Address {
	return slices.DeleteFunc(p.mobile.latest.addresses(), func(careOf Address) bool {
		return careOf == p.mobile.home || slices.Contains(p.careOfTokens, careOf)
	})
}

func (p *peer) tested(address Address) {
	if address == p.mobile.home {
		p.homeTokenUntil = p.mobile.node.Now() + tokenLifetime
	} else if !slices.Contains(p.careOfTokens, address) {
		p.careOfTokens = append(p.careOfTokens, address)
	}
	p.offer()
}

func (p *peer) offer() {
	if m := p.mobile; p.hasHomeToken() && len(p.untested()) == 0 {
		p.sequence++
		p.offered = &bindingUpdate{home: m.home, careOf: m.latest.careOf, sequence: p.sequence, flows: m.latest.flows}
		m.signalFrom(m.active, p.offered, p.address)
	}
}

func (m *mobileNode) peerAcknowledged(ba bindingAck) {
	p := m.peer(ba.to)
	if ba.sequence != p.sequence {
		return
	}
	if p.offered.binds(m.latest.careOf, m.latest.flows) { // else the node has moved on, and must keep trying
		p.timer.Cancel()
	}
	if p.bound = p.offered; p.bound.careOf == m.home {
		p.bound = nil
	} else {
		p.renew.Set(renewal(m.node.network.peerLifetime()))
	}
	m.settle()
}
