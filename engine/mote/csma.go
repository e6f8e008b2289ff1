package mote

import (
	"math"
	"time"

	"github.com/airsweep/airsweep/engine"
	"github.com/airsweep/airsweep/engine/devs"
	"github.com/airsweep/airsweep/engine/sim"
)

// 802.15.4 at 2.4 GHz.
const (
	turnaround  = 192 * time.Microsecond // from receiving to sending: 12 symbols
	backoffUnit = 320 * time.Microsecond // 20 symbols
	// A data frame has 6 bytes of preamble, delimiter and length, TinyOS's header of 11, and a checksum of 2.
	frameOverhead = 19
	ackBytes      = 11
)

// A stage is how far a packet has come.
type stage uint8

const (
	idle       stage = iota
	waking           // the radio is starting for it
	backingOff       // at the end, the channel is sensed
	turning          // the channel was clear; others cannot tell yet
	sending
	awaiting // its acknowledgement, or the time for the next copy
)

// mac is the state of a transceiver's sender: unslotted CSMA that tries until the channel is clear.
type mac struct {
	dice                              sim.Stream
	bitRate                           float64
	initialBackoff, congestionBackoff devs.Time
	ackWait                           devs.Time
	lowPower                          bool
	train                             devs.Time // how long low-power listening repeats a packet

	stage      stage
	due        devs.Time
	frame      Frame
	trainUntil devs.Time

	ack        Frame
	ackDue     devs.Time
	ackStarted bool
}

func newMAC(site Site) mac {
	v := site.Values
	m := mac{
		dice: site.Stream("backoff"), bitRate: v.Number("bit_rate"), lowPower: v.Bool("low_power_listening"),
		initialBackoff: v.Duration("initial_backoff"), congestionBackoff: v.Duration("congestion_backoff"),
		due: devs.Infinity, ackDue: devs.Infinity,
	}
	m.ackWait = turnaround + m.airtime(ackBytes) + backoffUnit
	if m.lowPower {
		m.train = v.Duration("duty_period")
	}
	return m
}

func (m *mac) airtime(bytes int) devs.Time {
	return devs.Time(math.Round(float64(bytes) * 8e6 / m.bitRate))
}

// gap is just longer than the silence between two copies of a packet.
func (m *mac) gap() devs.Time { return m.ackWait + turnaround + 1 }

func (m *mac) backOff(now, longest devs.Time) {
	m.stage, m.due = backingOff, now+m.dice.Between(backoffUnit, longest)
}

func (t *transceiver) accept(c Command) {
	if !t.on || t.stage != idle {
		t.notify(Abandoned)
		return
	}
	to := c.Packet.Destination()
	t.stage, t.frame = waking, Frame{
		From: t.site.ID, To: to, Number: t.frame.Number + 1, Packet: c.Packet,
		WantAck: to != Broadcast && (c.WantAck || t.lowPower), // an acknowledgement cuts the repeats short
		Airtime: t.airtime(frameOverhead + len(c.Packet.Payload())),
	}
}

func (t *transceiver) finish(how NoticeKind) {
	t.stage, t.due = idle, devs.Infinity
	t.notify(how)
}

// advance acts on the deadlines that have come.
func (t *transceiver) advance(now devs.Time) {
	if now == t.ackDue {
		t.advanceAck(now)
	}
	if !t.on && (t.stage == waking || t.stage == backingOff) {
		t.finish(Abandoned)
	}
	if now != t.due {
		return
	}
	switch t.stage {
	case backingOff:
		quietFrom := t.carrierUntil
		if t.lowPower { // the gap between two copies is not a clear channel
			quietFrom += t.gap()
		}
		if now < quietFrom || t.ackDue != devs.Infinity {
			t.backOff(now, t.congestionBackoff)
		} else {
			t.turn(now)
		}
	case turning:
		if t.frame.Copy == 0 {
			t.usage.Sent++
			t.trainUntil = now + t.train
			t.logTransmit()
		}
		t.stage, t.due, t.frames = sending, now+t.frame.Airtime, append(t.frames, t.frame)
	case sending:
		t.enter(listening)
		if t.stage, t.due = awaiting, now+t.ackWait; !t.frame.WantAck && !t.repeats(now) {
			t.finish(Sent)
		}
	case awaiting:
		switch {
		case !t.repeats(now - t.ackWait):
			t.finish(Sent)
		case t.ackDue != devs.Infinity:
			t.due = now + t.ackWait
		default:
			t.frame.Copy++
			t.turn(now)
		}
	}
}

// repeats says whether another copy follows one that ended at the given time. The last copy begins a whole
// period after the first, so every neighbour wakes before it.
func (t *transceiver) repeats(ended devs.Time) bool {
	return t.on && ended-t.frame.Airtime < t.trainUntil
}

func (t *transceiver) turn(now devs.Time) {
	t.enter(transmitting)
	t.stage, t.due = turning, now+turnaround
}

func (t *transceiver) logTransmit() {
	if t.site.Log != nil {
		frame := t.frame
		t.log(engine.EventTransmit, &frame, "")
	}
}

// answer acknowledges a frame, without sensing the channel.
func (t *transceiver) answer(frame *Frame, now devs.Time) {
	t.enter(transmitting)
	t.ack = Frame{From: t.site.ID, To: frame.From, Number: frame.Number, Airtime: t.airtime(ackBytes)}
	t.ackDue, t.ackStarted = now+turnaround, false
}

func (t *transceiver) advanceAck(now devs.Time) {
	if t.ackStarted {
		t.ackDue = devs.Infinity
		t.enter(listening)
		return
	}
	t.ackDue, t.ackStarted, t.frames = now+t.ack.Airtime, true, append(t.frames, t.ack)
}

func (t *transceiver) acknowledged(ack *Frame) {
	if t.stage == awaiting && ack.To == t.site.ID && ack.Number == t.frame.Number {
		t.usage.Acknowledged++
		t.finish(Acknowledged)
	}
}
