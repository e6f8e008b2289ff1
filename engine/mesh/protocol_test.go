package mesh_test

import (
	"math"
	"testing"

	"github.com/airsweep/airsweep/engine"
)

// count is how many rows of the trace have some values.
func count(result *engine.Result, values record) float64 {
	return float64(len(where(result, "trace", values)))
}

func TestSegmentsFollowThePayload(t *testing.T) {
	for payload, segments := range map[int]float64{11: 1, 12: 2, 20: 2, 21: 3, 380: 32} {
		result := simulate(t, line(2).with(attentive).with(params{
			"payload": payload, "gen_interval": "1000s", "duration": "1000s", "cooldown": "3s",
		}), 1, engine.LogTrace)
		near(t, "segments sent", count(result, record{"event": "transmit", "type": "data"}), segments, 0)
		near(t, "acknowledgements", count(result, record{"event": "transmit", "type": "segment_ack"}), min(segments-1, 1), 0)
		near(t, "latency_ms", result.Metric("latency_ms"), 60*(segments-1)+6, 6)
	}
}

func TestLostSegmentsAreSentAgain(t *testing.T) {
	lossy := line(2).with(attentive).with(params{"payload": 40, "prr": 0.7, "ttl": 2, "gen_interval": "3s", "duration": "600s"})
	for _, rounds := range []int{1, 3} {
		got := means(t, lossy.with(params{"segment_retransmits": rounds - 1}), 20)
		near(t, "pdr", got["pdr"], math.Pow(1-math.Pow(0.3, float64(rounds)), 4), 0.02)
		near(t, "loss_link", got["loss_link"], 1-got["pdr"], 0.005)
	}
}

func TestGroupSegmentsAreRepeatedBlindly(t *testing.T) {
	result := simulate(t, attentive.with(params{
		"nodes": 3, "spacing": 1, "relays": "none", "sources": []int{0}, "destinations": []int{1, 2}, "payload": 40,
		"gen_interval": "1000s", "duration": "1000s",
	}), 1, engine.LogTrace)
	near(t, "advertising events", count(result, record{"event": "transmit"}), 3*4, 0)
	near(t, "delivered", result.Metric("delivered"), 2, 0)
}

func TestGroupMessageIsDeliveredAndRelayed(t *testing.T) {
	row := params{"topology": "line", "nodes": 4, "scan_interval": "1h"}
	group := means(t, row.with(params{"groups": []record{{"sources": []int{0}, "members": []int{0, 1, 3}}}}), 1)
	near(t, "deliveries", group["delivered"], 2*60, 0)
	near(t, "hops", group["hops"], (1+3)/2, 0)
	near(t, "transmissions of a group", group["transmissions"], 4*60, 3)

	unicast := means(t, row.with(params{"pairs": [][]int{{0, 1}}}), 1)
	near(t, "transmissions of a unicast", unicast["transmissions"], 60, 1)
}

func TestRandomAddressingSharesTheMessages(t *testing.T) {
	result := simulate(t, params{
		"nodes": 4, "spacing": 1, "sources": []int{0}, "destinations": "all", "addressing": "random", "duration": "3000s",
	}, 1, engine.LogPackets)
	for destination, want := range []float64{0, 1000, 1000, 1000} {
		near(t, "messages", float64(len(where(result, "packets", record{"destination": destination}))), want, 4*math.Sqrt(3000*2.0/9))
	}
}

func TestAcknowledgedMessages(t *testing.T) {
	p := line(2).with(attentive).with(params{"acknowledged": true, "duration": "600s"})
	prompt := means(t, p.with(params{"response_delay_min": "20ms"}), 10)
	near(t, "rtt_ms", prompt["rtt_ms"], 2*5.9+20, 0.6)

	lossy := p.with(params{"prr": 0.6, "ack_timeout": "200ms"})
	near(t, "response_ratio", means(t, lossy, 10)["response_ratio"], 0.36, 0.02)
	retried := means(t, lossy.with(params{"ack_retries": 2}), 10)
	near(t, "pdr with retries", retried["pdr"], 1-0.4*0.4*0.4, 0.015)
	near(t, "response_ratio with retries", retried["response_ratio"], 1-0.64*0.64*0.64, 0.02)
}

func TestFullReplayListRejectsNewSources(t *testing.T) {
	got := means(t, attentive.with(params{"nodes": 9, "spacing": 1, "relays": "none", "replay_list": 2, "traffic": "poisson"}), 20)
	near(t, "pdr", got["pdr"], 2.0/8, 0.02)
	near(t, "loss_replay", got["loss_replay"], 6.0/8, 0.02)
}

