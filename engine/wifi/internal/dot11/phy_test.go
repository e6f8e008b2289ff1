package dot11

import (
	"math"
	"testing"
	"time"

	"github.com/airsweep/airsweep/engine/wifi/internal/meter"
)

func TestTiming(t *testing.T) {
	b, g := B(), G()
	mb, mg := NewMedium(&Config{PHY: b}, nil, nil, &meter.Meter{}), NewMedium(&Config{PHY: g}, nil, nil, &meter.Meter{})
	for what, c := range map[string][2]time.Duration{
		"an ACK at 1 Mb/s":       {b.airtime(14, &b.Rates[0]), 304},
		"1536 bytes at 5.5 Mb/s": {b.airtime(1536, &b.Rates[2]), 2427},
		"1536 bytes at 11 Mb/s":  {b.airtime(1536, &b.Rates[3]), 1310},
		"an ACK at 6 Mb/s":       {g.airtime(14, &g.Rates[0]), 50},
		"1536 bytes at 54 Mb/s":  {g.airtime(1536, &g.Rates[7]), 254},
		"DIFS in b":              {mb.difs, 50},
		"EIFS in b":              {mb.eifs, 364},
		"DIFS in g":              {mg.difs, 28},
	} {
		if c[0] != c[1]*time.Microsecond {
			t.Errorf("%s takes %v; want %d us", what, c[0], c[1])
		}
	}
}

func TestOverlaps(t *testing.T) {
	for apart, want := range map[int]float64{0: 1, 1: (17 + 5e-3) / 22, 4: (2 + 11e-3 + 9e-5) / 22, 5: (8e-3 + 14e-5) / 22, 12: 1e-5} {
		if got := overlaps()[apart]; math.Abs(got/want-1) > 1e-9 {
			t.Errorf("%d channels apart: got %g, want %g", apart, got, want)
		}
	}
}

func TestControlFramesUseMandatoryRates(t *testing.T) {
	phy := G()
	config := Config{PHY: phy, BasicRate: &phy.Rates[4]}
	for i, want := range []float64{6, 6, 12, 12, 24, 24, 24, 24} {
		if got := config.controlRate(&phy.Rates[i]).Mbps; got != want {
			t.Errorf("a frame at %g Mb/s is answered at %g; want %g", phy.Rates[i].Mbps, got, want)
		}
	}
}
