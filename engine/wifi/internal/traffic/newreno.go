package traffic

import (
	"time"

	"github.com/airsweep/airsweep/engine/sim"
	"github.com/airsweep/airsweep/engine/wifi/internal/meter"
	"github.com/airsweep/airsweep/engine/wifi/internal/stack"
)

const (
	minRTO = time.Second
	maxRTO = 60 * time.Second
	// granularity is RFC 6298's G. It keeps the time-out above a round trip that never varies.
	granularity = time.Millisecond
)

// initialWindow is the most segments of a size that RFC 5681, 3.1, allows at first.
func initialWindow(size int) float64 {
	switch {
	case size > 2190:
		return 2
	case size > 1095:
		return 3
	}
	return 4
}

// A sender does NewReno's congestion control (RFCs 5681 and 6582), with the timer of RFC 6298.
// Numbers and windows count segments.
type sender struct {
	connection
	tcp *tcp
	// buffer starts at segment oldest. next is the one to send, and highest follows the last ever sent.
	buffer                stack.FIFO[*stack.Message]
	oldest, next, highest int
	established, pumping  bool

	window, threshold float64
	duplicates        int
	// recovery ends when all before recover is acknowledged. partial says that part of it has been.
	recovering, partial bool
	recover             int

	// timed is the segment whose round trip is being measured since timedAt, or -1.
	timed                 int
	timedAt               sim.Time
	smoothed, spread, rto sim.Time
	timer                 *stack.Timer
}

func newSender(t *tcp, c connection, size int) *sender {
	s := &sender{connection: c, tcp: t, window: initialWindow(size), threshold: float64(t.window), timed: -1, rto: minRTO}
	s.timer = t.Timer(s.expire)
	s.timer.Set(s.rto)
	t.control(c, segment{kind: syn})
	return s
}

func (s *sender) establish() {
	if s.established {
		return
	}
	s.established = true
	if s.rto > minRTO { // the SYN was lost
		s.window, s.rto = 1, 3*time.Second
	}
	s.timer.Cancel()
	s.pump()
}

// pump sends what the windows allow, and asks the service for more when it runs out.
func (s *sender) pump() {
	if s.pumping || !s.established {
		return
	}
	s.pumping = true
	for s.next-s.oldest < min(int(s.window), s.tcp.window) {
		if s.drained() {
			s.tcp.Raise(stack.Trigger{Event: stack.Ready, Flow: s.flow, Peer: meter.None})
		}
		if s.drained() {
			break
		}
		s.transmit(s.next)
		s.next++
	}
	s.pumping = false
}

func (s *sender) drained() bool { return s.next == s.oldest+s.buffer.Len() }

func (s *sender) transmit(number int) {
	switch {
	case number < s.highest:
		s.timed = -1 // Karn's rule
	case s.timed < 0:
		s.timed, s.timedAt = number, s.tcp.Now()
	}
	s.highest = max(s.highest, number+1)
	if !s.timer.Pending() {
		s.timer.Set(s.rto)
	}
	msg := (*s.buffer.At(number - s.oldest)).Clone()
	s.tcp.Push(msg, segment{payload, number}, tcpHeader)
	s.tcp.SendDown(msg)
}

func (s *sender) acknowledged(number int) {
	switch {
	case number > s.oldest:
		s.advance(number)
	case number == s.oldest && s.highest > s.oldest:
		s.duplicate()
	}
	s.pump()
}

func (s *sender) advance(number int) {
	acked := number - s.oldest
	for range acked {
		s.buffer.Pop()
	}
	s.oldest, s.next, s.duplicates = number, max(s.next, number), 0
	if s.timed >= 0 && number > s.timed {
		s.measure(s.tcp.Now() - s.timedAt)
	}
	switch {
	case s.recovering && number < s.recover:
		s.window = max(s.window-float64(acked), 0) + 1
		if !s.partial { // only the first partial acknowledgement restarts the timer
			s.timer.Set(s.rto)
		}
		s.partial = true
		s.transmit(number)
		return
	case s.recovering:
		s.recovering, s.window = false, min(s.threshold, float64(max(s.next-s.oldest, 1)+1))
	case s.window < s.threshold:
		s.window++
	default:
		s.window += 1 / s.window
	}
	if s.timer.Cancel(); s.highest > s.oldest {
		s.timer.Set(s.rto)
	}
}

func (s *sender) duplicate() {
	s.duplicates++
	switch {
	case s.recovering:
		s.window++
	case s.duplicates == 3 && s.oldest > s.recover:
		s.halve()
		s.recovering, s.partial, s.window = true, false, s.threshold+3
		s.transmit(s.oldest)
	}
}

// halve lowers the threshold once for each window with losses. During recovery, the data in flight says
// nothing of what the path can hold.
func (s *sender) halve() {
	if s.oldest >= s.recover {
		s.threshold = float64(max(min(s.highest-s.oldest, int(s.window))/2, 2))
	}
	s.recover = s.highest
}

func (s *sender) measure(sample sim.Time) {
	if s.smoothed == 0 {
		s.smoothed, s.spread = sample, sample/2
	} else {
		s.spread += ((s.smoothed - sample).Abs() - s.spread) / 4
		s.smoothed += (sample - s.smoothed) / 8
	}
	s.timed, s.rto = -1, min(max(s.smoothed+max(4*s.spread, granularity), minRTO), maxRTO)
}

func (s *sender) expire() {
	s.rto = min(2*s.rto, maxRTO)
	if !s.established {
		s.timer.Set(s.rto)
		s.tcp.control(s.connection, segment{kind: syn})
		return
	}
	s.halve()
	s.window, s.next, s.duplicates, s.recovering = 1, s.oldest, 0, false
	s.pump()
}
