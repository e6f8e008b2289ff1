package console

import (
	"context"
	"errors"
	"io"
	"log/slog"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"github.com/airsweep/airsweep/engine/devs"
)

// A clock ticks each second, a number of times.
type clock struct {
	devs.Base
	left   int
	ticked func()
}

func (c *clock) Output()            { c.ticked() }
func (c *clock) External(devs.Time) {}
func (c *clock) Internal() {
	if c.left--; c.left == 0 {
		c.Passivate()
	}
}

func setUp(t *testing.T, in io.Reader, ticks int) (*Console, *devs.Simulator, *clock, *strings.Builder) {
	model, root, out := &clock{left: ticks, ticked: func() {}}, &devs.Coupled{}, &strings.Builder{}
	model.Hold("ticking", time.Second)
	root.Add("clock", model)
	s, err := devs.NewSimulator(root)
	if err != nil {
		t.Fatal(err)
	}
	c := New(in, out)
	c.Log = slog.New(slog.DiscardHandler)
	return c, s, model, out
}

func TestCommandsFromAPipe(t *testing.T) {
	script := "\uFEFFdump\r\nSTEP\n\nstep 2 # twice\ninfo\ndmup\nstep 0\ntime -1\nloop now\ntime 0\nstep 9\ndump\nquit\nhelp\n"
	c, s, _, out := setUp(t, strings.NewReader(script), 5)
	const want = `1s  /clock  ticking
took 1 of 1 steps; the time is 1s
took 2 of 2 steps; the time is 3s
time    3s, stopped
next    4s
pace    a simulated second takes 1 s
models  1 atomic, 1 coupled
steps   3, with 3 internal and 0 external transitions
"dmup" is not a command; did you mean dump?
step takes a whole number above 0
time takes a number from 0 to 1000000
loop takes no argument
as fast as possible
took 2 of 9 steps; the time is 5s
nothing is scheduled
`
	if err := c.Run(t.Context(), s); err != nil || out.String() != want {
		t.Errorf("%v\n%s", err, out)
	}
}

func TestLoopKeepsPace(t *testing.T) {
	for script, want := range map[string]time.Duration{
		"loop": 4 * time.Second, "time 2.5\nloop": 10 * time.Second, "loop\ntime 0.1": 400 * time.Millisecond, "time 0\nloop": 0,
	} {
		synctest.Test(t, func(t *testing.T) {
			c, s, model, _ := setUp(t, strings.NewReader(script), 4)
			began := time.Now()
			if err := c.Run(t.Context(), s); err != nil || model.left != 0 || time.Since(began).Round(time.Microsecond) != want {
				t.Errorf("%q: %v, %d ticks left after %v", script, err, model.left, time.Since(began))
			}
		})
	}
}

func TestStopJobsAndUntil(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		in, typed := io.Pipe()
		c, s, _, out := setUp(t, in, -1)
		jobs, ready := make(chan func()), false
		c.Jobs, c.Looping, c.Until, c.Ready = jobs, true, 10*time.Second, func() bool { return ready }
		var at devs.Time
		go func() {
			time.Sleep(time.Hour)
			jobs <- func() { ready = true }
			time.Sleep(1500 * time.Millisecond)
			jobs <- func() { at = s.Now() }
			time.Sleep(time.Second)
			_, _ = io.WriteString(typed, "stop\n")
			time.Sleep(time.Hour)
			_, _ = io.WriteString(typed, "loop\n")
			_ = typed.Close()
		}()
		began := time.Now()
		err := c.Run(t.Context(), s)
		if err != nil || at != 1500*time.Millisecond || out.String() != "stopped at 2.5s\n" || time.Since(began) != 2*time.Hour+c.Until {
			t.Error(err, at, out, time.Since(began))
		}
	})
}

func TestAnEndlessLoopEndsWithItsContext(t *testing.T) {
	for _, script := range []string{"time 0\nloop", "step 9000000000000"} {
		c, s, model, _ := setUp(t, strings.NewReader(script), -1)
		ctx, cancel := context.WithCancel(t.Context())
		model.ticked = cancel
		if err := c.Run(ctx, s); !errors.Is(err, context.Canceled) {
			t.Error(script, err)
		}
	}
}

func TestEditingAndHistory(t *testing.T) {
	const up, backspace = "\x1b[A", "\x7f"
	in, typed := io.Pipe()
	c, s, model, _ := setUp(t, in, 100)
	c.screen.edit()
	go func() { _, _ = io.WriteString(typed, "step 29"+backspace+"\r"+up+"0\rquit\r") }()
	if err := c.Run(t.Context(), s); err != nil || model.left != 100-2-20 {
		t.Error(err, model.left)
	}
}

func FuzzCommand(f *testing.F) {
	f.Add("step 12")
	f.Add("time 0.5 # fast")
	f.Fuzz(func(t *testing.T, line string) {
		if c, err := parse(line); err == nil && c.number != -1 && !(c.number >= 0 && c.number <= 1<<53) {
			t.Fatal(c)
		}
	})
}
