package wifi

import (
	"fmt"
	"slices"
	"testing"

	"github.com/airsweep/airsweep/engine"
)

// nearby puts the server on the western subnet, 10 ms from the agent.
const nearby = `{duration: 8s, hosts: [{name: server, subnet: west}], mobile_nodes: [{name: walker, position: [30, 40]}],
	flows: [{from: server, to: walker}, {from: walker, to: server}]}`

func TestRouteOptimisationBypassesTheAgent(t *testing.T) {
	expect(t, simulate(t, nearby), "latency_ms", 20.5, 22)
	result := simulate(t, nearby, "{route_optimisation: true}")
	expect(t, result, "latency_ms", 0.5, 2)
	expect(t, result, "pdr", 1, 1)

	plain := simulate(t, nearby, "{route_optimisation: true, hosts: [{name: server, subnet: west, protocols: [udp, ipv6]}]}")
	expect(t, plain, "latency_ms", 20.5, 22)
	expect(t, plain, "pdr", 1, 1)
}

func TestTwoMobileNodesOptimiseTheirRoute(t *testing.T) {
	pair := "{duration: 10s, mobile_nodes: [{name: m, count: 2, position: [30, 40], spacing: [90, 0]}], flows: [{from: m, to: m}]}"
	expect(t, simulate(t, pair), "latency_ms", 20.5, 23)
	expect(t, simulate(t, pair, "{route_optimisation: true}"), "latency_ms", 2.5, 4.5)
}

func TestBindingsAreRenewed(t *testing.T) {
	result := simulate(t, nearby, "{duration: 70s, packet_interval: 200ms, binding_lifetime: 4s, route_optimisation: true}")
	expect(t, result, "pdr", 1, 1)
	expect(t, result, "latency_ms", 0.5, 2)
	expect(t, result, "handovers", 0, 0)
}

// A fickle link drops the first updates after a time, which only the binding's retransmissions can mend.
type fickle struct {
	Plain
	drops int
}

func (f *fickle) Down(msg *Message) {
	const update = 40 + 32
	if f.Now().Seconds() > 8 && f.drops > 0 && msg.Size == update && msg.NextHop != Broadcast {
		f.drops--
		f.Drop(msg, "fickle")
		return
	}
	f.SendDown(msg)
}

func TestBindingUpdateIsResentWithBackOff(t *testing.T) {
	for drops, wait := range []float64{0, 1000, 1000 + 2000} {
		model := Model(WithProtocol(Definition{Name: "fickle", Layer: LinkLayer,
			New: func(m *Module, _ engine.Values) Protocol { return &fickle{Plain{Module: m}, drops} }}))
		result, err := engine.Run(t.Context(), model, parameters(t, brisk, `{l3_handover: fast_ra,
			mobile_nodes: [{name: walker, position: [30, 40], waypoints: [[120, 40]], protocols: [udp, ipv6, mobile_ipv6, fickle]}]}`), 1, engine.LogRuns)
		if err != nil {
			t.Fatal(err)
		}
		expect(t, result, "binding_ms", wait+20, wait+20+4*frames)
	}
}

func TestLeavingHomeAndReturning(t *testing.T) {
	for _, gateway := range []string{"{name: agent, subnets: [home], home_agent: true}", "{name: agent, subnets: [home]}, {name: proxy, subnets: [home], home_agent: true}"} {
		result := simulate(t, thereAndBack, fmt.Sprintf(`{routers: [%s, {name: edge, subnets: [east]}], links: [{from: agent, to: edge}],
			access_points: [{name: a, position: [25, 50], subnet: home}, {name: b, position: [125, 50], subnet: east, channel: 6}]}`, gateway))
		address, binding := column[float64](result.Table("handovers"), "address_ms"), column[float64](result.Table("handovers"), "binding_ms")
		if !slices.Equal(address, []float64{1000, 0}) {
			t.Fatalf("address_ms is %v", address)
		}
		within(t, "binding away, with the agent's own duplicate detection", binding[0], 1020, 1020+4*frames)
		within(t, "binding at home", binding[1], 0, 4*frames)
		lost := (result.Metric("handover_ms") * 2) / 20
		within(t, "packets lost", float64(result.Table("flows").Value(0, "lost").(int)), lost-3, lost+3)
	}
}

func TestHostWithoutMobileIPv6LosesItsFlow(t *testing.T) {
	result := simulate(t, brisk, `{l3_handover: fast_ra, mobile_nodes: [],
		hosts: [{name: server, subnet: home}, {name: walker, position: [30, 40], waypoints: [[120, 40]]}]}`)
	left := column[float64](result.Table("handovers"), "start_ms")[0]
	within(t, "the last arrival", slices.Max(column[float64](result.Table("packets"), "arrival_ms")), left-21, left)
	expect(t, result, "binding_ms", 0, 0)
}

