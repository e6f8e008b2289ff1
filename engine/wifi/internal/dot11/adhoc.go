package dot11

import (
	"github.com/airsweep/airsweep/engine"
	"github.com/airsweep/airsweep/engine/radio"
	"github.com/airsweep/airsweep/engine/sim"
	"github.com/airsweep/airsweep/engine/wifi/internal/meter"
	"github.com/airsweep/airsweep/engine/wifi/internal/stack"
)

// AdHoc returns an interface that talks straight to the others on its channel.
func (m *Medium) AdHoc(module *stack.Module, channel int) stack.Protocol {
	p := &peer{Plain: stack.Plain{Module: module}}
	p.mac.init(m, module, p, channel)
	return p
}

type peer struct {
	stack.Plain
	mac mac
}

func (p *peer) Start() {
	p.Raise(stack.Trigger{Event: stack.LinkUp, Link: p.mac.address.Link(), Peer: meter.None})
}

func (p *peer) Down(msg *stack.Message) {
	msg.LastHop = p.mac.address
	p.mac.sendData(msg, msg.NextHop, 0)
}

func (p *peer) take(f *frame, _ float64) {
	// Broadcasts of an access point on the same channel belong to another network.
	if f.kind == data && p.mac.medium.points[f.from.Node()] == nil {
		p.SendUp(p.mac.payload(f))
	}
}

func (*peer) done(*frame, bool) {}

// Ether is the plain generic link: a frame reaches any interface in range at the best rate that the signal
// bears, with no contention, interference or acknowledgement.
type Ether struct {
	medium  *Medium
	members []*etherLink
}

// Ether returns a plain link with no members.
func (m *Medium) Ether() *Ether { return &Ether{medium: m} }

// Interface adds a member.
func (e *Ether) Interface(module *stack.Module) stack.Protocol {
	l := &etherLink{Plain: stack.Plain{Module: module}, ether: e, address: stack.Address(module)}
	l.end = module.Timer(l.finish)
	e.members = append(e.members, l)
	return l
}

type etherLink struct {
	stack.Plain
	ether   *Ether
	address stack.LinkAddress
	queue   stack.FIFO[*stack.Message]
	end     *stack.Timer
}

func (l *etherLink) Start() {
	l.Raise(stack.Trigger{Event: stack.LinkUp, Link: l.address.Link(), Peer: meter.None})
}

func (l *etherLink) Down(msg *stack.Message) {
	if l.queue.Len() >= l.ether.medium.Queue {
		l.Drop(msg, stack.QueueFull)
		return
	}
	msg.LastHop = l.address
	if l.queue.Push(msg); l.queue.Len() == 1 {
		l.begin()
	}
}

func (l *etherLink) begin() {
	m, msg := l.ether.medium, *l.queue.At(0)
	rate := &m.PHY.Rates[0]
	if m.Rate != nil {
		rate = m.Rate
	} else if msg.NextHop != stack.Broadcast {
		rate = m.bestRate(radio.Milliwatts(m.space.Signal(l.Node(), msg.NextHop.Node())))
	}
	airtime := sim.Time(float64(msg.Size) * 8000 / rate.Mbps)
	m.meter.Nodes[l.Node()].Airtime += airtime
	m.meter.Trace(engine.EventTransmit, l.Node(), meter.None, msg, "plain")
	l.end.Set(airtime)
}

func (l *etherLink) finish() {
	m, msg := l.ether.medium, l.queue.Pop()
	if l.queue.Len() > 0 {
		l.begin()
	} else {
		l.Raise(stack.Trigger{Event: stack.Ready, Link: l.address.Link(), Peer: meter.None})
	}
	missed := msg.NextHop != stack.Broadcast
	for _, to := range l.ether.members {
		meant := to.address == msg.NextHop || msg.NextHop == stack.Broadcast && to != l
		if meant && m.space.Signal(l.Node(), to.Node()) >= m.Sensitivity() {
			arrived := msg.Clone()
			arrived.Link, missed = to.address.Link(), false
			m.meter.Trace(engine.EventReceive, to.Node(), l.Node(), msg, "plain")
			to.SendUp(arrived)
		}
	}
	if missed {
		l.Drop(msg, "out_of_range")
	}
}
