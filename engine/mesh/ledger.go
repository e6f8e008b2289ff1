package mesh

import (
	"math"
	"slices"

	"github.com/airsweep/airsweep/engine/sim"
)

// A flow is the traffic from one source to one destination.
type flow struct {
	losing     int32 // messages lost in a row, up to now
	recentHops [heartbeatMemory]uint8
}

// A score sums up measured messages: all of them, or those of one source.
type score struct {
	generated, expected, delivered, answered int
	hops, bursts, longestBurst               int
	latency, roundTrip                       float64 // sums, in milliseconds
	lost                                     [causeCount]int
}

func (s *score) add(other *score) {
	s.generated += other.generated
	s.expected += other.expected
	s.delivered += other.delivered
	s.answered += other.answered
	s.hops += other.hops
	s.bursts += other.bursts
	s.longestBurst = max(s.longestBurst, other.longestBurst)
	s.latency += other.latency
	s.roundTrip += other.roundTrip
	for c, count := range other.lost {
		s.lost[c] += count
	}
}

func (s *score) pdr() float64 { return ratio(s.delivered, s.expected) }

// burstLoss is the mean length of a run of losses, or 0 if nothing was lost.
func (s *score) burstLoss() float64 {
	if s.expected == 0 {
		return math.NaN()
	}
	return ratio(s.expected-s.delivered, max(s.bursts, 1))
}

// ratio is NaN, which is stored as undefined, when both are 0.
func ratio(part, whole int) float64 { return float64(part) / float64(whole) }

// An inbox counts the measured messages to one destination.
type inbox struct{ expected, received int }

// A ledger holds the fate of the measured messages.
type ledger struct {
	sources              []score
	inboxes              []inbox
	latencies, roundTrip reservoir
}

func (l *ledger) reset(nodes int, seed int64) {
	l.sources, l.inboxes = zeroed(l.sources, nodes), zeroed(l.inboxes, nodes)
	l.latencies.reset(seed)
	l.roundTrip.reset(seed)
}

// book takes a publisher's messages in the order in which they were made.
func (l *ledger) book(m *message) {
	s := &l.sources[m.source]
	s.generated++
	s.expected += len(m.to)
	for i, id := range m.to {
		d, f := &m.outcomes[i], &m.publisher.flows[m.firstFlow+i]
		l.inboxes[id].expected++
		if d.at == sim.Never {
			s.lost[d.cause]++
			if f.losing++; f.losing == 1 {
				s.bursts++
			}
			s.longestBurst = max(s.longestBurst, int(f.losing))
			continue
		}
		f.losing = 0
		l.inboxes[id].received++
		s.delivered++
		s.hops += int(d.hops)
		s.latency += sim.Milliseconds(d.at - m.made)
		l.latencies.add(d.at - m.made)
		if d.answeredAt != sim.Never {
			s.answered++
			s.roundTrip += sim.Milliseconds(d.answeredAt - m.made)
			l.roundTrip.add(d.answeredAt - m.made)
		}
	}
}

// reservoirSize bounds the memory for percentiles, which are exact up to this many values.
const reservoirSize = 1 << 20

// A reservoir is a uniform sample of times.
type reservoir struct {
	times  []sim.Time
	seen   int
	sorted bool
	random sim.Stream
}

func (s *reservoir) reset(seed int64) {
	*s = reservoir{times: s.times[:0], random: sim.NewStream(seed, "percentiles", 0)}
}

func (s *reservoir) add(t sim.Time) {
	if s.seen++; s.seen <= reservoirSize {
		s.times = append(s.times, t)
	} else if i := s.random.Intn(s.seen); i < reservoirSize {
		s.times[i] = t
	}
}

// percentile is the nearest-rank percentile in milliseconds, or NaN of no values.
func (s *reservoir) percentile(percent int) float64 {
	if len(s.times) == 0 {
		return math.NaN()
	}
	if !s.sorted {
		slices.Sort(s.times)
		s.sorted = true
	}
	return sim.Milliseconds(s.times[(len(s.times)*percent+99)/100-1])
}
