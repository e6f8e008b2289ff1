package stack

import (
	"context"

	"github.com/airsweep/airsweep/engine/sim"
)

// A Clock runs the timers of one run.
type Clock struct {
	now      sim.Time
	calendar sim.Calendar[*Timer]
	// Fired counts the timers that have expired.
	Fired int
}

// Now is the simulated time.
func (c *Clock) Now() sim.Time { return c.now }

// Timer returns a timer that is not yet set.
func (c *Clock) Timer(fire func()) *Timer {
	return &Timer{clock: c, fire: fire, due: sim.Never, queued: sim.Never}
}

// Run fires timers in order, up to but excluding those of the time end.
func (c *Clock) Run(ctx context.Context, end sim.Time) error {
	for step := 0; c.calendar.Next() < end; step++ {
		if step%256 == 0 && ctx.Err() != nil {
			return ctx.Err()
		}
		at, t := c.calendar.Pop()
		if at != t.queued {
			continue // it has been set earlier since
		}
		c.now, t.queued = at, sim.Never
		if t.due > at {
			t.enqueue()
			continue
		}
		t.due = sim.Never
		c.Fired++
		t.fire()
	}
	c.now = end
	return nil
}

// A Timer calls a function when it expires, and may be set again and again.
//
// Most timers are cancelled or pushed back before they expire, so neither touches the calendar: the old
// entry stays, and is dropped or moved when its time comes.
type Timer struct {
	clock       *Clock
	fire        func()
	due, queued sim.Time
}

// Set makes the timer expire after a delay, in place of any earlier setting.
func (t *Timer) Set(delay sim.Time) {
	t.due = t.clock.now + max(delay, 0)
	t.enqueue()
}

func (t *Timer) enqueue() {
	if t.due < t.queued {
		t.queued = t.due
		t.clock.calendar.Add(t.due, t)
	}
}

// Defer makes a pending timer expire later by a span.
func (t *Timer) Defer(by sim.Time) {
	if t.Pending() {
		t.Set(t.Left() + by)
	}
}

// Cancel stops the timer.
func (t *Timer) Cancel() { t.due = sim.Never }

// Pending reports whether the timer is set.
func (t *Timer) Pending() bool { return t.due != sim.Never }

// Left is the time until a pending timer expires.
func (t *Timer) Left() sim.Time { return t.due - t.clock.now }
