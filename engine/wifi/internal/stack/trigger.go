package stack

// An Event is a kind of trigger.
type Event int

// The events.
const (
	// LinkUp says that an interface can carry data.
	LinkUp Event = iota
	// LinkGoingDown says that an interface is about to leave its access point.
	LinkGoingDown
	// LinkDown says that an interface can no longer carry data.
	LinkDown
	// Ready says that a queue has emptied, or that a flow's window has room.
	Ready
)

// A Trigger tells upper layers of an event below them.
type Trigger struct {
	Event Event
	// Link is the interface concerned.
	Link int
	// Peer is the access point just joined, or the one about to be joined. It is -1 if there is none, or
	// if the choice has yet to be made.
	Peer int
	// Flow is the flow that is Ready, or 0 if a link is.
	Flow int
	// Departure, with LinkGoingDown, is the timer at which the interface leaves. A protocol that has
	// business on the old link defers it, and sets it to zero when done.
	Departure *Timer
}
