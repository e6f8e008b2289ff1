package radio

import (
	"math"
	"testing"
	"time"
)

func interference(t *testing.T, sources ...settings) Interference {
	t.Helper()
	for _, source := range sources {
		source["position"] = []int{0, 0}
	}
	all, err := NewInterference(values(t, settings{"interference": sources}), medium(t, nil))
	if err != nil {
		t.Fatal(err)
	}
	return all
}

// Bluetooth put its advertising channels in the gaps, so Wi-Fi's three usual channels barely touch them.
func TestWiFiHarmsOnlyTheChannelsThatItOverlaps(t *testing.T) {
	for wifi, want := range map[int]int{1: 37, 3: 38, 6: 38, 8: 0, 11: 0, 13: 39} {
		source := interference(t, settings{"wifi_channel": wifi, "duty_cycle": 1})
		for channel := 37; channel <= 39; channel++ {
			if power := source.Power(1, at(0, 5, 0), AdvertisingBand(channel), 0, 1); math.IsInf(power, -1) == (channel == want) {
				t.Errorf("Wi-Fi channel %d puts %g dBm on channel %d", wifi, power, channel)
			}
		}
	}
}

func TestSourcesAddUpWithinTheBand(t *testing.T) {
	source := func() settings { return settings{"frequency": 2405, "bandwidth": 20, "duty_cycle": 1, "power": 10} }
	got := interference(t, source(), source()).Power(1, at(0, 1, 0), IEEE802154Band(11), 0, 1)
	wantNear(t, "two sources at a metre, a tenth of each in band", got, 10+3.01-10-40.2, 0.01)
}

func TestBurstsHitFramesAsOftenAsTheyShould(t *testing.T) {
	source := interference(t, settings{"wifi_channel": 1, "duty_cycle": 0.3, "burst": "2ms"})
	// A frame of a quarter of a burst lies in one slot three times in four, and otherwise in two.
	for length, want := range map[time.Duration]float64{0: 0.3, 500 * time.Microsecond: 0.75*0.3 + 0.25*(1-0.7*0.7)} {
		hits := 0.0
		for i := range time.Duration(20_000) {
			start := i * 7_123_457
			near, far := source.Power(1, at(0, 5, 0), AdvertisingBand(37), start, start+length), source.Power(1, at(1, 50, 0), AdvertisingBand(37), start, start+length)
			if math.IsInf(near, -1) != math.IsInf(far, -1) {
				t.Fatal("two receivers met different bursts")
			}
			if !math.IsInf(near, -1) {
				hits++
			}
		}
		wantNear(t, "the share of frames hit", hits/20_000, want, 0.012)
	}
}

func TestSurvival(t *testing.T) {
	m := medium(t, nil)
	for _, c := range [][3]float64{{-60, math.Inf(-1), 1}, {-60, -90, 1}, {-60, -69, 0.5}, {-60, -60, 0}, {-96, -130, 1}, {-120, -140, 1}, {-120, -100, 0}} {
		wantNear(t, "survival", m.Survival(c[0], c[1]), c[2], 0.001)
	}
}

func TestASourceNeedsOneBand(t *testing.T) {
	for _, source := range []settings{{"position": []int{0, 0}}, {"position": []int{0, 0}, "wifi_channel": 1, "frequency": 2412}} {
		_, err := NewInterference(values(t, settings{"interference": []settings{source}}), medium(t, nil))
		wantError(t, err, "interference[0]: give its band")
	}
	if interference(t) != nil {
		t.Error("with no sources there must be nothing to ask")
	}
}