func TestDuplicateAddressIsReplaced(t *testing.T) {
	for _, dad := range []string{"full", "optimistic"} {
		result := simulate(t, brisk, `{l3_handover: fast_ra, dad: `+dad+`, flows: [{from: server, to: walker}, {from: server, to: squatter}],
			hosts: [{name: server, subnet: home}, {name: squatter, position: [125, 60], interface_id: 7}],
			mobile_nodes: [{name: walker, position: [30, 40], waypoints: [[120, 40]], interface_id: 7}]}`)
		flows := result.Table("flows")
		within(t, dad+": the walker's delivery", flows.Value(0, "pdr").(float64), 0.85, 1)
		within(t, dad+": the squatter's", flows.Value(1, "pdr").(float64), 0.99, 1)
		if dad == "full" {
			expect(t, result, "address_ms", 1000.5, 1000+4*frames)
		}
	}
}

func TestSecondRadio(t *testing.T) {
	const walk = "{speed: 2, duration: 35s, l3_handover: fast_ra, radios: 2, packet_interval: 50ms}"
	backup := simulate(t, walk)
	expect(t, backup, "handovers", 1, 1)
	expect(t, backup, "handover_ms", 20, 40)
	expect(t, backup, "scan_ms", 0, 0)

	seamless := simulate(t, walk, "{multihoming: make_before_break}")
	expect(t, seamless, "handovers", 1, 1)
	expect(t, seamless, "handover_ms", 0, 0)
	expect(t, seamless, "pdr", 1, 1)
}

// docked has a cable to the eastern subnet, which is out from 7 s to 9 s, and Wi-Fi to the western one.
const docked = `{duration: 11s, mobile_nodes: [{name: walker, position: [30, 40], interfaces: [{subnet: east, outages: [[7s, 9s]]}, {kind: wifi}]}]}`

func TestWiFiBacksUpACable(t *testing.T) {
	result := simulate(t, docked)
	spans := column[float64](result.Table("handovers"), "handover_ms")
	if len(spans) != 2 || spans[1] != 0 {
		t.Fatalf("handovers take %v; want a break, and a return with none", spans)
	}
	within(t, "the break", spans[0], 20, 20+4*frames)
	expect(t, result, "pdr", 0.99, 1)
}

func TestFlowsTakeTheirOwnInterfaces(t *testing.T) {
	packets := simulate(t, docked, `{multihoming: per_flow, data_rate: 1, packet_size: 1000, packet_interval: 100ms,
		flows: [{from: server, to: walker, interface: 1}, {from: server, to: walker, interface: 2}, {from: walker, to: server, interface: 2}]}`).Table("packets")
	// The air adds 9 ms to the wires' 10.
	for flow, want := range map[int]float64{1: 20, 2: 60, 3: 60} {
		slow := slices.DeleteFunc(column[float64](packets, "latency_ms", "flow", flow), func(ms float64) bool { return ms < 15 })
		within(t, fmt.Sprint("packets by air in flow ", flow), float64(len(slow)), want-1, want+1)
	}
}

func TestFlowsKeepTheirInterfacesOnOptimisedRoutes(t *testing.T) {
	packets := simulate(t, docked, `{multihoming: per_flow, route_optimisation: true, data_rate: 1, packet_size: 1000, packet_interval: 100ms,
		hosts: [{name: server, subnet: east}], flows: [{from: server, to: walker, interface: 1}, {from: server, to: walker, interface: 2},
			{from: walker, to: server, interface: 1}, {from: walker, to: server, interface: 2}]}`).Table("packets")
	// By cable a packet stays on its subnet. By air it takes 11 ms, and by way of the agent over 20.
	for flow, want := range map[int][2]float64{1: {40, 20}, 2: {0, 60}, 3: {40, 20}, 4: {0, 60}} {
		var cable, air float64
		for _, ms := range column[float64](packets, "latency_ms", "flow", flow) {
			if ms < 2 {
				cable++
			} else if ms > 10 && ms < 20.5 {
				air++
			}
		}
		within(t, fmt.Sprint("packets by cable in flow ", flow), cable, want[0]-4, want[0]+1)
		if want[0] == 0 {
			within(t, fmt.Sprint("packets by air in flow ", flow), air, want[1]-25, want[1])
		}
	}
}

