package mesh

import (
	"slices"
	"time"

	"github.com/airsweep/airsweep/engine"
	"github.com/airsweep/airsweep/engine/radio"
	"github.com/airsweep/airsweep/engine/space"
)

const (
	year = 365 * 24 * time.Hour
	// maxEntries bounds the lists of pairs, groups and changes.
	maxEntries = 100_000
)

const (
	trafficPeriodic = "periodic"
	trafficPoisson  = "poisson"
	trafficBurst    = "burst"
)

func nodeID() *engine.Type  { return engine.Int(0, space.MaxID) }
func nodeIDs() *engine.Type { return engine.Set(nodeID()) }

// nodesOr is a list of nodes, or a word for one.
func nodesOr(words ...string) *engine.Type { return engine.OneOf(engine.Choice(words...), nodeIDs()) }

// builtInParams declares every parameter but those of plug-ins.
func builtInParams() []engine.Param {
	return slices.Concat(
		engine.Group("Run", slices.Concat(runParams(), changeParams())...),
		engine.Group("Network", slices.Concat(placementParams(), radio.LinkParams())...),
		engine.Group("Roles", roleParams()...),
		protocolParams(),
		engine.Group("Channel", slices.Concat(radio.MediumParams(), radio.InterferenceParams())...),
		engine.Group("Mobility", space.MotionParams()...),
		engine.Group("Energy", radio.EnergyParams()...),
	)
}

func protocolParams() []engine.Param {
	return slices.Concat(
		engine.Group("Traffic", slices.Concat(trafficParams(), transportParams())...),
		engine.Group("Stack", slices.Concat(advertisingParams(), receivingParams())...),
		engine.Group("Friendship", friendshipParams()...),
	)
}

func runParams() []engine.Param {
	return []engine.Param{
		{Name: "preset", Type: engine.Choice("none", "bmsim", "zephyr", "esp-idf"), Default: "none", Presets: presets,
			Help: "The defaults of a simulator or stack; anything that the study sets wins"},
		{Name: "duration", Type: engine.Duration(time.Millisecond, year), Default: "60s", Help: "When measuring ends"},
		{Name: "warmup", Type: engine.Duration(0, year), Default: "0s", Help: "When measuring begins"},
		{Name: "cooldown", Type: engine.Duration(0, year), Default: "2s", Help: "How long the run goes on afterwards, so that messages can arrive"},
	}
}

var presets = map[string]map[string]any{
	"bmsim": {
		"cooldown": "0s", "payload": 2, "adv_delay_min": "1ms", "adv_delay_max": "3ms",
		"send_delay_min": "200us", "send_delay_max": "200us", "relay_buffer": 6, "duplicate_filter": "latest",
		"reception": "sampled", "radio": "bmsim", "heartbeat_ttl": true, "receive_delay": "10ms", "receive_window": "98ms",
	},
	"zephyr": {
		"ttl": 7, "network_transmit_count": 2, "relay_retransmit_count": 2, "cache_size": 32,
		"source_buffer": 6, "relay_buffer": 32, "advertiser": "legacy",
	},
	"esp-idf": {
		"ttl": 7, "network_transmit_count": 2, "relay_retransmit_count": 2, "cache_size": 10,
		"shared_buffers": true, "relay_buffer": 60, "advertiser": "legacy", "advertiser_overhead": "0s", "scan_interval": "20ms",
	},
}

// placementParams lets a link file set the number of nodes, as positions do.
func placementParams() []engine.Param {
	params := space.PlacementParams()
	nodes := &params[slices.IndexFunc(params, func(p engine.Param) bool { return p.Name == "nodes" })]
	byPositions := nodes.DefaultFrom
	nodes.DefaultHelp = "25, or as many as positions or links have"
	nodes.DefaultFrom = func(v engine.Values) any {
		if count := byPositions(v); count != nil {
			return count
		}
		if links, err := radio.NewLinks(v); err == nil && links != nil {
			return links.Len()
		}
		return nil
	}
	return params
}

func roleParams() []engine.Param {
	group := engine.Record(
		engine.Param{Name: "sources", Type: nodeIDs(), Required: true, Help: "The nodes that publish to the group"},
		engine.Param{Name: "members", Type: nodeIDs(), Required: true, Help: "The nodes that subscribe to it"},
	)
	return []engine.Param{
		{Name: "sink", Type: engine.OneOf(engine.Choice("closeness", "betweenness", "degree"), nodeID()), Default: "closeness",
			Help: "The destination: a node, or the most central one"},
		{Name: "sources", Type: nodesOr("all"), Default: "all", Help: "The nodes that make messages; all leaves out the destinations, unless all are"},
		{Name: "destinations", Type: nodesOr("sink", "all"), Default: "sink", Help: "Several destinations, in place of the sink"},
		{Name: "addressing", Type: engine.Choice("group", "random"), Default: "group",
			Help: "Whether a message goes to all the destinations, or to one drawn at random"},
		{Name: "pairs", Type: engine.List(engine.List(nodeID(), 2, 2), 0, maxEntries),
			Help: "Unicast traffic as a list of [source, destination], in place of sources and sink"},
		{Name: "groups", Type: engine.List(group, 0, maxEntries),
			Help: "Group traffic as a list of {sources: [0], members: [3, 4]}, in place of sources and sink"},
		{Name: "relays", Type: nodesOr(slices.Concat([]string{"all", "none"}, strategyNames)...), Default: "all",
			Help: "The nodes that relay, or a strategy that picks them"},
		{Name: "relay_fraction", Type: engine.Number("", 0, 1), Default: 0.33, Help: "Share of the nodes that a strategy picks; dominating takes what it needs"},
		{Name: "relay_redundancy", Type: engine.Int(0, 16), Default: 0, Help: "For relays: dominating, how many relays beyond one each node should have in range"},
	}
}

