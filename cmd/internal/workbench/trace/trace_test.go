package trace

import (
	"context"
	"errors"
	"reflect"
	"slices"
	"testing"

	"github.com/airsweep/airsweep/engine"
)

// fill passes events through a recorder, as a model does.
func fill(t *Trace, count int, event func(int) Event) error {
	schema := &engine.Schema{Tables: []engine.Table{engine.TraceTable()}}
	run := engine.RunFunc(func(_ context.Context, _ int64, rec *engine.Recorder) error {
		rows := rec.Table("trace")
		for i := range count {
			e := event(i)
			rows.Number(e.Time).Text(e.Kind).Int(e.Node).Null().Int(e.Message).Number(float64(e.X)).Null().Text(e.Detail).End()
		}
		return nil
	})
	_, err := engine.NewRecorder(schema, engine.LogTrace, t.Add).Record(context.Background(), run, 1)
	return err
}

// busy makes two events a millisecond, at seven nodes.
func busy(i int) Event {
	kinds := []string{"move", "transmit", "leds", "receive", "state"}
	return Event{float64(i / 2), kinds[i%5], i % 7, None, i / 10, float32(i), 0, []string{"a=1", "a=2", "b=1"}[i%3]}
}

func filled(tb testing.TB, count int, event func(int) Event) *Trace {
	trace := New(count)
	if err := fill(trace, count, event); err != nil {
		tb.Fatal(err)
	}
	return trace
}

func TestAWindowGivesTheStateThatTheWholeTraceGives(t *testing.T) {
	const count, size = 40_000, 100
	trace := filled(t, count, busy)
	var all []Event
	for i := range count {
		all = append(all, busy(i))
	}
	state := func(events []Event, time float64) map[track]Event {
		latest := map[track]Event{}
		for _, e := range events {
			if e.Time <= time && e.Kind != "transmit" && e.Kind != "receive" {
				key := track{node: int64(e.Node), name: e.Kind}
				if e.Kind == "state" {
					key.name = e.Detail[:1]
				}
				latest[key] = e
			}
		}
		return latest
	}
	for _, time := range []float64{0, 3, 8191.5, 8192, 19_000} {
		w := trace.Window(time, size)
		if len(w.Events) > size || w.From > time || w.Until <= time || w.Last || len(w.After) != 7 {
			t.Errorf("at %v: %d events from %v until %v, and %d moves after", time, len(w.Events), w.From, w.Until, len(w.After))
		}
		for _, time := range []float64{w.From, time, w.Until - 0.5} {
			if !reflect.DeepEqual(state(slices.Concat(w.Before, w.Events), time), state(all, time)) {
				t.Errorf("the state at %v differs", time)
			}
		}
	}
	if !trace.Window(count, size).Last || !New(1).Window(0, size).Last {
		t.Error("the last window does not say so")
	}
}

func TestAFullTraceKeepsItsStart(t *testing.T) {
	trace := New(10)
	if err := fill(trace, 5000, busy); !errors.Is(err, ErrFull) || trace.Overview().Events != 10 {
		t.Errorf("%v, with %d events", err, trace.Overview().Events)
	}
}

func TestMessagesAndNodes(t *testing.T) {
	story := []Event{
		{1, "generate", 0, None, 7, 0, 0, ""}, {2, "generate", 1, None, 8, 0, 0, ""}, {3, "transmit", 0, None, 7, 0, 0, ""},
		{4, "deliver", 2, None, 8, 0, 0, ""}, {9, "lost", 2, None, 7, 0, 0, "collision"},
	}
	trace := filled(t, len(story), func(i int) Event { return story[i] })
	lost, delivered := Fate{7, 1, 0, 0, 1, "collision"}, Fate{8, 2, 1, 1, 0, ""}
	for _, c := range []struct{ got, want any }{
		{trace.Messages(0, false, 5), []Fate{lost, delivered}},
		{trace.Messages(0, true, 5), []Fate{lost}},
		{trace.Messages(2, false, 1), []Fate{delivered}},
		{trace.Message(7, 1), Journey{[]Event{story[0], story[4]}, 3}},
		{trace.Node(0, 3, 1), History{map[string]int{"generate": 1, "transmit": 1}, story[2:3]}},
		{trace.Overview().Losses[239], 1},
	} {
		if !reflect.DeepEqual(c.got, c.want) {
			t.Errorf("got %v, want %v", c.got, c.want)
		}
	}
}

func TestFramesStandInForMessages(t *testing.T) {
	story := []Event{{1, "transmit", 0, None, 7, 0, 0, ""}, {2, "receive", 1, None, 7, 0, 0, ""}, {2, "collision", 2, None, 7, 0, 0, ""}}
	got := filled(t, len(story), func(i int) Event { return story[i] }).Messages(0, true, 5)
	if want := []Fate{{7, 1, 0, 1, 1, "collision"}}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

// BenchmarkWindow seeks in a trace of two million events.
func BenchmarkWindow(b *testing.B) {
	trace := filled(b, 2_000_000, busy)
	for b.Loop() {
		trace.Window(500_000, 10_000)
	}
}
