package wifi

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/airsweep/airsweep/engine"
)

// dumbbell joins two fast subnets by a link of 8 Mb/s, on which a byte takes a microsecond, and 20 ms.
const dumbbell = `{duration: 10s, traffic_start: 0s, packet_size: 1000, wired_bandwidth: 10000, subnet_delay: 0s, access_points: [], mobile_nodes: [],
	subnets: [{name: l}, {name: r}], routers: [{name: a, subnets: [l]}, {name: b, subnets: [r]}],
	links: [{from: a, to: b, bandwidth: 8, delay: 20ms, queue: 50}],
	hosts: [{name: left, subnet: l}, {name: right, subnet: r}], flows: [{from: left, to: right}]}`

// onWire is a packet of the dumbbell with UDP's, IPv6's and Ethernet's bytes.
const onWire = 1000 + 8 + 40 + 18

func TestWiredDelay(t *testing.T) {
	result := simulate(t, dumbbell)
	expect(t, result, "latency_ms", 20+onWire/1000.0, 20.003+onWire/1000.0)
	expect(t, result, "jitter_ms", 0, 0.001)
	expect(t, result, "packets_per_s", 49.8, 50)
	expect(t, simulate(t, dumbbell, "{traffic: ping}"), "rtt_ms", 2*(20+onWire/1000.0), 2*(20.003+onWire/1000.0))
}

func TestOverloadFillsTheQueue(t *testing.T) {
	result := simulate(t, dumbbell, "{packet_interval: 533us}") // twice what the link takes
	expect(t, result, "pdr", 0.495, 0.505)
	expect(t, result, "latency_ms", 20+49*onWire/1000.0, 20+50*onWire/1000.0)
}

func TestLinksAreDuplexAndSubnetsShared(t *testing.T) {
	const rate = 1e6 / onWire
	both := "{duration: 4s, flows: [{from: left, to: right}, {from: right, to: left}]}"
	expect(t, simulate(t, dumbbell, both, "{packet_interval: 1ms}"), "packets_per_s", 1.98*rate, 2*rate)
	shared := simulate(t, dumbbell, both, "{traffic: saturating, wired_bandwidth: 8, hosts: [{name: left, subnet: l}, {name: right, subnet: l}]}")
	expect(t, shared, "packets_per_s", 0.99*rate, rate)
	expect(t, shared, "pdr", 1, 1)
}

func TestRoutesTakeTheLeastDelay(t *testing.T) {
	expect(t, simulate(t, dumbbell, `{routers: [{name: a, subnets: [l]}, {name: b, subnets: [r]}, {name: c}],
		links: [{from: a, to: b, delay: 20ms}, {from: a, to: c, delay: 3ms}, {from: c, to: b, delay: 4ms}]}`), "latency_ms", 7, 7.01)
	if causes := column[string](simulate(t, dumbbell, "{links: []}").Table("packets"), "cause"); !slices.Equal(slices.Compact(causes), []string{"no_route"}) {
		t.Errorf("with no link, the causes are %v", causes)
	}
}

func TestOnOffSendsInProportion(t *testing.T) {
	expect(t, simulate(t, dumbbell, "{duration: 200s, flows: [{from: left, to: right, kind: on_off, on_time: 100ms, off_time: 300ms}]}"),
		"packets_per_s", 0.85*50/4, 1.15*50/4)
}

