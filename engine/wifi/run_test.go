package wifi

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"go.yaml.in/yaml/v3"

	"github.com/airsweep/airsweep/engine"
	"github.com/airsweep/airsweep/engine/sim"
)

var builtIn = Model()

// brisk is the default walk at four times the speed. The handover comes at about 9 s.
const brisk = "{speed: 6, duration: 16s}"

// noInfrastructure clears the default scenario.
const noInfrastructure = "{subnets: [], access_points: [], routers: [], links: [], mobile_nodes: [], traffic_start: 0s}"

// parameters merges YAML mappings, of which the later win.
func parameters(t testing.TB, layers ...string) entry {
	t.Helper()
	merged := entry{}
	for _, layer := range layers {
		if err := yaml.Unmarshal([]byte(layer), &merged); err != nil {
			t.Fatal(err)
		}
	}
	return merged
}

func simulateSeed(t testing.TB, seed int64, level engine.Level, layers ...string) *engine.Result {
	t.Helper()
	result, err := engine.Run(t.Context(), builtIn, parameters(t, layers...), seed, level)
	if err != nil {
		t.Fatalf("seed %d of %v: %v", seed, layers, err)
	}
	return result
}

func simulate(t testing.TB, layers ...string) *engine.Result {
	t.Helper()
	return simulateSeed(t, 1, engine.LogPackets, layers...)
}

func prepare(t testing.TB, layers ...string) *scenario {
	t.Helper()
	values, err := builtIn.Schema().Params.Values(parameters(t, layers...))
	if err != nil {
		t.Fatal(err)
	}
	prepared, err := builtIn.Prepare(values)
	if err != nil {
		t.Fatal(err)
	}
	return prepared.(*scenario)
}

func within(t *testing.T, what string, got, low, high float64) {
	t.Helper()
	if !(low <= got && got <= high) {
		t.Errorf("%s is %.6g; want %.6g to %.6g", what, got, low, high)
	}
}

func expect(t *testing.T, result *engine.Result, metric string, low, high float64) {
	t.Helper()
	within(t, metric, result.Metric(metric), low, high)
}

// column returns the cells of a table's column that are not null, in the rows that have the given pairs of
// column and value.
func column[T any](rows *engine.Rows, name string, pairs ...any) (cells []T) {
	for row := range rows.Len() {
		cell, ok := rows.Value(row, name).(T)
		for i := 0; ok && i < len(pairs); i += 2 {
			ok = rows.Value(row, pairs[i].(string)) == pairs[i+1]
		}
		if ok {
			cells = append(cells, cell)
		}
	}
	return cells
}

func sameMetrics(a, b *engine.Result) bool {
	return slices.EqualFunc(a.Metrics, b.Metrics, func(x, y float64) bool { return x == y || math.IsNaN(x) && math.IsNaN(y) })
}

// crowd draws a scenario that mixes every feature, with nodes that cross subnets fast and leave coverage.
func crowd(seed int64) string {
	random := sim.NewStream(seed, "test", 0)
	pick := func(words ...string) string { return words[random.Intn(len(words))] }
	var nodes, flows []string
	for i := range 3 {
		policy := pick(policyType().Choices...)
		nodes = append(nodes, fmt.Sprintf("{name: m%d, l2_handover: %s, l3_handover: %s, multihoming: %s, route_optimisation: %t, interfaces: %s}",
			i, pick(l2Type().Choices...), pick(l3Type().Choices...), policy, random.Intn(2) == 0,
			pick("[{}]", "[{}]", "[{}, {}]", "[{channels: [1]}, {channels: [6, 11]}]", "[{subnet: a, outages: [[3s, 8s]]}, {}]")))
		flows = append(flows, fmt.Sprintf("{from: server, to: m%d, interface: 1}", i),
			fmt.Sprintf("{from: m%d, to: %s, kind: %s, bytes: 100000}", i, pick("server", "guest", fmt.Sprint("m", (i+1)%3)), pick(trafficType().Choices...)))
	}
	return fmt.Sprintf(`{duration: 20s, area_width: 300, area_height: 120, mobility: waypoint, speed_min: 5, speed_max: 30, packet_interval: 100ms,
		phy: %s, security: %s, key_caching: %s, dad: %s, dna: %s, scanning: %s, rts_threshold: %s, binding_lifetime: %s, channel_switch: %s,
		scan_channels: [1, 3, 6, 11], subnets: [{name: home}, {name: a}, {name: b}],
		access_points: [{name: p, position: [20, 50], subnet: a, count: 2, spacing: [70, 0]},
			{name: q, position: [160, 50], subnet: b, channel: 6}, {name: r, position: [230, 50], subnet: home, channel: 11}],
		routers: [{name: core, subnets: [home, a]}, {name: agent, subnets: [home], home_agent: true}, {name: edge, subnets: [b]}],
		links: [{from: core, to: edge, delay: %s}], hosts: [{name: server, subnet: b}, {name: guest, position: [30, 30]}],
		mobile_nodes: [%s], flows: [%s]}`,
		pick("b", "g"), pick("open", "psk", "802.1x"), pick("none", "shared"), pick("full", "optimistic"), pick("true", "false"),
		pick("active", "active", "passive"), pick("0", "2347"), pick("4s", "420s"), pick("0s", "2ms"), pick("0s", "10ms", "300ms"),
		strings.Join(nodes, ", "), strings.Join(flows, ", "))
}

