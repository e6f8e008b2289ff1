package dot11

import (
	"github.com/airsweep/airsweep/engine/sim"
	"github.com/airsweep/airsweep/engine/wifi/internal/meter"
	"github.com/airsweep/airsweep/engine/wifi/internal/stack"
)

// A role is the part of an interface above the DCF: a station, an access point or an ad hoc peer.
type role interface {
	// take gets each frame for this interface once, with its power in mW.
	take(f *frame, power float64)
	// done says that a frame has been sent, and acknowledged if it had to be, or else given up.
	done(f *frame, ok bool)
}

// rateMargin, 2 dB, is what a rate chosen by signal strength keeps in hand.
const rateMargin = 1.585

// A mac is the distributed coordination function of one radio.
//
// Back-off slots cost no events. The counter is brought up to date when the medium turns busy, and one
// timer stands for the moment at which it would reach zero.
type mac struct {
	transceiver
	module *stack.Module
	role   role
	counts *meter.Node
	random sim.Stream

	// Management frames go before data.
	urgent, queue stack.FIFO[frame]
	// paused holds data back, while the station is away from its channel.
	paused  bool
	current frame
	active  bool // there is a current frame
	tries   int
	// exchanging lasts from winning the medium until success or failure; expect is the answer awaited.
	exchanging bool
	expect     kind
	dataRate   *Rate

	window, slots int
	// countFrom is when the first of the slots begins, if the medium stays idle.
	countFrom      sim.Time
	idleSince, nav sim.Time
	garbled        bool // the last frame heard was damaged, so EIFS applies

	// control is the RTS, CTS or ACK that is on the air or about to be.
	control                       frame
	controlRate                   *Rate
	access, timeout, reply, carry *stack.Timer
}

func (c *mac) init(m *Medium, module *stack.Module, role role, channel int) {
	c.module, c.role, c.counts, c.random = module, role, &m.meter.Nodes[module.Node()], module.Stream("back-off")
	c.window, c.countFrom, c.mac = m.PHY.cwMin, m.difs, c
	c.access, c.timeout = module.Timer(c.begin), module.Timer(c.expire)
	c.reply = module.Timer(func() { c.transmit(&c.control, c.controlRate) })
	c.carry = module.Timer(c.transmitCurrent)
	m.add(&c.transceiver, stack.Address(module), channel)
}

// sendData queues a message for a radio.
func (c *mac) sendData(msg *stack.Message, to stack.LinkAddress, overhead int) {
	if c.queue.Len() >= c.medium.Queue {
		c.module.Drop(msg, stack.QueueFull)
		return
	}
	c.queue.Push(frame{kind: data, to: to, size: kinds[data].size + overhead + msg.Size, msg: msg})
	c.offer()
}

// sendManagement queues a frame ahead of data, and a beacon ahead of everything. If there is no room, the
// peer's time-out deals with the loss.
func (c *mac) sendManagement(f frame) {
	switch {
	case f.kind == beacon:
		c.urgent.PushFront(f)
	case c.urgent.Len() < mostUrgent:
		c.urgent.Push(f)
	}
	c.offer()
}

const mostUrgent = 256

// offer starts on a frame that has just been queued. It may skip the back-off only on a medium long idle.
func (c *mac) offer() {
	if c.active || !c.next() {
		return
	}
	if c.slots == 0 && (c.sensed > 0 || c.medium.clock.Now() < c.countFrom) {
		c.slots = c.random.Intn(c.window + 1)
	}
	c.contend()
}

func (c *mac) next() bool {
	for c.urgent.Len() > 0 && c.urgent.At(0).stale(c.medium.clock.Now()) {
		c.urgent.Pop()
	}
	switch {
	case c.urgent.Len() > 0:
		c.current = c.urgent.Pop()
	case c.queue.Len() > 0 && !c.paused:
		c.current = c.queue.Pop()
	default:
		return false
	}
	c.current.from, c.active, c.tries = c.address, true, 0
	return true
}

func (c *mac) contend() {
	if c.active && !c.exchanging && c.sensed == 0 {
		c.access.Set(c.countFrom + sim.Time(c.slots)*c.medium.PHY.slot - c.medium.clock.Now())
	}
}

// busy freezes the back-off, unless it ends too soon for the radio to notice.
func (c *mac) busy() {
	if c.access.Pending() && c.access.Left() < detection {
		return
	}
	c.access.Cancel()
	if elapsed := c.medium.clock.Now() - c.countFrom + detection - 1; elapsed > 0 {
		c.slots -= min(c.slots, int(elapsed/c.medium.PHY.slot))
	}
}

func (c *mac) idle() {
	m := c.medium
	space := m.difs
	if c.garbled {
		space, c.garbled = m.eifs, false
	}
	c.idleSince = m.clock.Now()
	c.countFrom = max(c.idleSince+space, c.nav+m.difs)
	if c.expect != data && !c.timeout.Pending() {
		c.conclude(false) // what was arriving at the time-out was not the answer
	}
	c.contend()
}

// begin uses the medium, which has just been won.
func (c *mac) begin() {
	m, f := c.medium, &c.current
	c.exchanging, c.slots = true, 0
	c.dataRate = c.rateFor(f)
	if f.to == stack.Broadcast {
		c.transmitCurrent()
		return
	}
	c.counts.Attempts++
	basic := m.controlRate(c.dataRate)
	f.reserve = sifs + m.PHY.airtime(kinds[ack].size, basic)
	if f.size <= m.RTSThreshold {
		c.transmitCurrent()
		return
	}
	c.control = frame{kind: rts, from: c.address, to: f.to, size: kinds[rts].size,
		reserve: 2*f.reserve + sifs + m.PHY.airtime(f.size, c.dataRate)} // a CTS is as long as an ACK
	c.transmit(&c.control, basic)
}