func TestTCP(t *testing.T) {
	const segment, rtt = onWire + 12, 40 + (onWire+12)/1000.0
	t.Run("fills a link whose queue overflows", func(t *testing.T) {
		result := simulate(t, dumbbell, "{traffic: tcp, tcp_window: 1000, duration: 30s}")
		expect(t, result, "throughput_mbps", 0.9*8000/segment, 8000.0/segment)
		within(t, "drops at the router", float64(result.Table("nodes").Value(2, "dropped").(int)), 3, 300)
		if sequence := column[int](result.Table("packets"), "sequence", "cause", nil); !slices.IsSorted(sequence) || sequence[len(sequence)-1] != len(sequence)-1 {
			t.Error("segments are missing, or out of order")
		}
	})
	t.Run("sends a window each round trip", func(t *testing.T) {
		expect(t, simulate(t, dumbbell, "{traffic: tcp, tcp_window: 10}"), "packets_per_s", 0.95*10_000/rtt, 10_000/rtt)
	})
	t.Run("starts slowly", func(t *testing.T) {
		// After the handshake, flights of 4, 6, 9 and 1 segments, as every second one is acknowledged.
		expect(t, simulate(t, dumbbell, "{flows: [{from: left, to: right, kind: tcp, bytes: 20000}]}"), "transfer_ms", 4.5*40, 4.5*40+20)
	})
	t.Run("begins with the window of RFC 5681", func(t *testing.T) {
		for size, want := range map[int]float64{1095: 4, 1096: 3, 2190: 3, 2191: 2} {
			result := simulate(t, dumbbell, fmt.Sprintf("{traffic: tcp, duration: 90ms, packet_size: %d}", size))
			within(t, fmt.Sprint("the first flight at ", size), float64(result.Table("flows").Value(0, "delivered").(int)), want, want)
		}
	})
	t.Run("backs off through a handover", func(t *testing.T) {
		// The break of 1.2 s outlasts the first time-out, of 1 s, so the transfer resumes 2 s after that.
		arrivals := column[float64](simulate(t, brisk, "{traffic: tcp, packet_size: 1400, l3_handover: fast_ra}").Table("packets"), "arrival_ms")
		gap := 0.0
		for i := range arrivals[1:] {
			gap = max(gap, arrivals[i+1]-arrivals[i])
		}
		within(t, "the gap", gap, 3000, 3100)
	})
}

type lossy struct {
	Plain
	loss func() bool
}

func (l lossy) Down(msg *Message) {
	if l.loss() {
		l.Drop(msg, "lossy")
	} else {
		l.SendDown(msg)
	}
}

// A window that grows by half a segment a round trip from W/2 to W sends 3W^2/4 segments. If then one is lost,
// at a rate p, its mean is sqrt(3 / 4p).
func TestTCPFollowsTheSquareRootLaw(t *testing.T) {
	for _, period := range []int{200, 800} {
		model := Model(WithProtocol(Definition{Name: "lossy", Layer: NetworkLayer, New: func(m *Module, _ engine.Values) Protocol {
			count := 0
			return lossy{Plain{Module: m}, func() bool { count++; return count%period == 0 }}
		}}))
		result, err := engine.Run(t.Context(), model, parameters(t, dumbbell, `{traffic: tcp, duration: 60s, links: [{from: a, to: b, delay: 20ms}],
			hosts: [{name: left, subnet: l, protocols: [tcp, ipv6, lossy]}, {name: right, subnet: r}]}`), 1, engine.LogRuns)
		if err != nil {
			t.Fatal(err)
		}
		want := math.Sqrt(0.75*float64(period)) / 0.040
		expect(t, result, "packets_per_s", 0.8*want, 1.05*want)
	}
}

func TestAnyLayerMayBePlainOrLeftOut(t *testing.T) {
	for protocols, headers := range map[string]float64{
		"[]": 0, "[udp]": 8, "[plain_transport]": 4, "[plain_network]": 4, "[plain_transport, plain_network]": 8, "[ipv6]": 40, "[udp, tcp, ipv6]": 48,
	} {
		result := simulate(t, noInfrastructure, fmt.Sprintf(`{duration: 2s, data_rate: 1, packet_size: 100, flows: [{from: n1, to: n2}],
			hosts: [{name: n, count: 2, position: [0, 0], spacing: [50, 0], interfaces: [{kind: plain}], protocols: %s}]}`, protocols))
		want := (100 + headers) * 8 / 1000
		within(t, "the least latency with "+protocols, slices.Min(column[float64](result.Table("packets"), "latency_ms")), want-1e-9, want+1e-9)
		expect(t, result, "pdr", 1, 1)
	}
}

