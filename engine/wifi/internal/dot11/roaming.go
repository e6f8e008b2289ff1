package dot11

import (
	"cmp"
	"slices"

	"github.com/airsweep/airsweep/engine/sim"
)

// A Scheme is a way to find the next access point.
type Scheme string

// The schemes.
const (
	Standard        Scheme = "standard"
	AnticipatedScan Scheme = "anticipated_scan"
	APCache         Scheme = "ap_cache"
	Geolocation     Scheme = "geolocation"
)

// Roaming holds the settings for finding and changing access points.
type Roaming struct {
	// A station leaves below Threshold, in dBm, for a signal better by Hysteresis. With anticipated_scan it
	// starts to look Anticipation dB earlier.
	Threshold, Hysteresis, Anticipation float64
	// Reach is how far an access point is heard, in metres.
	Reach                          float64
	MissedBeacons                  int
	Passive                        bool
	MinChannelTime, MaxChannelTime sim.Time
	ChannelSwitch, RescanInterval  sim.Time
}

// consider decides, at each beacon, whether to stay.
func (s *station) consider() {
	roaming := &s.medium.Roaming
	// A station that must leave to look around, or whose last target did not answer, waits until the signal
	// has worsened since it joined. Otherwise it would never rest where all access points are weak.
	blind := s.scheme == Standard || s.scheme == APCache
	if s.signal < roaming.Threshold && (!blind && !s.misled || s.signal < s.peak-roaming.Hysteresis) {
		if target := s.candidate(); target != nil || blind {
			s.misled = false
			s.announce(target)
			return
		}
	}
	if s.scheme == AnticipatedScan && s.signal < roaming.Threshold+roaming.Anticipation {
		s.slipAway()
	}
}

// candidate is a better access point that the station knows of without leaving, or nil.
func (s *station) candidate() *accessPoint {
	switch s.scheme {
	case AnticipatedScan:
		if best := s.strongest(); best.point != nil && best.signal >= s.signal+s.medium.Roaming.Hysteresis {
			return best.point
		}
	case Geolocation:
		return s.nearest()
	}
	return nil
}

// nearest is the closest access point, unless that is the one that the station has.
func (s *station) nearest() *accessPoint {
	space, best := s.medium.space, s.point
	for _, point := range s.medium.points {
		if s.eligible(point) && space.Distance(s.Node(), point.Node()) < space.Distance(s.Node(), best.Node()) {
			best = point
		}
	}
	if best == s.point {
		return nil
	}
	return best
}

// eligible rules out access points on other channels, and those that another interface of the device has.
func (s *station) eligible(point *accessPoint) bool {
	return point != nil && slices.Contains(s.channels, point.mac.channel) &&
		!s.anySibling(func(other *station) bool { return other.point == point })
}

func (s *station) anySibling(test func(*station) bool) bool {
	for _, r := range s.medium.byNode[s.Node()] {
		if other, ok := r.mac.role.(*station); ok && other != s && test(other) {
			return true
		}
	}
	return false
}

// near lists the cached neighbours of an access point. At first they are those whose coverage meets its
// own, nearest first. Scans add any others.
func (s *station) near(point *accessPoint) []*accessPoint {
	list, known := s.neighbours[point]
	if known {
		return list
	}
	m := s.medium
	for _, other := range m.points {
		if other != nil && other != point && m.space.Distance(point.Node(), other.Node()) <= 2*m.Roaming.Reach {
			list = append(list, other)
		}
	}
	slices.SortStableFunc(list, func(a, b *accessPoint) int {
		return cmp.Compare(m.space.Distance(point.Node(), a.Node()), m.space.Distance(point.Node(), b.Node()))
	})
	s.remember(point, list)
	return list
}

func (s *station) remember(point *accessPoint, neighbours []*accessPoint) {
	if s.neighbours == nil {
		s.neighbours = map[*accessPoint][]*accessPoint{}
	}
	s.neighbours[point] = neighbours
}
