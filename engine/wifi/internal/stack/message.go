package stack

// A LinkAddress names one interface of one device.
type LinkAddress int32

// Broadcast addresses every interface on a link.
const Broadcast LinkAddress = -1

// MostInterfaces is the number of interfaces that a device can have.
const MostInterfaces = 64

// AddressOf is the address of a device's interface.
func AddressOf(node, link int) LinkAddress { return LinkAddress(node*MostInterfaces + link) }

// Node is the device that has the address.
func (a LinkAddress) Node() int { return int(a) / MostInterfaces }

// Link is the interface's index on its device.
func (a LinkAddress) Link() int { return int(a) % MostInterfaces }

// A Message is a payload under a stack of headers. Whoever sends it on gives it up.
type Message struct {
	// From and To are the devices at its ends, numbered as in the nodes table.
	From, To int
	// Flow numbers the flow that it belongs to from 1, or is 0.
	Flow int
	// Size counts the bytes of the payload and of all headers.
	Size int
	// Via names the protocol that should carry it, where there is a choice below.
	Via string
	// Link is the interface by which it will leave, or by which it came.
	Link int

	// LastHop and NextHop are the ends of the link that it crosses.
	LastHop, NextHop LinkAddress

	top *header
	tag any
}

// Headers never change once pushed, so copies of a message share them.
type header struct {
	under *header
	owner string
	size  int
	value any
}

// Top returns the value of the outermost header, or nil if there is none.
func (m *Message) Top() any {
	if m.top == nil {
		return nil
	}
	return m.top.value
}

// Clone returns a copy that can go its own way.
func (m *Message) Clone() *Message {
	clone := *m
	return &clone
}

// SetTag ties a message to the record that measures it. It takes no room in the message.
func SetTag(m *Message, tag any) { m.tag = tag }

// Tag returns what SetTag was given.
func Tag(m *Message) any { return m.tag }

// Pop removes the outermost header if it is a T.
func Pop[T any](m *Message) (T, bool) {
	value, ok := m.Top().(T)
	if ok {
		m.pop()
	}
	return value, ok
}

func (m *Message) pop() {
	m.Size -= m.top.size
	m.top = m.top.under
}
