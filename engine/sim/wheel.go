package sim

import "math/bits"

// A Wheel is a [Calendar] for models whose events mostly fall a short way ahead: it adds and pops
// those in constant time. The order is the same. Call Reset before use.
type Wheel[E any] struct {
	heads  []int32  // each slot's earliest link, or 0
	filled []uint64 // a bit for each slot that holds any
	links  []link[E]
	// fingers has the link last added to a filled slot, for slots that are near each other.
	fingers [61]int32
	free    int32
	near    int // events in the slots
	shift   uint
	cursor  int64 // the slot of the last event popped, counted from time 0
	far     Calendar[E]
}

// A link is an event in its slot's sorted list. Link 0 ends every list. It, and any that is free, is at Never.
type link[E any] struct {
	at    Time
	next  int32
	event E
}

// Reset empties the wheel and keeps its memory. Events up to about span ahead are fast, and each should
// mostly have one of the slots to itself. Neither figure affects the order.
func (w *Wheel[E]) Reset(span Time, slots int) {
	slots = 1 << bits.Len(uint(max(slots, 64)-1))
	if len(w.heads) != slots {
		w.heads, w.filled = make([]int32, slots), make([]uint64, slots/64)
	}
	clear(w.heads)
	clear(w.filled)
	clear(w.fingers[:])
	w.links = append(w.links[:0], link[E]{at: Never})
	w.shift = uint(bits.Len64(uint64(span) / uint64(slots)))
	w.free, w.near, w.cursor = 0, 0, 0
	w.far.heap = w.far.heap[:0]
}

// Add schedules an event, which must not be earlier than the last one popped.
func (w *Wheel[E]) Add(at Time, event E) {
	slot := int64(at) >> (w.shift & 63)
	if slot-w.cursor >= int64(len(w.heads)) {
		w.far.Add(at, event)
		return
	}
	if w.free == 0 {
		w.free = int32(len(w.links))
		w.links = append(w.links, link[E]{at: Never})
	}
	links, i := w.links, w.free
	slot &= int64(len(w.heads) - 1)
	place := &w.heads[slot]
	next := int32(0)
	// Most slots are empty, and the bitmap says so without a wait for the larger table of heads.
	if word, bit := &w.filled[slot>>6], uint64(1)<<(slot&63); *word&bit == 0 {
		*word |= bit
	} else {
		// A burst of events for one time would make each walk longer, so start where the last one ended.
		finger := &w.fingers[slot%int64(len(w.fingers))]
		if last := &links[*finger]; last.at == at {
			place = &last.next
		}
		for links[*place].at <= at {
			place = &links[*place].next
		}
		next, *finger = *place, i
	}
	l := &links[i]
	w.free = l.next
	l.at, l.next, l.event = at, next, event
	*place = i
	w.near++
}

// Pop removes the earliest event. Its time is Never if none waits.
func (w *Wheel[E]) Pop() (Time, E) {
	if w.near == 0 {
		return w.popFar()
	}
	slot := int(w.cursor) & (len(w.heads) - 1)
	word := slot >> 6
	set := w.filled[word] >> (slot & 63) << (slot & 63)
	for set == 0 {
		word = (word + 1) & (len(w.filled) - 1)
		set = w.filled[word]
	}
	slot = word<<6 | bits.TrailingZeros64(set)
	i := w.heads[slot]
	l := &w.links[i]
	// A far event of the same time was added earlier, when that time was still out of reach.
	if w.far.Next() <= l.at {
		return w.popFar()
	}
	w.heads[slot] = l.next
	emptied := uint64(int64(l.next)-1) >> 63
	w.filled[word] &^= emptied << (slot & 63)
	at := l.at
	l.at, l.next, w.free = Never, w.free, i
	w.near--
	w.cursor = int64(at) >> (w.shift & 63)
	return at, l.event
}

// Peek fills a slice with some of the earliest events, so that a model can fetch their data ahead of time.
// It removes none, and returns the part that it filled.
func (w *Wheel[E]) Peek(events []E) []E {
	events, found := events[:min(len(events), w.near)], 0
	slot := int(w.cursor) & (len(w.heads) - 1)
	word := slot >> 6
	for set := w.filled[word] >> (slot & 63) << (slot & 63); found < len(events); set = w.filled[word] {
		for ; set != 0; set &= set - 1 {
			for i := w.heads[word<<6|bits.TrailingZeros64(set)]; i != 0; i = w.links[i].next {
				if found == len(events) {
					return events
				}
				events[found] = w.links[i].event
				found++
			}
		}
		word = (word + 1) & (len(w.filled) - 1)
	}
	return events
}

func (w *Wheel[E]) popFar() (Time, E) {
	if w.far.Len() == 0 {
		var none E
		return Never, none
	}
	at, event := w.far.Pop()
	w.cursor = int64(at) >> w.shift
	return at, event
}
