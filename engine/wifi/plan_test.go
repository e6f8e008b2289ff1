package wifi

import (
	"errors"
	"reflect"
	"strconv"
	"strings"
	"testing"

	"github.com/airsweep/airsweep/engine"
)

func TestBadScenariosAreRefusedAtTheirPlace(t *testing.T) {
	for _, c := range [][3]string{
		{"{flows: [{from: server, to: walkr}]}", "flows[0].to", "did you mean walker?"},
		{"{flows: [{from: server, to: server}]}", "flows[0].to", "to itself"},
		{"{access_points: [{name: a, subnet: west, protocols: []}], flows: [{from: a, to: server}]}", "flows[0]", "same protocols"},
		{"{links: [], routers: [{name: r, interfaces: [{}, {channel: 1}]}]}", "routers[0].interfaces[1]", "already"},
		{"{links: [], routers: [{name: r, interfaces: [{kind: plain, channel: 1}]}]}", "routers[0].interfaces[0].channel", "kind adhoc"},
		{"{flows: [{from: server, to: walker, start: 9s, stop: 8s}]}", "flows[0].stop", "starts at 9s"},
		{"{flows: [{from: server, to: walker, interface: 2}], multihoming: per_flow}", "flows[0].interface", "2 interfaces"},
		{"{flows: [{from: server, to: walker, kind: on_off, interval: 1h}]}", "flows[0].on_time", "limit"},
		{"{duration: 3s}", "duration", "traffic_start"},
		{"{traffic: tcp, hosts: [{name: server, subnet: home, protocols: [udp, ipv6]}]}", "flows[0]", "needs tcp"},
		{"{hosts: [{name: server, subnet: home, protocols: [udp]}]}", "flows[0]", "same protocols"},
		{"{hosts: [{name: server, subnet: home, protocols: [ipv6, plain_network]}]}", "hosts[0].protocols", "choose one"},
		{"{hosts: [{name: server, subnet: home, protocols: [udp, mobile_ipv6]}]}", "hosts[0].protocols", "need ipv6"},
		{"{hosts: [{name: server, subnet: home, interfaces: [{}]}]}", "hosts[0].subnet", "not both"},
		{"{hosts: [{name: server, interfaces: [{channel: 3}]}]}", "hosts[0].interfaces[0].channel", "kind adhoc"},
		{"{hosts: [{name: server, interfaces: [{kind: wired}]}]}", "hosts[0].interfaces[0].subnet", "no subnet"},
		{"{hosts: [{name: server, interfaces: [{subnet: home, outages: [[2s, 1s]]}]}]}", "hosts[0].interfaces[0].outages[0]", "must rise"},
		{"{hosts: [{name: server, mobility: walk, waypoints: [[1, 1]]}]}", "hosts[0].mobility", "not both"},
		{"{hosts: [{name: server}, {name: walker}]}", "hosts[1].name", "mobile_nodes[0] has the name"},
		{"{hosts: [{name: server}, {name: h2}, {name: h, count: 3}]}", "hosts[2].name", `"h2"`},
		{"{hosts: [{name: server, count: 3000}]}", "hosts[0]", "limit"},
		{"{hosts: [{name: server, count: 200}], flows: [{from: server, to: server}]}", "flows[0]", "limit"},
		{"{access_points: [{name: a, subnet: north}]}", "access_points[0].subnet", `no subnet is called "north"`},
		{"{access_points: [{name: a, subnet: west, channel: 15}]}", "access_points", "13"},
		{"{subnets: [{name: home}, {name: west}, {name: east}, {name: west}]}", "subnets[3].name", "must differ"},
		{"{subnets: [{name: home, prefix: '2001:db8::/64'}, {name: west, prefix: '2001:DB8:0::1/64'}, {name: east}]}", "subnets[1].prefix", `"home" has the prefix`},
		{"{subnets: [{name: home, prefix: 10.0.0.0/8}, {name: west}, {name: east}]}", "subnets[0].prefix", "not an IPv6 prefix"},
		{"{links: [{from: agent, to: server}]}", "links[0].to", "not a router"},
		{"{links: [], routers: [{name: r, subnets: [home]}]}", "mobile_nodes[0]", "home_agent: true"},
		{"{links: [], routers: [{name: r, home_agent: true}]}", "routers[0].home_agent", "home subnet"},
		{"{mobile_nodes: [{name: walker, home_agent: router_west}]}", "mobile_nodes[0].home_agent", "is no home agent"},
		{"{data_rate: 54}", "data_rate", "1, 2, 5.5 or 11"},
		{"{scan_channels: []}", "scan_channels", "at least one"},
		{"{ra_interval_min: 2s}", "ra_interval_min", "above ra_interval_max"},
		{"{mobility: trace}", "mobility", "needs a file"},
	} {
		_, err := engine.Run(t.Context(), builtIn, parameters(t, c[0]), 1, engine.LogRuns)
		if first := (*engine.ValueError)(nil); !errors.As(err, &first) || first.Path != c[1] || !strings.Contains(first.Cause, c[2]) {
			t.Errorf("%s: got %v; want %s: ...%s...", c[0], err, c[1], c[2])
		}
	}
}

