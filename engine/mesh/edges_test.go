package mesh_test

import (
	"math"
	"testing"

	"github.com/airsweep/airsweep/engine"
)

func TestNetworksWithoutTrafficHaveNoDeliveryFigures(t *testing.T) {
	for _, p := range []params{
		{"nodes": 1}, {"sources": []int{}}, {"nodes": 1, "destinations": "all", "relays": "dominating", "heartbeat_interval": "1s"},
		{"nodes": 1, "relays": "betweenness", "mobility": "waypoint", "acknowledged": true},
		{"schedule": []record{at("0s", nil, record{"powered": false})}, "relays": "dominating"},
	} {
		result := simulate(t, p, 1, engine.LogTrace)
		for _, name := range []string{"pdr", "pdr_worst_node", "latency_ms", "burst_loss", "loss_no_path"} {
			if value := result.Metric(name); !math.IsNaN(value) {
				t.Errorf("%v: %s is %v", p, name, value)
			}
		}
		near(t, "transmissions", result.Metric("transmissions"), 0, 0)
	}
}

func TestTheLowestTTLsReachOnlyNeighbours(t *testing.T) {
	for ttl := range 2 {
		p := attentive.with(params{"ttl": ttl, "payload": 20, "acknowledged": true})
		near(t, "response_ratio at one hop", means(t, p.with(line(2)), 1)["response_ratio"], 1, 0.05)
		near(t, "loss_ttl at two", means(t, p.with(line(3)), 1)["loss_ttl"], 1, 0)
	}
}

func TestTheTraceHasFramesThatChangeNothing(t *testing.T) {
	// Node 2 hears its own message back from node 1. Node 3 is no relay.
	for _, reception := range []string{"frame", "sampled"} {
		p := line(4).with(attentive).with(params{
			"sources": []int{2}, "relays": []int{1}, "reception": reception, "send_delay_min": "2ms",
		})
		result := simulate(t, p, 1, engine.LogTrace)
		sent := count(result, record{"event": "transmit", "node": 1})
		near(t, "messages", sent, 62, 1)
		near(t, "duplicates", count(result, record{"event": "ignore", "detail": "duplicate", "node": 2, "advertiser": 1, "ttl": 126}), sent, 0)
		near(t, "unwanted", count(result, record{"event": "ignore", "detail": "unwanted", "node": 3, "peer": 2}), sent, 0)
		near(t, "all ignored", count(result, record{"event": "ignore"}), 2*sent, 0)
	}
	lossy := simulate(t, line(3).with(attentive).with(params{"prr": 0.5, "gen_interval": "50ms"}), 1, engine.LogTrace)
	near(t, "the share heard back", count(lossy, record{"event": "ignore"})/count(lossy, record{"event": "transmit", "node": 1}), 0.5, 0.1)
}

func TestALateEmptyAnswerLosesNoMessage(t *testing.T) {
	// The friend's own copies hold its answers back into later receive windows.
	got := means(t, sleeper.with(params{
		"pairs": [][]int{{2, 0}, {1, 2}}, "duration": "200s", "poll_interval": "200ms", "poll_retries": 100, "friend_queue": 1000,
		"receive_delay": "10ms", "schedule": []record{at("0s", []int{1}, record{"network_transmit_count": 7})},
	}), 3)
	near(t, "loss_no_path", got["loss_no_path"], 0, 0)
	near(t, "pdr", got["pdr"], 1, 0.02)
}

func TestRetriesOfASegmentedMessageStartAfresh(t *testing.T) {
	// Both segments of one attempt must arrive: 1 - (1 - 1/4)^2, where combining them would give (1 - 1/4)^2.
	p := line(2).with(attentive).with(params{
		"payload": 20, "prr": 0.5, "segment_retransmits": 0, "acknowledged": true, "ack_retries": 1, "ack_timeout": "400ms",
	})
	near(t, "pdr", means(t, p, 40)["pdr"], 7.0/16, 0.035)

	// A friend queues the retry too, so that a lost response is made good.
	asleep := sleeper.with(params{
		"sources": []int{1}, "payload": 20, "prr": 0.7, "poll_retries": 100, "poll_interval": "500ms", "traffic": "periodic",
		"gen_interval": "30s", "acknowledged": true, "ack_retries": 5, "ack_timeout": "4s",
	})
	near(t, "response_ratio", means(t, asleep, 3)["response_ratio"], 1, 0.02)
}

func TestARetryLetsALongMessageFinish(t *testing.T) {
	p := line(2).with(attentive).with(params{"payload": 380, "gen_interval": "20s", "cooldown": "10s", "acknowledged": true, "ack_retries": 3})
	near(t, "latency_ms", means(t, p, 1)["latency_ms"], 31*60, 15)
}

func TestAPowerCycleEndsTransfersAndRetries(t *testing.T) {
	for _, p := range []params{{"payload": 380, "segment_interval": "1s"}, {"acknowledged": true, "ack_retries": 50, "range": 1}} {
		result := simulate(t, line(2).with(p).with(params{"duration": "10s", "warmup": "3s", "schedule": []record{
			at("2s", []int{1}, record{"powered": false, "source": false}), at("2001ms", []int{1}, record{"powered": true}),
		}}), 1, engine.LogNodes)
		near(t, "transmissions afterwards", where(result, "nodes", nil)[1].number("transmissions"), 0, 0)
	}
}

func TestDiscardedSegmentsAreNotBlamedOnThePath(t *testing.T) {
	// At the highest TTL, two rounds take longer than a partial message is kept.
	got := means(t, line(2).with(attentive).with(params{"payload": 20, "prr": 0.5, "segment_retransmits": 4, "cooldown": "40s"}), 10)
	near(t, "loss_no_path", got["loss_no_path"], 0, 0)
}

func TestStrategiesPassOverNodesThatStartAsleepOrOff(t *testing.T) {
	for _, set := range []record{{"powered": false}, {"low_power": true}} {
		p := params{
			"nodes": 9, "sink": 0, "sources": []int{8}, "relays": "dominating", "friends": "all", "duration": "1s",
			"schedule": []record{at("0s", []int{1}, set)},
		}
		near(t, "reachable", simulate(t, p, 1, 0).Metric("reachable"), 1, 0)
	}
}
