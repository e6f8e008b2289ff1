package radio

import (
	"fmt"
	"math"

	"github.com/airsweep/airsweep/engine"
	"github.com/airsweep/airsweep/engine/space"
	"github.com/airsweep/airsweep/internal/portable"
)

// MediumParams declares channel and its parameters, walls, and the radios' powers.
func MediumParams() []engine.Param {
	level := engine.Number("dBm", -200, 100)
	return []engine.Param{
		{Name: "channel", Type: engine.Choice("disk", "free_space", "log_distance", "two_ray"), Default: "disk", Help: "The law of propagation"},
		{Name: "range", Type: engine.Number("m", 0, 1e7), Default: 11.26, Help: "Radius of the disk channel"},
		{Name: "prr", Type: engine.Number("", 0, 1), Default: 1, Help: "Delivery probability of a perfect link; it scales every link's"},
		{Name: "tx_power", Type: level, Default: 0, Help: "Transmit power"},
		{Name: "antenna_gain", Type: engine.Number("dB", -50, 50), Default: 0, Help: "Antenna gain at each end of a computed link"},
		{Name: "sensitivity", Type: level, Default: -96, Help: "Received power at which half of all frames arrive"},
		{Name: "noise", Type: level, Default: -110, Help: "Noise floor at a receiver"},
		{Name: "min_snr", Type: engine.Number("dB", -30, 60), Default: 9, Help: "Margin over noise and interference at which half of all frames arrive"},
		{Name: "transition", Type: engine.Number("dB", 0, 40), Default: 4, Help: "Rise in power that takes delivery from 10% to 90%; 0 is a sharp threshold"},
		{Name: "frequency", Type: engine.Number("MHz", 1, 1e5), Default: 2440, Help: "Carrier frequency, for path loss"},
		{Name: "path_loss_exponent", Type: engine.Number("", 1, 10), Default: 3, Help: "Exponent of the log_distance channel"},
		{Name: "shadowing", Type: engine.Number("dB", 0, 30), Default: 4, Help: "Standard deviation of each link's shadowing in the log_distance channel"},
		{Name: "antenna_height", Type: engine.Number("m", 0.01, 1000), Default: 1.5, Help: "Height of an antenna above its node's z, in the two_ray channel"},
		wallsParam(),
	}
}

// A Link is how one node hears another. The zero Link does not exist.
type Link struct {
	// Delivery is the probability that a frame arrives, if nothing else is on the air.
	Delivery float64
	// Power is that received.
	Power float64
}

// A Medium turns positions into links. Its fields are the parameters of [MediumParams]. Its methods may be called
// from many goroutines; to change a field for one node or run, copy it.
type Medium struct {
	// Channel is nil for the disk, where Range alone decides delivery and powers are those of free space.
	// A Go program may replace it.
	Channel Channel
	Walls   []Wall

	Range, PRR, Frequency                  float64
	TxPower, AntennaGain                   float64
	Sensitivity, Noise, MinSNR, Transition float64
}

// NewMedium reads the values of [MediumParams]. Its errors suit a model's Check.
func NewMedium(v engine.Values) (*Medium, error) {
	m := &Medium{
		Range: v.Number("range"), PRR: v.Number("prr"), Frequency: v.Number("frequency"),
		TxPower: v.Number("tx_power"), AntennaGain: v.Number("antenna_gain"), Sensitivity: v.Number("sensitivity"),
		Noise: v.Number("noise"), MinSNR: v.Number("min_snr"), Transition: v.Number("transition"),
	}
	switch free := (freeSpace{m.Frequency}); v.Text("channel") {
	case "free_space":
		m.Channel = free
	case "log_distance":
		m.Channel = logDistance{free.over(1), v.Number("path_loss_exponent"), v.Number("shadowing")}
	case "two_ray":
		m.Channel = twoRay{free, v.Number("antenna_height")}
	}
	for i, record := range v.Records("walls") {
		wall := Wall{space.PointOf(record.Get("from")), space.PointOf(record.Get("to")), record.Number("loss")}
		if wall.From.X == wall.To.X && wall.From.Y == wall.To.Y {
			return nil, engine.Invalid(fmt.Sprintf("walls[%d]", i), "the wall has no length; from and to must differ in x or y")
		}
		m.Walls = append(m.Walls, wall)
	}
	return m, nil
}

