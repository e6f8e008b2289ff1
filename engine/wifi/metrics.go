package wifi

import (
	"github.com/airsweep/airsweep/engine"
	"github.com/airsweep/airsweep/engine/wifi/internal/meter"
)

// parts names and explains the parts of a handover, as metrics and as columns.
var parts = [meter.Parts]struct{ name, help string }{
	meter.Scan:           {"scan_ms", "Time to notice the loss, choose the next access point and tune to it"},
	meter.Authentication: {"authentication_ms", "Time to authenticate, associate and do 802.11i"},
	meter.Detection:      {"detection_ms", "Time from the link coming up until the node takes up the new subnet"},
	meter.Address:        {"address_ms", "Time until the new address may be used"},
	meter.Binding:        {"binding_ms", "Time until packets are directed to the new address"},
}

func metrics() []engine.Metric {
	positive, share := engine.AtLeast(0), engine.Within(0, 1)
	list := []engine.Metric{{Name: "handover_ms", Unit: "ms", Bounds: positive, Better: engine.Less, Headline: true,
		Help: "Mean time from losing the old link until data can arrive again"}}
	for _, part := range parts {
		list = append(list, engine.Metric{Name: part.name, Unit: "ms", Bounds: positive, Better: engine.Less, Help: part.help})
	}
	return append(list, []engine.Metric{
		{Name: "lost_per_handover", Bounds: positive, Better: engine.Less, Headline: true, Help: "Mean number of a node's packets dropped in a handover"},
		{Name: "handovers", Bounds: positive, Help: "Handovers finished"},
		{Name: "unfinished_handovers", Bounds: positive, Better: engine.Less, Help: "Nodes still cut off at the end; they are in no mean"},
		{Name: "interruptions", Bounds: positive, Better: engine.Less, Help: "Breaks that ended on the link where they began"},
		{Name: "pdr", Bounds: share, Better: engine.More, Headline: true, Help: "Share of packets delivered, of those whose fate is known"},
		{Name: "latency_ms", Unit: "ms", Bounds: positive, Better: engine.Less, Headline: true, Help: "Mean one-way delay of delivered packets"},
		{Name: "jitter_ms", Unit: "ms", Bounds: positive, Better: engine.Less, Help: "Mean size of the change in delay from one packet of a flow to the next"},
		{Name: "rtt_ms", Unit: "ms", Bounds: positive, Better: engine.Less, Help: "Mean round trip of pings"},
		{Name: "transfer_ms", Unit: "ms", Bounds: positive, Better: engine.Less, Help: "Mean time of the TCP transfers that finished"},
		{Name: "throughput_mbps", Unit: "Mb/s", Bounds: positive, Better: engine.More, Help: "Payload delivered, summed over flows, each over its own span"},
		{Name: "packets_per_s", Bounds: positive, Better: engine.More, Headline: true, Help: "Packets delivered a second, summed likewise"},
		{Name: "frame_failure", Bounds: share, Better: engine.Less, Help: "Share of 802.11 attempts that got no CTS or acknowledgement"},
	}...)
}

func integer(name, help string) engine.Column {
	return engine.Column{Name: name, Kind: engine.KindInt, Help: help}
}

func number(name, unit, help string) engine.Column {
	return engine.Column{Name: name, Kind: engine.KindNumber, Unit: unit, Help: help}
}

func text(name, help string) engine.Column {
	return engine.Column{Name: name, Kind: engine.KindText, Help: help}
}

func tables() []engine.Table {
	handover := []engine.Column{
		integer("node", "The node that moved"),
		integer("from_node", "The access point that it left, or null for a cable"),
		integer("to_node", "The access point that it reached, or null for a cable or for none"),
		number("start_ms", "ms", "When it lost the old link"),
		integer("lost", "Its packets that were dropped meanwhile"),
		number("handover_ms", "ms", "Time until data could arrive again, or null if the run ended first"),
	}
	for _, part := range parts {
		handover = append(handover, number(part.name, "ms", part.help))
	}
	return []engine.Table{
		{Name: "handovers", Level: engine.LogRuns, Help: "A row per handover", Columns: handover},
		{Name: "nodes", Level: engine.LogNodes, Help: "A row per device", Columns: []engine.Column{
			integer("node", "Its number"), text("name", "Its name"), text("role", "Its kind"),
			number("x_m", "m", "Where it started"), number("y_m", "m", "Where it started"),
			integer("sent", "Packets that its flows made"), integer("received", "Packets of the flows to it that were delivered"),
			number("pdr", "", "Share delivered of the packets to and from it"),
			integer("dropped", "Messages that it discarded"), integer("handovers", "Handovers that it finished"),
			integer("attempts", "802.11 attempts that wanted an answer"), integer("failures", "Those that got none"),
			number("airtime_ms", "ms", "Time spent transmitting"),
		}},
		{Name: "flows", Level: engine.LogNodes, Help: "A row per flow", Columns: []engine.Column{
			integer("flow", "Its number, from 1"), text("kind", "Its pattern"),
			integer("source", "The sender"), integer("destination", "The receiver"),
			integer("sent", "Packets made"), integer("delivered", "Packets delivered"), integer("lost", "Packets lost"),
			number("pdr", "", "Share delivered, of those whose fate is known"),
			number("latency_ms", "ms", "Mean delay; for a ping, the round trip"), number("jitter_ms", "ms", "Mean size of the change in delay"),
			number("throughput_mbps", "Mb/s", "Payload delivered over its span"), number("transfer_ms", "ms", "Time to finish a TCP transfer"),
		}},
		{Name: "packets", Level: engine.LogPackets, Help: "A row per packet or TCP segment, in the order in which their fates were known", Columns: []engine.Column{
			integer("message", "Its number in the run, as in the trace"), integer("flow", "Its flow"), integer("sequence", "Its number in the flow"),
			text("type", "data or ping"), integer("source", "The sender"), integer("destination", "The receiver"), integer("bytes", "Its payload"),
			number("sent_ms", "ms", "When it was made"), number("arrival_ms", "ms", "When it was delivered"),
			number("latency_ms", "ms", "Its delay; for a ping, the round trip"), text("cause", "Why it was not delivered"),
		}},
		engine.TraceTable(),
	}
}

func plots() []engine.Plot {
	var names []string
	for _, part := range parts {
		names = append(names, part.name)
	}
	return []engine.Plot{
		{Name: "handovers", Title: "Latency of each handover", Kind: engine.PlotDots, Table: "handovers", Y: "handover_ms"},
		{Name: "handover-parts", Title: "Where the time of a handover goes", Kind: engine.PlotShares, Metrics: names},
		{Name: "arrivals", Title: "Packet number against arrival time", Kind: engine.PlotScatter, Table: "packets", X: "arrival_ms", Y: "sequence"},
	}
}
