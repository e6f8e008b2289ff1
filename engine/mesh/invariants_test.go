package mesh_test

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/airsweep/airsweep/engine"
)

// features can be mixed freely on nine nodes.
var features = []params{
	{"preset": "bmsim"}, {"preset": "zephyr"}, {"preset": "esp-idf"},
	{"prr": 0.8}, {"topology": "random", "spacing": 6}, {"channel": "log_distance", "tx_power": -20},
	{"capture_threshold": 3}, {"interference": []record{{"position": []int{5, 5}, "wifi_channel": 1, "duty_cycle": 0.5}}},
	{"mobility": "walk", "speed_max": 5, "update_interval": "300ms"},
	{"relays": "dominating", "relay_update_interval": "1s"}, {"relays": "random", "relay_fraction": 0.6},
	{"payload": 30}, {"payload": 0}, {"ttl": 2}, {"cache_size": 2}, {"duplicate_filter": "latest"}, {"replay_list": 5},
	{"relay_buffer": 2, "source_buffer": 1}, {"relay_sets": 3, "relay_retransmit_count": 2}, {"scan_window": "12ms"},
	{"send_delay_min": "0s", "send_delay_max": "0s", "channel_gap": "0s"},
	{"traffic": "poisson"}, {"traffic": "burst", "burst_gap": "0s"}, {"warmup": "1s"}, {"cooldown": "0s"},
	{"destinations": []int{0, 4, 8}}, {"destinations": "all", "addressing": "random"},
	{"pairs": [][]int{{0, 8}, {8, 0}, {1, 0}}, "groups": []record{{"sources": []int{0, 5}, "members": []int{0, 2, 8}}}},
	{"acknowledged": true, "ack_retries": 2, "ack_timeout": "150ms"}, {"acknowledged": true, "response_payload": 25},
	{"heartbeat_interval": "400ms", "heartbeat_ttl": true},
	{"low_power": []int{0, 8}, "friends": "all", "poll_interval": "300ms", "friend_queue": 3, "poll_retries": 1},
	{"friends": "all", "poll_interval": "100ms", "sink": 0, "schedule": []record{
		at("1s", []int{0, 4}, record{"low_power": true}), at("2s", []int{1, 3}, record{"powered": false}),
		at("2200ms", nil, record{"powered": true, "scan_interval": "40ms"}), at("3s", nil, record{"low_power": false, "source": true}),
	}},
	{"friends": "all", "poll_interval": "20ms", "update_interval": "70ms", "adapt": []record{
		{"when": "receptions > 1", "set": record{"powered": false}},
		{"when": "!powered", "set": record{"powered": true, "gen_interval": "200ms", "payload": 13}},
		{"when": "transmissions > 0 && node < 4", "set": record{"low_power": true}},
		{"when": "low_power && transmissions == 0", "set": record{"low_power": false, "heartbeat_interval": "90ms"}},
	}},
}

func mixture(seed uint64) params {
	random := rand.New(rand.NewPCG(seed, 0))
	p := params{"nodes": 9, "duration": "4s", "cooldown": "1s"}
	for range 1 + random.IntN(8) {
		p = p.with(features[random.IntN(len(features))])
	}
	return p
}

func sameMetrics(t *testing.T, a, b *engine.Result) {
	t.Helper()
	for i, name := range a.Names {
		if x, y := a.Metrics[i], b.Metrics[i]; x != y && !(math.IsNaN(x) && math.IsNaN(y)) {
			t.Errorf("%s is %v, and then %v", name, x, y)
		}
	}
}

func TestEveryMixtureOfFeaturesKeepsItsBooks(t *testing.T) {
	for seed := range int64(200) {
		p := mixture(uint64(seed))
		result := simulate(t, p, seed, engine.LogTrace)
		sameMetrics(t, result, simulate(t, p, seed, engine.LogRuns))
		checkMetrics(t, result)
		checkTables(t, result)
		if t.Failed() {
			t.Fatalf("seed %d: %v", seed, p)
		}
	}
}

func checkMetrics(t *testing.T, result *engine.Result) {
	t.Helper()
	lost := 0.0
	for i, metric := range model.Schema().Metrics {
		value := result.Metrics[i]
		if !math.IsNaN(value) && metric.Bounds.Clip(value) != value {
			t.Errorf("%s is %v", metric.Name, value)
		}
		if strings.HasPrefix(metric.Name, "loss_") {
			lost += value
		}
	}
	near(t, "the sum of the loss shares", lost, 1-result.Metric("pdr"), 1e-12)
}

