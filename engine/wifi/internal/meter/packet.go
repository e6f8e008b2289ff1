package meter

import (
	"time"

	"github.com/airsweep/airsweep/engine"
	"github.com/airsweep/airsweep/engine/sim"
	"github.com/airsweep/airsweep/engine/wifi/internal/stack"
)

// A Flow holds the totals of one stream of packets.
type Flow struct {
	// Number counts from 1.
	Number   int
	From, To int
	// Reliable flows resend what is dropped. The packets of a RoundTrip flow are delivered back at From.
	Reliable, RoundTrip bool

	Sent, Delivered, Lost, Bytes int
	// Delay sums the delays in ms, and Jitter the size of their changes from one packet to the next.
	Delay, Jitter float64
	LastDelivery  sim.Time
	LastCause     string

	lastDelay sim.Time
}

// A Packet is one unit of a flow's data, from when it is made until its fate is known.
type Packet struct {
	flow           *Flow
	id, sequence   int
	size           int
	sent           sim.Time
	next, previous *Packet // nil once settled
}

// PacketOf returns the packet that a message carries, or nil.
func PacketOf(msg *stack.Message) *Packet {
	if msg == nil {
		return nil
	}
	p, _ := stack.Tag(msg).(*Packet)
	return p
}

// Flying reports whether the packet is neither delivered nor lost.
func (p *Packet) Flying() bool { return p != nil && p.next != nil }

// Generate makes a message the next packet of a flow.
func (m *Meter) Generate(flow *Flow, msg *stack.Message) *Packet {
	p := &Packet{flow: flow, id: m.made, sequence: flow.Sent, size: msg.Size, sent: m.clock.Now(),
		next: &m.flying, previous: m.flying.previous}
	p.previous.next, m.flying.previous = p, p
	m.made++
	flow.Sent++
	stack.SetTag(msg, p)
	m.log(engine.EventGenerate, flow.From, flow.To, p.id, "")
	return p
}

// Deliver notes that a packet has reached the service that it was meant for.
func (m *Meter) Deliver(node int, p *Packet) {
	if !p.Flying() {
		return
	}
	flow, now := p.flow, m.clock.Now()
	delay := now - p.sent
	if flow.Delivered > 0 {
		flow.Jitter += sim.Milliseconds((delay - flow.lastDelay).Abs())
	}
	flow.Delivered++
	flow.Bytes += p.size
	flow.Delay += sim.Milliseconds(delay)
	flow.lastDelay, flow.LastDelivery = delay, now
	m.log(engine.EventDeliver, node, flow.From, p.id, "")
	m.settle(p, "")
}

// Dropped notes that a node discarded a message.
func (m *Meter) Dropped(node int, msg *stack.Message, cause string) {
	m.Nodes[node].Drops++
	m.Trace(engine.EventDrop, node, None, msg, cause)
	p := PacketOf(msg)
	if !p.Flying() {
		return
	}
	p.flow.LastCause = cause
	m.Nodes[p.flow.From].Roamer.lose(p.sent)
	m.Nodes[p.flow.To].Roamer.lose(p.sent)
	if !p.flow.Reliable {
		m.lose(p, cause)
	}
}

func (m *Meter) lose(p *Packet, cause string) {
	p.flow.Lost++
	m.log(engine.EventLost, p.flow.To, p.flow.From, p.id, cause)
	m.settle(p, cause)
}

// patience is the age at which a packet still on its way at the end counts as lost. Younger ones count neither way.
const patience = 5 * time.Second

func (m *Meter) abandon(p *Packet) {
	if m.clock.Now()-p.sent > patience {
		m.lose(p, "overdue")
	} else {
		m.settle(p, "in_flight")
	}
}

func (m *Meter) settle(p *Packet, cause string) {
	p.previous.next, p.next.previous = p.next, p.previous
	p.next, p.previous = nil, nil
	if m.packets == nil {
		return
	}
	kind := "data"
	if p.flow.RoundTrip {
		kind = "ping"
	}
	m.packets.Int(p.id).Int(p.flow.Number).Int(p.sequence).Text(kind).Int(p.flow.From).Int(p.flow.To).Int(p.size).
		Number(sim.Milliseconds(p.sent))
	if now := m.clock.Now(); cause == "" {
		m.packets.Number(sim.Milliseconds(now)).Number(sim.Milliseconds(now - p.sent)).End()
	} else {
		m.packets.Null().Null().Text(cause).End()
	}
}
