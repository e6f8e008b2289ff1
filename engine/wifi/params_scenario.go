package wifi

import (
	"slices"
	"time"

	"github.com/airsweep/airsweep/engine"
	"github.com/airsweep/airsweep/engine/space"
	"github.com/airsweep/airsweep/engine/wifi/internal/dot11"
	"github.com/airsweep/airsweep/engine/wifi/internal/traffic"
)

// Limits on a scenario. Every radio keeps the strength of every other, so memory grows as their square.
const (
	mostDevices    = 4000
	mostRadios     = 2000
	mostRouters    = 250
	mostFlows      = 10_000
	mostInterfaces = 8
	longest        = 7 * 24 * time.Hour
)

// The names of protocols, beside the transports of package traffic.
const (
	plainTransport = "plain_transport"
	plainNetwork   = "plain_network"
	ipv6           = "ipv6"
	mobileIPv6     = "mobile_ipv6"
	flowService    = "flows"
)

// The kinds of interface.
const (
	wifiLink  = "wifi"
	adHocLink = "adhoc"
	wiredLink = "wired"
	plainLink = "plain"
)

var (
	fullStack        = []string{traffic.UDP, traffic.TCP, traffic.ICMP, ipv6, mobileIPv6}
	builtInProtocols = append(slices.Clone(fullStack), plainTransport, plainNetwork)
	reservedNames    = []string{flowService, wifiLink, adHocLink, wiredLink, plainLink}
)

type entry = map[string]any

// scenarioParams declares what there is and where. The defaults are a walk between two subnets.
func scenarioParams(protocols []string) []engine.Param {
	list := func(name, help string, most int, fields []engine.Param, entries ...entry) engine.Param {
		return engine.Param{Name: name, Type: engine.List(engine.Record(fields...), 0, most), Default: entries, Help: help}
	}
	stacked := engine.Param{Name: "protocols", Type: engine.Set(engine.Choice(protocols...)), Default: fullStack,
		Help: "What it runs above its interfaces; any layer may be left out"}
	side := engine.Number("m", 1, 1e6)
	return slices.Concat(
		engine.Group("Area",
			engine.Param{Name: "duration", Type: engine.Duration(time.Millisecond, longest), Default: "60s", Help: "Simulated time"},
			engine.Param{Name: "area_width", Type: side, Default: 150, Help: "Width of the area in which devices are scattered and roam"},
			engine.Param{Name: "area_height", Type: side, Default: 100, Help: "Height of that area"}),
		engine.Group("Subnets",
			list("subnets", "Shared wired links, each with a prefix", mostDevices, subnetFields(),
				entry{"name": "home"}, entry{"name": "west"}, entry{"name": "east"}),
			engine.Param{Name: "wired_bandwidth", Type: bandwidthType(), Default: 100, Help: "Bandwidth of a subnet or link that gives none"},
			engine.Param{Name: "wired_queue", Type: queueType(), Default: 100, Help: "Frames that a wired port holds, where its subnet or link does not say"},
			engine.Param{Name: "subnet_delay", Type: delayType(), Default: "0.1ms", Help: "One-way delay of a subnet that gives none"}),
		engine.Group("Access points",
			list("access_points", "Bridges between a channel and a subnet", mostDevices, append(accessPointFields(), stacked),
				entry{"name": "ap_west", "position": []int{25, 50}, "subnet": "west", "channel": 1},
				entry{"name": "ap_east", "position": []int{125, 50}, "subnet": "east", "channel": 6})),
		engine.Group("Routers",
			list("routers", "Routers and home agents; the first on a subnet is its gateway", mostRouters, append(routerFields(), stacked),
				entry{"name": "agent", "position": []int{75, 90}, "subnets": []string{"home"}, "home_agent": true},
				entry{"name": "router_west", "position": []int{40, 70}, "subnets": []string{"west"}},
				entry{"name": "router_east", "position": []int{110, 70}, "subnets": []string{"east"}}),
			list("links", "Point-to-point lines between routers", mostDevices, linkFields(),
				entry{"from": "agent", "to": "router_west"}, entry{"from": "agent", "to": "router_east"},
				entry{"from": "router_west", "to": "router_east", "delay": "2ms"}),
			engine.Param{Name: "link_delay", Type: delayType(), Default: "10ms", Help: "One-way delay of a link that gives none"}),
		engine.Group("Nodes",
			list("mobile_nodes", "Nodes that keep a home address wherever they are", mostDevices, append(mobileFields(), stacked),
				entry{"name": "walker", "position": []int{30, 40}, "waypoints": [][]int{{120, 40}}}),
			list("hosts", "Nodes with no home agent", mostDevices, append(nodeFields(), stacked),
				entry{"name": "server", "position": []int{100, 95}, "subnet": "home"}),
			engine.Param{Name: "stations", Type: engine.Int(1, mostRadios), Default: 1, Help: "How many devices an entry with count: stations makes"},
			engine.Param{Name: "radios", Type: engine.Int(1, mostInterfaces), Default: 1, Help: "Wi-Fi interfaces of a mobile node that lists none"}),
		engine.Group("Flows",
			list("flows", "Traffic between nodes", mostFlows, flowFields(), entry{"from": "server", "to": "walker"}),
			engine.Param{Name: "traffic", Type: trafficType(), Default: "constant", Help: "Kind of a flow that gives none"},
			engine.Param{Name: "packet_size", Type: packetType(), Default: 160, Help: "Payload of a packet, where its flow does not say"},
			engine.Param{Name: "packet_interval", Type: intervalType(), Default: "20ms", Help: "Time between packets, where their flow does not say"},
			engine.Param{Name: "traffic_start", Type: instantType(), Default: "5s", Help: "Start of a flow that gives none; nodes need some seconds to attach"},
			engine.Param{Name: "tcp_window", Type: engine.Int(1, 10_000), Default: 44, Help: "TCP's receive window, in segments"}),
		engine.Group("Movement", slices.Concat(
			[]engine.Param{{Name: "speed", Type: speedType(), Default: 1.5, Help: "Speed along waypoints, where a device does not say"}},
			space.MobilityParams())...),
	)
}

