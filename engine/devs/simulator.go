package devs

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
)

// ErrZeroTimeLoop means that models keep waking each other, or themselves, without time passing.
var ErrZeroTimeLoop = errors.New("time does not advance")

// A Simulator runs a tree of models. It is for one goroutine at a time.
type Simulator struct {
	// StepsPerInstant is the most steps at one time, with no message from outside, that are not taken for
	// a loop. It starts at 100,000 plus ten for each atomic model.
	StepsPerInstant int

	now      Time
	models   []*Base // in tree order
	later    agenda
	due      []int32 // due now; they skip the agenda
	spare    []int32
	reached  []int32 // not due, but with messages
	stepping bool
	changing bool // in the part of a step that makes the transitions
	instant  int  // steps taken at this time, since the last message from outside
	counts   Counts
	err      error
}

// Counts sum up a simulation. A confluent transition counts as both internal and external.
type Counts struct{ Atomic, Coupled, Steps, Internal, External int }

// NewSimulator checks a model's wiring, and returns its simulator at time 0. A model can have only one.
func NewSimulator(root Model) (*Simulator, error) {
	if root == nil || root.place().parent != nil || root.place().simulator != nil {
		return nil, errors.New("the root must be a model that has neither a parent nor a simulator")
	}
	s := &Simulator{}
	if err := s.adopt(root); err != nil {
		return nil, err
	}
	s.counts.Atomic = len(s.models)
	s.StepsPerInstant = 100_000 + 10*len(s.models)
	for _, b := range s.models {
		s.schedule(b)
	}
	if s.err != nil {
		return nil, s.err
	}
	return s, nil
}

func (s *Simulator) adopt(model Model) error {
	n := model.place()
	if n.simulator != nil {
		return fmt.Errorf("%s has a simulator already", n.Path())
	}
	n.simulator = s
	var errs []error
	names := map[string]bool{}
	for _, port := range n.ports {
		if names[port.name] {
			errs = append(errs, fmt.Errorf("%s has two ports called %q", n.Path(), port.name))
		}
		names[port.name] = true
	}
	switch atomic, ok := model.(Atomic); {
	case ok && n.base != nil:
		b := n.base
		b.model, b.order = atomic, int32(len(s.models))
		s.models = append(s.models, b)
	case n.coupled == nil:
		errs = append(errs, fmt.Errorf("%s lacks one of the methods Output, Internal and External", n.Path()))
	default:
		s.counts.Coupled++
		errs = append(errs, n.coupled.check())
		for _, child := range n.coupled.children {
			errs = append(errs, s.adopt(child))
		}
	}
	return errors.Join(errs...)
}

// Now is the simulated time.
func (s *Simulator) Now() Time { return s.now }

// Next is the time of the next step, or Infinity if every model waits for input.
func (s *Simulator) Next() Time {
	switch {
	case len(s.due) > 0 || len(s.reached) > 0:
		return s.now
	case len(s.later) > 0:
		return s.later[0].at
	}
	return Infinity
}

// Counts says what has been simulated so far.
func (s *Simulator) Counts() Counts { return s.counts }

// Run takes every step before the time until, and sets the clock to that. With Infinity it runs until
// nothing is scheduled, and leaves the clock at the last step.
func (s *Simulator) Run(ctx context.Context, until Time) error {
	for steps := 0; s.err == nil && s.Next() < until; steps++ {
		if steps%64 == 0 && ctx.Err() != nil {
			return ctx.Err()
		}
		s.step()
	}
	if s.err == nil && until > s.now && until != Infinity {
		s.now, s.instant = until, 0
	}
	return s.err
}

// Step takes the next step, if there is one. After an error the simulator only repeats it.
func (s *Simulator) Step() error {
	if s.err == nil && s.Next() != Infinity {
		s.step()
	}
	return s.err
}

func (s *Simulator) step() {
	if next := s.Next(); next > s.now {
		s.now, s.instant = next, 0
	}
	for len(s.later) > 0 && s.later[0].at == s.now {
		b := s.later[0].model
		s.later.set(b, Infinity)
		b.due, s.due = true, append(s.due, b.order)
	}
	due := s.due
	if len(due) > 1 {
		slices.Sort(due)
	}
	if s.instant++; s.instant > s.StepsPerInstant {
		s.fail(s.loop())
		return
	}
	s.stepping = true
	for _, i := range due {
		s.models[i].model.Output()
	}
	// A model that was sent a message from outside may have fallen due since.
	s.reached = slices.DeleteFunc(s.reached, func(i int32) bool { return s.models[i].due })
	s.due, s.spare, s.changing = s.spare[:0], due, true
	for _, i := range due {
		if s.err == nil {
			s.expire(s.models[i])
		}
	}
	for _, i := range s.reached {
		if s.err == nil {
			s.interrupt(s.models[i])
		}
	}
	s.counts.Steps++
	s.counts.Internal += len(due)
	s.counts.External += len(s.reached)
	s.reached, s.stepping, s.changing = s.reached[:0], false, false
}

func (s *Simulator) expire(b *Base) {
	b.due = false
	if len(b.filled) == 0 {
		b.model.Internal()
	} else {
		s.counts.External++
		if confluent, ok := b.model.(Confluent); ok {
			confluent.Confluent()
		} else {
			b.model.Internal()
			b.model.External(0)
		}
	}
	s.schedule(b)
}

func (s *Simulator) interrupt(b *Base) {
	elapsed := s.now - b.last
	if b.Sigma() != Infinity {
		b.sigma -= elapsed
	}
	b.model.External(elapsed)
	s.schedule(b)
}

// schedule ends a transition.
func (s *Simulator) schedule(b *Base) {
	for _, port := range b.filled {
		port.empty()
	}
	b.filled, b.last = b.filled[:0], s.now
	advance := b.model.TimeAdvance()
	b.next = s.now + min(advance, Infinity-s.now)
	switch {
	case advance < 0:
		b.Fail(fmt.Errorf("its time advance is negative: %v", advance))
	case advance == 0:
		if b.slot != 0 {
			s.later.set(b, Infinity)
		}
		b.due, s.due = true, append(s.due, b.order)
	default:
		s.later.set(b, b.next)
	}
}

func (s *Simulator) fail(err error) {
	if s.err == nil {
		s.err = err
	}
}

func (s *Simulator) loop() error {
	var names []string
	for _, i := range s.due[:min(len(s.due), 5)] {
		names = append(names, s.models[i].Path())
	}
	return fmt.Errorf("%w: after %d steps at %v, still due: %s",
		ErrZeroTimeLoop, s.StepsPerInstant, s.now, strings.Join(names, ", "))
}

// An Event is a model's next internal transition.
type Event struct {
	At          Time
	Path, Phase string
}

// Queue lists the scheduled events in the order in which they would happen.
func (s *Simulator) Queue() []Event {
	var events []Event
	for _, b := range s.models {
		if b.next != Infinity {
			events = append(events, Event{b.next, b.Path(), b.Phase()})
		}
	}
	slices.SortStableFunc(events, func(a, b Event) int { return cmp.Compare(a.At, b.At) })
	return events
}
