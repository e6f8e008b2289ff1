package mote

import (
	"encoding/binary"
	"fmt"

	"github.com/airsweep/airsweep/engine/devs"
)

// Broadcast is the address of every mote.
const Broadcast = 0xffff

// A Packet is an active message as TinyOS puts it on the serial line: destination and source, of two bytes each
// with the high one first, then a byte each of length, group and type, then the payload. It is never changed.
type Packet []byte

const (
	headerBytes = 7
	maxPayload  = 114 // what is left of 802.15.4's 127 bytes
)

// Check reports a packet whose header does not fit its size.
func (p Packet) Check() error {
	switch size := len(p) - headerBytes; {
	case size < 0:
		return fmt.Errorf("a packet of %d bytes is too short for its header of %d", len(p), headerBytes)
	case size > maxPayload:
		return fmt.Errorf("a payload of %d bytes is over the limit of %d", size, maxPayload)
	case size != int(p[4]):
		return fmt.Errorf("a packet's header says %d bytes of payload, but it has %d", p[4], size)
	}
	return nil
}

// Destination is the address in the header.
func (p Packet) Destination() int { return int(binary.BigEndian.Uint16(p)) }

// Payload is what follows the header.
func (p Packet) Payload() []byte { return p[headerBytes:] }

// A Command goes from the processor to the transceiver or the serial port, which answers each with one [Notice].
type Command struct {
	Kind CommandKind
	// Packet and WantAck are for Send. No other Send comes before it is answered.
	Packet  Packet
	WantAck bool
}

// A CommandKind says what to do.
type CommandKind uint8

// The kinds of command.
const (
	Start CommandKind = iota
	Stop
	Send
)

// A Notice goes from the transceiver or the serial port to the processor.
type Notice struct {
	Kind NoticeKind
	// Packet is what was received.
	Packet Packet
}

// A NoticeKind says what happened.
type NoticeKind uint8

// The kinds of notice.
const (
	Started NoticeKind = iota
	Stopped
	Sent         // and not acknowledged
	Acknowledged // and so sent
	Abandoned    // not sent, as the device is off
	Received
)

// A Frame is one transmission.
type Frame struct {
	// From is a mote's id, and To an id or Broadcast.
	From, To int
	// Number counts the sender's packets. An acknowledgement has that of the packet which it answers.
	Number int
	// Copy is 0 the first time that a packet is sent, and rises as low-power listening repeats it.
	Copy int
	// Packet is empty in an acknowledgement.
	Packet  Packet
	WantAck bool
	Airtime devs.Time
}

func (f *Frame) isAck() bool { return len(f.Packet) == 0 }

// A Signal tells one mote about a frame within its range. Each frame brings two: Begins and, after its
// airtime, one of the other states.
type Signal struct {
	To    int
	State SignalState
	Frame *Frame
	// Power is that received, in dBm.
	Power float64
}

// A SignalState says what became of a frame.
type SignalState uint8

// The states of a signal.
const (
	Begins   SignalState = iota
	Arrives              // whole, for a radio that listened throughout
	Collides             // with another frame
	Fades                // in a weak link, or in outside interference
)
