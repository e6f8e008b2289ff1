package wifi

import (
	"fmt"
	"math"
	"testing"

	"github.com/airsweep/airsweep/engine"
)

const bare = "interfaces: [{kind: adhoc}], protocols: []"

// saturation is the example wifi-saturation.
func saturation(stations int, more ...string) []string {
	return append([]string{noInfrastructure, fmt.Sprintf(`{stations: %d, duration: 20s, data_rate: 11, basic_rate: 11, traffic: saturating, packet_size: 1500,
		hosts: [{name: receiver, position: [0, 0], %s}, {name: sender, count: stations, position: [0, 0], %[2]s}],
		flows: [{from: sender, to: receiver}]}`, stations, bare)}, more...)
}

// ns3 has packets a second and CPU seconds a run from ns-3 3.37, for the scenario of saturation: three seeds
// on a two-core x86-64 machine.
var ns3 = []struct {
	stations         int
	packets, seconds float64
}{{1, 531.2, 0.36}, {5, 553.0, 1.6}, {10, 526.9, 2.3}, {20, 490.6, 4.0}}

func TestSaturationAgainstNS3(t *testing.T) {
	for _, theirs := range ns3 {
		expect(t, simulateSeed(t, 1, engine.LogRuns, saturation(theirs.stations)...), "packets_per_s", 0.985*theirs.packets, 1.015*theirs.packets)
	}
}

// bianchi solves Bianchi's model of the DCF for packets a second and the chance of a collision.
// The window starts at w and doubles m times. Times are in microseconds.
func bianchi(n, w, m, slot, success, collision float64) (packets, p float64) {
	var tau float64
	for low, high := 0.0, 0.9999; high-low > 1e-9; {
		p = (low + high) / 2
		tau = 2 * (1 - 2*p) / ((1-2*p)*(w+1) + p*w*(1-math.Pow(2*p, m)))
		if 1-math.Pow(1-tau, n-1) > p {
			low = p
		} else {
			high = p
		}
	}
	idle, one := math.Pow(1-tau, n), n*tau*math.Pow(1-tau, n-1)
	return 1e6 * one / (idle*slot + one*success + (1-idle-one)*collision), p
}

func TestSaturationAgainstBianchi(t *testing.T) {
	for _, c := range []struct {
		settings                       string
		w, m, slot, success, collision float64
	}{
		// Data, SIFS, ACK and DIFS; with RTS, also RTS, SIFS, CTS and SIFS.
		{"{duration: 8s}", 32, 5, 20, 1310 + 10 + 203 + 50, 1310 + 50},
		{"{duration: 8s, rts_threshold: 0}", 32, 5, 20, 207 + 10 + 203 + 10 + 1310 + 10 + 203 + 50, 207 + 50},
		{"{duration: 2s, phy: g, data_rate: 54, basic_rate: 24}", 16, 6, 9, 254 + 10 + 34 + 28, 254 + 28},
	} {
		for _, n := range []int{1, 2, 10, 30} {
			t.Run(fmt.Sprint(n, c.settings), func(t *testing.T) {
				packets, p := bianchi(float64(n), c.w, c.m, c.slot, c.success, c.collision)
				result := simulateSeed(t, 1, engine.LogRuns, saturation(n, c.settings, "{retry_limit: 255}")...)
				expect(t, result, "packets_per_s", 0.97*packets, 1.03*packets)
				expect(t, result, "frame_failure", p-0.03, p+0.03)
			})
		}
	}
}

// With a window of 32 slots, a timer for each slot would make about twenty events a frame.
func TestIdleSlotsCostNoEvents(t *testing.T) {
	r := prepare(t, saturation(1, "{duration: 2s}")...).newRun(1, engine.NewRecorder(builtIn.Schema(), engine.LogRuns, nil))
	if err := r.simulate(t.Context()); err != nil {
		t.Fatal(err)
	}
	within(t, "events a frame", float64(r.world.Fired)/float64(r.meter.Flows[0].Delivered), 4, 4.5)
}

func TestHiddenTerminals(t *testing.T) {
	// Radios reach 107 m. At 70 m either side, the senders are heard by the receiver but not by each other.
	senders := func(distance int, more string) *engine.Result {
		return simulate(t, saturation(2, fmt.Sprintf(`{duration: 10s, data_rate: 2, basic_rate: 2, hosts: [{name: receiver, position: [0, 0], %s},
			{name: sender, count: 2, position: [-%d, 0], spacing: [%d, 0], %[1]s}]}`, bare, distance, 2*distance), more)...)
	}
	open := senders(30, "{}").Metric("packets_per_s")
	hidden, cured := senders(70, "{}"), senders(70, "{rts_threshold: 0}")
	expect(t, hidden, "packets_per_s", 0, 0.5*open)
	expect(t, hidden, "pdr", 0, 0.8)
	expect(t, cured, "packets_per_s", 0.85*open, open)
	expect(t, cured, "pdr", 0.95, 1)
}