func checkTables(t *testing.T, result *engine.Result) {
	t.Helper()
	var delivered, latency float64
	for _, packet := range where(result, "packets", record{"type": "data"}) {
		if packet.get("cause") == nil {
			delivered++
			latency += packet.number("latency_ms")
		}
	}
	near(t, "deliveries in packets", delivered, result.Metric("delivered"), 0)
	if delivered > 0 {
		near(t, "latency in packets", latency/delivered, result.Metric("latency_ms"), 1e-6)
	}
	for _, n := range where(result, "nodes", nil) {
		if min(n.number("transmit_ms"), n.number("receive_ms"), n.number("switch_ms"), n.number("sleep_ms")) < 0 {
			t.Errorf("node %v spent a negative time", n.get("node"))
		}
	}
	if !slices.IsSorted(result.Table("trace").Columns[0].Numbers) {
		t.Error("the trace is not in order of time")
	}
	// Each data message meets exactly one fate at each destination.
	fates := map[[2]any]int{}
	for _, event := range []string{"deliver", "lost"} {
		for _, fate := range where(result, "trace", record{"event": event, "type": "data"}) {
			fates[[2]any{fate.get("message"), fate.get("node")}]++
		}
	}
	for _, packet := range where(result, "packets", record{"type": "data"}) {
		if n := fates[[2]any{packet.get("message"), packet.get("destination")}]; n != 1 {
			t.Errorf("message %v has %d fates", packet.get("message"), n)
		}
	}
}

func TestAStaticNetworkBlamesNoPathOnlyWhereThereIsNone(t *testing.T) {
	for seed := range int64(300) {
		p := mixture(uint64(seed))
		if p["mobility"] != nil || p["friends"] != nil {
			continue
		}
		if result := simulate(t, p, seed, 0); result.Metric("reachable") == 1 && result.Metric("loss_no_path") > 0 {
			t.Fatalf("seed %d: loss_no_path is %v in %v", seed, result.Metric("loss_no_path"), p)
		}
	}
}

func TestRunsDependNeitherOnEarlierRunsNorOnOtherGoroutines(t *testing.T) {
	const points = 12
	scenarios, first := make([]engine.Scenario, points), make([]*engine.Result, points)
	record := func(i int) *engine.Result {
		result, err := engine.NewRecorder(model.Schema(), engine.LogPackets, nil).Record(context.Background(), scenarios[i], 7)
		if err != nil {
			t.Error(err)
		}
		return result
	}
	for i := range scenarios {
		p := mixture(uint64(i))
		if i%6 == 1 { // large enough for several pages of nodes
			p = params{"nodes": 200 * i, "sink": 0, "gen_interval": "100s", "duration": "500ms", "cooldown": "0s"}
		}
		scenarios[i] = prepare(t, model, p)
		first[i] = record(i)
	}
	var workers sync.WaitGroup
	for range 3 {
		workers.Go(func() {
			for i := range slices.Backward(scenarios) {
				again := record(i)
				sameMetrics(t, first[i], again)
				if !reflect.DeepEqual(first[i].Table("packets").Columns, again.Table("packets").Columns) {
					t.Errorf("point %d logs other packets the second time", i)
				}
			}
		})
	}
	workers.Wait()
}

func TestASeedHasTheSameTrafficAtEveryPoint(t *testing.T) {
	made := func(p params) (times []float64) {
		base := params{"traffic": "poisson", "duration": "5s"}
		for _, packet := range where(simulate(t, base.with(p), 3, engine.LogPackets), "packets", record{"source": 2}) {
			times = append(times, packet.number("made_ms"))
		}
		return times
	}
	if a, b := made(nil), made(params{"nodes": 49, "prr": 0.5, "relay_retransmit_count": 3}); len(a) == 0 || !slices.Equal(a, b) {
		t.Errorf("messages at %v, and then at %v", a, b)
	}
}

func TestEventsAllocateNothing(t *testing.T) {
	scenario := prepare(t, model, grid49.with(params{
		"payload": 20, "acknowledged": true, "heartbeat_interval": "1s", "low_power": []int{0}, "friends": "all", "gen_interval": "20s",
		"adapt": []record{{"when": "queue_length > 99", "set": record{"ttl": 3}}},
	}))
	rec := engine.NewRecorder(model.Schema(), engine.LogNodes, nil)
	var result *engine.Result
	// The least of several is taken, as the pool of spare memory may be emptied at any time.
	least := math.Inf(1)
	for range 10 {
		least = min(least, testing.AllocsPerRun(1, func() { result, _ = rec.Record(context.Background(), scenario, 1) }))
	}
	if transmissions := result.Metric("transmissions"); least > 20 || transmissions < 5000 {
		t.Errorf("%v allocations for %v transmissions", least, transmissions)
	}
}

func TestARunEndsWithItsContext(t *testing.T) {
	ctx, cancel := context.WithTimeout(context.Background(), 10*time.Millisecond)
	defer cancel()
	if _, err := engine.Run(ctx, model, params{"duration": "8000h"}, 1, engine.LogRuns); !errors.Is(err, context.DeadlineExceeded) {
		t.Errorf("the run ended with %v", err)
	}
}
