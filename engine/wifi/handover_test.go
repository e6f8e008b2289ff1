package wifi

import (
	"fmt"
	"slices"
	"testing"

	"github.com/airsweep/airsweep/engine"
)

// frames is the most, in ms, that one management frame takes on a quiet channel: DIFS, a full window, some
// hundred bytes at 1 Mb/s and the acknowledgement.
const frames = 2.0

// thereAndBack hands over at about 9 s and at about 24 s.
const thereAndBack = "{speed: 6, duration: 31s, l3_handover: fast_ra, mobile_nodes: [{name: walker, position: [30, 40], waypoints: [[120, 40]], patrol: true}]}"

func TestEachPartAgainstItsTimers(t *testing.T) {
	// A probe takes DIFS and 560 us. The scan ends with a switch to the chosen channel.
	const probe, fullScan = 0.61, 11*10 + 2*30 + 13*(2+0.61) + 2
	for _, c := range []struct {
		settings, metric string
		low, high        float64
	}{
		{"{}", "scan_ms", fullScan - 2, fullScan + 13*0.62},
		{"{scan_channels: [1, 6, 11], min_channel_time: 20ms, max_channel_time: 50ms, channel_switch: 5ms}", "scan_ms", 120 + 3*5, 120 + 3*5 + 3*(probe+0.62) + 1},
		{"{scanning: passive, scan_channels: [1, 6, 11]}", "scan_ms", 3*112.4 + 3*2, 3*112.4 + 3*2 + 1},
		{"{l2_handover: ap_cache}", "scan_ms", 2 + probe, 2 + 2*frames + 1},
		{"{l2_handover: anticipated_scan, speed: 3, duration: 25s}", "scan_ms", 2, 2.5},
		{"{l2_handover: geolocation}", "scan_ms", 2, 2.5},

		{"{}", "authentication_ms", 2.5, 4 * frames},
		{"{security: psk}", "authentication_ms", 7, 8 * frames},
		// Each round trip has two frames of 300 bytes, of 2.6 ms each.
		{"{security: 802.1x}", "authentication_ms", 6*(25+5.2) + 7, 6*(25+5.2+frames) + 9*frames},
		{"{security: 802.1x, eap_round_trips: 2, auth_server_delay: 100ms}", "authentication_ms", 2*(100+5.2) + 7, 2*(100+5.2+frames) + 9*frames},
		{"{security: 802.1x, key_caching: shared}", "authentication_ms", 7, 8 * frames},

		{"{}", "detection_ms", 0.5, 3 * frames},
		{"{}", "address_ms", 1000, 1000},
		{"{retrans_timer: 300ms}", "address_ms", 300, 300},
		{"{dad: optimistic}", "address_ms", 0, 0},

		// A round trip to the agent, in which the router must also resolve the node's address.
		{"{}", "binding_ms", 20, 20 + 4*frames},
		{"{link_delay: 70ms}", "binding_ms", 140, 140 + 4*frames},
		// Then another for the care-of test and a third for the update; the home token is still good.
		{"{route_optimisation: true}", "binding_ms", 60, 60 + 8*frames},

		// Reactive: a round trip between the two routers. Predictive: only the announcement.
		{"{l3_handover: anticipated}", "binding_ms", 4, 4 + 5*frames},
		{"{l3_handover: anticipated}", "address_ms", 0, 0},
		{"{l3_handover: anticipated, l2_handover: geolocation}", "binding_ms", 0.1, frames},
		{"{l3_handover: anticipated, l2_handover: geolocation}", "lost_per_handover", 0, 0},
		{"{l3_handover: anticipated, l2_handover: geolocation, security: 802.1x}", "pdr", 1, 1},
		{"{l3_handover: anticipated, l2_handover: geolocation, security: 802.1x, handover_buffer: 4}", "lost_per_handover", 5, 8},
	} {
		t.Run(c.metric+c.settings, func(t *testing.T) {
			result := simulateSeed(t, 1, engine.LogRuns, brisk, "{l3_handover: fast_ra}", c.settings)
			expect(t, result, "handovers", 1, 1)
			expect(t, result, c.metric, c.low, c.high)
		})
	}
}

func TestMovementDetectionAgainstItsTimers(t *testing.T) {
	const seeds = 30
	var standard, triggered mean
	for seed := range int64(seeds) {
		quick := "{l2_handover: geolocation, packet_interval: 500ms}"
		slow := simulateSeed(t, seed, engine.LogRuns, brisk, quick)
		expect(t, slow, "detection_ms", 3000-1500-10, 3000)
		standard.add(slow.Metric("detection_ms"), 1)
		fast := simulateSeed(t, seed, engine.LogRuns, brisk, quick, "{l3_handover: l2_trigger, ra_interval_max: 30min}")
		expect(t, fast, "detection_ms", 0, 500+3*frames)
		triggered.add(fast.Metric("detection_ms"), 1)
	}
	// The last advertisement is on average E[T^2] / 2E[T] = 542 ms old, with a deviation of 350 ms.
	within(t, "the mean with missed advertisements", standard.value(), 3000-542-200, 3000-542+200)
	within(t, "the mean with a solicitation", triggered.value(), 250-80, 250+80)
}

