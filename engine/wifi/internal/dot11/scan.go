package dot11

import (
	"slices"

	"github.com/airsweep/airsweep/engine/radio"
	"github.com/airsweep/airsweep/engine/sim"
	"github.com/airsweep/airsweep/engine/wifi/internal/stack"
)

// A scanner is the state of a station's visits to channels.
type scanner struct {
	// todo holds the channels still to visit, the current one first.
	todo      []int
	sightings []sighting
	dwell     *stack.Timer
	began     sim.Time
	extended  bool
	// A scan by ap_cache is for a successor to origin. It is quick while it keeps to the cached channels.
	origin *accessPoint
	quick  bool
	// restUntil is when the next sweep in the background may start.
	restUntil sim.Time
}

type sighting struct {
	point  *accessPoint
	signal float64
}

func (sc *scanner) reset() { *sc = scanner{dwell: sc.dwell, sightings: sc.sightings[:0]} }

// search scans every channel, and joins the strongest access point.
func (s *station) search() {
	s.scan.reset()
	s.misled = s.misled || s.state == joining
	s.state, s.point, s.scan.todo = searching, nil, s.channels
	s.visit()
}

// searchNear scans only the channels of an access point's neighbours, and stops at the first better signal.
func (s *station) searchNear(old *accessPoint) {
	s.scan.reset()
	s.scan.origin, s.scan.quick = old, true
	for _, point := range s.near(old) {
		if channel := point.mac.channel; s.eligible(point) && !slices.Contains(s.scan.todo, channel) {
			s.scan.todo = append(s.scan.todo, channel)
		}
	}
	s.advance()
}

// slipAway visits one channel between two beacons, while the access point holds the station's data.
func (s *station) slipAway() {
	if len(s.scan.todo) == 0 {
		if s.Now() < s.scan.restUntil {
			return
		}
		s.scan.todo = s.channels
	}
	s.state, s.mac.paused = away, true
	s.mac.sendManagement(management(doze, s.point.mac.address))
}

func (s *station) comeBack() {
	if len(s.scan.todo) == 0 {
		s.scan.restUntil = s.Now() + s.medium.Roaming.RescanInterval
	}
	s.tune(s.point.mac.channel, func() {
		s.state, s.mac.paused = associated, false
		s.mac.sendManagement(management(wake, s.point.mac.address))
	})
}

func (s *station) visit() {
	channel := s.scan.todo[0]
	s.tune(channel, func() {
		s.scan.sightings = slices.DeleteFunc(s.scan.sightings, func(seen sighting) bool { return seen.point.mac.channel == channel })
		if s.medium.Roaming.Passive {
			s.beginDwell()
		} else {
			s.mac.sendManagement(management(probeRequest, stack.Broadcast))
		}
	})
}

func (s *station) beginDwell() {
	roaming := &s.medium.Roaming
	s.scan.began, s.scan.extended = s.Now(), roaming.Passive
	if roaming.Passive {
		s.scan.dwell.Set(s.medium.BeaconInterval + roaming.MinChannelTime) // a beacon may be a little late
	} else {
		s.scan.dwell.Set(roaming.MinChannelTime)
	}
}

// sight notes an access point.
func (s *station) sight(point *accessPoint, power float64) {
	sc, roaming := &s.scan, &s.medium.Roaming
	if !sc.dwell.Pending() {
		return
	}
	if point == s.point || !s.eligible(point) {
		return
	}
	seen := sighting{point, radio.DBm(power)}
	sc.sightings = append(slices.DeleteFunc(sc.sightings, func(old sighting) bool { return old.point == point }), seen)
	if sc.origin == nil || point == sc.origin {
		return
	}
	if near := s.near(sc.origin); !slices.Contains(near, point) {
		s.remember(sc.origin, append(near, point))
	}
	if sc.quick && seen.signal >= s.signal+roaming.Hysteresis {
		s.join(point)
	}
}

// endDwell moves on, unless the channel has been busy and so deserves the longer wait.
func (s *station) endDwell() {
	if sc, roaming := &s.scan, &s.medium.Roaming; !sc.extended && (s.mac.sensed > 0 || s.mac.idleSince > sc.began) {
		sc.extended = true
		sc.dwell.Set(roaming.MaxChannelTime - roaming.MinChannelTime)
		return
	}
	s.scan.todo = s.scan.todo[1:]
	if s.state == away {
		s.comeBack()
	} else {
		s.advance()
	}
}

func (s *station) advance() {
	sc, roaming := &s.scan, &s.medium.Roaming
	if len(sc.todo) == 0 && sc.quick {
		sc.todo, sc.quick = s.channels, false
	}
	if len(sc.todo) > 0 {
		s.visit()
		return
	}
	// A spare interface waits for an access point that it would not have to leave at once.
	best := s.strongest()
	if best.point == nil || best.signal < roaming.Threshold && s.anySibling((*station).attached) {
		s.retry.Set(roaming.RescanInterval)
		return
	}
	s.join(best.point)
}

func (s *station) strongest() (best sighting) {
	for _, seen := range s.scan.sightings {
		if s.eligible(seen.point) && (best.point == nil || seen.signal > best.signal) {
			best = seen
		}
	}
	return best
}
