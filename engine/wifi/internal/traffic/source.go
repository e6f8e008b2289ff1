// Package traffic has the services that make and take flows, and the transports under them.
package traffic

import (
	"strconv"
	"time"

	"github.com/airsweep/airsweep/engine/sim"
	"github.com/airsweep/airsweep/engine/wifi/internal/meter"
	"github.com/airsweep/airsweep/engine/wifi/internal/stack"
)

// A Kind is a pattern of traffic.
type Kind string

// The kinds.
const (
	Constant   Kind = "constant"
	OnOff      Kind = "on_off"
	Saturating Kind = "saturating"
	Ping       Kind = "ping"
	Transfer   Kind = "tcp"
)

// The names of the transports.
const (
	UDP  = "udp"
	TCP  = "tcp"
	ICMP = "icmpv6"
)

// UDPHeader is the size of UDP's header. Adding it is all that UDP does here.
const UDPHeader = 8

// Transport names the protocol that a kind of flow asks for.
func (k Kind) Transport() string {
	switch k {
	case Ping:
		return ICMP
	case Transfer:
		return TCP
	}
	return UDP
}

// A Flow describes what one device sends to another.
type Flow struct {
	// Number counts from 1.
	Number   int
	From, To int
	Kind     Kind
	// Size is the payload of a packet. Bytes, unless it is 0, is the payload after which the flow ends.
	Size, Bytes           int
	Interval, Start, Stop sim.Time
	// On and Off are the means of exponential periods.
	On, Off sim.Time
}

// Service returns the protocol that sends a device's flows, and takes those sent to it.
func Service(module *stack.Module, flows []*Flow, m *meter.Meter) stack.Protocol {
	s := &service{Plain: stack.Plain{Module: module}, meter: m}
	for _, flow := range flows {
		src := &source{Flow: flow, service: s, totals: m.Flows[flow.Number-1]}
		src.timer = module.Timer(src.tick)
		s.sources = append(s.sources, src)
	}
	return s
}

type service struct {
	stack.Plain
	meter   *meter.Meter
	sources []*source
}

func (s *service) Start() {
	for i, src := range s.sources {
		src.random = s.Stream(strconv.Itoa(i))
		start := src.Start
		if src.Kind != Saturating && src.Kind != Transfer {
			start += src.random.Between(0, src.Interval) // or sources would collide in step
		}
		src.burstEnd = start + src.period(src.On)
		src.timer.Set(start)
	}
}

func (s *service) Up(msg *stack.Message) {
	if msg.Top() != nil || msg.Flow == 0 {
		s.Drop(msg, stack.NoProtocol)
		return
	}
	s.meter.Deliver(s.Node(), meter.PacketOf(msg))
}

func (s *service) Notify(t stack.Trigger) {
	if t.Event != stack.Ready {
		return
	}
	for _, src := range s.sources {
		switch {
		case !src.started:
		case src.Kind == Transfer && t.Flow == src.Number:
			src.send()
		case src.Kind == Saturating && t.Flow == 0 && (src.last == nil || t.Link == src.link || !src.last.Flying()):
			src.send()
		}
	}
}

// poll is how often a saturating source tries again while its packets do not reach a link.
const poll = 10 * time.Millisecond

type source struct {
	*Flow
	service *service
	totals  *meter.Flow
	random  sim.Stream
	timer   *stack.Timer

	started  bool
	sent     int // bytes
	burstEnd sim.Time
	// last is the latest packet, and link the interface that it was given to.
	last *meter.Packet
	link int
}

func (s *source) period(mean sim.Time) sim.Time {
	return sim.Time(float64(mean) * s.random.Exponential())
}

func (s *source) over() bool { return s.service.Now() >= s.Stop || s.Bytes > 0 && s.sent >= s.Bytes }

func (s *source) tick() {
	if s.over() {
		return
	}
	s.started = true
	switch now := s.service.Now(); s.Kind {
	case Saturating:
		s.timer.Set(poll)
		if s.last.Flying() {
			return
		}
	case OnOff:
		// The pause is put in between two packets, so that on-time always yields one packet an interval.
		next := now + s.Interval
		for next > s.burstEnd && next < s.Stop {
			pause := s.period(s.Off)
			next, s.burstEnd = next+pause, s.burstEnd+pause+s.period(s.On)
		}
		s.timer.Set(next - now)
	case Constant, Ping:
		s.timer.Set(s.Interval)
	case Transfer:
	}
	s.send()
}

func (s *source) send() {
	if s.over() {
		return
	}
	size := s.Size
	if s.Bytes > 0 {
		size = min(size, s.Bytes-s.sent)
	}
	s.sent += size
	msg := s.service.Message(s.To, size)
	msg.Flow, msg.Via = s.Number, s.Kind.Transport()
	s.last = s.service.meter.Generate(s.totals, msg)
	s.service.SendDown(msg)
	s.link = msg.Link
}
