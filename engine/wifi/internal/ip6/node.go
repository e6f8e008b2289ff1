package ip6

import (
	"github.com/airsweep/airsweep/engine/wifi/internal/meter"
	"github.com/airsweep/airsweep/engine/wifi/internal/stack"
)

const (
	headerSize = 40
	// extensionSize is that of a home address option, or of a type 2 routing header.
	extensionSize = 24
	hopLimit      = 64

	noRoute   = "no_route"
	noAddress = "no_address"
)

type header struct {
	source, destination Address
	// On an optimised route, these are the home addresses behind the care-of addresses above.
	sourceHome, destinationHome Address
	hops                        int
}

func between(source, destination Address) header {
	return header{source: source, destination: destination, hops: hopLimit}
}

// A node is the IPv6 layer of one device.
type node struct {
	stack.Plain
	*NodeConfig
	network *Network
	roamer  *meter.Roamer
	links   []*link

	// The roles of Mobile IPv6, each nil unless the node has it.
	correspondent *correspondent
	agent         *homeAgent
	access        *accessRouter
	mobile        *mobileNode
}

// Node returns the protocol for one device.
func (w *Network) Node(m *stack.Module, config *NodeConfig) stack.Protocol {
	n := &node{Plain: stack.Plain{Module: m}, NodeConfig: config, network: w, roamer: &w.meter.Nodes[m.Node()].Roamer}
	n.roamer.Top = meter.Address
	if config.Mobility {
		n.correspondent = &correspondent{node: n, bindings: bindingCache{}}
	}
	if config.Mobility && config.Routes != nil {
		n.access = &accessRouter{node: n, forwards: map[Address]forwarding{}, arrivals: map[Address]*expected{}}
	}
	if config.HomeAgent {
		n.agent = &homeAgent{node: n, bindings: bindingCache{}, probing: map[Address]*bindingUpdate{}}
	}
	if config.Mobile != nil {
		n.mobile = newMobileNode(n)
		n.roamer.Top = meter.Binding
		n.publish(n.mobile.home)
	}
	for index, linkConfig := range config.Links {
		n.links = append(n.links, newLink(n, index, linkConfig))
	}
	return n
}

func (n *node) publish(address Address) {
	n.network.directory[n.Node()] = append(n.network.directory[n.Node()], address)
}

func (n *node) Start() {
	for _, l := range n.links {
		if l.Advertise {
			l.startAdvertising()
		}
	}
}

func (n *node) Notify(t stack.Trigger) {
	switch t.Event {
	case stack.LinkUp:
		n.links[t.Link].connect(t.Peer)
	case stack.LinkDown:
		n.links[t.Link].disconnect()
	case stack.LinkGoingDown:
		if n.mobile != nil {
			n.mobile.prepare(n.links[t.Link], t)
		}
	case stack.Ready:
	}
}

// Down sends to a device's address on a link that the two share, or else to its first.
func (n *node) Down(msg *stack.Message) {
	addresses := n.network.directory[msg.To]
	if len(addresses) == 0 {
		n.Drop(msg, noAddress)
		return
	}
	for _, address := range addresses {
		if l := n.onLink(address); l != nil && l.isolated() {
			n.forward(msg, between(l.address, address))
			return
		}
	}
	h := between(Address{}, addresses[0])
	if n.correspondent != nil {
		n.correspondent.redirect(&h, msg.Flow)
	}
	if n.mobile != nil {
		n.mobile.sendData(msg, h)
	} else {
		n.originate(msg, h)
	}
}

// originate sends from the node's own address, whatever role it has.
func (n *node) originate(msg *stack.Message, h header) {
	if n.mobile != nil {
		n.mobile.tunnel(msg, h)
		return
	}
	l, _ := n.route(h.destination)
	if l == nil {
		n.Drop(msg, noRoute)
		return
	}
	h.source = l.address
	n.forward(msg, h)
}

