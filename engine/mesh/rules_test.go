package mesh_test

import (
	"math"
	"testing"

	"github.com/airsweep/airsweep/engine"
)

// The tests in this file set the core rules beside closed forms.

func TestLossyLine(t *testing.T) {
	for _, repeats := range []int{0, 2} {
		got := means(t, line(5).with(attentive).with(params{
			"prr": 0.6, "gen_interval": "500ms", "network_transmit_count": repeats, "relay_retransmit_count": repeats,
		}), 100)
		want := math.Pow(1-math.Pow(0.4, float64(repeats+1)), 4)
		// With repeats, a relay's copies now and then meet those of the nodes beside it.
		near(t, "pdr", got["pdr"], want, 0.012+0.04*float64(repeats)/2)
		near(t, "hops", got["hops"], 4, 0)
	}
}

func TestRunsOfLossesAreGeometric(t *testing.T) {
	got := means(t, line(2).with(attentive).with(params{"prr": 0.25, "gen_interval": "20ms"}), 10)
	near(t, "burst_loss", got["burst_loss"], 1/0.25, 0.15)
	near(t, "loss_link", got["loss_link"], 0.75, 0.01)

	none := means(t, line(2).with(params{"prr": 0}), 1)
	near(t, "burst_loss with no delivery", none["burst_loss"], 60, 0)
	near(t, "burst_loss_max with no delivery", none["burst_loss_max"], 60, 0)
	if !math.IsNaN(none["latency_ms"]) {
		t.Errorf("latency is %v with no delivery", none["latency_ms"])
	}
}

func TestShortScanWindowCatchesItsShare(t *testing.T) {
	poisson := line(2).with(params{"traffic": "poisson", "gen_interval": "50ms", "scan_window": "10ms"})
	got := means(t, poisson, 50)
	near(t, "pdr of whole frames", got["pdr"], (10-0.376)/30, 0.006)
	near(t, "loss_not_listening", got["loss_not_listening"], 1-got["pdr"], 1e-12)
	// The samples of a frame span 0.2 ms if there are two, which there are 88% of the time.
	near(t, "pdr of samples", means(t, poisson.with(params{"reception": "sampled"}), 50)["pdr"], (10+0.88*0.2)/30, 0.006)
}

func TestLatencyOfOneHop(t *testing.T) {
	// A uniform wait of up to 10 ms, on average one frame and gap before the right channel, then the frame.
	got := means(t, line(2).with(params{"traffic": "poisson"}), 400)
	near(t, "latency_ms", got["latency_ms"], 5+0.526+0.376, 0.08)
	near(t, "latency_p50_ms", got["latency_p50_ms"], 5.9, 0.2)
}

func TestCollisionsFollowPureAloha(t *testing.T) {
	// A frame is lost if another begins within one frame's length, before or after it.
	got := means(t, attentive.with(params{
		"nodes": 41, "spacing": 0.1, "relays": "none", "traffic": "poisson", "gen_interval": "200ms", "duration": "20s",
	}), 10)
	near(t, "pdr", got["pdr"], math.Exp(-2*0.376*39/200), 0.007)
	near(t, "loss_collision", got["loss_collision"], 1-got["pdr"], 0.001)
	near(t, "collisions", got["collisions"], got["generated"]-got["delivered"], 3)
}

func TestTTLLimitsHops(t *testing.T) {
	for ttl, want := range map[int]float64{0: 0, 3: 0, 4: 1} {
		got := means(t, line(5).with(attentive).with(params{"ttl": ttl}), 3)
		near(t, "pdr", got["pdr"], want, 0.05)
		near(t, "loss_ttl", got["loss_ttl"], 1-want, 0)
	}
}

func TestRelayPassesOneMessageEachInterval(t *testing.T) {
	got := means(t, line(3).with(attentive).with(params{"gen_interval": "50ms", "adv_interval": "195ms", "warmup": "10s", "cooldown": "10s"}), 5)
	near(t, "pdr", got["pdr"], 50.0/200, 0.005)
	near(t, "latency_ms", got["latency_ms"], 32*200, 50)
	near(t, "loss_buffer", got["loss_buffer"], 0.75, 0.02)
	near(t, "generated", got["generated"], 1000, 0)
}

func TestLegacyAdvertiserPacesEveryMessage(t *testing.T) {
	flooded := line(2).with(attentive).with(params{"gen_interval": "5ms", "duration": "12s"})
	for preset, busy := range map[string]float64{"zephyr": 30 + 3*30, "esp-idf": 3 * 30} {
		got := means(t, flooded.with(params{"preset": preset}), 1)
		near(t, preset+" transmissions", got["transmissions"], 3*12000/busy, 3)
	}
}

func TestRelaySetsInterleaveCopies(t *testing.T) {
	busy := line(3).with(attentive).with(params{"gen_interval": "20ms", "relay_retransmit_count": 7, "warmup": "10s", "cooldown": "10s"})
	for _, sets := range []int{1, 3} {
		got := means(t, busy.with(params{"relay_sets": sets}), 2)
		near(t, "pdr", got["pdr"], float64(sets)*20/(7*25+1.4), 0.015)
	}
}