func bandwidthType() *engine.Type { return engine.Number("Mb/s", 0.001, 10_000) }
func queueType() *engine.Type     { return engine.Int(1, 10_000) }
func delayType() *engine.Type     { return engine.Duration(0, 10*time.Second) }
func packetType() *engine.Type    { return engine.Int(1, 2200) }
func intervalType() *engine.Type  { return engine.Duration(10*time.Microsecond, longest) }
func instantType() *engine.Type   { return engine.Duration(0, longest) }
func speedType() *engine.Type     { return engine.Number("m/s", 0.001, 1000) }
func channelType() *engine.Type   { return engine.Int(1, dot11.Channels) }

func trafficType() *engine.Type {
	return choice(traffic.Constant, traffic.OnOff, traffic.Saturating, traffic.Ping, traffic.Transfer)
}

func choice[T ~string](words ...T) *engine.Type {
	choices := make([]string, len(words))
	for i, word := range words {
		choices[i] = string(word)
	}
	return engine.Choice(choices...)
}

func name(field, help string) engine.Param {
	return engine.Param{Name: field, Type: engine.Text(), Required: true, Help: help}
}

// inherited declares a field that, if it is left out, takes the value of one of the model's parameters.
func inherited(field string, t *engine.Type, from, help string) engine.Param {
	return engine.Param{Name: field, Type: t, DefaultHelp: "the study's " + from, Help: help}
}

func wireFields(delay string) []engine.Param {
	return []engine.Param{
		inherited("bandwidth", bandwidthType(), "wired_bandwidth", "Bit rate"),
		inherited("delay", delayType(), delay, "One-way delay"),
		inherited("queue", queueType(), "wired_queue", "Frames that each port holds"),
	}
}

func subnetFields() []engine.Param {
	return append([]engine.Param{
		name("name", "What devices call it"),
		{Name: "prefix", Type: engine.Text(), DefaultHelp: "one of its own", Help: "IPv6 prefix, such as 2001:db8:1::/64"},
	}, wireFields("subnet_delay")...)
}

func linkFields() []engine.Param {
	return append([]engine.Param{name("from", "A router"), name("to", "Another router")}, wireFields("link_delay")...)
}

func deviceFields(more ...engine.Param) []engine.Param {
	return slices.Concat([]engine.Param{
		name("name", "Its name; several are called name1, name2 and so on, and the name stands for them all"),
		{Name: "position", Type: space.PointType(), DefaultHelp: "anywhere in the area", Help: "Where it starts"},
	}, more, []engine.Param{
		{Name: "count", Type: engine.OneOf(engine.Int(1, mostDevices), engine.Choice("stations")), Default: 1, Help: "How many devices the entry makes"},
		{Name: "spacing", Type: space.PointType(), Help: "Step from each of those, and its waypoints, to the next"},
		{Name: "waypoints", Type: engine.List(space.PointType(), 0, 10_000), Help: "Where it goes from its position, in order"},
		{Name: "patrol", Type: engine.Bool(), Default: false, Help: "Go back along the waypoints, and forth again"},
		inherited("speed", speedType(), "speed", "Speed along the waypoints"),
		{Name: "mobility", Type: space.MobilityParams()[0].Type, DefaultHelp: "the study's mobility for a mobile node, else none",
			Help: "A mobility model, in place of waypoints"},
	})
}

