package sim_test

import (
	"slices"
	"testing"

	"github.com/airsweep/airsweep/engine/sim"
)

func TestWheelKeepsTheOrderOfAPlainList(t *testing.T) {
	type item struct {
		at sim.Time
		id int
	}
	var wheel sim.Wheel[int]
	for seed := range int64(40) {
		random := sim.NewStream(seed, "wheel", 0)
		wheel.Reset(sim.Time(1<<random.Intn(14)), random.Intn(300))
		var list []item
		var now sim.Time
		for id := range 2000 {
			if random.Intn(100) < 52 {
				// Coarse times make ties, some of them between near and far events.
				at := (now + sim.Time(random.Intn(1<<random.Intn(14))) + 15) / 16 * 16
				wheel.Add(at, id)
				list = append(list, item{at, id})
				continue
			}
			want, first := item{at: sim.Never}, -1
			for i, it := range list {
				if it.at < want.at {
					want, first = it, i
				}
			}
			for _, id := range wheel.Peek(make([]int, 5)) {
				if !slices.ContainsFunc(list, func(it item) bool { return it.id == id }) {
					t.Fatalf("seed %d: peeked at %d, which does not wait", seed, id)
				}
			}
			if at, id := wheel.Pop(); (item{at, id}) != want {
				t.Fatalf("seed %d: popped %d at %d, want %+v", seed, id, at, want)
			}
			if first >= 0 {
				now, list = want.at, append(list[:first], list[first+1:]...)
			}
		}
	}
}
