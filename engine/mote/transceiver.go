package mote

import (
	"math"

	"github.com/airsweep/airsweep/engine"
	"github.com/airsweep/airsweep/engine/devs"
	"github.com/airsweep/airsweep/engine/radio"
)

// A Transceiver is a DEVS model between a mote's processor and the medium.
type Transceiver interface {
	devs.Model
	Ports() RadioPorts
	// Usage sums up the run, which ended at the given time.
	Usage(end devs.Time) Usage
}

// RadioPorts are a transceiver's two inputs and two outputs.
type RadioPorts struct {
	Commands *devs.Port[Command]
	Signals  *devs.Port[Signal]
	Notices  *devs.Port[Notice]
	Frames   *devs.Port[Frame]
}

// Usage is what a transceiver did. The counts leave out acknowledgements, and repeats of a packet.
type Usage struct {
	// Delivered are those of the Received that were for this mote, or for all.
	Sent, Received, Delivered, Acknowledged int
	// Collisions are the frames that it listened to throughout, and lost to an overlap.
	Collisions int
	Times      radio.Times
}

type power uint8

const (
	sleeping power = iota
	starting
	listening
	transmitting
)

var powerNames = [...]string{"asleep", "starting", "listening", "transmitting"}

// The transceiver is an 802.15.4 radio. This file has its power and its receiver, and csma.go its sender.
type transceiver struct {
	part
	ports RadioPorts
	mac

	startup devs.Time
	// The duty cycle wakes the radio at offset into each period, for window. The period is 0 if it never sleeps.
	period, offset, window devs.Time

	on, owesStarted, owesStopped bool
	power                        power
	since                        devs.Time // when power last changed
	carrierUntil                 devs.Time // the end of the last frame that has begun
	stayUntil                    devs.Time // a frame keeps the radio awake until then
	lastHeard                    map[int]int
	usage                        Usage

	notices []Notice
	frames  []Frame
}

func newTransceiver(site Site) *transceiver {
	v := site.Values
	t := &transceiver{part: part{site: site}, mac: newMAC(site), startup: v.Duration("startup_time")}
	t.ports = RadioPorts{
		devs.Input[Command](t, "commands"), devs.Input[Signal](t, "signals"),
		devs.Output[Notice](t, "notices"), devs.Output[Frame](t, "frames"),
	}
	period := v.Duration("duty_period")
	listens := devs.Time(math.Round(v.Number("duty_cycle") * float64(period)))
	if t.lowPower && listens > 0 {
		listens = max(listens, t.gap()) // or it could wake between two copies, and hear neither
	}
	if listens == 0 {
		t.period = period
	} else if t.startup+listens < period {
		dice := site.Stream("duty")
		t.period, t.offset, t.window = period, dice.Between(0, period), t.startup+listens
	}
	return t
}

func (t *transceiver) Ports() RadioPorts { return t.ports }

func (t *transceiver) Usage(end devs.Time) Usage {
	usage := t.usage
	*timeIn(&usage.Times, t.power) += end - t.since
	return usage
}

func timeIn(times *radio.Times, p power) *devs.Time {
	return [...]*devs.Time{&times.Sleep, &times.Switch, &times.Receive, &times.Transmit}[p]
}

func (t *transceiver) enter(p power) {
	*timeIn(&t.usage.Times, t.power) += t.Now() - t.since
	t.power, t.since = p, t.Now()
}

func (t *transceiver) notify(kind NoticeKind) { t.notices = append(t.notices, Notice{Kind: kind}) }

func (t *transceiver) Output() {
	for _, notice := range t.notices {
		t.ports.Notices.Send(notice)
	}
	for _, frame := range t.frames {
		t.ports.Frames.Send(frame)
	}
}

func (t *transceiver) Internal() { t.Confluent() }

// Confluent takes the inputs before the deadlines: a frame that ends just as the radio is due to sleep is heard.
func (t *transceiver) Confluent() {
	t.notices, t.frames = t.notices[:0], t.frames[:0]
	t.External(0)
}