func TestOvertakenMessagesAreRejected(t *testing.T) {
	// Two relays lie between source and sink. One is slow, so what only it has heard arrives late.
	diamond := attentive.with(params{
		"positions": [][]int{{0, 0}, {9, 6}, {9, -6}, {18, 0}}, "sink": 0, "sources": []int{3}, "prr": 0.7, "gen_interval": "100ms",
		"relay_buffer": 4, "schedule": []record{at("0s", []int{1}, record{"adv_interval": "200ms"})},
	})
	open := means(t, diamond, 10)
	near(t, "loss_replay with a cache", open["loss_replay"], 0, 0)
	latest, listed := means(t, diamond.with(params{"duplicate_filter": "latest"}), 10), means(t, diamond.with(params{"replay_list": 1}), 10)
	near(t, "pdr under latest, against a replay list", latest["pdr"], listed["pdr"], 0)
	near(t, "loss_replay", latest["loss_replay"], open["pdr"]-latest["pdr"], 0.005)
	if latest["loss_replay"] < 0.05 {
		t.Errorf("only %v of messages were rejected", latest["loss_replay"])
	}
}

func TestHeartbeatsSetTheTTL(t *testing.T) {
	// The source is two hops from the sink, with a long tail behind it.
	p := line(12).with(attentive).with(params{"sources": []int{2}, "heartbeat_interval": "5s", "heartbeat_ttl": true})
	result := simulate(t, p, 1, engine.LogTrace)
	made := where(result, "trace", record{"event": "generate", "type": "data"})
	near(t, "the TTL at the end", made[len(made)-1].number("ttl"), 2+2, 0)
	beats := where(result, "packets", record{"type": "heartbeat", "source": 0, "destination": 2, "hops": 2})
	near(t, "heartbeats", float64(len(beats)), 12, 0)
	near(t, "generated", result.Metric("generated"), 60, 0)
}

// sleeper has node 2 send to the low-power node 0, through its friend.
var sleeper = line(3).with(attentive).with(params{
	"low_power": []int{0}, "friends": []int{1}, "traffic": "poisson", "duration": "1000s", "cooldown": "30s",
})

func TestLowPowerNodeWaitsHalfAPollInterval(t *testing.T) {
	got := means(t, sleeper.with(params{"gen_interval": "20s", "poll_interval": "10s", "receive_delay": "10ms"}), 40)
	near(t, "pdr", got["pdr"], 1, 0.002)
	near(t, "latency_ms", got["latency_ms"], 5000, 250)
	near(t, "hops", got["hops"], 2, 0)
}

func TestIdleLowPowerNodeListensOnlyUntilAnswered(t *testing.T) {
	n := where(simulate(t, sleeper.with(params{"gen_interval": "8000h"}), 1, engine.LogNodes), "nodes", nil)[0]
	polls := n.number("transmissions")
	near(t, "polls", polls, 1000/4.106, 1)
	// The poll and the answer each take up to one advertising event to be heard.
	near(t, "listening for each poll", n.number("receive_ms")/polls, 1.55, 0.95)
}

func TestFriendQueueDropsItsOldest(t *testing.T) {
	got := means(t, sleeper.with(params{
		"traffic": "periodic", "poll_interval": "20s", "friend_queue": 5, "receive_delay": "10ms", "duration": "2000s",
	}), 3)
	near(t, "pdr", got["pdr"], 5.0/20, 0.01)
	near(t, "loss_friend_queue", got["loss_friend_queue"], 1-got["pdr"], 0.002)
	near(t, "latency_ms", got["latency_ms"], 2500, 200)
}

func TestLostAnswersAreRepeated(t *testing.T) {
	// The friend is the source, so only polls and answers cross the lossy link.
	got := means(t, sleeper.with(params{"sources": []int{1}, "prr": 0.7, "poll_retries": 100, "friend_queue": 100}), 3)
	near(t, "pdr", got["pdr"], 1, 0)
	near(t, "hops", got["hops"], 1, 0)
}

func TestFriendReassemblesForItsLowPowerNode(t *testing.T) {
	for _, source := range []int{1, 2} {
		got := means(t, sleeper.with(params{
			"sources": []int{source}, "payload": 40, "traffic": "periodic", "gen_interval": "10s", "replay_list": 4, "acknowledged": true,
		}), 2)
		near(t, "pdr", got["pdr"], 1, 0)
		near(t, "response_ratio", got["response_ratio"], 1, 0.05)
	}
}

func TestLowPowerNodeFindsAnotherFriend(t *testing.T) {
	p := attentive.with(params{
		"positions": [][]int{{0, 0}, {9, 1}, {9, -1}, {18, 0}}, "sink": 0, "sources": []int{3}, "low_power": []int{0},
		"friends": []int{1, 2}, "relays": "none", "cooldown": "10s", "schedule": []record{at("20s", []int{1}, record{"powered": false})},
	})
	result := simulate(t, p, 1, engine.LogTrace)
	near(t, "friendships with node 2", count(result, record{"event": "handover", "node": 0, "peer": 2}), 1, 0)
	// It loses what the first friend held, and what comes before its next poll.
	near(t, "pdr", result.Metric("pdr"), 1-4.5/60, 1.5/60)
	near(t, "friendless", result.Metric("friendless"), 2.2/60, 2.2/60)
}
