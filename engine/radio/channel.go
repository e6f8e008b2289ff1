// Package radio says who hears whom, and what it costs: propagation, measured links, interference and energy.
// Every model shares it.
//
// A model adds the groups of parameters that it needs to its schema, with its own defaults by
// [engine.WithDefaults], and turns their values into a [Medium], [Links], an [Interference] and a [Profile].
// Powers are in dBm, gains and losses in dB, frequencies in MHz and lengths in metres.
package radio

import (
	"math"

	"github.com/airsweep/airsweep/engine/sim"
	"github.com/airsweep/airsweep/engine/space"
	"github.com/airsweep/airsweep/internal/portable"
)

// A Site is one end of a link: a node, by its id, and where it is now.
type Site struct {
	Node int
	space.Point
}

// A Channel is a law of propagation. Its methods are pure functions, and may be called from many goroutines.
type Channel interface {
	// Loss is the path loss between two sites in a seed's run.
	Loss(seed int64, from, to Site) float64
	// Reach is a distance beyond which every loss is greater than budget. It may be infinite.
	Reach(budget float64) float64
}

// Milliwatts converts a power from dBm, or a gain from dB to a ratio.
func Milliwatts(dBm float64) float64 {
	if math.IsInf(dBm, -1) {
		return 0
	}
	return portable.Exp(dBm * (math.Ln10 / 10))
}

// DBm converts a power from milliwatts, or a ratio to dB. No power is minus infinity.
func DBm(milliwatts float64) float64 {
	if milliwatts <= 0 {
		return math.Inf(-1)
	}
	return float64(10 * portable.Log10(milliwatts))
}

// freeSpace is Friis's law, for antennas with no gain.
type freeSpace struct{ Frequency float64 }

// unity is the distance at which the law gives no loss, the wavelength over 4 pi.
func (c freeSpace) unity() float64 { return 299.792458 / (4 * math.Pi) / c.Frequency }

func (c freeSpace) over(distance float64) float64 {
	return float64(2 * DBm(max(distance/c.unity(), 1)))
}

// Loss grows by 20 dB for ten times the distance. It is never below 0.
func (c freeSpace) Loss(_ int64, from, to Site) float64 { return c.over(from.Distance(to.Point)) }

// Reach inverts Loss.
func (c freeSpace) Reach(budget float64) float64 { return c.unity() * Milliwatts(budget/2) }

// logDistance is free space up to a metre, a power law beyond, and log-normal shadowing for each pair of nodes.
type logDistance struct {
	reference, exponent, shadowing float64
}

// shadowLimit truncates shadowing, in standard deviations, so that reach is finite.
const shadowLimit = 3

func (c logDistance) Loss(seed int64, from, to Site) float64 {
	distance, exponent := from.Distance(to.Point), c.exponent
	if distance < 1 {
		exponent = 2
	}
	loss := c.reference + float64(exponent*DBm(distance))
	if c.shadowing > 0 {
		loss += float64(c.shadowing * shadow(seed, from.Node, to.Node))
	}
	return max(loss, 0)
}

// shadow is a standard normal draw that is the same in both directions and throughout a run.
func shadow(seed int64, a, b int) float64 {
	first := sim.NewStream(seed, "shadowing", min(a, b))
	pair := sim.NewStream(int64(first.Uint64()), "", max(a, b))
	return min(max(pair.Normal(), -shadowLimit), shadowLimit)
}

func (c logDistance) Reach(budget float64) float64 {
	return max(Milliwatts((budget+float64(shadowLimit*c.shadowing)-c.reference)/c.exponent), 1)
}

// twoRay is free space up to the crossover distance, and the fourth-power law of a ground reflection beyond.
type twoRay struct {
	free   freeSpace
	height float64 // of an antenna above its node
}

func (c twoRay) Loss(_ int64, from, to Site) float64 {
	distance := from.Distance(to.Point)
	heights := (c.height + max(from.Z, 0)) * (c.height + max(to.Z, 0))
	return max(c.free.over(distance), 2*DBm(distance*distance/heights))
}

// Reach is that of free space, which nodes attain if they are high enough.
func (c twoRay) Reach(budget float64) float64 { return c.free.Reach(budget) }
