package dot11

import (
	"slices"
	"time"

	"github.com/airsweep/airsweep/engine"
	"github.com/airsweep/airsweep/engine/radio"
	"github.com/airsweep/airsweep/engine/sim"
	"github.com/airsweep/airsweep/engine/wifi/internal/meter"
	"github.com/airsweep/airsweep/engine/wifi/internal/stack"
)

// Space tells the medium where devices are.
type Space interface {
	// Signal is the mean power, in dBm, at which one device now hears another.
	Signal(from, to int) float64
	// Distance is in metres.
	Distance(a, b int) float64
	Moves(node int) bool
}

// Config holds the settings that all radios share. Powers are in dBm.
type Config struct {
	PHY *PHY
	// Rate is that of data, or nil to follow the signal. BasicRate is the most for RTS, CTS and ACK.
	Rate, BasicRate     *Rate
	Noise, CCAThreshold float64
	// Frames longer than RTSThreshold bytes follow an RTS.
	RTSThreshold, RetryLimit, Queue int
	BeaconInterval                  sim.Time
	Roaming                         Roaming
	Security                        Security
}

// Sensitivity is the weakest signal that the lowest rate can use.
func (c *Config) Sensitivity() float64 { return c.Noise + c.PHY.Rates[0].SINR }

// refresh is how long the signal between moving devices is taken to stay the same.
const refresh = 10 * time.Millisecond

// A Medium is the air of one run. Its powers are in mW. Signals take no time to travel.
type Medium struct {
	*Config
	space  Space
	clock  *stack.Clock
	meter  *meter.Meter
	radios []*transceiver
	// byNode and points are indexed by device.
	byNode                  [][]*transceiver
	points                  []*accessPoint
	sending                 []*transceiver
	overlap                 [Channels]float64
	noise, sensitivity, cca float64
	difs, eifs              sim.Time
}

// NewMedium returns a medium with no radios.
func NewMedium(config *Config, space Space, clock *stack.Clock, m *meter.Meter) *Medium {
	phy := config.PHY
	difs := sifs + 2*phy.slot
	return &Medium{Config: config, space: space, clock: clock, meter: m,
		byNode: make([][]*transceiver, len(m.Nodes)), points: make([]*accessPoint, len(m.Nodes)), overlap: overlaps(),
		noise: radio.Milliwatts(config.Noise), sensitivity: radio.Milliwatts(config.Sensitivity()), cca: radio.Milliwatts(config.CCAThreshold),
		difs: difs, eifs: sifs + phy.airtime(kinds[ack].size, &phy.Rates[0]) + difs}
}

// A transceiver is a radio. It sends one frame at a time, and otherwise listens on one channel.
type transceiver struct {
	medium  *Medium
	mac     *mac
	address stack.LinkAddress
	node    int
	index   int
	channel int // 0 while it changes channel

	// What it hears. sensed counts the signals that make the medium busy, its own included.
	power             float64
	signals, sensed   int
	locked            *transceiver
	lockedAt          sim.Time
	lockedPower       float64
	worstInterference float64

	// What it sends.
	frame   *frame // nil unless it is sending
	rate    *Rate
	sentOn  int
	paths   []path // to each radio
	moving  []int  // the paths that change
	checked sim.Time
	end     *stack.Timer
}

// A path is one radio as another hears it.
type path struct {
	power float64
	// heard is what the frame on the air adds to the listener's power.
	heard  float64
	sensed bool
}

func (m *Medium) add(r *transceiver, address stack.LinkAddress, channel int) {
	r.medium, r.address, r.node, r.index, r.channel = m, address, address.Node(), len(m.radios), channel
	r.end = m.clock.Timer(r.finish)
	m.radios, m.byNode[r.node] = append(m.radios, r), append(m.byNode[r.node], r)
}

// survey brings the paths up to date.
func (r *transceiver) survey() {
	m := r.medium
	if r.paths == nil {
		r.paths, r.checked = make([]path, len(m.radios)), m.clock.Now()
		for i, other := range m.radios {
			r.paths[i].power = radio.Milliwatts(m.space.Signal(r.node, other.node))
			if other.node != r.node && (m.space.Moves(r.node) || m.space.Moves(other.node)) {
				r.moving = append(r.moving, i)
			}
		}
	}
	if len(r.moving) > 0 && m.clock.Now()-r.checked >= refresh {
		r.checked = m.clock.Now()
		for _, i := range r.moving {
			r.paths[i].power = radio.Milliwatts(m.space.Signal(r.node, m.radios[i].node))
		}
	}
}

// powerAt is the signal that this radio gives another.
func (r *transceiver) powerAt(address stack.LinkAddress) float64 {
	r.survey()
	for _, other := range r.medium.byNode[address.Node()] {
		if other.address == address {
			return r.paths[other.index].power
		}
	}
	return 0
}

