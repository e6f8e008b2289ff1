package devs_test

import (
	"fmt"
	"strconv"
	"testing"

	"github.com/airsweep/airsweep/engine/devs"
)

// stone is DEVStone's atomic model: it answers any input with one output, at once.
type stone struct {
	devs.Base
	in, out *devs.Port[int]
}

func (s *stone) Output()            { s.out.Send(0) }
func (s *stone) Internal()          { s.Passivate() }
func (s *stone) External(devs.Time) { s.Hold("active", 0) }

type level struct {
	devs.Coupled
	in, in2, out, out2 *devs.Port[int]
	stones             int
}

func (l *level) stone() *stone {
	s := &stone{}
	s.in, s.out = devs.Input[int](s, "in"), devs.Output[int](s, "out")
	l.stones++
	l.Add(strconv.Itoa(l.stones), s)
	return s
}

func devstone(kind string, width, depth int) *level {
	l := &level{}
	c := &l.Coupled
	l.in, l.in2 = devs.Input[int](l, "in"), devs.Input[int](l, "in2")
	l.out, l.out2 = devs.Output[int](l, "out"), devs.Output[int](l, "out2")
	if depth == 1 {
		s := l.stone()
		devs.Connect(c, l.in, s.in)
		devs.Connect(c, s.out, l.out)
		return l
	}
	inner := devstone(kind, width, depth-1)
	l.Add("inner", inner)
	devs.Connect(c, l.in, inner.in)
	devs.Connect(c, inner.out, l.out)
	if kind == "HOmod" {
		l.triangle(inner, width-1)
		return l
	}
	feed := l.in
	if kind == "HO" {
		feed = l.in2
		devs.Connect(c, l.in2, inner.in2)
	}
	var previous *stone
	for range width - 1 {
		s := l.stone()
		devs.Connect(c, feed, s.in)
		if kind != "LI" && previous != nil {
			devs.Connect(c, previous.out, s.in)
		}
		if kind == "HO" {
			devs.Connect(c, s.out, l.out2)
		}
		previous = s
	}
	return l
}

// triangle adds HOmod's rows: two of n models, then each one shorter than the last.
func (l *level) triangle(inner *level, n int) {
	c := &l.Coupled
	var above []*stone
	for range n {
		s := l.stone()
		devs.Connect(c, l.in2, s.in)
		devs.Connect(c, s.out, inner.in2)
		above = append(above, s)
	}
	for length := n; length > 0; length-- {
		var row []*stone
		for i := range length {
			s := l.stone()
			for j, up := range above {
				if length == n || j == i+1 {
					devs.Connect(c, s.out, up.in)
				}
			}
			row = append(row, s)
		}
		devs.Connect(c, l.in2, row[0].in)
		above = row
	}
}

// expected gives the closed forms for the atomic models and the internal transitions.
func expected(kind string, w, d int) (atomic, internal int) {
	switch kind {
	case "LI":
		return (w-1)*(d-1) + 1, (w-1)*(d-1) + 1
	case "HOmod":
		return (d-1)*(w-1)*(w+2)/2 + 1, 1 + 3*(d-1)*w*(w-1)/2 + (w-1)*(w-1)*(w+2)*(d-1)*(d-2)/4
	}
	return (w-1)*(d-1) + 1, (d-1)*w*(w-1)/2 + 1
}

// strike sends one input event, and checks the counts.
func strike(tb testing.TB, s *devs.Simulator, root *level, kind string, w, d int) int {
	root.in.Send(0)
	root.in2.Send(0)
	if err := s.Run(tb.Context(), devs.Infinity); err != nil {
		tb.Fatal(err)
	}
	atomic, internal := expected(kind, w, d)
	if got := s.Counts(); got.Atomic != atomic || got.Internal != internal || got.External != internal {
		tb.Fatalf("%s %dx%d: %+v, want %d models and %d transitions", kind, w, d, got, atomic, internal)
	}
	return internal
}

func TestDEVStoneCounts(t *testing.T) {
	for _, kind := range []string{"LI", "HI", "HO", "HOmod"} {
		for w := 2; w <= 7; w++ {
			for d := 1; d <= 6; d++ {
				root := devstone(kind, w, d)
				strike(t, simulator(t, root), root, kind, w, d)
			}
		}
	}
}

// BenchmarkDEVStone times the simulation, without building the model.
func BenchmarkDEVStone(b *testing.B) {
	for _, c := range []struct {
		kind string
		size int
	}{{"LI", 100}, {"HI", 100}, {"HO", 100}, {"HOmod", 20}} {
		b.Run(fmt.Sprintf("%s_%dx%[2]d", c.kind, c.size), func(b *testing.B) {
			transitions := 0
			for b.Loop() {
				b.StopTimer()
				root := devstone(c.kind, c.size, c.size)
				s := simulator(b, root)
				b.StartTimer()
				transitions = strike(b, s, root, c.kind, c.size, c.size)
			}
			b.ReportMetric(float64(transitions), "transitions")
			b.ReportMetric(float64(b.Elapsed())/float64(b.N*transitions), "ns/transition")
		})
	}
}
