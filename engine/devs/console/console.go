// Package console drives any DEVS simulator by hand or in real time, from a terminal or a pipe.
package console

import (
	"context"
	"errors"
	"fmt"
	"io"
	"log/slog"
	"math"
	"time"

	"github.com/airsweep/airsweep/engine/devs"
)

// A Console reads commands, and runs a simulator between them. Set its fields before Run.
type Console struct {
	// Stretch is the real seconds that a simulated second takes in a loop. It starts at 1; 0 is as fast as possible.
	Stretch float64
	// Looping starts the simulation without waiting for "loop".
	Looping bool
	// Until is the simulated time at which Run returns. It starts at Infinity.
	Until devs.Time
	// Jobs, if set, are called between steps, at the present simulated time. They may send on input ports.
	Jobs <-chan func()
	// Ready, if set, holds back the loop and a pipe's commands until it first returns true.
	Ready func() bool
	// Info, if set, adds whole lines to what "info" prints.
	Info func(io.Writer)
	Log  *slog.Logger

	screen    *screen
	simulator *devs.Simulator
	// The loop keeps in step with the wall clock from this pair of times.
	wallStart time.Time
	simStart  devs.Time
}

// New makes a console, which the caller must close. If in and out are a terminal, lines can be edited and recalled.
func New(in io.Reader, out io.Writer) *Console {
	return &Console{Stretch: 1, Until: devs.Infinity, Log: slog.Default(), screen: openScreen(in, out)}
}

// Close gives the terminal back.
func (c *Console) Close() error { return c.screen.restore() }

// Beside returns where to write logs so that they do not spoil the line being typed: the terminal if there is
// one, and otherwise w.
func (c *Console) Beside(w io.Writer) io.Writer {
	if c.screen.terminal != nil {
		return c.screen.terminal
	}
	return w
}

// Run returns at "quit", at the time Until, or with the simulator's error. When a pipe ends it returns too,
// but lets a loop run on for as long as there may be something to do.
func (c *Console) Run(ctx context.Context, simulator *devs.Simulator) error {
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	c.simulator = simulator
	lines := c.screen.lines(ctx)
	alarm := time.NewTimer(0)
	defer alarm.Stop()
	c.anchor()
	for simulator.Now() < c.Until && (lines != nil || c.Looping) {
		if c.Ready != nil && c.Ready() {
			c.Ready = nil
			c.anchor()
		}
		commands := lines
		if c.Ready != nil && c.screen.terminal == nil {
			commands = nil
		}
		if alarm.Stop(); c.running() {
			if wait, ok := c.wait(); ok {
				alarm.Reset(wait)
			}
		}
		var err error
		select {
		case <-ctx.Done():
			return ctx.Err()
		case <-alarm.C:
			err = c.catchUp(ctx)
		case job := <-c.Jobs:
			if err = c.catchUp(ctx); err == nil {
				job()
			}
		case line, open := <-commands:
			if !open {
				lines = nil
			} else if err = c.obey(ctx, line); errors.Is(err, errQuit) {
				return nil
			}
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func (c *Console) running() bool { return c.Looping && c.Ready == nil }

func (c *Console) anchor() { c.wallStart, c.simStart = time.Now(), c.simulator.Now() }

// wait is the real time until the loop has work, if it ever will without a job.
func (c *Console) wait() (time.Duration, bool) {
	next := c.simulator.Next()
	switch {
	case next == devs.Infinity && c.Jobs == nil:
		return 0, true // catchUp ends the loop
	case next == devs.Infinity && (c.Stretch == 0 || c.Until == devs.Infinity):
		return 0, false
	}
	return scale(min(next, c.Until)-c.simStart, c.Stretch) - time.Since(c.wallStart), true
}

func scale(d time.Duration, factor float64) time.Duration {
	return time.Duration(min(math.Ceil(float64(d)*factor), 1<<62))
}

// slice is the longest that the loop works without looking for a command.
const slice = 20 * time.Millisecond

// catchUp takes the steps that are due by the wall clock.
func (c *Console) catchUp(ctx context.Context) error {
	if !c.running() {
		return nil
	}
	s, began, target := c.simulator, time.Now(), c.Until
	if c.Stretch > 0 {
		target = c.simStart + min(scale(began.Sub(c.wallStart), 1/c.Stretch), c.Until-c.simStart)
	}
	for s.Next() <= target && s.Next() < c.Until {
		if err := s.Step(); err != nil || time.Since(began) > slice {
			return err
		}
	}
	switch idle := s.Next() == devs.Infinity; {
	case idle && c.Jobs == nil:
		c.Looping = false
		c.Log.Info("nothing is scheduled", "at", s.Now())
	case !idle || c.Stretch > 0:
		return s.Run(ctx, target)
	}
	return nil
}

func (c *Console) printf(format string, args ...any) { fmt.Fprintf(c.screen, format+"\n", args...) }