// control makes a message of this layer's own.
func (n *node) control(value any, size int) *stack.Message {
	msg := n.Message(n.Node(), 0)
	n.Push(msg, value, size)
	return msg
}

func (n *node) onLink(destination Address) *link {
	for _, l := range n.links {
		if l.usable() && l.address.Subnet == destination.Subnet {
			return l
		}
	}
	return nil
}

// route returns the interface and the next hop towards a destination, or nil.
func (n *node) route(destination Address) (*link, Address) {
	if l := n.onLink(destination); l != nil {
		return l, destination
	}
	if n.Routes != nil {
		if route := n.Routes[destination.Subnet]; route.Via.valid() {
			return n.links[route.Link], route.Via
		}
		return nil, Address{}
	}
	for _, l := range n.links {
		if l.usable() && l.router.valid() {
			return l, l.router
		}
	}
	return nil, Address{}
}

// forward sends a packet on its way, unless a mobility role takes it.
func (n *node) forward(msg *stack.Message, h header) {
	switch {
	case h.hops == 0:
		n.Drop(msg, "hop_limit")
	case n.agent != nil && n.agent.intercept(msg, h):
	case n.access != nil && n.access.intercept(msg, h):
	default:
		l, next := n.route(h.destination)
		if l == nil {
			n.Drop(msg, noRoute)
			return
		}
		n.wrap(msg, h)
		l.sendTo(msg, next)
	}
}

func (n *node) wrap(msg *stack.Message, h header) {
	size := headerSize
	if h.sourceHome.valid() {
		size += extensionSize
	}
	if h.destinationHome.valid() {
		size += extensionSize
	}
	n.Push(msg, &h, size)
}

// encapsulate puts a packet in a tunnel from this router. The outer header takes over the hop count, so that
// tunnels which lead in a circle come to an end.
func (n *node) encapsulate(msg *stack.Message, h header, exit Address) {
	n.wrap(msg, h)
	n.forward(msg, header{source: n.links[0].address, destination: exit, hops: h.hops - 1})
}

func (n *node) Up(msg *stack.Message) {
	if n.links[msg.Link].discover(msg) {
		return
	}
	h, ok := stack.Pop[*header](msg)
	if !ok {
		n.Drop(msg, stack.NoProtocol)
		return
	}
	n.input(msg, *h)
}

func (n *node) input(msg *stack.Message, h header) {
	switch {
	case n.owns(h.destination):
		n.deliver(msg, h)
	case n.Routes != nil:
		h.hops--
		n.forward(msg, h)
	default:
		n.Drop(msg, noAddress)
	}
}

func (n *node) owns(address Address) bool {
	for _, l := range n.links {
		if l.address == address && !l.tentative {
			return true
		}
	}
	return n.mobile != nil && address == n.mobile.home
}

func (n *node) deliver(msg *stack.Message, h header) {
	if inner, ok := stack.Pop[*header](msg); ok {
		n.decapsulate(msg, h, *inner)
		return
	}
	if signal, ok := stack.Pop[signal](msg); ok {
		signal.arrive(n, h)
		return
	}
	if n.mobile != nil && h.destination == n.mobile.home {
		n.mobile.notice(h)
	}
	n.SendUp(msg)
}

func (n *node) decapsulate(msg *stack.Message, outer, inner header) {
	switch {
	case n.mobile != nil:
		n.deliver(msg, inner) // it may be for the care-of address that the node has just left
	case n.agent != nil && n.agent.bindings.vouches(inner.source, outer.source, n.Now()):
		n.input(msg, inner)
	default:
		n.Drop(msg, "no_binding")
	}
}

// A signal is a routed message of Mobile IPv6. A node that lacks the role it is meant for ignores it.
type signal interface {
	arrive(n *node, h header)
}

// signalSize is that of a mobility header with its usual options.
const signalSize = 32

// signal sends straight from this node, never by an optimised route.
func (n *node) signal(s signal, to Address) {
	n.originate(n.control(s, signalSize), between(Address{}, to))
}