func TestRateFollowsTheSignal(t *testing.T) {
	// The signal is -25.2 dBm - 30 log10(d). A rate needs its SINR and 2 dB over -94 dBm; the lowest needs no margin.
	for distance, frame := range map[int]float64{50: 1310, 57: 2427, 66: 6336, 100: 12480} {
		result := simulate(t, saturation(1, fmt.Sprintf(`{duration: 5s, data_rate: auto, basic_rate: 1,
			hosts: [{name: receiver, position: [0, 0], %s}, {name: sender, position: [%d, 0], %[1]s}]}`, bare, distance))...)
		want := 1e6 / (50 + 310 + frame + 10 + 304)
		within(t, fmt.Sprint("packets a second at ", distance), result.Metric("packets_per_s"), 0.99*want, 1.01*want)
	}
}

func TestOutOfRangeUsesEveryRetry(t *testing.T) {
	result := simulate(t, saturation(1, fmt.Sprintf(`{duration: 2s, traffic: constant, packet_interval: 200ms, retry_limit: 4,
		hosts: [{name: receiver, position: [0, 0], %s}, {name: sender, position: [110, 0], %[1]s}], flows: [{from: sender, to: receiver, bytes: 7500}]}`, bare))...)
	if lost, attempts := column[int](result.Table("packets"), "message", "cause", "retry_limit"), result.Table("nodes").Value(1, "attempts"); len(lost) != 5 || attempts != 20 {
		t.Errorf("%d packets lost in %d attempts; want 5 in 20", len(lost), attempts)
	}
	if len(result.Notes) != 1 {
		t.Errorf("notes: %q", result.Notes)
	}
}

func TestAdjacentChannelsInterfere(t *testing.T) {
	pairs := func(channel int) float64 {
		return simulate(t, saturation(1, fmt.Sprintf(`{duration: 3s, flows: [{from: a1, to: a2}, {from: b1, to: b2}], hosts: [
			{name: a, count: 2, position: [0, 0], spacing: [20, 0], protocols: [], interfaces: [{kind: adhoc, channel: 1}]},
			{name: b, count: 2, position: [0, 20], spacing: [20, 0], protocols: [], interfaces: [{kind: adhoc, channel: %d}]}]}`, channel))...).Metric("packets_per_s")
	}
	const alone = 531
	within(t, "two pairs on one channel", pairs(1), alone, 1.15*alone)
	within(t, "two pairs on channels 1 and 3", pairs(3), 0.7*alone, 1.2*alone)
	within(t, "two pairs on channels 1 and 6", pairs(6), 1.98*alone, 2.02*alone)
}

func TestWallsAttenuate(t *testing.T) {
	pair := fmt.Sprintf(`{duration: 1s, hosts: [{name: receiver, position: [0, 0], %s}, {name: sender, position: [20, 0], %[1]s}]}`, bare)
	expect(t, simulate(t, saturation(1, pair, "{walls: [{from: [10, -5], to: [10, 5], loss: 10}]}")...), "pdr", 1, 1)
	expect(t, simulate(t, saturation(1, pair, "{walls: [{from: [10, -5], to: [10, 5], loss: 20}]}")...), "pdr", 0, 0)
}

// BenchmarkSaturation reports, as x-ns-3, how many times faster than ns-3 the same run is.
func BenchmarkSaturation(b *testing.B) {
	for _, theirs := range ns3 {
		b.Run(fmt.Sprint("stations=", theirs.stations), func(b *testing.B) {
			benchmark(b, saturation(theirs.stations)...)
			b.ReportMetric(theirs.seconds*float64(b.N)/b.Elapsed().Seconds(), "x-ns-3")
		})
	}
}

// BenchmarkHandover runs the default walk.
func BenchmarkHandover(b *testing.B) { benchmark(b) }

// BenchmarkCampus has 50 nodes roam among 6 access points.
func BenchmarkCampus(b *testing.B) {
	benchmark(b, `{duration: 20s, mobility: waypoint, packet_interval: 200ms, l3_handover: fast_ra, mobile_nodes: [{name: walker, count: 50}],
		access_points: [{name: w, count: 3, position: [25, 25], spacing: [50, 0], subnet: west}, {name: e, count: 3, position: [25, 75], spacing: [50, 0], subnet: east, channel: 6}]}`)
}

func benchmark(b *testing.B, layers ...string) {
	s, rec := prepare(b, layers...), engine.NewRecorder(builtIn.Schema(), engine.LogRuns, nil)
	b.ReportAllocs()
	for seed := int64(1); b.Loop(); seed++ {
		if _, err := rec.Record(b.Context(), s, seed); err != nil {
			b.Fatal(err)
		}
	}
}