// transmit puts a frame on the air. The frame must stay as it is until the MAC is told that it has ended.
func (r *transceiver) transmit(f *frame, rate *Rate) {
	m := r.medium
	r.survey()
	r.frame, r.rate, r.sentOn, r.locked = f, rate, r.channel, nil
	m.sending = append(m.sending, r)
	r.sense()
	for i, other := range m.radios {
		if other != r {
			other.hear(r, &r.paths[i], true)
		}
	}
	airtime := m.PHY.airtime(f.size, rate)
	r.end.Set(airtime)
	m.meter.Nodes[r.node].Airtime += airtime
	if m.meter.Tracing() {
		peer := meter.None
		if f.to != stack.Broadcast {
			peer = f.to.Node()
		}
		m.meter.Trace(engine.EventTransmit, r.node, peer, f.msg, kinds[f.kind].name)
	}
}

func (r *transceiver) sense() {
	if r.sensed++; r.sensed == 1 {
		r.mac.busy()
	}
}

func (r *transceiver) release() {
	if r.sensed--; r.sensed == 0 {
		r.mac.idle()
	}
}

// hear adds a signal. Only one that is heard from its preamble on can be received.
func (r *transceiver) hear(from *transceiver, p *path, fromStart bool) {
	m := r.medium
	if r.channel == 0 {
		return
	}
	apart := max(r.channel-from.sentOn, from.sentOn-r.channel)
	p.heard = float64(p.power * m.overlap[apart])
	r.power += p.heard
	r.signals++
	legible := apart == 0 && p.heard >= m.sensitivity
	if legible && fromStart && r.frame == nil {
		r.synchronise(from, p.heard)
	}
	if r.locked != nil {
		r.worstInterference = max(r.worstInterference, r.power-r.lockedPower)
	}
	if p.sensed = legible || p.heard >= m.cca; p.sensed {
		r.sense()
	}
}

// synchronise locks on to a preamble if it stands out, and the receiver is not yet committed to another.
func (r *transceiver) synchronise(from *transceiver, power float64) {
	now := r.medium.clock.Now()
	if r.locked != nil && now-r.lockedAt >= detection {
		return
	}
	switch {
	case power >= captureRatio*(r.power-power):
		r.locked, r.lockedAt, r.lockedPower, r.worstInterference = from, now, power, 0
	case r.lockedPower < captureRatio*(r.power-r.lockedPower):
		r.locked = nil
	}
}

// finish ends the frame on the air.
func (r *transceiver) finish() {
	m, f := r.medium, r.frame
	at := slices.Index(m.sending, r)
	m.sending = slices.Delete(m.sending, at, at+1)
	for i, other := range m.radios {
		if p := &r.paths[i]; p.heard > 0 {
			other.conclude(r, p)
		}
	}
	r.frame = nil
	r.mac.sent(f)
	r.release()
}

// conclude takes a signal away, and hands its frame to the MAC if it came through.
func (r *transceiver) conclude(from *transceiver, p *path) {
	m, f := r.medium, from.frame
	power, sensed := p.heard, p.sensed
	p.heard, p.sensed = 0, false
	if r.signals--; r.signals == 0 {
		r.power = 0 // so that rounding errors cannot build up
	} else {
		r.power -= power
	}
	received := false
	if r.locked == from {
		r.locked = nil
		received = power >= from.rate.ratio*(m.noise+r.worstInterference)
		r.mac.garbled = !received
	}
	if m.meter.Tracing() && r.channel == from.sentOn {
		r.trace(from, power, received)
	}
	if received {
		r.mac.receive(f, from.rate, power)
	}
	if sensed {
		r.release()
	}
}

func (r *transceiver) trace(from *transceiver, power float64, received bool) {
	m, f := r.medium, from.frame
	switch {
	case f.to != r.address && f.to != stack.Broadcast:
	case received:
		m.meter.Trace(engine.EventReceive, r.node, from.node, f.msg, kinds[f.kind].name)
	case power >= from.rate.ratio*m.noise:
		m.meter.Trace(engine.EventCollision, r.node, from.node, f.msg, kinds[f.kind].name)
	}
}

// tune moves to a channel, or with 0 stops listening. It must be called from a timer, not while a frame
// is being handed over.
func (r *transceiver) tune(channel int) {
	r.sense() // the MAC counts no slots meanwhile
	r.channel, r.locked, r.power, r.signals = channel, nil, 0, 0
	for _, sender := range r.medium.sending {
		if sender == r {
			continue
		}
		p := &sender.paths[r.index]
		if p.sensed {
			r.sensed--
		}
		p.heard, p.sensed = 0, false
		r.hear(sender, p, false)
	}
	r.release()
}
