package radio

import (
	"fmt"
	"time"

	"github.com/airsweep/airsweep/engine"
	"github.com/airsweep/airsweep/engine/sim"
	"github.com/airsweep/airsweep/engine/space"
)

// A Band is a stretch of spectrum, in MHz.
type Band struct{ Centre, Width float64 }

// WiFiBand is an 802.11 channel from 1 to 14.
func WiFiBand(channel int) Band {
	if channel == 14 {
		return Band{2484, 22}
	}
	return Band{float64(2407 + 5*channel), 22}
}

// AdvertisingBand is Bluetooth's advertising channel 37, 38 or 39.
func AdvertisingBand(channel int) Band { return Band{[...]float64{2402, 2426, 2480}[channel-37], 2} }

// IEEE802154Band is an 802.15.4 channel from 11 to 26.
func IEEE802154Band(channel int) Band { return Band{float64(2350 + 5*channel), 2} }

// Share is the part of a flat signal in b that falls within other.
func (b Band) Share(other Band) float64 {
	half, otherHalf := float64(b.Width/2), float64(other.Width/2)
	return max(min(b.Centre+half, other.Centre+otherHalf)-max(b.Centre-half, other.Centre-otherHalf), 0) / b.Width
}

// An Interference is what else is on the air. Its method is a pure function, and may be called from many goroutines.
type Interference interface {
	// Power is what a site receives in a band from start to end in a seed's run, or minus infinity for nothing.
	// [Medium.Survival] turns it into a probability.
	Power(seed int64, at Site, band Band, start, end sim.Time) float64
}

// InterferenceParams declares interference, a list of sources.
func InterferenceParams() []engine.Param {
	source := engine.Record(
		engine.Param{Name: "position", Type: space.PointType(), Required: true, Help: "Where the source is"},
		engine.Param{Name: "power", Type: engine.Number("dBm", -100, 100), Default: 20, Help: "Radiated power while it is on"},
		engine.Param{Name: "duty_cycle", Type: engine.Number("", 0, 1), Default: 0.1, Help: "Share of the time that it is on"},
		engine.Param{Name: "burst", Type: engine.Duration(10*time.Microsecond, time.Hour), Default: "2ms", Help: "Length of one burst"},
		engine.Param{Name: "wifi_channel", Type: engine.Int(1, 14), Help: "Its band, as a Wi-Fi channel 22 MHz wide"},
		engine.Param{Name: "frequency", Type: engine.Number("MHz", 1, 1e5), Help: "The centre of its band, in place of wifi_channel"},
		engine.Param{Name: "bandwidth", Type: engine.Number("MHz", 0.001, 1e4), Default: 22, Help: "The width of its band"},
	)
	return []engine.Param{{Name: "interference", Type: engine.List(source, 0, 1000),
		Help: "Other transmitters, each such as {position: [5, 5], wifi_channel: 6, power: 20dBm, duty_cycle: 0.3}"}}
}

// NewInterference reads the values of [InterferenceParams]. It returns nil if there are no sources.
// They reach nodes through the medium. Its errors suit a model's Check.
func NewInterference(v engine.Values, medium *Medium) (Interference, error) {
	all := &interferers{medium: medium}
	for i, record := range v.Records("interference") {
		band, channel := Band{record.Number("frequency"), record.Number("bandwidth")}, record.Int("wifi_channel")
		if (channel == 0) == (band.Centre == 0) {
			return nil, engine.Invalid(fmt.Sprintf("interference[%d]", i), "give its band as either wifi_channel or frequency")
		}
		if channel != 0 {
			band.Centre = WiFiBand(channel).Centre
		}
		all.sources = append(all.sources, interferer{
			Site: Site{-1 - i, space.PointOf(record.Get("position"))}, band: band,
			power: record.Number("power"), duty: record.Number("duty_cycle"), burst: record.Duration("burst"),
		})
	}
	if all.sources == nil {
		return nil, nil
	}
	return all, nil
}

type interferers struct {
	medium  *Medium
	sources []interferer
}

// Power adds up the sources that are on at any moment of the span.
func (all *interferers) Power(seed int64, at Site, band Band, start, end sim.Time) float64 {
	sum := 0.0
	for i := range all.sources {
		s := &all.sources[i]
		if share := s.band.Share(band); share > 0 && s.on(seed, start, end) {
			sum += float64(share * Milliwatts(s.power+all.medium.AntennaGain-all.medium.Loss(seed, s.Site, at)))
		}
	}
	return DBm(sum)
}

// An interferer cuts time into slots of one burst, and is on in each with the probability of its duty cycle.
// A slot's state is a hash, so it costs no events and all receivers meet the same bursts.
type interferer struct {
	Site
	band        Band
	power, duty float64
	burst       sim.Time
}

func (s *interferer) on(seed int64, start, end sim.Time) bool {
	source := sim.NewStream(seed, "interference", s.Node)
	key, phase := int64(source.Uint64()), source.Between(0, s.burst)
	for slot := (start + phase) / s.burst; slot <= (max(end-1, start)+phase)/s.burst; slot++ {
		if draw := sim.NewStream(key, "", int(slot)); draw.Float() < s.duty {
			return true
		}
	}
	return false
}
