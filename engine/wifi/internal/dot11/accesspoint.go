package dot11

import (
	"time"

	"github.com/airsweep/airsweep/engine/sim"
	"github.com/airsweep/airsweep/engine/wifi/internal/meter"
	"github.com/airsweep/airsweep/engine/wifi/internal/stack"
	"github.com/airsweep/airsweep/engine/wifi/internal/wire"
)

// Security holds the settings of 802.11i.
type Security struct {
	// Keys asks for the four-way handshake and for encryption. EAPRounds, if not 0, asks for 802.1X first.
	Keys      bool
	EAPRounds int
	// ServerDelay is the round trip to the authentication server, with its work.
	ServerDelay sim.Time
	// CacheKeys keeps the key of each access point visited. ShareKeys makes one such key good at all.
	CacheKeys, ShareKeys bool
}

func (s *Security) overhead() int {
	if s.Keys {
		return ccmp
	}
	return 0
}

// An accessPoint bridges its stations to a wired subnet. It is also the one interface of its own device.
type accessPoint struct {
	stack.Plain
	mac     mac
	port    *wire.Port
	subnet  int
	clients map[stack.LinkAddress]*client
	beacon  *stack.Timer
	// beaconWaiting keeps beacons from piling up on a jammed channel.
	beaconWaiting bool
	// ownOnWire says that the port's queue has a message of the device itself.
	ownOnWire bool
}

type client struct {
	admitted bool
	// 802.1X has done some rounds, and may be waiting for the server.
	rounds int
	server *stack.Timer
	// While it dozes its data is held, until the alarm at the latest.
	dozing bool
	held   []*stack.Message
	alarm  *stack.Timer
	// While frames to it fail, heard is when that began or when it last spoke.
	failing bool
	heard   sim.Time
}

// AccessPoint returns an access point on a channel, wired to a subnet's link.
func (m *Medium) AccessPoint(module *stack.Module, channel, subnet int, link *wire.Link) stack.Protocol {
	a := &accessPoint{Plain: stack.Plain{Module: module}, subnet: subnet, clients: map[stack.LinkAddress]*client{}}
	a.mac.init(m, module, a, channel)
	a.port, a.beacon = link.Port(module, a.fromWire, a.drained), module.Timer(a.announce)
	m.points[module.Node()] = a
	return a
}

func (a *accessPoint) Start() {
	phase := a.Stream("beacon phase")
	a.beacon.Set(phase.Between(0, a.mac.medium.BeaconInterval))
	a.Raise(stack.Trigger{Event: stack.LinkUp, Peer: meter.None})
}

func (a *accessPoint) Down(msg *stack.Message) {
	msg.LastHop = a.mac.address
	a.bridge(msg)
}

// keep hands up what is for the device itself, and reports whether it is for nobody else.
func (a *accessPoint) keep(msg *stack.Message) bool {
	own := msg.NextHop == a.mac.address
	if own || msg.NextHop == stack.Broadcast {
		arrived := msg.Clone()
		arrived.Link = a.mac.address.Link()
		a.SendUp(arrived)
	}
	return own
}

func (a *accessPoint) announce() {
	a.beacon.Set(a.mac.medium.BeaconInterval)
	if !a.beaconWaiting {
		a.beaconWaiting = true
		a.mac.sendManagement(management(beacon, stack.Broadcast))
	}
}

// arrival is the header of the broadcast by which the subnet learns that a station is now here.
type arrival struct{}

func (a *accessPoint) fromWire(msg *stack.Message) {
	if _, moved := msg.Top().(arrival); moved {
		a.forget(msg.LastHop)
	} else if !a.keep(msg) {
		a.toAir(msg)
	}
}

func (a *accessPoint) toAir(msg *stack.Message) {
	m, c := a.mac.medium, a.clients[msg.NextHop]
	switch {
	case msg.NextHop == stack.Broadcast:
		if len(a.clients) > 0 {
			a.mac.sendData(msg, stack.Broadcast, m.Security.overhead())
		}
	case c == nil || !c.admitted:
		a.Drop(msg, stack.NoLink)
	case !c.dozing:
		a.mac.sendData(msg, msg.NextHop, m.Security.overhead())
	case len(c.held) < m.Queue:
		c.held = append(c.held, msg)
	default:
		a.Drop(msg, stack.QueueFull)
	}
}

// bridge passes on what comes from a station, or from the device itself.
func (a *accessPoint) bridge(msg *stack.Message) {
	switch c := a.clients[msg.NextHop]; {
	case msg.NextHop == stack.Broadcast:
		a.port.Send(msg.Clone())
		a.toAir(msg)
	case c != nil && c.admitted:
		a.toAir(msg)
	default:
		a.ownOnWire = a.ownOnWire || msg.LastHop == a.mac.address
		a.port.Send(msg)
	}
}

