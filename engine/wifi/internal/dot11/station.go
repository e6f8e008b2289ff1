package dot11

import (
	"slices"
	"time"

	"github.com/airsweep/airsweep/engine/radio"
	"github.com/airsweep/airsweep/engine/sim"
	"github.com/airsweep/airsweep/engine/wifi/internal/meter"
	"github.com/airsweep/airsweep/engine/wifi/internal/stack"
)

// joinTimeout is 512 TU, the default of dot11AuthenticationResponseTimeOut.
const joinTimeout = 512 * 1024 * time.Microsecond

const startSpread = 100 * time.Millisecond

type state uint8

const (
	searching state = iota // scanning, or resting between scans
	joining
	associated
	away    // associated, but scanning another channel
	leaving // associated, until the departure timer expires
)

// A station is an interface in infrastructure mode.
type station struct {
	stack.Plain
	mac      mac
	medium   *Medium
	roamer   *meter.Roamer
	link     int
	scheme   Scheme
	channels []int

	state state
	// point is the access point that it has or is joining, and target the one that it is leaving for.
	point, target *accessPoint
	// signal is that of the latest beacon, and peak the strongest since joining, in dBm.
	signal, peak float64
	// misled says that an attempt to join has failed since it last chose to leave.
	misled bool
	// keys are the access points with which it has done 802.1X.
	keys []*accessPoint

	scan scanner
	// neighbours is the cache of ap_cache: the access points known to be near each one.
	neighbours map[*accessPoint][]*accessPoint

	// wanted is the channel that it is changing to, and tuned what it does there.
	wanted                         int
	tuned                          func()
	tuner, watchdog, retry, depart *stack.Timer
}

// Station returns an interface that looks for access points on some channels, and moves between them.
func (m *Medium) Station(module *stack.Module, scheme Scheme, channels []int) stack.Protocol {
	s := &station{Plain: stack.Plain{Module: module}, medium: m, roamer: &m.meter.Nodes[module.Node()].Roamer,
		link: stack.Address(module).Link(), scheme: scheme, channels: channels}
	s.mac.init(m, module, s, 0)
	s.tuner, s.retry = module.Timer(s.retune), module.Timer(s.search)
	s.watchdog = module.Timer(func() { s.leave(true) })
	s.depart = module.Timer(func() { s.leave(false) })
	s.scan.dwell = module.Timer(s.endDwell)
	return s
}

// Start waits a moment, as devices are not switched on in step. A device's interfaces start in turn, so that
// the preferred one has the first pick.
func (s *station) Start() {
	phase, turn := s.Stream("start"), sim.Time(2*s.link)*startSpread
	s.retry.Set(turn + phase.Between(0, startSpread))
}

func (s *station) attached() bool { return s.state >= associated }

func (s *station) Down(msg *stack.Message) {
	if !s.attached() {
		s.Drop(msg, stack.NoLink)
		return
	}
	msg.LastHop = s.mac.address
	s.mac.sendData(msg, s.point.mac.address, s.medium.Security.overhead())
}

func (s *station) take(f *frame, power float64) {
	if f.kind == beacon || f.kind == probeResponse {
		s.sight(s.medium.points[f.from.Node()], power)
	}
	if s.point == nil || f.from != s.point.mac.address {
		if f.to != stack.Broadcast {
			s.mac.discard(&frame{msg: f.msg}, stack.NoLink)
		}
		return
	}
	if s.state == joining {
		s.proceed(f, power)
		return
	}
	s.roamer.Heard(s.link)
	switch f.kind {
	case data:
		if f.msg.LastHop != s.mac.address { // the access point repeats its stations' broadcasts
			s.SendUp(s.mac.payload(f))
		}
	case beacon:
		s.watchdog.Set(s.medium.beaconPatience())
		s.signal = radio.DBm(power)
		s.peak = max(s.peak, s.signal)
		if s.state == associated {
			s.consider()
		}
	case deauthentication:
		s.leave(false)
	}
}

func (s *station) done(f *frame, ok bool) {
	switch {
	case f.kind == probeRequest:
		s.beginDwell()
	case f.kind == doze && s.state == away:
		s.visit()
	case f.kind >= authRequest && !ok && s.state == joining:
		s.retry.Set(0)
	}
}