func (t *transceiver) External(devs.Time) {
	now := t.Now()
	for _, signal := range t.ports.Signals.Messages() {
		t.sense(signal, now)
	}
	for _, command := range t.ports.Commands.Messages() {
		switch command.Kind {
		case Start:
			t.on, t.owesStarted = true, true
		case Stop:
			t.on, t.owesStopped = false, true
		case Send:
			t.accept(command)
		}
	}
	t.advance(now)
	next := min(t.managePower(now), t.due, t.ackDue)
	if len(t.notices) > 0 || len(t.frames) > 0 {
		next = now
	}
	t.HoldUntil(powerNames[t.power], next)
}

// managePower wakes the radio or puts it to sleep, and returns when it must look again.
func (t *transceiver) managePower(now devs.Time) devs.Time {
	if t.power == starting && now == t.since+t.startup {
		t.enter(listening)
	}
	inWindow, next := t.on, devs.Infinity
	if t.on && t.period > 0 {
		inWindow, next = t.dutyCycle(now)
	}
	busy := t.stage != idle || t.ackDue != devs.Infinity
	switch wanted := busy || inWindow || t.on && (t.owesStarted || now < t.stayUntil); {
	case wanted && t.power == sleeping:
		t.enter(starting)
	case !wanted && t.power != sleeping:
		t.enter(sleeping)
	}
	if t.owesStopped && (!busy || t.on) {
		t.owesStopped = false
		t.notify(Stopped)
	}
	if t.power == starting {
		return min(next, t.since+t.startup)
	}
	if t.owesStarted {
		t.owesStarted = false
		t.notify(Started)
	}
	if t.stage == waking {
		t.backOff(now, t.initialBackoff)
	}
	return next
}

// dutyCycle says whether the radio is due to be awake, and when that may change.
func (t *transceiver) dutyCycle(now devs.Time) (inWindow bool, next devs.Time) {
	into := (now + t.period - t.offset) % t.period
	if inWindow, next = into < t.window, now-into+t.period; inWindow {
		next = now - into + t.window
		if t.lowPower && t.power == listening && now < t.carrierUntil {
			t.stayUntil = max(t.stayUntil, t.carrierUntil+t.gap()) // for the next copy to begin
		}
	}
	if now < t.stayUntil {
		next = min(next, t.stayUntil)
	}
	return inWindow, next
}

func (t *transceiver) sense(signal Signal, now devs.Time) {
	frame := signal.Frame
	if signal.State == Begins {
		t.carrierUntil = max(t.carrierUntil, now+frame.Airtime)
		if t.power == listening {
			t.stayUntil = max(t.stayUntil, now+frame.Airtime)
		}
		return
	}
	switch listened := t.power == listening && t.since <= now-frame.Airtime; {
	case frame.isAck():
		if listened && signal.State == Arrives {
			t.acknowledged(frame)
		}
	case !listened:
		if frame.Copy == 0 {
			t.log(engine.EventDrop, frame, "not listening")
		}
	case signal.State == Collides:
		t.usage.Collisions++
		t.log(engine.EventCollision, frame, "")
	case signal.State == Fades:
		t.log(engine.EventDrop, frame, "weak signal")
	default:
		t.receive(frame, now)
	}
}

func (t *transceiver) receive(frame *Frame, now devs.Time) {
	if frame.WantAck && frame.To == t.site.ID {
		t.answer(frame, now)
	}
	if t.lowPower || frame.Copy > 0 {
		if t.lastHeard[frame.From] == frame.Number {
			return
		}
		if t.lastHeard == nil {
			t.lastHeard = map[int]int{}
		}
		t.lastHeard[frame.From] = frame.Number
	}
	t.usage.Received++
	if frame.To == t.site.ID || frame.To == Broadcast {
		t.usage.Delivered++
	}
	t.log(engine.EventReceive, frame, "")
	t.notices = append(t.notices, Notice{Received, frame.Packet})
}
