package mesh

import "github.com/airsweep/airsweep/engine"

func metrics() []engine.Metric {
	share, positive := engine.Within(0, 1), engine.AtLeast(0)
	delay := func(name, help string) engine.Metric {
		return engine.Metric{Name: name, Unit: "ms", Bounds: positive, Better: engine.Less, Help: help}
	}
	count := func(name string, better engine.Direction, help string) engine.Metric {
		return engine.Metric{Name: name, Bounds: positive, Better: better, Help: help}
	}
	all := []engine.Metric{
		{Name: "pdr", Bounds: share, Better: engine.More, Headline: true, Help: "Packet delivery ratio: deliveries over expected deliveries"},
		{Name: "pdr_worst_node", Bounds: share, Better: engine.More, Help: "The lowest delivery ratio of any source or destination"},
		{Name: "latency_ms", Unit: "ms", Bounds: positive, Better: engine.Less, Headline: true, Help: "Mean time from making a message to its delivery"},
		delay("latency_p50_ms", "Median latency"),
		delay("latency_p95_ms", "95th percentile of latency"),
		delay("latency_p99_ms", "99th percentile of latency"),
		{Name: "hops", Bounds: engine.AtLeast(1), Help: "Mean hops of a delivery"},
		count("burst_loss", engine.Less, "Mean run of consecutive losses between a source and a destination; 0 if none was lost"),
		count("burst_loss_max", engine.Less, "The longest such run"),
		{Name: "energy_mj", Unit: "mJ", Bounds: positive, Better: engine.Less, Headline: true, Help: "Mean energy of a node"},
		{Name: "energy_max_mj", Unit: "mJ", Bounds: positive, Better: engine.Less, Help: "Energy of the hungriest node"},
		count("battery_life_days", engine.More, "Days until the first battery is empty; of the low-power nodes, if there are any"),
		{Name: "energy_low_power_mj", Unit: "mJ", Bounds: positive, Better: engine.Less, Help: "Mean energy of a low-power node"},
		count("generated", "", "Messages made"),
		count("delivered", "", "Deliveries, one for each message and destination reached"),
		count("transmissions", engine.Less, "Advertising events, of three frames each"),
		count("buffer_drops", engine.Less, "PDUs dropped at a full buffer"),
		count("collisions", engine.Less, "Frames lost to overlap that a relay or destination was listening for and had not yet seen"),
		{Name: "reachable", Bounds: share, Better: engine.More, Help: "Share of source-destination pairs with a path through relays, averaged over time"},
		count("relay_count", "", "Relays at the end of the run"),
		{Name: "response_ratio", Bounds: share, Better: engine.More, Help: "Share of expected responses that came back, if messages are acknowledged"},
		delay("rtt_ms", "Mean time from making an acknowledged message to its response"),
		delay("rtt_p95_ms", "95th percentile of that round-trip time"),
		count("friend_queue_drops", engine.Less, "PDUs that friends dropped from a full queue"),
		{Name: "friendless", Bounds: share, Better: engine.Less, Help: "Share of low-power nodes without a friend, averaged over time"},
	}
	for c := range causeCount {
		all = append(all, engine.Metric{
			Name: c.metric(), Bounds: share, Better: engine.Less, Help: "Share of expected deliveries lost because " + causes[c].help,
		})
	}
	return all
}

func lossPlot() engine.Plot {
	plot := engine.Plot{Name: "losses", Title: "Why messages were lost", Kind: engine.PlotShares}
	for c := range causeCount {
		plot.Metrics = append(plot.Metrics, c.metric())
	}
	return plot
}

func column(kind engine.Kind) func(name, help string) engine.Column {
	return func(name, help string) engine.Column { return engine.Column{Name: name, Kind: kind, Help: help} }
}

var (
	boolColumn   = column(engine.KindBool)
	intColumn    = column(engine.KindInt)
	numberColumn = column(engine.KindNumber)
	textColumn   = column(engine.KindText)
)