func trafficParams() []engine.Param {
	return []engine.Param{
		{Name: "gen_interval", Type: engine.Duration(time.Millisecond, year), Default: "1s", Help: "Time between a source's messages or bursts; the mean, if Poisson"},
		{Name: "traffic", Type: engine.Choice(trafficPeriodic, trafficPoisson, trafficBurst), Default: trafficPeriodic, Help: "How messages are spread in time"},
		{Name: "burst_size", Type: engine.Int(1, 10_000), Default: 5, Help: "Messages in a burst"},
		{Name: "burst_gap", Type: engine.Duration(0, time.Hour), Default: "10ms", Help: "Time between the messages of a burst"},
		{Name: "payload", Type: engine.Int(0, maxPayload), Default: maxUnsegmented, Help: "Bytes of access message; more than 11 go in segments"},
		{Name: "ttl", Type: engine.Int(0, maxTTL), Default: maxTTL, Help: "The most hops that a message may take"},
		{Name: "heartbeat_interval", Type: engine.Duration(0, year), Default: "0s", Help: "Time between a destination's heartbeats; 0s is off"},
		{Name: "heartbeat_ttl", Type: engine.Bool(), Default: false, Help: "Whether a source takes its TTL from the least of its last five heartbeats' hop counts"},
		{Name: "ttl_margin", Type: engine.Int(0, maxTTL), Default: 2, Help: "What heartbeat_ttl adds to that hop count"},
	}
}

func advertisingParams() []engine.Param {
	delay, count, steps := engine.Duration(0, time.Minute), engine.Int(0, 7), engine.Int(0, 31)
	buffer := engine.Int(1, 65_535)
	return []engine.Param{
		{Name: "adv_interval", Type: engine.Duration(0, time.Minute), Default: "20ms", Help: "Tadv: least time between the first copies of two relayed messages"},
		{Name: "adv_delay_min", Type: delay, Default: "0ms", Help: "Shortest random delay added to each interval"},
		{Name: "adv_delay_max", Type: delay, Default: "10ms", Help: "Longest random delay added to each interval"},
		{Name: "send_delay_min", Type: delay, Default: "0ms", Help: "Shortest wait before a queued message may go"},
		{Name: "send_delay_max", Type: delay, Default: "10ms", Help: "Longest wait before a queued message may go"},
		{Name: "channel_gap", Type: engine.Duration(0, 10*time.Millisecond), Default: "150us", Help: "Time between the three frames of an advertising event"},
		{Name: "network_transmit_count", Type: count, Default: 0, Help: "Further copies of a node's own message"},
		{Name: "network_transmit_steps", Type: steps, Default: 1, Help: "Those copies are (steps + 1) x 10 ms apart"},
		{Name: "relay_retransmit_count", Type: count, Default: 0, Help: "Further copies of a relayed message"},
		{Name: "relay_retransmit_steps", Type: steps, Default: 1, Help: "Those copies are (steps + 1) x 10 ms apart"},
		{Name: "relay_buffer", Type: buffer, Default: 32, Help: "Relayed messages that may wait at a node"},
		{Name: "source_buffer", Type: buffer, Default: 1024, Help: "Own messages that may wait at a node"},
		{Name: "shared_buffers", Type: engine.Bool(), Default: false, Help: "Whether own messages count against relay_buffer instead"},
		{Name: "advertiser", Type: engine.Choice("extended", "legacy"), Default: "extended",
			Help: "Separate queues for own and relayed messages, or one queue that a timer paces"},
		{Name: "relay_sets", Type: engine.Int(1, 16), Default: 1, Help: "Relayed messages whose copies the extended advertiser interleaves"},
		{Name: "advertiser_overhead", Type: delay, Default: "30ms", Help: "The legacy advertiser is busy for this plus copies x (interval + 10 ms)"},
	}
}

