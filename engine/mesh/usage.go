package mesh

import (
	"github.com/airsweep/airsweep/engine/radio"
	"github.com/airsweep/airsweep/engine/sim"
)

// A usage is what a node's radio has done since the run began. Measured figures are the difference
// between two readings, so the event loop never asks whether it is measuring.
type usage struct {
	// settled is the time up to which the spans below are complete.
	settled                            sim.Time
	transmitting, switching, listening sim.Time

	transmissions, receptions, collisions, drops, friendDrops int
}

// settle books the time that the node has spent scanning. Call it before changing the scanner.
func (n *node) settle(now sim.Time) {
	if now > n.settled {
		n.listening += n.scanned(n.settled, now)
		n.settled = now
	}
}

// reading is the node's usage now, without the part of an advertising event that is still to come.
func (r *run) reading(n *node) usage {
	n.settle(r.now)
	u := n.usage
	u.settled = r.now
	if ahead := n.end - r.now; ahead > 0 {
		slot := n.air + r.channelGap
		frames := ahead/slot*n.air + min(ahead%slot, n.air)
		u.transmitting -= frames
		u.switching -= ahead - frames
	}
	return u
}

// since is the usage between an earlier reading and this one; settled becomes the length of that span.
func (u usage) since(earlier usage) usage {
	return usage{
		u.settled - earlier.settled,
		u.transmitting - earlier.transmitting, u.switching - earlier.switching, u.listening - earlier.listening,
		u.transmissions - earlier.transmissions, u.receptions - earlier.receptions,
		u.collisions - earlier.collisions, u.drops - earlier.drops, u.friendDrops - earlier.friendDrops,
	}
}

func (u usage) times() radio.Times {
	return radio.Times{
		Transmit: u.transmitting, Receive: u.listening, Switch: u.switching,
		Sleep: u.settled - u.transmitting - u.switching - u.listening,
	}
}