func accessPointFields() []engine.Param {
	return deviceFields(name("subnet", "The subnet that it is wired to"),
		engine.Param{Name: "channel", Type: channelType(), Default: 1, Help: "Its channel"})
}

func routerFields() []engine.Param {
	radio := engine.Record(
		engine.Param{Name: "kind", Type: engine.Choice(adHocLink, plainLink), Default: adHocLink, Help: "Kind of link; plain is a radio with no contention"},
		adHocChannel())
	return deviceFields(
		engine.Param{Name: "subnets", Type: engine.List(engine.Text(), 0, 32), Help: "The subnets that it is wired to"},
		engine.Param{Name: "interfaces", Type: engine.List(radio, 0, mostInterfaces), Help: "Its radios; each makes it a router on that channel"},
		engine.Param{Name: "home_agent", Type: engine.Bool(), Default: false, Help: "Be a home agent on the first of those subnets"})
}

func nodeFields(more ...engine.Param) []engine.Param {
	return deviceFields(append([]engine.Param{
		{Name: "subnet", Type: engine.Text(), Help: "A subnet to be wired to, in place of a list of interfaces"},
		{Name: "interfaces", Type: engine.List(engine.Record(interfaceFields()...), 0, mostInterfaces),
			DefaultHelp: "Wi-Fi", Help: "Its interfaces, the most preferred first"},
		inherited("l2_handover", l2Type(), "l2_handover", "How it finds the next access point"),
		inherited("l3_handover", l3Type(), "l3_handover", "How it notices a new subnet"),
		{Name: "interface_id", Type: engine.Int(1, 1<<24), DefaultHelp: "a unique one",
			Help: "Low part of the addresses that it forms; give two nodes the same to provoke a duplicate"},
	}, more...)...)
}

func mobileFields() []engine.Param {
	return nodeFields(
		engine.Param{Name: "home_agent", Type: engine.Text(), DefaultHelp: "the first", Help: "The router that is its home agent"},
		inherited("multihoming", policyType(), "multihoming", "How it uses several interfaces"),
		inherited("route_optimisation", engine.Bool(), "route_optimisation", "Register with correspondents"))
}

func interfaceFields() []engine.Param {
	wiredIfOnSubnet := func(v engine.Values) any {
		if v.Text("subnet") != "" {
			return wiredLink
		}
		return nil
	}
	return []engine.Param{
		{Name: "kind", Type: engine.Choice(wifiLink, adHocLink, wiredLink, plainLink), Default: wifiLink,
			DefaultFrom: wiredIfOnSubnet, DefaultHelp: "wired if it has a subnet, else wifi", Help: "Kind of link; plain is a radio with no contention"},
		inherited("channels", engine.Set(channelType()), "scan_channels", "Channels that a wifi interface scans"),
		adHocChannel(),
		{Name: "subnet", Type: engine.Text(), Help: "Subnet of a wired interface"},
		{Name: "outages", Type: engine.List(engine.List(instantType(), 2, 2), 0, 1000), Help: "Spans, as [from, to], in which a wired interface is unplugged"},
	}
}

func adHocChannel() engine.Param {
	return engine.Param{Name: "channel", Type: channelType(), DefaultHelp: "1", Help: "Channel of an adhoc interface"}
}

func flowFields() []engine.Param {
	period := engine.Duration(time.Millisecond, longest)
	return []engine.Param{
		name("from", "The sender; the name of several makes a flow from each"),
		name("to", "The receiver; the name of several makes a flow to each"),
		inherited("kind", trafficType(), "traffic", "Pattern of traffic"),
		inherited("size", packetType(), "packet_size", "Payload of a packet or segment, in bytes"),
		inherited("interval", intervalType(), "packet_interval", "Time between packets of a constant, on_off or ping flow"),
		inherited("start", instantType(), "traffic_start", "When it starts"),
		{Name: "stop", Type: instantType(), DefaultHelp: "the end", Help: "When it stops"},
		{Name: "bytes", Type: engine.Int(1, 1<<31-1), DefaultHelp: "no limit", Help: "Payload after which it ends"},
		{Name: "on_time", Type: period, Default: "1s", Help: "Mean length of an on_off flow's bursts"},
		{Name: "off_time", Type: period, Default: "1s", Help: "Mean pause between them"},
		{Name: "interface", Type: engine.Int(1, mostInterfaces), Help: "The mobile node's interface, from 1, that it takes under multihoming: per_flow"},
	}
}