func TestStationsNeedNoNetworkLayer(t *testing.T) {
	result := simulate(t, brisk, oneSubnet, `{routers: [], links: [], hosts: [{name: server, subnet: west, protocols: [udp]}],
		mobile_nodes: [{name: walker, position: [30, 40], waypoints: [[120, 40]], protocols: [udp]}]}`)
	expect(t, result, "handover_ms", 200, 225)
	expect(t, result, "pdr", 0.97, 0.99)
}

func TestAdHocWithIPv6(t *testing.T) {
	result := simulate(t, noInfrastructure, "{duration: 2s, traffic: ping, hosts: [{name: n, count: 3, position: [0, 0], spacing: [20, 0], interfaces: [{kind: adhoc}]}], flows: [{from: n1, to: n}]}")
	expect(t, result, "pdr", 1, 1)
	expect(t, result, "rtt_ms", 0.8, 3)
}

func TestAccessPointsSendAndReceive(t *testing.T) {
	result := simulate(t, `{duration: 7s, traffic: ping, hosts: [{name: server, subnet: home}, {name: guest, position: [30, 60]}],
		flows: [{from: ap_west, to: guest}, {from: guest, to: ap_west}, {from: server, to: ap_east}, {from: ap_east, to: walker}]}`)
	expect(t, result, "pdr", 1, 1)
	for flow, wires := range []float64{0, 0, 20, 40} {
		within(t, fmt.Sprint("the round trip of flow ", flow+1), slices.Min(column[float64](result.Table("packets"), "latency_ms", "flow", flow+1)), wires, wires+3)
	}
	// A frame of 1,500 bytes at 11 Mb/s takes DIFS, half a window, 1,309 us, SIFS and an acknowledgement. Beacons take 0.9%.
	const cycle = 50 + 310 + 1309 + 10 + 248
	expect(t, simulate(t, `{duration: 8s, routers: [], links: [], mobile_nodes: [], traffic: saturating, packet_size: 1500, flows: [{from: a, to: n}],
		access_points: [{name: a, subnet: west, position: [0, 0], protocols: []}], hosts: [{name: n, position: [5, 0], protocols: []}]}`),
		"packets_per_s", 0.97e6/cycle, 1e6/cycle)

	busy := simulate(t, `{duration: 7s, traffic: saturating, mobile_nodes: [], flows: [{from: ap_west, to: n1}, {from: n, to: server}],
		hosts: [{name: server, subnet: west}, {name: n, count: 3, position: [30, 50]}]}`)
	within(t, "delivery from an access point that also bridges", busy.Table("flows").Value(0, "pdr").(float64), 0.99, 1)
}

func TestRoutersRelayByRadio(t *testing.T) {
	// The ends are out of each other's range, and the last hop is a cable.
	const chain = `{duration: 2s, traffic: ping, subnets: [{name: lan, delay: 5ms}], flows: [{from: near, to: far}],
		hosts: [{name: near, position: [0, 0], interfaces: [{kind: adhoc}]}, {name: far, subnet: lan}],
		routers: [{name: relay, position: [60, 0], interfaces: [{channel: 1}, {channel: 11}]},
			{name: edge, position: [120, 0], subnets: [lan], interfaces: [{channel: 11}]}]}`
	result := simulate(t, noInfrastructure, chain)
	expect(t, result, "pdr", 1, 1)
	expect(t, result, "rtt_ms", 10+4*0.4, 10+4*frames)
	layout, _ := prepare(t, noInfrastructure, chain).Layout(1)
	if len(layout.Links) != 3 || layout.Devices[0].Unreachable {
		t.Errorf("the layout is %+v", layout)
	}
}
