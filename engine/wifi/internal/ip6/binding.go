package ip6

import (
	"slices"

	"github.com/airsweep/airsweep/engine/sim"
	"github.com/airsweep/airsweep/engine/wifi/internal/stack"
)

// A bindingUpdate whose care-of address is the home address removes the binding.
type bindingUpdate struct {
	home, careOf Address
	sequence     int
	// toAgent is the H bit, which marks a home registration.
	toAgent bool
	flows   []flowBinding
}

// A flowBinding sends one flow to another care-of address than the rest.
type flowBinding struct {
	flow   int
	careOf Address
}

type bindingAck struct {
	sequence  int
	fromAgent bool
	// to is the address that the update was sent to.
	to Address
}

type binding struct {
	*bindingUpdate
	expires sim.Time
}

// A bindingCache is keyed by home address.
type bindingCache map[Address]binding

func (c bindingCache) find(home Address, now sim.Time) *bindingUpdate {
	if b, ok := c[home]; ok && now < b.expires && b.careOf != home {
		return b.bindingUpdate
	}
	return nil
}

// update takes an update unless a later one has overtaken it.
func (c bindingCache) update(bu *bindingUpdate, expires sim.Time) bool {
	if old, ok := c[bu.home]; ok && old.sequence > bu.sequence {
		return false
	}
	c[bu.home] = binding{bu, expires}
	return true
}

// vouches reports whether a home address is bound to a care-of address.
func (c bindingCache) vouches(home, careOf Address, now sim.Time) bool {
	b := c.find(home, now)
	return b != nil && slices.Contains(b.addresses(), careOf)
}

// addresses lists each care-of address once, the main one first.
func (bu *bindingUpdate) addresses() []Address {
	list := append(make([]Address, 0, 2), bu.careOf)
	for _, f := range bu.flows {
		if !slices.Contains(list, f.careOf) {
			list = append(list, f.careOf)
		}
	}
	return list
}

// binds reports whether the update has this main address, and these flows on others.
func (bu *bindingUpdate) binds(careOf Address, flows []flowBinding) bool {
	return bu.careOf == careOf && slices.Equal(bu.flows, flows)
}

func (bu *bindingUpdate) addressFor(flow int) Address {
	for _, f := range bu.flows {
		if f.flow == flow {
			return f.careOf
		}
	}
	return bu.careOf
}

func (bu *bindingUpdate) arrive(n *node, h header) {
	switch {
	case bu.toAgent && n.agent != nil:
		n.agent.register(bu)
	case !bu.toAgent && n.correspondent != nil && n.correspondent.bindings.update(bu, n.Now()+n.network.peerLifetime()):
		n.signal(bindingAck{sequence: bu.sequence, to: h.destination}, bu.careOf)
	}
}

func (ba bindingAck) arrive(n *node, _ header) {
	if n.mobile != nil {
		n.mobile.acknowledged(ba)
	}
}

// A homeAgent stands in for mobile nodes on their home subnet, and tunnels their packets to them.
type homeAgent struct {
	node     *node
	bindings bindingCache
	// probing holds the first update for each address that is being tested for duplicates.
	probing map[Address]*bindingUpdate
}

// register binds at once, unless the agent must first test the address (RFC 6275, 10.3.1).
func (a *homeAgent) register(bu *bindingUpdate) {
	n := a.node
	if a.probing[bu.home] != nil {
		a.probing[bu.home] = bu
		return
	}
	if bu.careOf == bu.home || a.bindings.find(bu.home, n.Now()) != nil || n.network.Optimistic {
		a.bind(bu)
		return
	}
	a.probing[bu.home] = bu
	n.onLink(bu.home).emit(neighbourSolicitation{target: bu.home}, discoverySize, stack.Broadcast)
	n.Timer(func() {
		latest := a.probing[bu.home]
		delete(a.probing, bu.home)
		a.bind(latest)
	}).Set(n.network.RetransTimer)
}

func (a *homeAgent) bind(bu *bindingUpdate) {
	n := a.node
	fresh := a.bindings.find(bu.home, n.Now()) == nil
	if !a.bindings.update(bu, n.Now()+n.network.BindingLifetime) {
		return
	}
	if fresh && bu.careOf != bu.home {
		n.onLink(bu.home).emit(neighbourAdvertisement{target: bu.home}, discoverySize, stack.Broadcast)
	}
	n.signal(bindingAck{sequence: bu.sequence, fromAgent: true}, bu.careOf)
}

func (a *homeAgent) intercept(msg *stack.Message, h header) bool {
	b := a.bindings.find(h.destination, a.node.Now())
	if b != nil {
		a.node.encapsulate(msg, h, b.addressFor(msg.Flow))
	}
	return b != nil
}

// A correspondent sends straight to the care-of addresses that it has been told of.
type correspondent struct {
	node     *node
	bindings bindingCache
}

func (c *correspondent) redirect(h *header, flow int) {
	if b := c.bindings.find(h.destination, c.node.Now()); b != nil {
		h.destination, h.destinationHome = b.addressFor(flow), b.home
	}
}