func TestEveryPacketIsAccountedFor(t *testing.T) {
	handovers := 0.0
	for _, seed := range crowdSeeds(324) {
		result := simulateSeed(t, seed, engine.LogPackets, crowd(seed))
		flows, packets, moves := result.Table("flows"), result.Table("packets"), result.Table("handovers")
		for row := range flows.Len() {
			flow := flows.Value(row, "flow")
			if rows := len(column[int](packets, "message", "flow", flow)); rows != flows.Value(row, "sent") {
				t.Errorf("seed %d: flow %d has %d rows for %d packets", seed, flow, rows, flows.Value(row, "sent"))
			}
			// Only TCP keeps data for long. A datagram that is overdue was discarded without a word.
			if silent := column[int](packets, "message", "flow", flow, "cause", "overdue"); len(silent) > 0 && flows.Value(row, "kind") != "tcp" {
				t.Errorf("seed %d: packets %v vanished", seed, silent)
			}
		}
		for _, cause := range []string{"no_protocol", "hop_limit"} {
			if lost := column[int](packets, "message", "cause", cause); len(lost) > 0 {
				t.Errorf("seed %d: packets %v met %s", seed, lost, cause)
			}
		}
		for row := range moves.Len() {
			if whole, finished := moves.Value(row, "handover_ms").(float64); finished {
				sum := 0.0
				for _, part := range parts {
					sum += moves.Value(row, part.name).(float64)
				}
				within(t, "the sum of the parts", sum, whole-1e-6, whole+1e-6)
			}
		}
		handovers += result.Metric("handovers")
	}
	within(t, "the number of handovers tried", handovers, crowds, math.Inf(1))
}

const crowds = 12

// crowdSeeds adds, to the usual seeds, some that have shown a fault.
func crowdSeeds(seeds ...int64) []int64 {
	for seed := range int64(crowds) {
		seeds = append(seeds, seed)
	}
	return seeds
}

// Once nodes stop within reach of an access point, every protocol must find its way back to a working state.
func TestNodesRecoverFromAnyHistory(t *testing.T) {
	for _, seed := range crowdSeeds(84, 404, 597) {
		given, random := parameters(t, crowd(seed), "{mobility: none, speed: 40, duration: 70s, packet_interval: 500ms}"), sim.NewStream(seed, "path", 0)
		for _, node := range given["mobile_nodes"].([]any) {
			var path [][]int
			for range 4 {
				path = append(path, []int{random.Intn(300), random.Intn(120)})
			}
			node.(entry)["waypoints"] = append(path, []int{20 + 70*random.Intn(4), 40})
		}
		result, err := engine.Run(t.Context(), builtIn, given, seed, engine.LogPackets)
		if err != nil {
			t.Fatal(err)
		}
		for flow := 1; flow <= 5; flow += 2 {
			if arrivals := column[float64](result.Table("packets"), "arrival_ms", "flow", flow); len(arrivals) == 0 || slices.Max(arrivals) < 68_000 {
				t.Errorf("seed %d: flow %d did not recover", seed, flow)
			}
		}
		if n := result.Metric("unfinished_handovers"); n > 0 {
			t.Errorf("seed %d: %g handovers never ended", seed, n)
		}
	}
}

func TestLoggingChangesNothing(t *testing.T) {
	for seed := range int64(4) {
		quiet, traced := simulateSeed(t, seed, engine.LogRuns, crowd(seed)), simulateSeed(t, seed, engine.LogTrace, crowd(seed))
		if !sameMetrics(quiet, traced) {
			t.Errorf("seed %d: %v without a trace, and %v with", seed, quiet.Metrics, traced.Metrics)
		}
		if !slices.IsSorted(column[float64](traced.Table("trace"), "time_ms")) {
			t.Errorf("seed %d: the trace is out of order", seed)
		}
	}
}

func TestRunsOfOneScenarioShareNothing(t *testing.T) {
	s, results := prepare(t, crowd(3)), make([]*engine.Result, 3)
	var group sync.WaitGroup
	for i := range results {
		group.Go(func() {
			results[i], _ = engine.NewRecorder(builtIn.Schema(), engine.LogRuns, nil).Record(t.Context(), s, 7)
		})
	}
	group.Wait()
	if !sameMetrics(results[0], results[1]) || !sameMetrics(results[0], results[2]) {
		t.Error("the same seed gave different results")
	}
}

func TestCancel(t *testing.T) {
	ctx, cancel := context.WithTimeout(t.Context(), 10*time.Millisecond)
	defer cancel()
	if _, err := engine.Run(ctx, builtIn, entry{"duration": "168h"}, 1, engine.LogRuns); !errors.Is(err, context.DeadlineExceeded) {
		t.Errorf("got %v", err)
	}
}

func TestTraceTellsTheWalk(t *testing.T) {
	trace := simulateSeed(t, 1, engine.LogTrace, brisk).Table("trace")
	if xs := column[float64](trace, "x_m", "event", "move", "node", 0); !slices.Equal(xs, []float64{30, 120, 120}) {
		t.Errorf("the walker's corners are at x = %v", xs)
	}
	if points := column[int](trace, "peer", "event", "handover"); !slices.Equal(points, []int{2, 3}) {
		t.Errorf("the walker attached to %v", points)
	}
	// From the server by way of the agent, the western router and its access point.
	if path := column[int](trace, "node", "event", "receive", "message", 0); !slices.Equal(path, []int{4, 5, 2, 0}) {
		t.Errorf("the first packet was received by %v", path)
	}
}