func TestEveryNumberMayBeAtEitherBound(t *testing.T) {
	for _, param := range builtIn.Schema().Params.Fields {
		if kind := param.Type.Kind; kind != engine.KindInt && kind != engine.KindNumber && kind != engine.KindDuration || param.Name == "duration" {
			continue
		}
		for _, bound := range []float64{*param.Type.Bounds.Min, *param.Type.Bounds.Max} {
			given := parameters(t, `{duration: 1500ms, speed: 60, traffic_start: 1400ms, scan_channels: [1, 6], dad: optimistic, security: 802.1x,
				l2_handover: anticipated_scan, l3_handover: anticipated}`)
			given[param.Name] = strconv.FormatFloat(bound, 'f', -1, 64) + param.Type.Unit
			_, err := engine.Run(t.Context(), builtIn, given, 1, engine.LogRuns)
			if refusal := (*engine.ValueError)(nil); err != nil && !errors.As(err, &refusal) {
				t.Errorf("%s: %v: %v", param.Name, given[param.Name], err)
			}
		}
	}
}

func TestLayout(t *testing.T) {
	layout, err := prepare(t, `{hosts: [{name: server, subnet: home}, {name: far, count: 2, position: [100, 50], spacing: [400, 0]}],
		flows: [{from: server, to: far}]}`).Layout(1)
	if err != nil {
		t.Fatal(err)
	}
	walker := layout.Devices[0]
	within(t, "the range", walker.Range, 106, 107) // 15 dBm - 40.2 dB - 30 log10(d) = -86 dBm
	walker.Range = 0
	want := engine.Device{Name: "walker", Roles: []string{"mobile_node", "station"}, X: 30, Y: 40, Route: [][2]float64{{30, 40}, {120, 40}}, Origin: "mobile_nodes[0]"}
	if !reflect.DeepEqual(walker, want) {
		t.Errorf("got %+v", walker)
	}
	for _, d := range layout.Devices {
		if d.Unreachable != (d.Name == "far2") {
			t.Errorf("%s: unreachable is %t", d.Name, d.Unreachable)
		}
	}
	if len(layout.Links) != 3+3+2 { // on subnets, between routers, and to access points
		t.Errorf("links: %+v", layout.Links)
	}
}

func TestMobilityModelsMoveAnyDevice(t *testing.T) {
	layout, _ := prepare(t, "{mobility: waypoint, speed_min: 10, speed_max: 10, hosts: [{name: server, subnet: home, mobility: direction}]}").Layout(1)
	for _, d := range layout.Devices {
		if moves := len(d.Route) > 2; moves != (d.Name == "walker" || d.Name == "server") {
			t.Errorf("%s has the route %v", d.Name, d.Route)
		}
		for _, corner := range d.Route {
			within(t, "x", corner[0], 0, 150)
			within(t, "y", corner[1], 0, 100)
		}
	}
}