// RFC 6275 lets a correspondent keep a binding for 420 s, however long the home agent does.
func TestCorrespondentsBindingsAreRenewedOnTheirOwn(t *testing.T) {
	packets := simulate(t, nearby, "{duration: 500s, packet_interval: 5s, beacon_interval: 1s, binding_lifetime: 1h, route_optimisation: true}").Table("packets")
	within(t, "the longest delay once optimised", slices.Max(column[float64](packets, "latency_ms")[4:]), 0, 10)
}

func TestFastUpdateIsResent(t *testing.T) {
	// The announcement and the binding update are dropped first, so that only forwarding can end the break.
	for drops, wait := range []float64{0, 100, 100 + 200, 100 + 200 + 400} {
		model := Model(WithProtocol(Definition{Name: "fickle", Layer: LinkLayer,
			New: func(m *Module, _ engine.Values) Protocol { return &fickle{Plain{Module: m}, drops + 2} }}))
		result, err := engine.Run(t.Context(), model, parameters(t, brisk, `{l3_handover: anticipated,
			mobile_nodes: [{name: walker, position: [30, 40], waypoints: [[120, 40]], protocols: [udp, ipv6, mobile_ipv6, fickle]}]}`), 1, engine.LogRuns)
		if err != nil {
			t.Fatal(err)
		}
		expect(t, result, "binding_ms", wait+4, wait+4+5*frames)
	}
}

// A request that reaches the new router after the node must not make it wait for the node.
func TestSlowLinkBetweenAccessRouters(t *testing.T) {
	result := simulate(t, brisk, `{l2_handover: geolocation, l3_handover: anticipated, link_delay: 300ms,
		links: [{from: agent, to: router_west}, {from: agent, to: router_east}]}`)
	expect(t, result, "handovers", 1, 1)
	expect(t, result, "handover_ms", 600, 620)
	within(t, "the longest delay", slices.Max(column[float64](result.Table("packets"), "latency_ms")), 300, 920)
}

func TestNewRouterHoldsPacketsForItsProxyLifetime(t *testing.T) {
	// The link is down for over 3 s. Nothing is held beyond 1.5 s, but for 16 packets that wait to be resolved.
	result := simulate(t, brisk, "{duration: 20s, l2_handover: geolocation, l3_handover: anticipated, security: 802.1x, auth_server_delay: 500ms, traffic_start: 7s, handover_buffer: 1000}")
	lost := result.Metric("handover_ms")/20 - 16
	expect(t, result, "lost_per_handover", lost-3, lost+3)
}

// RFC 4429: an optimistic address resolves no neighbour, so its packets go by the router until it is tested.
func TestOptimisticAddressSendsByItsRouter(t *testing.T) {
	trace := simulateSeed(t, 1, engine.LogTrace, `{duration: 3s, dad: optimistic, l3_handover: fast_ra, traffic_start: 500ms, packet_interval: 100ms, mobile_nodes: [],
		hosts: [{name: guest, position: [30, 40]}, {name: server, subnet: west}], flows: [{from: guest, to: server}]}`).Table("trace")
	const point, gateway, server = 2, 5, 1
	for message, want := range map[int][]int{0: {point, gateway, server}, 20: {point, server}} {
		if path := column[int](trace, "node", "event", "receive", "message", message); !slices.Equal(path, want) {
			t.Errorf("packet %d was received by %v; want %v", message, path, want)
		}
	}
}

func TestDNAKnowsTheLatestSixRouters(t *testing.T) {
	var subnets, routers, links, points string
	for i := range 8 {
		subnets += fmt.Sprintf(", {name: s%d}", i)
		routers += fmt.Sprintf(", {name: r%d, subnets: [s%[1]d]}", i)
		links += fmt.Sprintf("{from: agent, to: r%d}, ", i)
		points += fmt.Sprintf("{name: a%d, subnet: s%[1]d, position: [%d, 0]}, ", i, 100*i)
	}
	spans := column[float64](simulate(t, fmt.Sprintf(`{duration: 36s, speed: 40, dna: true, l2_handover: geolocation, l3_handover: fast_ra, scan_channels: [1], flows: [],
		subnets: [{name: home}%s], routers: [{name: agent, subnets: [home], home_agent: true}%s], links: [%s], access_points: [%s], retrans_timer: 200ms,
		mobile_nodes: [{name: walker, position: [0, 5], waypoints: [[700, 5], [0, 5]]}]}`, subnets, routers, links, points)).Table("handovers"), "address_ms")
	if want := []float64{200, 200, 200, 200, 200, 200, 200, 0, 0, 0, 0, 0, 200, 200}; !slices.Equal(spans, want) {
		t.Errorf("address_ms is %v; want %v", spans, want)
	}
}
