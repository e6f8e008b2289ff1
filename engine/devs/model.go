// Package devs simulates models in Parallel DEVS, the discrete event system specification.
//
// An [Atomic] model is a state machine with ports. A [Coupled] model wires models together, and is a model
// itself. [NewSimulator] checks a tree of them and runs it.
//
// # Ties
//
// A step takes every model that is due at the earliest time. First they all give their output, in tree order:
// depth first, children as they were added. A port's messages are in the order in which they were sent. Then
// the due models change state in that same order, and last the others that got messages, in the order in which
// they were reached. A model that is due and has messages makes its internal transition and then its external
// one, unless it is [Confluent].
package devs

import (
	"fmt"

	"github.com/airsweep/airsweep/engine/sim"
)

// Time is nanoseconds since the simulation began, or a span of them.
type Time = sim.Time

// Infinity is the time advance of a model that only waits for input.
const Infinity = sim.Never

// A Model is an [Atomic] model, a [Coupled] model, or a struct that embeds a Coupled.
type Model interface{ place() *node }

// An Atomic model embeds a [Base], which supplies TimeAdvance.
type Atomic interface {
	Model
	// TimeAdvance is how long the model stays in its state if no input comes. It is asked after each transition.
	TimeAdvance() Time
	// Output sends messages, just before the internal transition. No other method may send.
	Output()
	// Internal changes the state when the time advance has run out.
	Internal()
	// External changes the state when messages arrive. Sigma has already been lowered by the time elapsed
	// since the last transition, so a model that does nothing here keeps its schedule.
	External(elapsed Time)
}

// A Confluent model decides for itself what happens when input arrives just as it is due.
type Confluent interface {
	Atomic
	Confluent()
}

// node is a model's place in the tree.
type node struct {
	name      string
	parent    *node
	ports     []*socket
	base      *Base // one of these two is set
	coupled   *Coupled
	simulator *Simulator
}

// Path is the model's name after those of its parents, such as "/bank/teller". The root's is "/".
func (n *node) Path() string {
	switch {
	case n.parent == nil:
		return "/"
	case n.parent.parent == nil:
		return "/" + n.name
	}
	return n.parent.Path() + "/" + n.name
}

// Passive is the phase of a model that waits for input.
const Passive = "passive"

// Base holds the phase and sigma of an atomic model. The zero value is passive.
type Base struct {
	last, next Time
	sigma      Time
	phase      string // empty until it is first set
	filled     []interface{ empty() }
	model      Atomic
	order      int32
	slot       int32 // its place in the agenda, plus one
	due        bool
	node
}

func (b *Base) place() *node {
	b.base = b
	return &b.node
}

// Hold enters a phase, and schedules the next internal transition sigma from now.
func (b *Base) Hold(phase string, sigma Time) {
	if phase == "" {
		phase = "active"
	}
	b.phase, b.sigma = phase, sigma
}

// HoldUntil is Hold for a time on the clock, which may be Infinity.
func (b *Base) HoldUntil(phase string, at Time) {
	if at != Infinity {
		at -= b.Now()
	}
	b.Hold(phase, at)
}

// Passivate waits for input.
func (b *Base) Passivate() { b.Hold(Passive, Infinity) }

// Phase names the state.
func (b *Base) Phase() string {
	if b.phase == "" {
		return Passive
	}
	return b.phase
}

// Sigma is the time that was left in the phase at the last transition.
func (b *Base) Sigma() Time {
	if b.phase == "" {
		return Infinity
	}
	return b.sigma
}

// TimeAdvance is Sigma.
func (b *Base) TimeAdvance() Time { return b.Sigma() }

// Now is the simulated time, which is 0 until the model has a simulator.
func (b *Base) Now() Time {
	if b.simulator == nil {
		return 0
	}
	return b.simulator.now
}

// Fail ends the simulation, with no further transition. Call it in a transition or in Output.
func (b *Base) Fail(err error) {
	b.simulator.fail(fmt.Errorf("%s at %v: %w", b.Path(), b.Now(), err))
}
