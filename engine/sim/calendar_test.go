package sim

import (
	"slices"
	"testing"
)

func TestCalendarMatchesASortedList(t *testing.T) {
	type event struct {
		at Time
		id int
	}
	var calendar Calendar[int]
	var naive []event
	random := NewStream(1, "test", 0)
	for id := 0; id < 5000 || len(naive) > 0; id++ {
		if id < 5000 && (len(naive) == 0 || random.Float() < 0.55) {
			at, place := random.Between(0, 40), len(naive) // few times, so that ties are common
			for place > 0 && naive[place-1].at > at {
				place--
			}
			naive = slices.Insert(naive, place, event{at, id})
			calendar.Add(at, id)
			continue
		}
		next, waiting := calendar.Next(), calendar.Len()
		if at, got := calendar.Pop(); (event{at, got}) != naive[0] || next != at || waiting != len(naive) {
			t.Fatalf("got event %d at %v, want %v", got, at, naive[0])
		}
		naive = naive[1:]
	}
	if calendar.Next() != Never {
		t.Error("an empty calendar has a next time")
	}
}
