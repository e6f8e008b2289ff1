package stack

import (
	"fmt"
	"slices"
	"testing"

	"github.com/airsweep/airsweep/engine/sim"
)

// Timers that leave old entries in the calendar must fire just when a plain list of deadlines says.
func TestTimersAgainstDeadlines(t *testing.T) {
	var clock Clock
	random := sim.NewStream(1, "test", 0)
	due, timers := slices.Repeat([]sim.Time{sim.Never}, 8), make([]*Timer, 8)
	for i := range timers {
		timers[i] = clock.Timer(func() {
			if clock.Now() != due[i] {
				t.Fatalf("timer %d fired at %d, not %d", i, clock.Now(), due[i])
			}
			due[i] = sim.Never
		})
	}
	for range 20_000 {
		switch i, span := random.Intn(8), random.Between(0, 40); random.Intn(4) {
		case 0:
			timers[i].Cancel()
			due[i] = sim.Never
		case 1:
			if timers[i].Defer(span); due[i] != sim.Never {
				due[i] += span
			}
		default:
			timers[i].Set(span)
			due[i] = clock.Now() + span
		}
		if err := clock.Run(t.Context(), clock.Now()+random.Between(0, 5)); err != nil || slices.Min(due) < clock.Now() {
			t.Fatalf("at %d the deadlines are %v; error %v", clock.Now(), due, err)
		}
	}
}

func TestFIFOAgainstASlice(t *testing.T) {
	var q FIFO[int]
	var twin []int
	random := sim.NewStream(1, "test", 0)
	for i := range 5000 {
		switch draw := random.Intn(9); {
		case draw == 0:
			q.PushFront(i)
			twin = slices.Insert(twin, 0, i)
		case draw < 5 || len(twin) == 0:
			q.Push(i)
			twin = append(twin, i)
		default:
			if got := q.Pop(); got != twin[0] {
				t.Fatalf("got %d, want %d", got, twin[0])
			}
			twin = twin[1:]
		}
	}
}

// A witness notes what passes. As an interface, it turns messages back.
type witness struct {
	framing
	log *[]string
}

func (w witness) note(what string) { *w.log = append(*w.log, w.name+" "+what) }
func (w witness) Notify(Trigger)   { w.note("told") }

func (w witness) Down(msg *Message) {
	if w.note(fmt.Sprint("down ", msg.Size)); w.link >= 0 {
		w.SendUp(msg)
	} else {
		w.framing.Down(msg)
	}
}

func (w witness) Up(msg *Message) {
	w.note(fmt.Sprint("up ", msg.Size))
	w.framing.Up(msg)
}

func TestMessagesAndTriggersFindTheirWay(t *testing.T) {
	var log []string
	world := World{Dropped: func(_ int, _ *Message, cause string) { log = append(log, cause) }}
	device, modules := world.Device(0), map[string]*Module{}
	for _, tier := range [][]string{{"a", "b"}, {}, {"net"}, {"x", "y"}, {"app"}} {
		for _, name := range tier {
			device.Add(name, func(m *Module) Protocol {
				modules[name] = m
				return witness{framing{Plain{m}, 10}, &log}
			})
		}
		device.NextTier()
	}
	check := func(want ...string) {
		t.Helper()
		if !slices.Equal(log, want) {
			t.Errorf("got %q", log)
		}
		log = nil
	}

	modules["app"].protocol.Down(&Message{Via: "y", Link: 1})
	check("app down 0", "y down 10", "net down 20", "b down 30", "net up 30", "y up 20", "app up 10", NoProtocol)

	modules["a"].Raise(Trigger{})
	check("net told", "x told", "y told", "app told")

	modules["net"].PickBelow = func(*Message, []*Module) *Module { return nil }
	modules["net"].SendDown(&Message{})
	check(NoLink)
}
