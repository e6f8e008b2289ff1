package mesh_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/airsweep/airsweep/engine"
)

func TestRelayGoesOffAndOn(t *testing.T) {
	result := simulate(t, line(3).with(attentive).with(params{"schedule": []record{
		at("45s", []int{1}, record{"powered": true}), at("30s", []int{1}, record{"powered": false}),
	}}), 1, engine.LogNodes)
	near(t, "pdr", result.Metric("pdr"), 0.75, 0.02)
	near(t, "loss_no_path", result.Metric("loss_no_path"), 0.25, 0.02)
	near(t, "reachable", result.Metric("reachable"), 0.75, 1e-12)
	near(t, "burst_loss_max", result.Metric("burst_loss_max"), 15, 1)
	near(t, "the relay's sleep_ms", where(result, "nodes", nil)[1].number("sleep_ms"), 15000, 2)
	if len(result.Notes) != 1 || !strings.Contains(result.Notes[0], "no path") {
		t.Errorf("notes: %q", result.Notes)
	}
}

func TestSettingsAtTimeZeroEqualParameters(t *testing.T) {
	set := record{"gen_interval": "300ms", "scan_interval": "50ms", "relay_retransmit_count": 1, "heartbeat_interval": "2s", "ttl": 3}
	base := params{"duration": "5s"}
	sameMetrics(t, simulate(t, base.with(set), 1, 0), simulate(t, base.with(params{"schedule": []record{at("0s", nil, set)}}), 1, 0))
}

func TestScheduleChangesTraffic(t *testing.T) {
	result := simulate(t, line(3).with(params{"gen_interval": "1000h", "schedule": []record{
		at("20s", nil, record{"gen_interval": "100ms"}),
		at("30s", []int{2}, record{"source": false}),
		at("55s", []int{1}, record{"source": true}),
	}}), 1, engine.LogNodes)
	for node, want := range []float64{0, 50, 100} {
		near(t, "generated", where(result, "nodes", nil)[node].number("generated"), want, 0)
	}
}

func TestNodeBecomesLowPower(t *testing.T) {
	result := simulate(t, line(3).with(attentive).with(params{"cooldown": "10s", "schedule": []record{
		at("20s", []int{1}, record{"friend": true}), at("20s", []int{0}, record{"low_power": true}),
	}}), 1, engine.LogNodes)
	near(t, "pdr", result.Metric("pdr"), 1, 0.04)
	near(t, "receive_ms", where(result, "nodes", nil)[0].number("receive_ms"), 20100, 100)
}

func TestRulesRelieveAnOverloadedRelay(t *testing.T) {
	overloaded := line(3).with(attentive).with(params{"gen_interval": "60ms", "relay_retransmit_count": 5})
	near(t, "pdr without the rule", means(t, overloaded, 2)["pdr"], 0.5, 0.05)
	adapted := simulate(t, overloaded.with(params{"adapt": []record{
		{"when": "queue_length > 4 && relay && time >= 1s && adv_interval < 1s", "set": record{"relay_retransmit_count": 0}},
		{"when": "time > 0s", "nodes": []int{2}, "set": record{"ttl": 5}},
	}}), 1, engine.LogTrace)
	near(t, "pdr with it", adapted.Metric("pdr"), 1, 0.02)
	var changes []string
	for _, change := range where(adapted, "trace", record{"event": "state", "time_ms": 1000.0}) {
		changes = append(changes, change.get("detail").(string))
	}
	if !slices.Equal(changes, []string{"relay_retransmit_count=0", "ttl=5"}) {
		t.Errorf("changes at the first update: %q", changes)
	}
}

// walkAway moves node 1 from node 0 at 1 m/s, so that it leaves the range at 11.26 s.
var walkAway = line(2).with(attentive).with(params{
	"gen_interval": "100ms", "mobility": "trace", "mobile": []int{1},
	"movement": engine.NewFile("walk.csv", []byte("node,time,x,y\n1,0,0,0\n1,60,60,0\n")),
})

func TestLinksFollowMovementAtEachUpdate(t *testing.T) {
	for interval, linked := range map[string]float64{"1s": 12, "5s": 15} {
		got := means(t, walkAway.with(params{"update_interval": interval}), 1)
		near(t, "pdr", got["pdr"], linked/60, 0.002)
		near(t, "reachable", got["reachable"], linked/60, 1e-12)
		near(t, "loss_no_path", got["loss_no_path"], 1-got["pdr"], 1e-12)
	}
}

func TestRenewedLinksEqualThoseOfANewNetwork(t *testing.T) {
	p := params{"nodes": 36, "channel": "log_distance", "tx_power": -20, "duration": "20s", "gen_interval": "10s"}
	moved := where(simulate(t, p.with(params{"mobility": "waypoint", "mobile": []int{3, 20, 21}}), 1, engine.LogNodes), "nodes", nil)
	var positions [][]float64
	for _, n := range moved {
		positions = append(positions, []float64{n.number("x_m"), n.number("y_m")})
	}
	for i, n := range where(simulate(t, p.with(params{"positions": positions}), 1, engine.LogNodes), "nodes", nil) {
		near(t, "neighbours", moved[i].number("neighbours"), n.number("neighbours"), 0)
	}
}

func TestPickingRelaysAgainKeepsAMovingNetworkJoined(t *testing.T) {
	p := params{"nodes": 30, "spacing": 5, "mobility": "waypoint", "relays": "dominating", "gen_interval": "10s"}
	all, once := means(t, p.with(params{"relays": "all"}), 5), means(t, p, 5)
	again := means(t, p.with(params{"relay_update_interval": "1s"}), 5)
	near(t, "reachable, picking at each update", again["reachable"], all["reachable"], 1e-12)
	if once["reachable"] > all["reachable"]-0.1 {
		t.Errorf("relays picked once reach %v, and all %v", once["reachable"], all["reachable"])
	}
}