// tune changes channel as soon as the exchange in progress is over, and then calls tuned.
func (s *station) tune(channel int, tuned func()) {
	s.wanted, s.tuned = channel, tuned
	s.scan.dwell.Cancel()
	s.tuner.Set(0)
}

func (s *station) retune() {
	if s.mac.engaged() {
		s.tuner.Set(s.medium.PHY.slot)
		return
	}
	s.mac.abandon()
	s.scan.dwell.Cancel()
	for !s.attached() && s.mac.queue.Len() > 0 {
		f := s.mac.queue.Pop()
		s.mac.discard(&f, stack.NoLink)
	}
	if s.mac.channel != 0 && s.mac.channel != s.wanted {
		s.mac.tune(0)
		s.tuner.Set(s.medium.Roaming.ChannelSwitch)
		return
	}
	if s.mac.channel == 0 {
		s.mac.tune(s.wanted)
	}
	s.tuned()
}

// join authenticates and associates. If that stalls, the station scans afresh.
func (s *station) join(point *accessPoint) {
	s.state, s.point = joining, point
	s.tune(point.mac.channel, func() {
		s.roamer.Mark(s.link, meter.Scan)
		s.say(authRequest)
	})
}

func (s *station) say(k kind) {
	security := &s.medium.Security
	f := management(k, s.point.mac.address)
	f.cached = security.CacheKeys && slices.Contains(s.keys, s.point) || security.ShareKeys && len(s.keys) > 0
	s.mac.sendManagement(f)
	s.retry.Set(joinTimeout + security.ServerDelay)
}

// proceed answers one step of joining.
func (s *station) proceed(f *frame, power float64) {
	switch f.kind {
	case authResponse:
		s.say(associationRequest)
	case associationResponse:
		if !s.medium.Security.Keys {
			s.attach(power)
		}
	case eapRequest:
		s.say(eapResponse)
	case eapSuccess:
		if !slices.Contains(s.keys, s.point) {
			s.keys = append(s.keys, s.point)
		}
	case key1:
		s.say(key2)
	case key3:
		s.say(key4)
		s.attach(power)
	case data:
		if f.to != stack.Broadcast {
			s.Drop(f.msg, stack.NoLink)
		}
	}
}

func (s *station) attach(power float64) {
	s.state, s.signal = associated, radio.DBm(power)
	s.peak, s.mac.paused = s.signal, false
	s.scan.reset()
	s.retry.Cancel()
	s.watchdog.Set(s.medium.beaconPatience())
	s.roamer.Heard(s.link)
	s.roamer.Attach(s.link, s.point.Node(), s.point.subnet)
	s.Raise(stack.Trigger{Event: stack.LinkUp, Link: s.link, Peer: s.point.Node()})
}

// announce warns the upper layers that the station is about to leave, for a target if it has one.
func (s *station) announce(target *accessPoint) {
	s.state, s.target = leaving, target
	s.depart.Set(0)
	t := stack.Trigger{Event: stack.LinkGoingDown, Link: s.link, Peer: meter.None, Departure: s.depart}
	if target != nil {
		t.Peer = target.Node()
	}
	s.Raise(t)
}

// leave gives up the access point; faded says that its beacons had stopped.
func (s *station) leave(faded bool) {
	if !s.attached() {
		return
	}
	old, target := s.point, s.target
	if faded {
		s.signal = s.medium.Sensitivity() - s.medium.Roaming.Hysteresis
		target = s.candidate()
	}
	s.state, s.point, s.target, s.mac.paused = searching, nil, nil, true
	s.watchdog.Cancel()
	s.depart.Cancel()
	s.roamer.Detach(s.link, faded)
	s.Raise(stack.Trigger{Event: stack.LinkDown, Link: s.link, Peer: meter.None})
	switch {
	case target != nil:
		s.join(target)
	case s.scheme == APCache:
		s.searchNear(old)
	default:
		s.search()
	}
}

func (m *Medium) beaconPatience() sim.Time {
	return sim.Time(m.Roaming.MissedBeacons)*m.BeaconInterval + m.BeaconInterval/2
}
