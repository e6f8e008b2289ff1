package mesh_test

import (
	"errors"
	"slices"
	"strings"
	"testing"

	"github.com/airsweep/airsweep/engine"
)

// threeLinked is a line of the nodes 10, 20 and 30, whose last link is lossy one way.
var threeLinked = engine.NewFile("links.csv", []byte("from,to,prr\n10,20,1\n20,10,0.5\n20,30,1\n30,20,1\n"))

func TestCheckNamesThePlaceAndTheCause(t *testing.T) {
	asleep := params{"low_power": []int{0}, "friends": []int{1}}
	for _, c := range []struct {
		params
		path, cause string
	}{
		{params{"warmup": "60s"}, "warmup", "nothing to measure"},
		{params{"scan_window": "31ms"}, "scan_window", "longer than scan_interval"},
		{params{"send_delay_min": "11ms"}, "send_delay_min", "above send_delay_max"},
		{params{"preset": "bmsim", "adv_delay_max": "0s"}, "adv_delay_max", "below adv_delay_min"},
		{params{"traffic": "burst", "burst_size": 101}, "burst_size", "do not fit"},
		{params{"heartbeat_interval": "1ns"}, "heartbeat_interval", "limit"},
		{params{"sink": 25}, "sink", "no node 25"},
		{params{"relays": []int{1, 99}}, "relays", "no node 99"},
		{params{"destinations": []int{}}, "destinations", "empty"},
		{params{"sink": 3, "sources": []int{3}}, "sources", "only destination"},
		{params{"pairs": [][]int{{1, 2}, {3, 3}}}, "pairs[1]", "itself"},
		{params{"groups": []record{{"sources": []int{1}, "members": []int{1}}}}, "groups[0]", "other than"},
		{params{"nodes": 5000, "destinations": "all"}, "destinations", "limit"},
		{asleep.with(params{"relays": []int{0, 1}}), "relays", "cannot relay"},
		{asleep.with(params{"friends": []int{0, 1}}), "friends", "cannot be a friend"},
		{asleep.with(params{"friends": []int{}}), "low_power", "needs a friend"},
		{asleep.with(params{"friends": []int{24}}), "low_power", "no friend in range"},
		{asleep.with(params{"schedule": []record{at("1s", []int{0}, record{"relay": true})}}), "schedule[0].set", "cannot be a relay"},
		{params{"schedule": []record{at("1s", []int{0}, record{"low_power": true})}}, "schedule[0].set.low_power", "needs a friend"},
		{params{"schedule": []record{at("1s", []int{77}, record{"ttl": 1})}}, "schedule[0].nodes", "no node 77"},
		{params{"schedule": []record{at("1s", nil, record{})}}, "schedule[0].set", "sets nothing"},
		{params{"schedule": []record{at("2s", nil, record{"scan_window": "25ms"}), at("1s", nil, record{"scan_interval": "20ms"})}},
			"schedule[0].set.scan_window", "longer than"},
		{params{"nodes": 100_000, "schedule": slices.Repeat([]record{at("1s", nil, record{"ttl": 1})}, 101)}, "schedule[100]", "limit"},
		{params{"adapt": []record{{"when": "queue_len > 4", "set": record{"ttl": 1}}}}, "adapt[0].when", "queue_length"},
		{params{"links": threeLinked, "nodes": 4}, "nodes", "the link file has 3"},
		{params{"links": threeLinked, "positions": [][]int{{0, 0}}}, "positions", "the link file has 3"},
		{params{"links": threeLinked, "sink": 0}, "sink", "from 10 to 30"},
		{params{"links": threeLinked, "mobility": "walk"}, "mobility", "measured links"},
		{params{"links": threeLinked, "interference": []record{{"position": []int{0, 0}, "wifi_channel": 1}}}, "interference", "positions"},
	} {
		values, err := model.Schema().Params.Values(c.params)
		if err != nil {
			t.Fatal(err)
		}
		var invalid *engine.ValueError
		if err := model.Check(values); !errors.As(err, &invalid) || invalid.Path != c.path || !strings.Contains(invalid.Cause, c.cause) {
			t.Errorf("%v: got %v, want %q at %s", c.params, err, c.cause, c.path)
		}
	}
}

func TestMeasuredLinksKeepTheirIdsAndDirections(t *testing.T) {
	p := attentive.with(params{"links": threeLinked, "gen_interval": "100ms"})
	near(t, "pdr over the good direction", means(t, p.with(params{"pairs": [][]int{{10, 30}}}), 3)["pdr"], 1, 0)
	near(t, "pdr over the lossy one", means(t, p.with(params{"pairs": [][]int{{30, 10}}}), 3)["pdr"], 0.5, 0.04)

	result := simulate(t, p, 1, engine.LogNodes)
	if sinks := where(result, "nodes", record{"sink": true, "x_m": nil}); len(sinks) != 1 || sinks[0].get("node") != 20 {
		t.Errorf("the sink is not node 20 alone, without a position")
	}
	if len(result.Notes) != 1 || !strings.Contains(result.Notes[0], "4 links") {
		t.Errorf("notes: %q", result.Notes)
	}
}
