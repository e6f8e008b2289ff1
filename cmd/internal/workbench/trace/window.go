package trace

import (
	"slices"

	"github.com/airsweep/airsweep/engine"
)

// A Window is all that it takes to draw the times from From up to, but not including, Until.
type Window struct {
	From  float64 `json:"from"`
	Until float64 `json:"until"`
	// Last says that no event follows, so that the window holds from Until on too.
	Last bool `json:"last"`
	// Before has the latest earlier move, LEDs, handover and states of each node.
	Before []Event `json:"before"`
	Events []Event `json:"events"`
	// After has each node's next move, towards which it is heading.
	After []Event `json:"after"`
}

// Window returns at most size events around a time, most of them after it.
func (t *Trace) Window(time float64, size int) Window {
	now := t.after(time)
	first := max(0, now-size/5)
	end := min(first+size, t.count)
	w := Window{Last: end == t.count, Before: []Event{}, Events: make([]Event, 0, end-first), After: []Event{}}
	if first > 0 {
		w.From = t.at(first - 1).time
	}
	if t.count > 0 {
		w.Until = t.at(min(end, t.count-1)).time
	}
	for i := first; i < end; i++ {
		w.Events = append(w.Events, t.event(i))
	}
	for _, positions := range t.tracks {
		if n, _ := slices.BinarySearch(positions, int32(first)); n > 0 {
			w.Before = append(w.Before, t.event(int(positions[n-1])))
		}
		if n, _ := slices.BinarySearch(positions, int32(end)); n < len(positions) {
			if next := t.event(int(positions[n])); next.Kind == engine.EventMove {
				w.After = append(w.After, next)
			}
		}
	}
	return w
}

// An Overview is the shape of a whole trace.
type Overview struct {
	Events int     `json:"events"`
	End    float64 `json:"end"`
	// Activity counts events in equal stretches of time, and Losses the messages lost in them.
	Activity []int `json:"activity"`
	Losses   []int `json:"losses"`
	// Kinds counts the events of each kind.
	Kinds map[string]int `json:"kinds"`
	// Handovers are the first few hundred.
	Handovers []Event `json:"handovers"`
}

// Overview sums the trace up for a time slider.
func (t *Trace) Overview() Overview {
	const stretches, mostHandovers = 240, 300
	o := Overview{Events: t.count, Activity: make([]int, stretches), Losses: make([]int, stretches), Kinds: map[string]int{}, Handovers: []Event{}}
	kinds := map[int32]int{}
	if t.count > 0 {
		o.End = t.at(t.count - 1).time
	}
	for i := range t.count {
		r, stretch := t.at(i), 0
		if o.End > 0 {
			stretch = max(0, min(int(r.time/o.End*stretches), stretches-1))
		}
		o.Activity[stretch]++
		kinds[r.kind]++
		switch kind := t.words[r.kind]; {
		case kind == engine.EventLost:
			o.Losses[stretch]++
		case kind == engine.EventHandover && len(o.Handovers) < mostHandovers:
			o.Handovers = append(o.Handovers, t.event(i))
		}
	}
	for kind, count := range kinds {
		o.Kinds[t.words[kind]] = count
	}
	return o
}
