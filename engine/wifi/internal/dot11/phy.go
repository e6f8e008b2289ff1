// Package dot11 is IEEE 802.11 b and g: the shared medium, the distributed coordination function, and the
// management of stations and access points.
package dot11

import (
	"slices"
	"time"

	"github.com/airsweep/airsweep/engine/radio"
	"github.com/airsweep/airsweep/engine/sim"
)

// Channels is the highest channel of the 2.4 GHz band that both b and g may use.
const Channels = 13

const (
	sifs  = 10 * time.Microsecond
	cwMax = 1023
	// detection is how long a receiver takes to notice a preamble. Frames that start closer together
	// than this neither defer to each other nor, at like power, are recognised as frames.
	detection = 4 * time.Microsecond
	// captureRatio, 4 dB, is the lead at which one of two such preambles is recognised.
	captureRatio = 2.512
)

// A Rate is one modulation.
type Rate struct {
	Mbps float64
	// SINR is the ratio, in dB, that a frame needs from start to end.
	SINR  float64
	ratio float64
	// mandatory is the highest rate, up to this one, that every station must have.
	mandatory *Rate
}

// A PHY holds the timing and the rates of a physical layer.
type PHY struct {
	// Rates ascend.
	Rates    []Rate
	slot     sim.Time
	cwMin    int
	preamble sim.Time
	ofdm     bool
}

// B is HR/DSSS with the long preamble.
func B() *PHY {
	return &PHY{Rates: rates([]float64{1, 2, 5.5, 11}, []float64{8, 11, 13, 15}, 1, 2, 5.5, 11),
		slot: 20 * time.Microsecond, cwMin: 31, preamble: 192 * time.Microsecond}
}

// G is ERP-OFDM with the short slot, as in a network with no b stations.
func G() *PHY {
	return &PHY{Rates: rates([]float64{6, 9, 12, 18, 24, 36, 48, 54}, []float64{9, 10, 12, 14, 17, 21, 25, 26}, 6, 12, 24),
		slot: 9 * time.Microsecond, cwMin: 15, preamble: 20 * time.Microsecond, ofdm: true}
}

func rates(mbps, sinr []float64, mandatory ...float64) []Rate {
	list := make([]Rate, len(mbps))
	for i := range list {
		list[i] = Rate{mbps[i], sinr[i], radio.Milliwatts(sinr[i]), &list[i]}
		if !slices.Contains(mandatory, mbps[i]) {
			list[i].mandatory = list[i-1].mandatory
		}
	}
	return list
}

// airtime is how long a frame of some bytes lasts.
func (p *PHY) airtime(bytes int, rate *Rate) sim.Time {
	if !p.ofdm {
		bitsIn2us := int(2 * rate.Mbps)
		return p.preamble + sim.Time((16*bytes+bitsIn2us-1)/bitsIn2us)*time.Microsecond
	}
	// Symbols of 4 us hold 16 service bits, the frame and 6 tail bits. A signal extension of 6 us follows.
	perSymbol := int(4 * rate.Mbps)
	return p.preamble + sim.Time(4*((22+8*bytes+perSymbol-1)/perSymbol)+6)*time.Microsecond
}

// overlaps gives the share of a signal that a receiver some channels away takes in: the DSSS transmit mask
// (0 dBr to 11 MHz from the centre, -30 dBr to 22 MHz, -50 dBr beyond) summed over a filter 22 MHz wide.
func overlaps() (shares [Channels]float64) {
	for apart := range shares {
		for mhz := 5*apart - 11; mhz < 5*apart+11; mhz++ {
			switch offset := max(mhz, -mhz-1); {
			case offset < 11:
				shares[apart]++
			case offset < 22:
				shares[apart] += 1e-3
			default:
				shares[apart] += 1e-5
			}
		}
		shares[apart] /= 22
	}
	return shares
}