func TestEvictedMessagesAreRelayedAgain(t *testing.T) {
	busy := params{"nodes": 9, "gen_interval": "500ms", "duration": "10s"}
	roomy, tiny := means(t, busy, 3), means(t, busy.with(params{"cache_size": 1}), 3)
	if roomy["transmissions"] > 8*roomy["generated"]+8 || tiny["transmissions"] < 1.5*roomy["transmissions"] {
		t.Errorf("%v transmissions with a roomy cache, %v with a tiny one", roomy["transmissions"], tiny["transmissions"])
	}
	if tiny["pdr"] > 1 {
		t.Errorf("pdr is %v: a delivery counted twice", tiny["pdr"])
	}
}

func TestRadioTimesAddUp(t *testing.T) {
	// The network is so busy that advertising events straddle both ends of the measured time.
	result := simulate(t, params{
		"nodes": 100, "gen_interval": "20ms", "scan_window": "20ms", "warmup": "300ms", "duration": "1200ms", "cooldown": "10ms",
	}, 1, engine.LogNodes)
	for _, n := range where(result, "nodes", nil) {
		tx, rx, switching, sleep := n.number("transmit_ms"), n.number("receive_ms"), n.number("switch_ms"), n.number("sleep_ms")
		near(t, "the sum of the times", tx+rx+switching+sleep, 900, 1e-9)
		near(t, "transmit_ms", tx, 3*0.376*n.number("transmissions"), 1.129)
		near(t, "switch_ms", switching, 2*0.15*n.number("transmissions"), 0.301)
		near(t, "receive_ms", rx, 600-(tx+switching)/2, (tx+switching)/2+1e-9)
		near(t, "energy_mj", n.number("energy_mj"), 3*(7.1*tx+6.5*rx+4*switching+0.0019*sleep)/1000, 1e-9)
	}
}

func TestBatteryLifeOfAListener(t *testing.T) {
	got := means(t, params{"nodes": 1, "rx_current": 5, "battery": 240}, 1)
	near(t, "battery_life_days", got["battery_life_days"], 2, 1e-12)
}

func TestTrafficKinds(t *testing.T) {
	gaps := func(p params) (s spread) {
		packets := where(simulate(t, line(2).with(p).with(params{"duration": "2000s"}), 1, engine.LogPackets), "packets", nil)
		for i := 1; i < len(packets); i++ {
			s.add(packets[i].number("made_ms") - packets[i-1].number("made_ms"))
		}
		return s
	}
	deviation := func(s spread) float64 { return math.Sqrt(max(s.variance(), 0) * s.n) }
	periodic, poisson, burst := gaps(nil), gaps(params{"traffic": "poisson"}), gaps(params{"traffic": "burst", "burst_size": 4})
	near(t, "periodic mean", periodic.mean(), 1000, 1e-6)
	near(t, "periodic deviation", deviation(periodic), 0, 0.01)
	near(t, "Poisson mean", poisson.mean(), 1000, 70)
	near(t, "Poisson deviation", deviation(poisson), 1000, 100)
	near(t, "burst mean", burst.mean(), 250, 0.2)
	near(t, "burst deviation", deviation(burst), math.Sqrt(0.75*240*240+0.25*720*720), 0.5)
}

func TestCaptureSavesTheStrongerFrame(t *testing.T) {
	p := attentive.with(params{
		"positions": [][]int{{0, 0}, {1, 0}, {10, 0}}, "sink": 0, "relays": "none", "traffic": "poisson", "gen_interval": "10ms",
	})
	pdr := func(p params, node int) float64 {
		return where(simulate(t, p, 1, engine.LogNodes), "nodes", nil)[node].number("pdr")
	}
	overlap := 2 * 0.376 / 10
	near(t, "the near node without capture", pdr(p, 1), 1-overlap, 0.015)
	near(t, "the near node, 20 dB stronger", pdr(p.with(params{"capture_threshold": 19}), 1), 1, 0.001)
	near(t, "the far node", pdr(p.with(params{"capture_threshold": 19}), 2), 1-overlap, 0.015)
	near(t, "the near node below the threshold", pdr(p.with(params{"capture_threshold": 21}), 1), 1-overlap, 0.015)
}

func TestInterferenceHarmsOnlyTheChannelsThatItOverlaps(t *testing.T) {
	// Wi-Fi channel 1 covers advertising channel 37, and Wi-Fi channel 9 none.
	for wifi, want := range map[int]float64{1: 1.0 / 3, 9: 0} {
		got := means(t, line(2).with(params{
			"traffic": "poisson", "gen_interval": "50ms",
			"interference": []record{{"position": []int{1, 0}, "wifi_channel": wifi, "duty_cycle": 1}},
		}), 10)
		near(t, "loss_interference", got["loss_interference"], want, 0.015)
	}
}
