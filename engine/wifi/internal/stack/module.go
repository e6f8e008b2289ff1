// Package stack builds devices out of protocol modules, which pass messages up and down, raise triggers
// and set timers. It knows no protocol but the plain one.
package stack

import "github.com/airsweep/airsweep/engine/sim"

// A Protocol is the behaviour of a module.
type Protocol interface {
	// Start is called at time zero, when every device is wired.
	Start()
	// Down takes a message from above.
	Down(*Message)
	// Up takes a message from below.
	Up(*Message)
	// Notify takes a trigger from any lower module of the device.
	Notify(Trigger)
}

// A Rule picks the target that gets a message, or nil to drop it.
type Rule func(msg *Message, targets []*Module) *Module

// A Module is one protocol's place in one device.
type Module struct {
	// PickAbove and PickBelow choose among the targets. Unless they are replaced, a message goes up to the
	// peer of the module that pushed its top header, and down to the protocol that Via names or the
	// interface that Link numbers.
	PickAbove, PickBelow Rule

	name         string
	device       *Device
	clock        *Clock
	protocol     Protocol
	tier, link   int // link is -1 unless it is an interface
	above, below []*Module
}

// Name is the protocol's name.
func (m *Module) Name() string { return m.name }

// Node is the number of the module's device.
func (m *Module) Node() int { return m.device.node }

// Now is the simulated time.
func (m *Module) Now() sim.Time { return m.clock.now }

// Timer returns a timer that is not yet set.
func (m *Module) Timer(fire func()) *Timer { return m.clock.Timer(fire) }

// Stream returns this module's own random numbers for a purpose.
func (m *Module) Stream(purpose string) sim.Stream {
	return sim.NewStream(m.device.world.Seed, m.name+" "+purpose, int(AddressOf(m.device.node, max(m.link, 0))))
}

// Message makes a message with a payload of size bytes for another device.
func (m *Module) Message(to, size int) *Message {
	return &Message{From: m.device.node, To: to, Size: size, NextHop: AddressOf(to, 0)}
}

// Push adds a header of size bytes. Its value must not change afterwards.
func (m *Module) Push(msg *Message, value any, size int) {
	msg.top = &header{msg.top, m.name, size, value}
	msg.Size += size
}

// Pop removes the top header, if this module's peer pushed it, and returns its value.
func (m *Module) Pop(msg *Message) (any, bool) {
	top := msg.top
	if top == nil || top.owner != m.name {
		return nil, false
	}
	msg.pop()
	return top.value, true
}

// SendDown hands a message to a target below.
func (m *Module) SendDown(msg *Message) {
	if target := m.PickBelow(msg, m.below); target != nil {
		target.protocol.Down(msg)
	} else {
		m.Drop(msg, NoLink)
	}
}

// SendUp hands a message to a target above.
func (m *Module) SendUp(msg *Message) {
	if target := m.PickAbove(msg, m.above); target != nil {
		target.protocol.Up(msg)
	} else {
		m.Drop(msg, NoProtocol)
	}
}

// Causes of loss that several layers share.
const (
	NoLink     = "no_link"
	NoProtocol = "no_protocol"
	QueueFull  = "queue_full"
)

// Drop discards a message. The cause appears in the packets and trace tables.
func (m *Module) Drop(msg *Message, cause string) { m.device.world.Dropped(m.device.node, msg, cause) }

// Count adds to a metric that the protocol has declared. The run reports the sum over all devices.
func (m *Module) Count(metric string, amount float64) { m.device.world.Counts[metric] += amount }

// Raise tells every higher module of the device about an event, the lowest first.
func (m *Module) Raise(t Trigger) {
	for _, other := range m.device.modules {
		if other.tier > m.tier {
			other.protocol.Notify(t)
		}
	}
}

func byHeader(msg *Message, targets []*Module) *Module {
	for _, target := range targets {
		if msg.top != nil && target.name == msg.top.owner {
			return target
		}
	}
	return first(targets)
}

func byRequest(msg *Message, targets []*Module) *Module {
	for _, target := range targets {
		if target.link == msg.Link || target.link < 0 && target.name == msg.Via {
			return target
		}
	}
	return first(targets)
}

func first(targets []*Module) *Module {
	if len(targets) == 0 {
		return nil
	}
	return targets[0]
}
