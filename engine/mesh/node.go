package mesh

import "github.com/airsweep/airsweep/engine/sim"

// A node is one device during a run. What every frame touches comes first, to share cache lines.
type node struct {
	scanner
	// relay and friend are the roles as they act: a node that is off, or low-power, has neither.
	relay, friend bool
	// unbroken says that the scanner listens all the time, which spares the arithmetic.
	unbroken bool
	// epoch rises when the power goes, which voids the node's pending transmissions.
	epoch   uint16
	waiting [2]int32 // messages queued, by origin
	random  sim.Stream
	set     *Settings

	// The latest advertising event, and the one before it. No earlier one can overlap a frame in the air.
	start, end, air     sim.Time
	prevStart, prevAir  sim.Time
	sending             *pdu
	sendingTTL          int32
	cacheNext, sequence int32

	cache  []cached
	newest *pdu
	usage

	replay     map[int32]int32 // the highest sequence number from each source
	friendship *friendship     // as a low-power node
	sleepers   []int32         // the low-power nodes that it is the friend of
	beatAt     sim.Time
}

// Where a queued message came from.
const (
	own = iota
	relayed
)

// longAgo is before anything that could overlap the start of a run.
const longAgo = sim.Time(-1 << 40)

// reset returns the node to its state before a run, and keeps its memory.
func (n *node) reset() {
	clear(n.replay)
	*n = node{
		start: longAgo, end: longAgo, prevStart: longAgo, beatAt: sim.Never,
		cache: n.cache[:0], replay: n.replay, sleepers: n.sleepers[:0],
	}
}

func (n *node) queueLength() int { return int(n.waiting[own] + n.waiting[relayed]) }
