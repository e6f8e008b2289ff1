package mote

import (
	"fmt"
	"math"
	"slices"

	"github.com/airsweep/airsweep/engine"
	"github.com/airsweep/airsweep/engine/devs"
	"github.com/airsweep/airsweep/engine/radio"
	"github.com/airsweep/airsweep/engine/sim"
	"github.com/airsweep/airsweep/engine/space"
)

// The Medium is the DEVS model of the air. It turns each frame into signals for the motes in range, and finds
// the collisions. Whether a mote was listening is for its transceiver to say.
type Medium struct {
	devs.Base
	Frames  *devs.Port[Frame]
	Signals *devs.Port[Signal]

	atlas
	capture bool
	noise   radio.Interference
	band    radio.Band

	begun      []*transmission
	onAir      sim.Calendar[*transmission]
	ending     []*transmission
	receptions int // under way
	expected   int // receptions that the packets so far were meant to have
}

type transmission struct {
	frame      Frame
	end        devs.Time
	receptions []reception
}

type reception struct {
	link
	luck   float64 // uniform in [0, 1)
	before din     // at its receiver, as it began
}

// A din sums up the frames at a receiver since the air there was last clear. Two of them give all that overlaps
// a frame, however crowded the air.
type din struct {
	begun, ended      int32
	arrived, departed float64 // their powers, in mW
}

// maxReceptions bounds the memory that the frames on the air take.
const maxReceptions = 1 << 22

// NewMedium reads the parameters of [Model] that concern propagation. It starts with no motes.
func NewMedium(v engine.Values, seed int64) (*Medium, error) {
	channel, err := radio.NewMedium(v)
	if err != nil {
		return nil, err
	}
	m := &Medium{
		atlas:   atlas{channel: channel, seed: seed},
		capture: v.Bool("capture"), band: radio.IEEE802154Band(v.Int("radio_channel")),
	}
	if m.measured, err = radio.NewLinks(v); err != nil {
		return nil, err
	}
	if m.noise, err = radio.NewInterference(v, channel); err != nil {
		return nil, err
	}
	m.Frames, m.Signals = devs.Input[Frame](m, "frames"), devs.Output[Signal](m, "signals")
	return m, nil
}

// Output announces the frames that have begun, and the fate of those that end.
func (m *Medium) Output() {
	for _, t := range m.begun {
		for i := range t.receptions {
			r := &t.receptions[i]
			m.Signals.Send(Signal{r.to.Node, Begins, &t.frame, r.Power})
		}
	}
	if len(m.ending) == 0 || m.ending[0].end != m.Now() {
		return
	}
	for _, t := range m.ending {
		for i := range t.receptions {
			r := &t.receptions[i]
			m.Signals.Send(Signal{r.to.Node, m.fate(r, t), &t.frame, r.Power})
		}
	}
}

func (m *Medium) fate(r *reception, t *transmission) SignalState {
	chance, outside := r.Delivery, math.Inf(-1)
	if m.noise != nil {
		outside = m.noise.Power(m.seed, r.to.Site, m.band, t.end-t.frame.Airtime, t.end)
		chance *= m.channel.Survival(r.Power, outside)
	}
	now := &r.to.din
	others := max(now.arrived-r.before.departed-r.milliwatts, 0)
	switch {
	case r.luck >= chance:
		return Fades
	case now.begun-r.before.ended == 1:
		return Arrives
	case m.capture && r.luck < r.Delivery*m.channel.Survival(r.Power, radio.DBm(others+radio.Milliwatts(outside))):
		return Arrives
	}
	return Collides
}

// Internal forgets what was announced.
func (m *Medium) Internal() {
	m.begun = m.begun[:0]
	if len(m.ending) > 0 && m.ending[0].end == m.Now() {
		for _, t := range m.ending {
			m.receptions -= len(t.receptions)
			for i := range t.receptions {
				r := &t.receptions[i]
				r.to.din.ended++
				r.to.din.departed += r.milliwatts
			}
		}
		m.ending = m.ending[:0]
	}
	m.plan()
}

// External puts frames on the air.
func (m *Medium) External(devs.Time) {
	for _, frame := range m.Frames.Messages() {
		if from, found := m.find(frame.From); found {
			m.begin(frame, m.linksFrom(from))
		}
		if m.receptions > maxReceptions {
			m.Fail(fmt.Errorf("more than the limit of %d receptions are under way at once; spread the motes out", maxReceptions))
			return
		}
	}
	m.plan()
}

func (m *Medium) begin(frame Frame, links []link) {
	m.receptions += len(links)
	t := &transmission{frame, m.Now() + frame.Airtime, make([]reception, len(links))}
	for i, l := range links {
		d := &l.to.din
		if d.begun == d.ended {
			*d = din{}
		}
		t.receptions[i] = reception{l, l.to.dice.Float(), *d}
		d.begun++
		d.arrived += l.milliwatts
	}
	switch {
	case frame.isAck() || frame.Copy > 0:
	case frame.To == Broadcast:
		m.expected += len(links)
		for _, l := range links {
			l.to.expected++
		}
	default:
		m.expected++
		if to, found := m.find(frame.To); found {
			m.stations[to].expected++
		}
	}
	m.begun = append(m.begun, t)
	m.onAir.Add(t.end, t)
}

// plan keeps in ending the frames that end first, so that Output need change nothing.
func (m *Medium) plan() {
	if len(m.ending) > 0 && m.onAir.Next() < m.ending[0].end {
		for _, t := range m.ending {
			m.onAir.Add(t.end, t)
		}
		m.ending = m.ending[:0]
	}
	for m.onAir.Len() > 0 && (len(m.ending) == 0 || m.onAir.Next() == m.ending[0].end) {
		_, t := m.onAir.Pop()
		m.ending = append(m.ending, t)
	}
	switch {
	case len(m.begun) > 0:
		m.Hold("announcing", 0)
	case len(m.ending) > 0:
		m.HoldUntil("carrying", m.ending[0].end)
	default:
		m.Passivate()
	}
}

// Place adds a mote, or moves it. Frames that are on the air keep their receivers.
func (m *Medium) Place(id int, at space.Point) {
	i, found := m.find(id)
	if !found {
		m.stations = slices.Insert(m.stations, i, &station{dice: sim.NewStream(m.seed, "reception", id)})
	}
	m.stations[i].Site, m.stale = radio.Site{Node: id, Point: at}, true
}

// Remove takes a mote away.
func (m *Medium) Remove(id int) {
	if i, found := m.find(id); found {
		m.stations, m.stale = slices.Delete(m.stations, i, i+1), true
	}
}
