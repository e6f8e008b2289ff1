// Package wire has the wired links: shared segments and point-to-point lines.
package wire

import (
	"github.com/airsweep/airsweep/engine"
	"github.com/airsweep/airsweep/engine/sim"
	"github.com/airsweep/airsweep/engine/wifi/internal/meter"
	"github.com/airsweep/airsweep/engine/wifi/internal/stack"
)

const (
	// overhead is Ethernet's header and checksum.
	overhead = 18
	// mostInTransit bounds the memory of a long, fast link.
	mostInTransit = 1 << 20
)

// Config describes a link.
type Config struct {
	// Bandwidth is in Mb/s.
	Bandwidth float64
	Delay     sim.Time
	// Queue is how many frames a port holds, with the one that it is sending.
	Queue int
	// Duplex gives each port the whole bandwidth. Otherwise the ports take turns, in order of arrival.
	Duplex bool
}

// A Link joins ports.
type Link struct {
	config Config
	meter  *meter.Meter
	ports  []*Port
	// owners says behind which port each address lies, as a learning bridge would.
	owners map[stack.LinkAddress]*Port
	free   sim.Time // when a shared link is next idle
}

// New returns a link with no ports.
func New(config Config, m *meter.Meter) *Link {
	return &Link{config: config, meter: m, owners: map[stack.LinkAddress]*Port{}}
}

// A Port is a device's end of a link.
type Port struct {
	link    *Link
	module  *stack.Module
	receive func(*stack.Message)
	drained func()
	down    bool
	free    *sim.Time
	// The last waiting of the frames have yet to leave; the others are on the wire.
	frames          stack.FIFO[frame]
	waiting         int
	leaving, coming *stack.Timer
}

type frame struct {
	msg  *stack.Message
	left sim.Time
}

// Port adds a port, which hands what arrives to receive, and calls drained whenever its queue empties.
func (l *Link) Port(m *stack.Module, receive func(*stack.Message), drained func()) *Port {
	p := &Port{link: l, module: m, receive: receive, drained: drained, free: &l.free}
	if l.config.Duplex {
		p.free = new(sim.Time)
	}
	p.leaving, p.coming = m.Timer(p.leave), m.Timer(p.arrive)
	l.ports, l.owners[stack.Address(m)] = append(l.ports, p), p
	return p
}

// Send queues a message whose hops are set.
func (p *Port) Send(msg *stack.Message) {
	config, now := &p.link.config, p.module.Now()
	switch {
	case p.down:
		p.module.Drop(msg, stack.NoLink)
		return
	case p.waiting == config.Queue || p.frames.Len() == mostInTransit:
		p.module.Drop(msg, stack.QueueFull)
		return
	}
	*p.free = max(*p.free, now) + max(1, sim.Time(float64(msg.Size+overhead)*8000/config.Bandwidth))
	p.frames.Push(frame{msg, *p.free})
	if p.waiting++; p.waiting == 1 {
		p.leaving.Set(*p.free - now)
	}
	if p.frames.Len() == 1 {
		p.coming.Set(*p.free + config.Delay - now)
	}
}

func (p *Port) leave() {
	if p.waiting--; p.waiting > 0 {
		p.leaving.Set(p.frames.At(max(p.frames.Len()-p.waiting, 0)).left - p.module.Now())
		return
	}
	p.drained()
}

func (p *Port) arrive() {
	l, msg := p.link, p.frames.Pop().msg
	if p.frames.Len() > 0 {
		p.coming.Set(p.frames.At(0).left + l.config.Delay - p.module.Now())
	}
	l.owners[msg.LastHop] = p
	if msg.NextHop == stack.Broadcast {
		for _, to := range l.ports {
			if to != p && !to.down {
				to.receive(msg.Clone())
			}
		}
		return
	}
	to := l.owners[msg.NextHop]
	if to == nil || to == p || to.down {
		p.module.Drop(msg, stack.NoLink)
		return
	}
	l.meter.Trace(engine.EventReceive, to.module.Node(), p.module.Node(), msg, "wire")
	to.receive(msg)
}