// Random reports whether links between fixed sites may depend on the seed.
func (m *Medium) Random() bool {
	switch c := m.Channel.(type) {
	case nil, freeSpace, twoRay:
		return false
	case logDistance:
		return c.shadowing > 0
	}
	return true
}

// slack keeps rounding from cutting a link whose length is exactly the range.
const slack = 1 + 1e-9

// Reach is a distance beyond which no link delivers anything: the radius for a [space.Index].
func (m *Medium) Reach() float64 {
	if m.Channel == nil {
		return m.Range * slack
	}
	weakest := m.threshold(m.Noise) - float64(tail*m.Transition)
	return m.Channel.Reach(m.TxPower+float64(2*m.AntennaGain)-weakest) * slack
}

// NominalRange is the distance at which half of all frames arrive between nodes on the ground, with no walls
// and no shadowing.
func (m *Medium) NominalRange() float64 {
	budget := m.TxPower + float64(2*m.AntennaGain) - m.threshold(m.Noise)
	switch c := m.Channel.(type) {
	case nil:
		return m.Range
	case logDistance:
		c.shadowing = 0
		return c.Reach(budget)
	case twoRay:
		return min(c.Reach(budget), c.height*Milliwatts(budget/4))
	}
	return m.Channel.Reach(budget)
}

// Loss is that of the channel and of the walls in the way. It leaves out the antennas.
func (m *Medium) Loss(seed int64, from, to Site) float64 {
	if m.Channel == nil {
		return freeSpace{m.Frequency}.Loss(seed, from, to) + m.wallLoss(from, to)
	}
	return m.Channel.Loss(seed, from, to) + m.wallLoss(from, to)
}

func (m *Medium) wallLoss(from, to Site) (loss float64) {
	for _, wall := range m.Walls {
		if wall.crosses(from.Point, to.Point) {
			loss += wall.Loss
		}
	}
	return loss
}

// Link computes how to hears from. Its Power is set even where nothing is delivered.
func (m *Medium) Link(seed int64, from, to Site) Link {
	link := Link{Power: m.TxPower + float64(2*m.AntennaGain) - m.Loss(seed, from, to)}
	if m.Channel != nil {
		link.Delivery = m.Delivery(link.Power)
		return link
	}
	reach := m.Reach()
	if loss := m.wallLoss(from, to); loss > 0 {
		reach *= Milliwatts(-loss / 2) // walls shrink the disk as they would a range in free space
	}
	if from.Distance(to.Point) <= reach {
		link.Delivery = m.PRR
	}
	return link
}

// Delivery is the probability that a frame of some power arrives, if nothing else is on the air.
func (m *Medium) Delivery(power float64) float64 {
	return float64(m.PRR * m.curve(power-m.threshold(m.Noise)))
}

// Survival is the probability that a frame which would have arrived still does, under interference of some power.
func (m *Medium) Survival(power, interference float64) float64 {
	if math.IsInf(interference, -1) {
		return 1
	}
	quiet := m.curve(power - m.threshold(m.Noise))
	if quiet == 0 { // a link of the disk, which exists whatever its power
		return m.curve(power - interference - m.MinSNR)
	}
	return min(m.curve(power-m.threshold(DBm(Milliwatts(m.Noise)+Milliwatts(interference))))/quiet, 1)
}

func (m *Medium) threshold(noise float64) float64 { return max(m.Sensitivity, noise+m.MinSNR) }

// tail is the margin, in transitions, beyond which the curve is 0 or 1. It is within 0.14% of that there.
const tail = 1.5

// slope is ln 81, as the odds go from 1:9 to 9:1 in one transition.
const slope = 4.394449154672439

// powerFor is the least power that gives a delivery ratio. It stands in for one that was not measured.
func (m *Medium) powerFor(ratio float64) float64 {
	transitions := tail
	if ratio < 1 {
		transitions = min(max(portable.Log(ratio/(1-ratio))/slope, -tail), tail)
	}
	return m.threshold(m.Noise) + float64(transitions*m.Transition)
}

// curve is logistic in the margin over the threshold.
func (m *Medium) curve(margin float64) float64 {
	switch edge := tail * m.Transition; {
	case margin >= edge:
		return 1
	case margin <= -edge:
		return 0
	}
	return 1 / (1 + portable.Exp(-slope*margin/m.Transition))
}