// drained stays quiet after bridged frames, or they would drive a saturating flow to flood the radio.
func (a *accessPoint) drained() {
	if a.ownOnWire {
		a.ownOnWire = false
		a.Raise(stack.Trigger{Event: stack.Ready, Peer: meter.None})
	}
}

func (a *accessPoint) take(f *frame, _ float64) {
	station, c := f.from, a.clients[f.from]
	switch {
	case f.kind == probeRequest:
		a.say(probeResponse, station)
		return
	case f.to == stack.Broadcast:
		return
	case f.kind == authRequest:
		a.forget(station)
		a.clients[station] = &client{heard: a.Now()}
		a.say(authResponse, station)
		return
	case c == nil || !c.admitted && f.kind < authRequest:
		a.mac.discard(&frame{msg: f.msg}, stack.NoLink)
		a.say(deauthentication, station)
		return
	}
	c.heard = a.Now()
	switch f.kind {
	case data:
		a.rouse(c)
		if !a.keep(f.msg) {
			a.bridge(f.msg)
		}
	case doze:
		a.hold(station, c)
	case wake:
		a.rouse(c)
	default:
		a.authenticate(f, c)
	}
}

// say sends a management frame, but not once the station must have moved on. Retrying for stations that have
// left would hold up the answers to the others, who would then leave too.
func (a *accessPoint) say(k kind, station stack.LinkAddress) {
	f := management(k, station)
	if f.expires = a.Now() + joinTimeout; k == probeResponse {
		f.expires = a.Now() + a.mac.medium.Roaming.MaxChannelTime
	}
	a.mac.sendManagement(f)
}

// hold keeps a station's data while it visits another channel. Its word that it is back may never come,
// so the data goes out anyway once the visit must be over.
func (a *accessPoint) hold(station stack.LinkAddress, c *client) {
	if c.dozing = true; c.alarm == nil {
		c.alarm = a.Timer(func() { a.rouse(c) })
	}
	m := a.mac.medium
	c.alarm.Set(2*(m.BeaconInterval+m.Roaming.ChannelSwitch) + m.Roaming.MaxChannelTime)
	a.mac.extract(station, func(f *frame) { c.held = append(c.held, f.msg) })
}

func (a *accessPoint) rouse(c *client) {
	held := c.held
	c.dozing, c.held = false, nil
	for _, msg := range held {
		a.toAir(msg)
	}
}

// authenticate plays the access point's part in association, 802.1X and the four-way handshake.
func (a *accessPoint) authenticate(f *frame, c *client) {
	station, security := f.from, &a.mac.medium.Security
	switch f.kind {
	case associationRequest:
		a.say(associationResponse, station)
		switch {
		case !security.Keys:
			a.admit(station, c)
		case security.EAPRounds == 0 || f.cached:
			a.say(key1, station)
		default:
			c.server = a.Timer(func() { a.relay(station, c) })
			a.say(eapRequest, station)
		}
	case eapResponse:
		if c.server != nil {
			c.server.Set(security.ServerDelay)
		}
	case key2:
		a.say(key3, station)
	case key4:
		a.admit(station, c)
	}
}

// relay passes on the authentication server's answer.
func (a *accessPoint) relay(station stack.LinkAddress, c *client) {
	if c.rounds++; c.rounds < a.mac.medium.Security.EAPRounds {
		a.say(eapRequest, station)
		return
	}
	a.say(eapSuccess, station)
	a.say(key1, station)
}

func (a *accessPoint) admit(station stack.LinkAddress, c *client) {
	c.admitted = true
	update := &stack.Message{LastHop: station, NextHop: stack.Broadcast}
	a.Push(update, arrival{}, 46)
	a.port.Send(update)
}

func (a *accessPoint) forget(station stack.LinkAddress) {
	c := a.clients[station]
	if c == nil {
		return
	}
	delete(a.clients, station)
	if c.server != nil {
		c.server.Cancel()
	}
	for _, msg := range c.held {
		a.Drop(msg, stack.NoLink)
	}
	c.held = nil
	a.mac.extract(station, func(f *frame) { a.mac.discard(f, stack.NoLink) })
}

// done gives up on a station that has not answered for a second more than it would take to miss the beacons.
func (a *accessPoint) done(f *frame, ok bool) {
	m, c := a.mac.medium, a.clients[f.to]
	switch {
	case f.kind == beacon:
		a.beaconWaiting = false
	case c == nil:
	case ok:
		c.heard, c.failing = a.Now(), false
	case !c.failing:
		c.heard, c.failing = a.Now(), true
	case a.Now()-c.heard > m.beaconPatience()+time.Second:
		a.forget(f.to)
		a.say(deauthentication, f.to)
	}
}
