package wire

import (
	"github.com/airsweep/airsweep/engine/sim"
	"github.com/airsweep/airsweep/engine/wifi/internal/meter"
	"github.com/airsweep/airsweep/engine/wifi/internal/stack"
)

// An Outage is a span for which a cable is unplugged.
type Outage struct{ From, To sim.Time }

// Interface returns the protocol of an interface on the link, which is part of a subnet.
func (l *Link) Interface(m *stack.Module, subnet int, outages []Outage) stack.Protocol {
	i := &cabled{Plain: stack.Plain{Module: m}, address: stack.Address(m), subnet: subnet, outages: outages,
		roamer: &l.meter.Nodes[m.Node()].Roamer}
	i.port = l.Port(m, i.Up, i.drained)
	return i
}

type cabled struct {
	stack.Plain
	port    *Port
	address stack.LinkAddress
	subnet  int
	outages []Outage
	roamer  *meter.Roamer
}

func (c *cabled) Start() {
	for _, outage := range c.outages {
		c.Timer(c.unplug).Set(outage.From)
		c.Timer(c.plug).Set(outage.To)
	}
	c.plug()
}

func (c *cabled) plug() {
	c.port.down = false
	c.roamer.Attach(c.address.Link(), meter.None, c.subnet)
	c.Raise(stack.Trigger{Event: stack.LinkUp, Link: c.address.Link(), Peer: meter.None})
}

func (c *cabled) unplug() {
	c.port.down = true
	c.roamer.Detach(c.address.Link(), false)
	c.Raise(stack.Trigger{Event: stack.LinkDown, Link: c.address.Link(), Peer: meter.None})
}

func (c *cabled) drained() {
	c.Raise(stack.Trigger{Event: stack.Ready, Link: c.address.Link(), Peer: meter.None})
}

func (c *cabled) Down(msg *stack.Message) {
	msg.LastHop = c.address
	c.port.Send(msg)
}

func (c *cabled) Up(msg *stack.Message) {
	msg.Link = c.address.Link()
	c.SendUp(msg)
}
