package trace

import (
	"cmp"
	"slices"

	"github.com/airsweep/airsweep/engine"
)

// A History is what a node has done up to some time.
type History struct {
	// Counts is by kind of event.
	Counts map[string]int `json:"counts"`
	// Recent has the latest event first.
	Recent []Event `json:"recent"`
}

// Node returns a node's history, with so many recent events.
func (t *Trace) Node(node int, time float64, recent int) History {
	h := History{Counts: map[string]int{}, Recent: []Event{}}
	for i := t.after(time) - 1; i >= 0; i-- {
		if r := t.at(i); int(r.node) == node && t.words[r.kind] != engine.EventMove {
			h.Counts[t.words[r.kind]]++
			if len(h.Recent) < recent {
				h.Recent = append(h.Recent, t.event(i))
			}
		}
	}
	return h
}

// A Journey is what became of a message.
type Journey struct {
	// Events are the first of Total, and then any that tell its fate.
	Events []Event `json:"events"`
	Total  int     `json:"total"`
}

// Message follows a message through at most twice so many events.
func (t *Trace) Message(message, most int) Journey {
	j := Journey{Events: []Event{}}
	for i := range t.count {
		if r := t.at(i); int(r.message) == message {
			kind := t.words[r.kind]
			fate := kind == engine.EventDeliver || kind == engine.EventLost
			if j.Total++; j.Total <= most || fate && len(j.Events) < 2*most {
				j.Events = append(j.Events, t.event(i))
			}
		}
	}
	return j
}

// A Fate is a message in a list of them.
type Fate struct {
	Message   int     `json:"message"`
	Time      float64 `json:"time"`
	Source    int     `json:"source"`
	Delivered int     `json:"delivered"`
	Lost      int     `json:"lost"`
	// Cause is that of its first loss.
	Cause string `json:"cause"`
}

// Messages lists the first messages made at or after a time, or only those that were lost somewhere.
func (t *Trace) Messages(time float64, onlyLost bool, most int) []Fate {
	_, hasMessages := t.wordIndex[engine.EventGenerate]
	var lost map[int64]bool
	if onlyLost {
		lost = t.lostMessages(!hasMessages)
	}
	fates, listed := make([]Fate, 0, most), map[int64]*Fate{}
	for i := range t.count {
		r := t.at(i)
		if r.time < time || r.message == None {
			continue
		}
		switch t.stage(r, !hasMessages) {
		case engine.EventGenerate:
			if len(fates) < most && listed[r.message] == nil && (!onlyLost || lost[r.message]) {
				fates = append(fates, Fate{Message: int(r.message), Time: r.time, Source: int(r.node)})
				listed[r.message] = &fates[len(fates)-1] // the slice never grows beyond its room
			}
		case engine.EventDeliver:
			if fate := listed[r.message]; fate != nil {
				fate.Delivered++
			}
		case engine.EventLost:
			if fate := listed[r.message]; fate != nil {
				if fate.Lost++; fate.Lost == 1 {
					fate.Cause = cmp.Or(t.words[r.detail], t.words[r.kind])
				}
			}
		}
	}
	return slices.Clip(fates)
}

// stage is an event's part in a message's fate. A model that cannot see into its applications knows only
// frames, and each of those counts as a message to whoever is in range.
func (t *Trace) stage(r *record, framesOnly bool) string {
	switch kind := t.words[r.kind]; {
	case !framesOnly:
		return kind
	case kind == engine.EventTransmit:
		return engine.EventGenerate
	case kind == engine.EventReceive:
		return engine.EventDeliver
	case kind == engine.EventDrop, kind == engine.EventCollision:
		return engine.EventLost
	default:
		return kind
	}
}

func (t *Trace) lostMessages(framesOnly bool) map[int64]bool {
	lost := map[int64]bool{}
	for i := range t.count {
		if r := t.at(i); t.stage(r, framesOnly) == engine.EventLost {
			lost[r.message] = true
		}
	}
	return lost
}
