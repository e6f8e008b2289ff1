package devs_test

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/airsweep/airsweep/engine/devs"
	"github.com/airsweep/airsweep/engine/sim"
)

func simulator(tb testing.TB, root devs.Model) *devs.Simulator {
	tb.Helper()
	s, err := devs.NewSimulator(root)
	if err != nil {
		tb.Fatal(err)
	}
	return s
}

// puppet is an atomic model whose methods a test supplies.
type puppet struct {
	devs.Base
	in, out          *devs.Port[int]
	output, internal func()
	external         func(devs.Time)
}

func newPuppet(c *devs.Coupled, name string) *puppet {
	p := &puppet{output: func() {}, external: func(devs.Time) {}}
	p.in, p.out, p.internal = devs.Input[int](p, "in"), devs.Output[int](p, "out"), p.Passivate
	c.Add(name, p)
	return p
}

func (p *puppet) Output()                    { p.output() }
func (p *puppet) Internal()                  { p.internal() }
func (p *puppet) External(elapsed devs.Time) { p.external(elapsed) }

func TestWiringMistakes(t *testing.T) {
	for want, spoil := range map[string]func(c *devs.Coupled, a, b *puppet){
		"/a:in to /b:in: a coupling starts": func(c *devs.Coupled, a, b *puppet) { devs.Connect(c, a.in, b.in) },
		"a coupling ends":                   func(c *devs.Coupled, a, b *puppet) { devs.Connect(c, a.out, b.out) },
		"coupled to itself":                 func(c *devs.Coupled, a, _ *puppet) { devs.Connect(c, a.out, a.in) },
		"coupled already":                   func(c *devs.Coupled, a, b *puppet) { devs.Connect(c, a.out, b.in, b.in) },
		"nil port":                          func(c *devs.Coupled, a, _ *puppet) { devs.Connect(c, a.out, nil) },
		"belongs neither": func(c *devs.Coupled, a, _ *puppet) {
			devs.Connect(c, a.out, newPuppet(&devs.Coupled{}, "stranger").in)
		},
		`two models are called "a"`: func(c *devs.Coupled, _, _ *puppet) { newPuppet(c, "a") },
		"has a slash":               func(c *devs.Coupled, _, _ *puppet) { newPuppet(c, "x/y") },
		"already added":             func(c *devs.Coupled, a, _ *puppet) { c.Add("again", a) },
		"contain itself":            func(c *devs.Coupled, _, _ *puppet) { c.Add("self", c) },
		"two ports":                 func(_ *devs.Coupled, a, _ *puppet) { devs.Input[string](a, "in") },
		"lacks one of the methods":  func(c *devs.Coupled, _, _ *puppet) { c.Add("half", &struct{ devs.Base }{}) },
		"negative":                  func(_ *devs.Coupled, a, _ *puppet) { a.Hold("early", -1) },
	} {
		c := &devs.Coupled{}
		spoil(c, newPuppet(c, "a"), newPuppet(c, "b"))
		if _, err := devs.NewSimulator(c); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestLoopsEnd(t *testing.T) {
	for want, copies := range map[string]int{devs.ErrZeroTimeLoop.Error(): 1, "limit": 64} {
		c := &devs.Coupled{}
		a, b := newPuppet(c, "a"), newPuppet(c, "b")
		for _, p := range []*puppet{a, b} {
			held := 1
			p.external = func(devs.Time) { held = len(p.in.Messages()); p.Hold("echo", 0) }
			p.output = func() {
				for range min(held*copies, 5<<20) {
					p.out.Send(0)
				}
			}
		}
		devs.Connect(c, a.out, b.in)
		devs.Connect(c, b.out, a.in)
		a.Hold("start", 5)
		if err := simulator(t, c).Run(t.Context(), 10); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestSendingInATransitionFails(t *testing.T) {
	c := &devs.Coupled{}
	a := newPuppet(c, "a")
	a.Hold("start", 1)
	a.internal = func() { a.out.Send(1) }
	if err := simulator(t, c).Step(); err == nil || !strings.Contains(err.Error(), "send in Output") {
		t.Fatal(err)
	}
}

func TestRunStopsWithItsContext(t *testing.T) {
	c := &devs.Coupled{}
	ctx, cancel := context.WithCancel(t.Context())
	a := newPuppet(c, "a")
	a.Hold("tick", 1)
	a.internal = cancel
	if err := simulator(t, c).Run(ctx, devs.Infinity); !errors.Is(err, context.Canceled) {
		t.Fatal(err)
	}
}

func TestTranslateAndRoute(t *testing.T) {
	c := &devs.Coupled{}
	in, words := devs.Input[int](c, "in"), devs.Output[string](c, "words")
	a, b := newPuppet(c, "a"), newPuppet(c, "b")
	devs.Route(c, in, []*devs.Port[int]{a.in, b.in}, func(n int) int { return n })
	devs.Translate(c, b.out, words, func(n int) (string, bool) { return strconv.Itoa(n), n%2 == 0 })
	var got []string
	words.Watch(func(word string) { got = append(got, word) })
	a.external = func(devs.Time) { got = append(got, fmt.Sprint("a", a.in.Messages())) }
	b.external = func(devs.Time) { b.Hold("reply", 3) }
	b.output = func() { b.out.Send(7); b.out.Send(8) }
	s := simulator(t, c)
	for n := -1; n < 3; n++ {
		in.Send(n)
	}
	if err := s.Run(t.Context(), devs.Infinity); err != nil || fmt.Sprint(got) != "[a[0] 8]" || s.Now() != 3 {
		t.Fatal(got, s.Now(), err)
	}
}

type decisive struct {
	puppet
	log *[]string
}

func (d *decisive) Confluent() { *d.log = append(*d.log, "confluent"); d.Passivate() }

func TestInputFromOutsideMeetsADueModel(t *testing.T) {
	var log []string
	d := &decisive{log: &log}
	d.output, d.in = func() { log = append(log, "output") }, devs.Input[int](d, "in")
	d.Hold("wait", 4)
	s := simulator(t, d)
	if err := s.Run(t.Context(), 4); err != nil || len(log) > 0 {
		t.Fatal(log, err)
	}
	d.in.Send(1)
	if err := s.Run(t.Context(), 5); err != nil || fmt.Sprint(log) != "[output confluent]" {
		t.Fatal(log, err)
	}
}

// TestAgainstANaiveSimulator runs random networks with many ties beside the definition, written as a scan.
func TestAgainstANaiveSimulator(t *testing.T) {
	const models, end = 12, 200
	for seed := range int64(40) {
		wiring := sim.NewStream(seed, "wiring", 0)
		var targets [models][]int
		for i := range models * models {
			if from, to := i/models, i%models; from != to && wiring.Intn(8) == 0 {
				targets[from] = append(targets[from], to)
			}
		}
		var got, want [models][]string
		c := &devs.Coupled{}
		var all []*puppet
		for i := range models {
			p, dice := newPuppet(c, strconv.Itoa(i)), sim.NewStream(seed, "dice", i)
			p.Hold("run", dice.Between(0, 9))
			p.output = func() { p.out.Send(i) }
			p.internal = func() { p.Hold("run", dice.Between(0, 9)) }
			p.external = func(elapsed devs.Time) {
				got[i] = append(got[i], fmt.Sprint(p.Now(), elapsed, p.in.Messages()))
				if dice.Intn(2) == 0 {
					p.Hold("run", dice.Between(0, 20))
				}
			}
			all = append(all, p)
		}
		for from := range targets {
			for _, to := range targets[from] {
				devs.Connect(c, all[from].out, all[to].in)
			}
		}
		if err := simulator(t, c).Run(t.Context(), end); err != nil {
			t.Fatal(err)
		}

		var last, next [models]devs.Time
		var dice [models]sim.Stream
		for i := range models {
			dice[i] = sim.NewStream(seed, "dice", i)
			next[i] = dice[i].Between(0, 9)
		}
		for now := slices.Min(next[:]); now < end; now = slices.Min(next[:]) {
			var bags [models][]int
			for i := range models {
				if next[i] == now {
					for _, to := range targets[i] {
						bags[to] = append(bags[to], i)
					}
					last[i], next[i] = now, now+dice[i].Between(0, 9)
				}
			}
			for i, bag := range bags {
				if len(bag) > 0 {
					want[i] = append(want[i], fmt.Sprint(now, now-last[i], bag))
					if last[i] = now; dice[i].Intn(2) == 0 {
						next[i] = now + dice[i].Between(0, 20)
					}
				}
			}
		}
		if fmt.Sprint(got) != fmt.Sprint(want) {
			t.Fatalf("seed %d:\n got %v\nwant %v", seed, got, want)
		}
	}
}
