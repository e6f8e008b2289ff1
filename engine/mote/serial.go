package mote

import (
	"encoding/hex"
	"time"

	"github.com/airsweep/airsweep/engine"
	"github.com/airsweep/airsweep/engine/devs"
)

const (
	serialFraming = 6  // two delimiters, the protocol and dispatch bytes, and a checksum of two
	serialBacklog = 64 // packets from the far end that may wait for the line
)

// The serialPort carries a packet each way at once, at ten bits a byte.
type serialPort struct {
	part
	commands *devs.Port[Command]
	notices  *devs.Port[Notice]
	in, out  *devs.Port[Packet]

	baud               devs.Time
	on                 bool
	answers            []Notice
	outgoing           Packet
	incoming           []Packet
	sentAt, receivedAt devs.Time
	sent               int
}

func newSerialPort(site Site) *serialPort {
	s := &serialPort{
		part: part{site: site}, baud: devs.Time(site.Values.Int("baud_rate")),
		sentAt: devs.Infinity, receivedAt: devs.Infinity,
	}
	s.commands, s.notices = devs.Input[Command](s, "commands"), devs.Output[Notice](s, "notices")
	s.in, s.out = devs.Input[Packet](s, "in"), devs.Output[Packet](s, "out")
	return s
}

func (s *serialPort) after(p Packet) devs.Time {
	return s.Now() + devs.Time(len(p)+serialFraming)*10*time.Second/s.baud
}

func (s *serialPort) Output() {
	for _, answer := range s.answers {
		s.notices.Send(answer)
	}
	if s.sentAt == s.Now() {
		s.out.Send(s.outgoing)
		s.notices.Send(Notice{Kind: Sent})
	}
	if s.receivedAt == s.Now() && s.on {
		s.notices.Send(Notice{Received, s.incoming[0]})
	}
}

func (s *serialPort) Internal() {
	s.answers = s.answers[:0]
	if s.sentAt == s.Now() {
		s.sentAt = devs.Infinity
		s.sent++
		if s.site.Log != nil {
			s.log(eventSerial, nil, hex.EncodeToString(s.outgoing))
		}
	}
	if s.receivedAt == s.Now() {
		s.receivedAt, s.incoming = devs.Infinity, s.incoming[1:]
	}
	s.plan()
}

func (s *serialPort) External(devs.Time) {
	for _, c := range s.commands.Messages() {
		switch {
		case c.Kind == Start:
			s.on, s.answers = true, append(s.answers, Notice{Kind: Started})
		case c.Kind == Stop:
			s.on, s.answers = false, append(s.answers, Notice{Kind: Stopped})
		case !s.on || s.sentAt != devs.Infinity:
			s.answers = append(s.answers, Notice{Kind: Abandoned})
		default:
			s.outgoing, s.sentAt = c.Packet, s.after(c.Packet)
		}
	}
	for _, packet := range s.in.Messages() {
		switch err := packet.Check(); {
		case err != nil:
			s.log(engine.EventDrop, nil, err.Error())
		case !s.on:
			s.log(engine.EventDrop, nil, "the serial port is off")
		case len(s.incoming) == serialBacklog:
			s.log(engine.EventDrop, nil, "the serial line is full")
		default:
			s.incoming = append(s.incoming, packet)
		}
	}
	s.plan()
}

func (s *serialPort) plan() {
	if s.receivedAt == devs.Infinity && len(s.incoming) > 0 {
		s.receivedAt = s.after(s.incoming[0])
	}
	switch next := min(s.sentAt, s.receivedAt); {
	case len(s.answers) > 0:
		s.Hold("answering", 0)
	case next == devs.Infinity:
		s.Passivate()
	default:
		s.HoldUntil("shifting", next)
	}
}
