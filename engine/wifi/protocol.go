package wifi

import (
	"github.com/airsweep/airsweep/engine"
	"github.com/airsweep/airsweep/engine/wifi/internal/stack"
)

// WithProtocol adds a protocol. [Model] panics if its name is taken, or if the definition is incomplete.
func WithProtocol(d Definition) Option { return func(m *model) { m.added = append(m.added, d) } }

// A Definition describes a protocol that devices may list.
type Definition struct {
	Name  string
	Layer Layer
	// Params join the model's parameters. Metrics join its metrics, and are the sums of Module.Count.
	Params  []engine.Param
	Metrics []engine.Metric
	// New makes the protocol for one device in one run. Runs go on at once, so they must share no state.
	New func(*Module, engine.Values) Protocol
}

// A Layer says where a protocol goes. A service goes on top, beside the flows. Any other protocol goes just
// above the built-in ones of its layer, and so takes their place on a device that leaves them out.
type Layer int

// The layers.
const (
	ServiceLayer Layer = iota
	TransportLayer
	NetworkLayer
	LinkLayer
)

type (
	// A Protocol is the behaviour of a module. Embed [Plain], and replace the methods that you need:
	//
	//	Start()         // at time zero, once every device is wired
	//	Down(*Message)  // a message from above
	//	Up(*Message)    // a message from below
	//	Notify(Trigger) // an event in any lower module
	Protocol = stack.Protocol

	// Plain passes messages through unchanged and ignores triggers. Write it as Plain{Module: m}.
	Plain = stack.Plain

	// A Module is one protocol's place in one device, and its way to the rest of the run:
	//
	//	Name() string
	//	Node() int                              // the device's number
	//	Now() sim.Time
	//	Timer(fire func()) *Timer
	//	Stream(purpose string) sim.Stream       // random numbers of its own
	//	Message(to, size int) *Message          // a new message for a device
	//	Push(msg *Message, value any, size int) // add a header, whose value must not change afterwards
	//	Pop(msg *Message) (any, bool)           // remove the top header, if this protocol pushed it
	//	SendDown(*Message)
	//	SendUp(*Message)
	//	Drop(msg *Message, cause string)
	//	Raise(Trigger)                          // tell every higher module
	//	Count(metric string, amount float64)
	//
	// Its fields PickAbove and PickBelow are the [Rule] for each direction. By default, a message goes up to
	// the protocol that pushed its top header, and down to the one that Via names or the interface that Link
	// numbers. Failing that, it goes to the first target.
	Module = stack.Module

	// A Rule picks the target of a message, or nil to drop it: func(msg *Message, targets []*Module) *Module.
	Rule = stack.Rule

	// A Message is a payload under a stack of headers. Whoever sends it on gives it up; Clone makes a copy, and
	// Top returns the value of the outermost header. Its fields are:
	//
	//	From, To         int         // the devices at its ends, numbered as in the nodes table
	//	Flow             int         // its flow, from 1, or 0
	//	Size             int         // bytes, with all headers
	//	Via              string      // the protocol below that should carry it
	//	Link             int         // the interface by which it leaves or came
	//	LastHop, NextHop LinkAddress // the ends of the link that it crosses
	Message = stack.Message

	// A LinkAddress names an interface. Its methods Node and Link give the device, and the interface's index.
	LinkAddress = stack.LinkAddress

	// A Timer calls a function when it expires, and may be set again and again:
	//
	//	Set(delay sim.Time) // in place of any earlier setting
	//	Defer(by sim.Time)  // if it is pending
	//	Cancel()
	//	Pending() bool
	//	Left() sim.Time
	Timer = stack.Timer

	// A Trigger tells upper layers of an event below them. Its fields are:
	//
	//	Event     Event
	//	Link      int    // the interface
	//	Peer      int    // the access point joined or about to be, or -1
	//	Flow      int    // with Ready, the TCP flow that has room, or 0 if a link has
	//	Departure *Timer // with LinkGoingDown, when the interface leaves; defer it to stay longer
	Trigger = stack.Trigger

	// An Event is a kind of trigger.
	Event = stack.Event
)

// The events.
const (
	LinkUp        = stack.LinkUp        // an interface can carry data
	LinkGoingDown = stack.LinkGoingDown // it is about to leave its access point
	LinkDown      = stack.LinkDown      // it can no longer carry data
	Ready         = stack.Ready         // a queue has emptied, or a window has room
)

// Broadcast is the NextHop that addresses every interface on a link.
const Broadcast = stack.Broadcast

// AddressOf is the address of a device's interface.
func AddressOf(node, link int) LinkAddress { return stack.AddressOf(node, link) }