func (c *mac) transmitCurrent() { c.transmit(&c.current, c.dataRate) }

// rateFor gives data the highest rate that the signal bears. All else goes at the lowest.
func (c *mac) rateFor(f *frame) *Rate {
	m := c.medium
	switch {
	case f.kind != data || f.to == stack.Broadcast:
		return &m.PHY.Rates[0]
	case m.Rate != nil:
		return m.Rate
	}
	return m.bestRate(c.powerAt(f.to))
}

func (m *Medium) bestRate(power float64) *Rate {
	i := len(m.PHY.Rates) - 1
	for i > 0 && power < rateMargin*m.PHY.Rates[i].ratio*m.noise {
		i--
	}
	return &m.PHY.Rates[i]
}

// controlRate is that of the RTS, CTS and ACK that go with a frame of some rate.
func (c *Config) controlRate(rate *Rate) *Rate {
	if rate.Mbps < c.BasicRate.Mbps {
		return rate.mandatory
	}
	return c.BasicRate
}

// sent follows the end of one of this radio's frames.
func (c *mac) sent(f *frame) {
	switch {
	case f.kind == ack || f.kind == cts:
		return
	case f.to == stack.Broadcast:
		c.conclude(true)
		return
	case f.kind == rts:
		c.expect = cts
	default:
		c.expect = ack
	}
	c.timeout.Set(sifs + c.medium.PHY.slot + c.medium.PHY.preamble)
}

// expire ends the wait for an answer, unless one may be arriving.
func (c *mac) expire() {
	if c.locked == nil {
		c.countFrom = max(c.countFrom, c.medium.clock.Now()+c.medium.difs)
		c.conclude(false)
	}
}

// conclude ends an attempt, and draws the back-off that follows every one.
func (c *mac) conclude(ok bool) {
	m := c.medium
	c.timeout.Cancel()
	c.exchanging, c.expect = false, data
	c.tries++
	if !ok {
		c.counts.Failures++
	}
	if !ok && c.tries < m.RetryLimit && !c.current.stale(m.clock.Now()) {
		c.window = min(2*c.window+1, cwMax)
		c.slots = c.random.Intn(c.window + 1)
		c.contend()
		return
	}
	c.window = m.PHY.cwMin
	c.slots = c.random.Intn(c.window + 1)
	if !ok {
		c.discard(&c.current, "retry_limit")
	}
	c.role.done(&c.current, ok)
	if c.queue.Len() == 0 && !c.paused {
		c.module.Raise(stack.Trigger{Event: stack.Ready, Link: c.address.Link(), Peer: meter.None})
	}
	c.active = c.next()
	c.contend()
}

func (c *mac) discard(f *frame, cause string) {
	if f.msg != nil && !f.taken {
		c.module.Drop(f.msg, cause)
	}
}

func (c *mac) receive(f *frame, rate *Rate, power float64) {
	now := c.medium.clock.Now()
	switch {
	case f.to == stack.Broadcast:
		c.role.take(f, power)
	case f.to != c.address:
		c.nav = max(c.nav, now+f.reserve)
	case f.kind == ack:
		if c.expect == ack {
			c.conclude(true)
		}
	case f.kind == cts:
		if c.expect == cts {
			c.expect = data
			c.timeout.Cancel()
			c.carry.Set(sifs)
		}
	case f.kind == rts:
		if c.nav <= now {
			c.answer(cts, f, rate)
		}
	default:
		c.answer(ack, f, rate)
		if !f.taken {
			f.taken = true
			c.role.take(f, power)
		}
	}
}

func (c *mac) answer(k kind, f *frame, rate *Rate) {
	size := kinds[k].size
	c.controlRate = c.medium.controlRate(rate)
	c.control = frame{kind: k, from: c.address, to: f.from, size: size,
		reserve: f.reserve - sifs - c.medium.PHY.airtime(size, c.controlRate)}
	c.reply.Set(sifs)
}

// engaged reports whether the radio is in an exchange, which a change of channel would cut short.
func (c *mac) engaged() bool { return c.exchanging || c.frame != nil || c.reply.Pending() }

// abandon gives up the management frames of a radio that is not engaged. Data that had its turn goes back
// to the head of the queue.
func (c *mac) abandon() {
	for c.urgent.Len() > 0 {
		c.urgent.Pop()
	}
	if c.active && c.current.kind == data {
		c.queue.PushFront(c.current)
	}
	c.access.Cancel()
	c.active, c.nav, c.window = false, 0, c.medium.PHY.cwMin
}

// extract removes the queued data for a radio, in order.
func (c *mac) extract(to stack.LinkAddress, each func(*frame)) {
	for range c.queue.Len() {
		if f := c.queue.Pop(); f.to == to {
			each(&f)
		} else {
			c.queue.Push(f)
		}
	}
}

// payload returns a data frame's message for the layer above.
func (c *mac) payload(f *frame) *stack.Message {
	msg := f.msg
	if f.to == stack.Broadcast {
		msg = msg.Clone()
	}
	msg.Link = c.address.Link()
	return msg
}