func receivingParams() []engine.Param {
	scan := engine.Duration(100*time.Microsecond, time.Hour)
	return []engine.Param{
		{Name: "scan_interval", Type: scan, Default: "30ms", Help: "Time on each channel"},
		{Name: "scan_window", Type: scan, DefaultHelp: "scan_interval", DefaultFrom: func(v engine.Values) any { return v.Get("scan_interval") },
			Help: "How much of each scan interval a node listens"},
		{Name: "reception", Type: engine.Choice("frame", "sampled"), Default: "frame",
			Help: "Whether a whole frame must get through, or any of BMSim's samples 0.2 ms apart"},
		{Name: "capture_threshold", Type: engine.Number("dB", 0, 100), DefaultHelp: "no capture",
			Help: "A frame survives an overlap if it is this much stronger than the others together"},
		{Name: "duplicate_filter", Type: engine.Choice("cache", "latest"), Default: "cache",
			Help: "A message cache as stacks have, or BMSim's highest sequence number per source"},
		{Name: "cache_size", Type: engine.Int(1, 65_535), Default: 256, Help: "Entries in the message cache"},
		{Name: "replay_list", Type: engine.Int(0, space.MaxNodes), Default: 0, Help: "Sources that a destination's replay list holds; 0 is no replay protection"},
	}
}

func transportParams() []engine.Param {
	delay := engine.Duration(0, time.Minute)
	return []engine.Param{
		{Name: "acknowledged", Type: engine.Bool(), Default: false, Help: "Whether destinations respond to each message"},
		{Name: "ack_retries", Type: engine.Int(0, 100), Default: 0, Help: "Times that a message is sent again while a response is missing"},
		{Name: "ack_timeout", Type: engine.Duration(time.Millisecond, time.Hour), Default: "1s", Help: "Wait before each of those retries"},
		{Name: "response_payload", Type: engine.Int(0, maxPayload), Default: maxUnsegmented, Help: "Bytes of a response"},
		{Name: "response_delay_min", Type: delay, Default: "0ms", Help: "Shortest wait before a response is queued"},
		{Name: "response_delay_max", Type: delay, DefaultHelp: "response_delay_min",
			DefaultFrom: func(v engine.Values) any { return v.Get("response_delay_min") }, Help: "Longest wait before a response is queued"},
		{Name: "segment_interval", Type: engine.Duration(time.Millisecond, time.Second), Default: "60ms", Help: "Time between the segments of a message"},
		{Name: "segment_retransmits", Type: engine.Int(0, 15), Default: 2, Help: "Further rounds of the segments that are not acknowledged"},
	}
}

func friendshipParams() []engine.Param {
	return []engine.Param{
		{Name: "low_power", Type: nodeIDs(), Default: []int{}, Help: "The nodes that sleep; each befriends a neighbour from friends"},
		{Name: "friends", Type: nodesOr("all"), Default: []int{}, Help: "The nodes that hold messages for low-power neighbours"},
		{Name: "poll_interval", Type: engine.Duration(10*time.Millisecond, 96*time.Hour), Default: "4s", Help: "How long a low-power node sleeps once its friend's queue is empty"},
		{Name: "receive_delay", Type: engine.Duration(10*time.Millisecond, 255*time.Millisecond), Default: "100ms", Help: "Time from a poll to its receive window"},
		{Name: "receive_window", Type: engine.Duration(time.Millisecond, 255*time.Millisecond), Default: "50ms", Help: "How long a low-power node listens for an answer"},
		{Name: "poll_retries", Type: engine.Int(0, 100), Default: 5, Help: "Repeats of an unanswered poll before the friendship ends"},
		{Name: "friend_queue", Type: engine.Int(1, 4096), Default: 16, Help: "PDUs that a friend holds for each low-power node; it drops the oldest"},
	}
}

func changeParams() []engine.Param {
	change := func(trigger engine.Param) *engine.Type {
		return engine.List(engine.Record(trigger,
			engine.Param{Name: "nodes", Type: nodeIDs(), DefaultHelp: "all", Help: "The nodes that it applies to"},
			engine.Param{Name: "set", Type: settingsType, Required: true, Help: "The settings that change"},
		), 0, maxEntries)
	}
	return []engine.Param{
		{Name: "update_interval", Type: engine.Duration(time.Millisecond, year), Default: "1s", Help: "Time between moving the nodes, renewing links and trying adapt"},
		{Name: "relay_update_interval", Type: engine.Duration(0, year), Default: "0s", Help: "Time after which an update repeats the relay strategy; 0s is never"},
		{Name: "schedule", Type: change(engine.Param{Name: "at", Type: engine.Duration(0, year), Required: true, Help: "When; 0s gives per-node settings"}),
			Help: "Changes at set times, such as {at: 30s, nodes: [7], set: {powered: false}}"},
		{Name: "adapt", Type: change(engine.Param{Name: "when", Type: engine.Expression(), Required: true, Help: "A condition on the node's state and settings"}),
			Help: "Rules tried on each node at each update, such as {when: queue_length > 4, set: {relay_retransmit_count: 0}}"},
	}
}
