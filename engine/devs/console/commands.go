package console

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"text/tabwriter"

	"github.com/airsweep/airsweep/engine/devs"
	"github.com/airsweep/airsweep/internal/suggest"
)

const help = `dump       list the event queue
help       list the commands
info       show the time, the pace and the counts
loop       run until told to stop
step [N]   take one step, or N
stop       pause the loop
time [T]   show or set the real seconds that a simulated second takes; 0 is as fast as possible
quit       end the simulation`

var names = []string{"dump", "help", "info", "loop", "step", "stop", "time", "quit"}

var errQuit = errors.New("quit")

// MaxStretch is the slowest pace of a loop.
const MaxStretch = 1e6

type command struct {
	name string
	// number is the argument of step or time, or -1 for none.
	number float64
}

func parse(line string) (command, error) {
	line, _, _ = strings.Cut(line, "#")
	words := strings.Fields(strings.ToLower(strings.TrimPrefix(line, "\uFEFF")))
	if len(words) == 0 {
		return command{}, nil
	}
	c := command{words[0], -1}
	switch {
	case !slices.Contains(names, c.name):
		return c, fmt.Errorf("%.40q is not a command%s", c.name, suggest.Hint(c.name[:min(len(c.name), 40)], names))
	case len(words) == 1:
	case c.name == "step":
		n, err := strconv.ParseUint(words[1], 10, 53)
		if c.number = float64(n); err != nil || n == 0 || len(words) > 2 {
			return c, errors.New("step takes a whole number above 0")
		}
	case c.name == "time":
		t, err := strconv.ParseFloat(words[1], 64)
		if c.number = t; err != nil || !(t >= 0 && t <= MaxStretch) || len(words) > 2 {
			return c, fmt.Errorf("time takes a number from 0 to %.0f", MaxStretch)
		}
	default:
		return c, fmt.Errorf("%s takes no argument", c.name)
	}
	return c, nil
}

func (c *Console) obey(ctx context.Context, line string) error {
	command, err := parse(line)
	if err != nil {
		c.printf("%v", err)
		return nil
	}
	if c.Stretch > 0 { // bring the clock up to date
		if err := c.catchUp(ctx); err != nil {
			return err
		}
	}
	c.Log.Debug("command", "line", line)
	switch command.name {
	case "dump":
		return c.dump()
	case "help":
		c.printf("%s", help)
	case "info":
		c.info()
	case "loop":
		c.Looping = true
		c.anchor()
	case "step":
		return c.step(ctx, int64(max(command.number, 1)))
	case "stop":
		c.Looping = false
		c.printf("stopped at %v", c.simulator.Now())
	case "time":
		if command.number >= 0 {
			c.Stretch = command.number
			c.anchor()
		}
		c.printf("%s", c.pace())
	case "quit":
		return errQuit
	}
	return nil
}

func (c *Console) step(ctx context.Context, steps int64) error {
	c.Looping = false
	s, taken := c.simulator, int64(0)
	for ; taken < steps && s.Next() < c.Until && !c.screen.interrupted.Load(); taken++ {
		if err := errors.Join(ctx.Err(), s.Step()); err != nil {
			return err
		}
	}
	c.printf("took %d of %d steps; the time is %v", taken, steps, s.Now())
	return nil
}

func (c *Console) pace() string {
	if c.Stretch == 0 {
		return "as fast as possible"
	}
	return fmt.Sprintf("a simulated second takes %g s", c.Stretch)
}

func (c *Console) info() {
	s, state, next := c.simulator, "stopped", "none"
	if c.running() {
		state = "looping"
	} else if c.Looping {
		state = "waiting to start"
	}
	if s.Next() != devs.Infinity {
		next = s.Next().String()
	}
	n := s.Counts()
	c.printf("time    %v, %s\nnext    %s\npace    %s\nmodels  %d atomic, %d coupled\nsteps   %d, with %d internal and %d external transitions",
		s.Now(), state, next, c.pace(), n.Atomic, n.Coupled, n.Steps, n.Internal, n.External)
	if c.Info != nil {
		c.Info(c.screen)
	}
}

func (c *Console) dump() error {
	events := c.simulator.Queue()
	if len(events) == 0 {
		c.printf("nothing is scheduled")
	}
	// A terminal redraws its prompt after each write, so it must get whole lines.
	var text bytes.Buffer
	table := tabwriter.NewWriter(&text, 0, 0, 2, ' ', 0)
	for _, e := range events {
		fmt.Fprintf(table, "%v\t%s\t%s\n", e.At, e.Path, e.Phase)
	}
	if err := table.Flush(); err != nil {
		return err
	}
	_, err := text.WriteTo(c.screen)
	return err
}
