package mesh

import "github.com/airsweep/airsweep/engine/sim"

// channels is the number of advertising channels, and firstChannel the number of the first.
const (
	channels     = 3
	firstChannel = 37
)

// A scanner listens for a window at the start of each interval, on each channel in turn.
// It costs no events: where it listens at any time is arithmetic.
type scanner struct {
	phase, interval, window sim.Time
	// It runs from opens until closes: always, never, or for a low-power node's receive window.
	opens, closes sim.Time
}

// listens reports whether the scanner stays on a channel throughout a span of time.
func (s *scanner) listens(channel int, from, length sim.Time) bool {
	t := (from+s.phase)%(channels*s.interval) - sim.Time(channel)*s.interval
	return t >= 0 && t+length < s.window && from >= s.opens && from+length < s.closes
}

// steady returns the channel on which the scanner stays throughout a span, if there is one.
// It answers for a whole advertising event with one division.
func (s *scanner) steady(from, length sim.Time) (channel int, ok bool) {
	t := uint64(from + s.phase)
	turns := t / uint64(s.interval)
	into := sim.Time(t - turns*uint64(s.interval))
	return int(turns % channels), into+length < s.window && from >= s.opens && from+length < s.closes
}

// scanned is the time spent listening between two moments.
func (s *scanner) scanned(from, to sim.Time) sim.Time {
	from, to = max(from, s.opens), min(to, s.closes)
	switch {
	case to <= from:
		return 0
	case s.window == s.interval:
		return to - from
	}
	return s.scannedBy(to) - s.scannedBy(from)
}

func (s *scanner) scannedBy(t sim.Time) sim.Time {
	t += s.phase
	return t/s.interval*s.window + min(t%s.interval, s.window)
}
