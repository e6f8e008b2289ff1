// Package mote simulates TinyOS motes that run real nesC applications, compiled to WebAssembly.
//
// [Model] makes networks of them for sweeps, and an [Option] adds a [Sensor] or a [Transceiver] to it. A [Mote]
// and the [Medium] are DEVS models, which a program may also wire up for itself, as the live commands do.
package mote

import (
	"context"
	"fmt"

	"github.com/airsweep/airsweep/engine"
	"github.com/airsweep/airsweep/engine/devs"
	"github.com/airsweep/airsweep/engine/sim"
)

// maxID is the highest id of a mote. The next address is that of broadcasts.
const maxID = Broadcast - 1

// A Site is what the parts of one mote know about it.
type Site struct {
	// ID is its TOS_NODE_ID.
	ID   int
	Seed int64
	// Values are the parameters of [Model], with those that are set for this mote alone.
	Values engine.Values
	// Log takes the mote's events. It is nil if nobody wants them.
	Log func(Event)
}

// Stream returns the mote's random numbers for one purpose.
func (s Site) Stream(purpose string) sim.Stream { return sim.NewStream(s.Seed, purpose, s.ID) }

// An Event is something that happened at a mote: a row of the trace.
type Event struct {
	At   devs.Time
	Node int
	// Kind is one of engine's events, or "boot", "printf" or "serial".
	Kind string
	// Frame is the one that was sent, received or lost, if any.
	Frame  *Frame
	Detail string
}

// The events that motes add to engine's.
const (
	eventBoot   = "boot"
	eventPrintf = "printf" // detail is one line
	eventSerial = "serial" // detail is a packet that left by the serial port, in hexadecimal
)

// part is what the built-in atomic models share.
type part struct {
	devs.Base
	site Site
}

func (p *part) log(kind string, frame *Frame, detail string) {
	if p.site.Log != nil {
		p.site.Log(Event{p.Now(), p.site.ID, kind, frame, detail})
	}
}

// A Mote couples a processor to a timer, LEDs, a sensor, a serial port and a transceiver.
type Mote struct {
	devs.Coupled
	// Frames go to the [Medium], and Signals come from it.
	Frames  *devs.Port[Frame]
	Signals *devs.Port[Signal]
	// SerialIn and SerialOut are the far end of the serial line.
	SerialIn, SerialOut *devs.Port[Packet]
	// Reading, if set, changes each reading on its way from the sensor to the processor.
	Reading func(uint16) uint16

	processor   *processor
	serial      *serialPort
	transceiver Transceiver
}

// New builds a mote of the built-in parts, which the caller must close. If ctx ends, the mote's next task fails.
func New(ctx context.Context, site Site) (*Mote, error) { return newMote(ctx, site, nil) }

func newMote(ctx context.Context, site Site, parts plugIns) (*Mote, error) {
	if site.ID < 0 || site.ID > maxID {
		return nil, fmt.Errorf("a mote's id is from 0 to %d, not %d", maxID, site.ID)
	}
	m := &Mote{serial: newSerialPort(site)}
	sensor, err := parts.newSensor(site)
	if err != nil {
		return nil, err
	}
	if m.transceiver, err = parts.newTransceiver(site); err != nil {
		return nil, err
	}
	if m.processor, err = newProcessor(ctx, site); err != nil {
		return nil, err
	}
	m.wire(newTimer(), newLEDs(site), sensor)
	return m, nil
}

func (m *Mote) wire(timer *timer, leds *leds, sensor Sensor) {
	c, cpu, radio := &m.Coupled, m.processor, m.transceiver.Ports()
	m.Frames, m.Signals = devs.Output[Frame](m, "frames"), devs.Input[Signal](m, "signals")
	m.SerialOut, m.SerialIn = devs.Output[Packet](m, "serial_out"), devs.Input[Packet](m, "serial_in")
	c.Add("processor", cpu)

	c.Add("timer", timer)
	devs.Connect(c, cpu.setAlarm, timer.set)
	devs.Connect(c, timer.fired, cpu.alarms)

	c.Add("leds", leds)
	devs.Connect(c, cpu.setLEDs, leds.set)

	c.Add("sensor", sensor)
	requests, readings := sensor.Ports()
	devs.Connect(c, cpu.sample, requests)
	devs.Translate(c, readings, cpu.readings, func(reading uint16) (uint16, bool) {
		if m.Reading != nil {
			reading = m.Reading(reading)
		}
		return reading, true
	})

	c.Add("serial", m.serial)
	devs.Connect(c, cpu.serial.commands, m.serial.commands)
	devs.Connect(c, m.serial.notices, cpu.serial.notices)
	devs.Connect(c, m.SerialIn, m.serial.in)
	devs.Connect(c, m.serial.out, m.SerialOut)

	c.Add("transceiver", m.transceiver)
	devs.Connect(c, cpu.radio.commands, radio.Commands)
	devs.Connect(c, radio.Notices, cpu.radio.notices)
	devs.Connect(c, m.Signals, radio.Signals)
	devs.Connect(c, radio.Frames, m.Frames)
}

// Close frees the memory of the mote's program.
func (m *Mote) Close() { m.processor.program.Close() }