// The handover that the model reports must be the gap that the traffic sees.
func TestHandoverIsTheGapInArrivals(t *testing.T) {
	for _, l3 := range l3Type().Choices {
		for _, l2 := range l2Type().Choices {
			settings := fmt.Sprintf("{l2_handover: %s, l3_handover: %s}", l2, l3)
			t.Run(settings, func(t *testing.T) {
				result := simulate(t, brisk, settings)
				arrivals, gap := column[float64](result.Table("packets"), "arrival_ms"), 0.0
				for i := range arrivals[1:] {
					gap = max(gap, arrivals[i+1]-arrivals[i])
				}
				pause, lost := result.Metric("handover_ms"), float64(result.Table("flows").Value(0, "lost").(int))
				within(t, "the longest gap", gap, pause-2*frames, pause+2*20+20)
				expect(t, result, "lost_per_handover", lost, lost)
				within(t, "the packets lost", lost, pause/20-2, pause/20+2)
			})
		}
	}
}

func TestReturningIsQuicker(t *testing.T) {
	for _, c := range []struct {
		settings, part      string
		first, secondAtMost float64
	}{
		{"{dna: true}", "address_ms", 1000, 0},
		{"{security: 802.1x, key_caching: visited}", "authentication_ms", 180, 8 * frames},
	} {
		spans := column[float64](simulate(t, thereAndBack, c.settings).Table("handovers"), c.part)
		if len(spans) != 2 || spans[0] < c.first || spans[1] > c.secondAtMost {
			t.Errorf("%s: %s is %v", c.settings, c.part, spans)
		}
	}
	if spans := column[float64](simulate(t, thereAndBack).Table("handovers"), "address_ms"); !slices.Equal(spans, []float64{1000, 1000}) {
		t.Errorf("without DNA, address_ms is %v", spans)
	}
}

const oneSubnet = `{access_points: [{name: a, position: [25, 50], subnet: west}, {name: b, position: [125, 50], subnet: west, channel: 6}]}`

func TestHandoverWithinASubnetEndsWithTheLink(t *testing.T) {
	for _, l3 := range l3Type().Choices {
		result := simulate(t, brisk, oneSubnet, "{l3_handover: "+l3+"}")
		link := result.Metric("scan_ms") + result.Metric("authentication_ms")
		expect(t, result, "handover_ms", link-1e-6, link+1e-6)
		expect(t, result, "lost_per_handover", 8, 12)
	}
}

func TestFadedLinkCountsFromWhenItWasLastHeard(t *testing.T) {
	result := simulate(t, brisk, oneSubnet, "{duration: 22s, l2_handover: geolocation, roam_threshold: -120, mobile_nodes: [{name: walker, position: [30, 40], waypoints: [[150, 40]]}]}")
	expect(t, result, "scan_ms", 7.5*102.4-102.4, 7.5*102.4+3)
	lost := float64(result.Table("flows").Value(0, "lost").(int))
	expect(t, result, "lost_per_handover", lost-2, lost)
}

func TestWalkingOutOfCoverage(t *testing.T) {
	result := simulate(t, brisk, "{speed: 20, mobile_nodes: [{name: walker, position: [30, 40], waypoints: [[30, 40], [30, -400]]}]}")
	expect(t, result, "handovers", 0, 0)
	expect(t, result, "unfinished_handovers", 1, 1)
	if rows := result.Table("handovers"); rows.Len() != 1 || rows.Value(0, "handover_ms") != nil {
		t.Error("want one row, with no latency")
	}
}

func TestStationRestsWhereNothingIsBetter(t *testing.T) {
	// The signal is weak, and the nearer access point is behind a wall.
	for _, l2 := range l2Type().Choices {
		result := simulate(t, `{duration: 12s, mobile_nodes: [{name: walker, position: [95, 50]}],
			walls: [{from: [110, 0], to: [110, 100], loss: 60}], l2_handover: `+l2+"}")
		expect(t, result, "interruptions", 0, 1)
		expect(t, result, "pdr", 0.97, 1)
	}
}

func TestACrowdHandsOverTogether(t *testing.T) {
	for seed := range int64(3) {
		result := simulateSeed(t, seed, engine.LogRuns, `{speed: 3, duration: 26s, traffic_start: 10s, packet_interval: 500ms, l3_handover: anticipated,
			mobile_nodes: [{name: walker, count: 40, position: [30, 40], spacing: [0, 0.5], waypoints: [[120, 40]]}]}`)
		expect(t, result, "handovers", 38, 46) // a late starter may find the second access point first
		expect(t, result, "unfinished_handovers", 0, 0)
		expect(t, result, "pdr", 0.85, 1)
	}
}

func TestSchemesPerNode(t *testing.T) {
	rows := simulate(t, brisk, `{flows: [], mobile_nodes: [{name: slow, position: [30, 40], waypoints: [[120, 40]]},
		{name: fast, position: [30, 60], waypoints: [[120, 60]], l2_handover: geolocation, l3_handover: anticipated}]}`).Table("handovers")
	within(t, "the first node's handover", column[float64](rows, "handover_ms", "node", 0)[0], 2500, 4100)
	within(t, "the second node's", column[float64](rows, "handover_ms", "node", 1)[0], 5, 20)
}

func TestAccessPointMovesPastANode(t *testing.T) {
	result := simulate(t, brisk, `{l3_handover: fast_ra, mobile_nodes: [{name: walker, position: [30, 40]}], access_points: [
		{name: a, position: [25, 50], waypoints: [[-75, 50]], subnet: west}, {name: b, position: [125, 50], waypoints: [[25, 50]], subnet: east, channel: 6}]}`)
	expect(t, result, "handovers", 1, 1)
}
