package wifi

import (
	"slices"
	"time"

	"github.com/airsweep/airsweep/engine"
	"github.com/airsweep/airsweep/engine/radio"
	"github.com/airsweep/airsweep/engine/wifi/internal/dot11"
	"github.com/airsweep/airsweep/engine/wifi/internal/ip6"
)

func l2Type() *engine.Type {
	return choice(dot11.Standard, dot11.AnticipatedScan, dot11.APCache, dot11.Geolocation)
}
func l3Type() *engine.Type     { return choice(ip6.Standard, ip6.L2Trigger, ip6.FastRA, ip6.Anticipated) }
func policyType() *engine.Type { return choice(ip6.Backup, ip6.PerFlow, ip6.MakeBeforeBreak) }

// settingParams declares how the protocols behave.
func settingParams() []engine.Param {
	return slices.Concat(
		engine.Group("Handover", handoverParams()...),
		engine.Group("Radio", propagationParams()...),
		engine.Group("802.11", macParams()...),
		engine.Group("Security", securityParams()...),
		engine.Group("IPv6", ipParams()...),
	)
}

func handoverParams() []engine.Param {
	margin, dwell := engine.Number("dB", 0, 50), engine.Duration(100*time.Microsecond, 10*time.Second)
	return []engine.Param{
		{Name: "l2_handover", Type: l2Type(), Default: "standard", Help: "How a node finds the next access point"},
		{Name: "l3_handover", Type: l3Type(), Default: "standard", Help: "How a node notices a new subnet and becomes reachable there"},
		{Name: "multihoming", Type: policyType(), Default: "backup", Help: "How a mobile node uses several interfaces"},
		{Name: "roam_threshold", Type: engine.Number("dBm", -120, 0), Default: -78, Help: "Beacon strength below which a station looks for another access point"},
		{Name: "roam_hysteresis", Type: margin, Default: 3, Help: "How much stronger another access point must be to be worth the move"},
		{Name: "anticipation", Type: margin, Default: 3, Help: "How far above roam_threshold anticipated_scan begins"},
		{Name: "missed_beacons", Type: engine.Int(1, 1000), Default: 7, Help: "Beacons missed in a row after which a station gives up its access point"},
		{Name: "scanning", Type: engine.Choice("active", "passive"), Default: "active", Help: "Send a probe on each channel, or wait for a beacon"},
		{Name: "scan_channels", Type: engine.Set(channelType()), Default: []int{1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13}, Help: "Channels that a station scans"},
		{Name: "min_channel_time", Type: dwell, Default: "10ms", Help: "Wait after a probe, on a channel that stays idle"},
		{Name: "max_channel_time", Type: dwell, Default: "30ms", Help: "Wait after a probe, on a channel that has been busy"},
		{Name: "channel_switch", Type: engine.Duration(0, time.Second), Default: "2ms", Help: "Time for a radio to change channel"},
		{Name: "rescan_interval", Type: engine.Duration(time.Millisecond, time.Hour), Default: "1s", Help: "Rest after a fruitless scan, and between scans in the background"},
	}
}

// propagationParams takes from package radio what gives a signal's strength. Delivery is this model's own affair.
func propagationParams() []engine.Param {
	params := slices.DeleteFunc(radio.MediumParams(), func(p engine.Param) bool {
		return slices.Contains([]string{"range", "prr", "sensitivity", "min_snr", "transition"}, p.Name)
	})
	for i := range params {
		if p := &params[i]; p.Name == "channel" {
			p.Type = engine.Choice("free_space", "log_distance", "two_ray")
		}
	}
	return append(engine.WithDefaults(params, entry{"channel": "log_distance", "tx_power": 15, "noise": -94, "shadowing": 0}),
		engine.Param{Name: "cca_threshold", Type: engine.Number("dBm", -120, 0), Default: -76,
			Help: "Power at which any signal makes the medium busy; a legible frame always does"})
}

func macParams() []engine.Param {
	rate := engine.Number("Mb/s", 1, 54)
	return []engine.Param{
		{Name: "phy", Type: engine.Choice("b", "g"), Default: "b", Help: "802.11b with the long preamble, or 802.11g with no b stations",
			Presets: map[string]map[string]any{"g": {"basic_rate": 24}}},
		{Name: "data_rate", Type: engine.OneOf(engine.Choice("auto"), rate), Default: "auto", Help: "Rate of data frames; auto follows the signal's strength"},
		{Name: "basic_rate", Type: rate, Default: 2, Help: "Highest rate of RTS, CTS and acknowledgements"},
		{Name: "rts_threshold", Type: engine.Int(0, 2347), Default: 2347, Help: "Frames of more bytes than this follow an RTS; 0 is always and 2347 never"},
		{Name: "retry_limit", Type: engine.Int(1, 255), Default: 7, Help: "Attempts at a frame before it is dropped"},
		{Name: "wifi_queue", Type: queueType(), Default: 100, Help: "Data frames that a radio holds"},
		{Name: "beacon_interval", Type: engine.Duration(time.Millisecond, time.Minute), Default: "102.4ms", Help: "Time between an access point's beacons"},
	}
}

func securityParams() []engine.Param {
	return []engine.Param{
		{Name: "security", Type: engine.Choice("open", "psk", "802.1x"), Default: "open", Help: "psk adds the four-way handshake, and 802.1x an EAP exchange before it"},
		{Name: "eap_round_trips", Type: engine.Int(1, 100), Default: 6, Help: "Exchanges with the authentication server in 802.1X"},
		{Name: "auth_server_delay", Type: delayType(), Default: "25ms", Help: "Round trip from an access point to that server, with its work"},
		{Name: "key_caching", Type: engine.Choice("none", "visited", "shared"), Default: "none",
			Help: "Skip 802.1X at access points visited before, or with shared at all but the first"},
	}
}

func ipParams() []engine.Param {
	period := engine.Duration(10*time.Millisecond, 30*time.Minute)
	return []engine.Param{
		{Name: "ra_interval_min", Type: period, Default: "500ms", DefaultHelp: "a third of ra_interval_max", Help: "Shortest time between router advertisements",
			DefaultFrom: func(v engine.Values) any { return max(v.Duration("ra_interval_max")/3, 10*time.Millisecond) }},
		{Name: "ra_interval_max", Type: period, Default: "1500ms", Help: "Longest time between router advertisements"},
		{Name: "ra_delay_max", Type: delayType(), Default: "500ms", Help: "Longest random delay before a router answers a solicitation"},
		{Name: "missed_advertisements", Type: engine.Int(1, 100), Default: 2, Help: "Silence, in units of ra_interval_max, after which a node gives up its router"},
		{Name: "dad", Type: engine.Choice("full", "optimistic"), Default: "full", Help: "Wait for duplicate address detection, or use the address meanwhile"},
		{Name: "retrans_timer", Type: engine.Duration(time.Millisecond, time.Minute), Default: "1s", Help: "Wait for an answer to a neighbour solicitation, and so for full detection"},
		{Name: "dna", Type: engine.Bool(), Default: false, Help: "When a link comes up, probe known routers and reuse the address of one that answers"},
		{Name: "route_optimisation", Type: engine.Bool(), Default: false, Help: "Mobile nodes register with correspondents, which then bypass the home agent"},
		{Name: "binding_lifetime", Type: engine.Duration(4*time.Second, longest), Default: "420s", Help: "Life of a binding; it is renewed after four fifths"},
		{Name: "handover_buffer", Type: engine.Int(0, 10_000), Default: 100, Help: "Packets that the new router holds in an anticipated handover"},
	}
}
