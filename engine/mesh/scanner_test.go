package mesh

import (
	"testing"

	"github.com/airsweep/airsweep/engine/sim"
)

func TestScanArithmeticEqualsSteppingThroughTime(t *testing.T) {
	random := sim.NewStream(1, "test", 0)
	for range 2000 {
		s := scanner{interval: random.Between(1, 20), opens: random.Between(0, 30), closes: random.Between(30, 300)}
		s.window, s.phase = random.Between(1, s.interval+1), random.Between(0, channels*s.interval)

		// on is the channel at each tick, or -1, and visit counts the changes of channel.
		var on, visit [200]int
		for tick, turns, into := -s.phase, 0, sim.Time(0); tick < 200; tick++ {
			if tick >= 0 {
				if on[tick], visit[tick] = -1, turns; into < s.window && tick >= s.opens && tick < s.closes {
					on[tick] = turns % channels
				}
			}
			if into++; into == s.interval {
				into, turns = 0, turns+1
			}
		}

		from, length := random.Between(0, 150), random.Between(0, 1+random.Between(0, 49))
		want, listening := on[from], sim.Time(0)
		for tick := from; tick <= from+length; tick++ {
			if on[tick] < 0 || visit[tick] != visit[from] {
				want = -1
			}
			if on[tick] >= 0 && tick < from+length {
				listening++
			}
		}
		if got := s.scanned(from, from+length); got != listening {
			t.Fatalf("%+v listens for %d from %d to %d, want %d", s, got, from, from+length, listening)
		}
		steady, ok := s.steady(from, length)
		for channel := range channels {
			if s.listens(channel, from, length) != (channel == want) || (ok && steady == channel) != (channel == want) {
				t.Fatalf("%+v from %d for %d: wrong about channel %d; it is on %d", s, from, length, channel, want)
			}
		}
	}
}