func unitColumn(name, unit, help string) engine.Column {
	return engine.Column{Name: name, Kind: engine.KindNumber, Unit: unit, Help: help}
}

func nodesTable() engine.Table {
	return engine.Table{Name: "nodes", Level: engine.LogNodes, Help: "A row for each node; place and roles are those at the end", Columns: []engine.Column{
		intColumn("node", "Its id"),
		textColumn("name", "Its name in a position or link file"),
		unitColumn("x_m", "m", "Its position, unless only links are given"),
		unitColumn("y_m", "m", "Its position"),
		unitColumn("z_m", "m", "Its height"),
		boolColumn("source", "Whether it makes messages"),
		boolColumn("sink", "Whether it is a destination"),
		boolColumn("relay", "Whether it relays"),
		boolColumn("friend", "Whether it befriends low-power nodes"),
		boolColumn("low_power", "Whether it is a low-power node"),
		boolColumn("powered", "Whether it is on"),
		intColumn("neighbours", "Nodes that it can hear"),
		boolColumn("reachable", "Whether it has a path to each of its destinations"),
		intColumn("generated", "Messages that it made"),
		intColumn("delivered", "Deliveries of those"),
		numberColumn("pdr", "Their delivery ratio"),
		unitColumn("latency_ms", "ms", "Their mean latency"),
		numberColumn("hops", "Their mean hops"),
		numberColumn("burst_loss", "Their mean run of consecutive losses"),
		intColumn("burst_loss_max", "Their longest run of losses"),
		textColumn("main_loss", "The commonest cause of their losses"),
		unitColumn("rtt_ms", "ms", "Their mean round-trip time"),
		intColumn("received", "Messages delivered to it"),
		numberColumn("received_ratio", "The delivery ratio of messages to it"),
		intColumn("transmissions", "Its advertising events"),
		intColumn("buffer_drops", "PDUs that it dropped at a full buffer"),
		intColumn("collisions", "Frames that it lost to overlap"),
		unitColumn("energy_mj", "mJ", "Its energy"),
		numberColumn("battery_life_days", "How long its battery would last"),
		unitColumn("transmit_ms", "ms", "Time transmitting"),
		unitColumn("receive_ms", "ms", "Time listening or receiving"),
		unitColumn("switch_ms", "ms", "Time between the frames of its advertising events"),
		unitColumn("sleep_ms", "ms", "Time asleep or off"),
	}}
}

func packetsTable() engine.Table {
	return engine.Table{Name: "packets", Level: engine.LogPackets, Help: "A row for each measured message and destination", Columns: []engine.Column{
		intColumn("message", "Its number within the run, as in the trace"),
		intColumn("source", "The node that made it"),
		intColumn("destination", "The node that it is for"),
		textColumn("type", "data, response or heartbeat; the metrics count only data"),
		intColumn("sequence", "The sequence number of its first PDU"),
		unitColumn("made_ms", "ms", "When it was made"),
		unitColumn("delivered_ms", "ms", "When it arrived"),
		unitColumn("latency_ms", "ms", "The time between the two"),
		intColumn("hops", "The hops that it took"),
		unitColumn("rtt_ms", "ms", "The time until its response came back"),
		textColumn("cause", "Why a data message was lost"),
	}}
}

func traceTable() engine.Table {
	return engine.TraceTable(
		intColumn("advertiser", "The node that sent this copy"),
		intColumn("source", "The node that made the PDU"),
		textColumn("type", "data, response, heartbeat, segment_ack, friend_poll or friend_update"),
		intColumn("ttl", "The TTL of this copy"),
		intColumn("sequence", "The PDU's sequence number at its source"),
		intColumn("segment", "Which segment it carries, from 0"),
		unitColumn("made_ms", "ms", "When the message was made"),
		intColumn("queue_length", "Messages waiting at the node"),
	)
}
