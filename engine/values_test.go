package engine_test

import (
	"context"
	"crypto/sha256"
	"strings"
	"testing"
	"time"

	"github.com/airsweep/airsweep/engine"
)

type toy struct {
	schema *engine.Schema
	run    engine.RunFunc
}

func (m toy) Schema() *engine.Schema                         { return m.schema }
func (toy) Check(engine.Values) error                        { return nil }
func (m toy) Prepare(engine.Values) (engine.Scenario, error) { return m.run, nil }

func newToy(more ...engine.Param) toy {
	return toy{run: func(context.Context, int64, *engine.Recorder) error { return nil }, schema: &engine.Schema{
		Name: "toy", Revision: 1,
		Params: engine.Record(append(more,
			engine.Param{Name: "preset", Type: engine.Choice("none", "esp-idf"), Default: "none",
				Presets: map[string]map[string]any{"esp-idf": {"interval": "20ms"}}},
			engine.Param{Name: "interval", Type: engine.Duration(time.Microsecond, time.Hour), Default: "30ms"},
			engine.Param{Name: "window", Type: engine.Duration(0, time.Hour), DefaultFrom: func(v engine.Values) any { return v.Get("interval") }},
			engine.Param{Name: "count", Type: engine.Int(0, 99), Default: 0},
			engine.Param{Name: "range", Type: engine.Number("m", 0, 1e4), Default: 10},
			engine.Param{Name: "relays", Type: engine.OneOf(engine.Choice("all"), engine.Set(engine.Int(0, 99))), Default: "all"},
			engine.Param{Name: "file", Type: engine.InputFile()},
		)...),
		Metrics: []engine.Metric{{Name: "a"}, {Name: "b"}},
		Tables:  []engine.Table{engine.TraceTable()},
	}}
}

type given = map[string]any

func pointID(t *testing.T, model engine.Model, params given) engine.ID {
	t.Helper()
	values, err := model.Schema().Params.Values(params)
	if err != nil {
		t.Fatal(err)
	}
	id, err := engine.PointID(model, values)
	if err != nil {
		t.Fatal(err)
	}
	return id
}

func TestSpellingsMakeOnePoint(t *testing.T) {
	seen := map[engine.ID]bool{}
	for _, alike := range [][]given{
		{{}, {"interval": "0.03 s"}, {"window": "30ms"}, {"relays": "All"}, {"range": "0.01km"}, {"count": "00"}},
		{{"interval": "20ms"}, {"interval": 20 * time.Millisecond, "window": "20000us"}},
		{{"preset": "esp-idf"}, {"preset": "ESP_IDF", "interval": "20ms", "window": "20ms"}},
		{{"preset": "esp-idf", "interval": "30ms"}},
		{{"count": "010"}, {"count": 10.0}},
		{{"relays": []int{3, 10}}, {"relays": []any{"10", 3, 3}}},
		{{"file": engine.NewFile("a", []byte("x"))}, {"file": engine.NewFile("b", []byte("x"))}},
		{{"file": engine.NewFile("a", []byte("y"))}},
	} {
		id := pointID(t, newToy(), alike[0])
		if seen[id] {
			t.Errorf("%v has the id of another point", alike[0])
		}
		seen[id] = true
		for _, params := range alike[1:] {
			if pointID(t, newToy(), params) != id {
				t.Errorf("%v differs from %v", params, alike[0])
			}
		}
	}
}

// Stored runs are found by their ids, so the recipe must never change.
func TestIDsFollowTheirRecipe(t *testing.T) {
	params := given{"interval": "1.5s", "count": 2}
	point := sha256.Sum256([]byte("toy\x001\x00{count: 2, interval: 1.5s}"))
	run := sha256.Sum256(append(point[:16:16], 0, 0, 0, 0, 0, 0, 0, 7))
	later := newToy(engine.Param{Name: "added", Type: engine.Bool(), Default: true})
	for _, model := range []toy{newToy(), later} {
		if id := pointID(t, model, params); id != engine.ID(point[:16]) || id.Run(7) != engine.ID(run[:16]) {
			t.Errorf("point %v, run %v", id, id.Run(7))
		}
	}
}

func TestBadValuesNameCauseAndFix(t *testing.T) {
	for want, params := range map[string]given{
		"interval: 40 has no unit; write 40ms": {"interval": "40"},
		"count: 2.5 is not a whole number":     {"count": "2.5"},
		"from 0 to 99":                         {"count": "1e30"},
		"range: 3s has the wrong unit":         {"range": "3s"},
		"did you mean all?":                    {"relays": "al"},
		"relays: item 2: 100 is beyond":        {"relays": []int{1, 100}},
		"did you mean interval?":               {"intreval": "1s"},
		"whole number of nanoseconds":          {"window": "0.5ns"},
	} {
		if _, err := newToy().schema.Params.Values(params); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%v: got %v, want %q", params, err, want)
		}
	}
}

func FuzzFormatReadsBack(f *testing.F) {
	for _, seed := range []string{"1.000000001s", "90min", "1e-7", "-0", "12 km", "1e300", "3h"} {
		f.Add(seed)
	}
	types := []*engine.Type{engine.Duration(-1e18, 1e18), engine.Number("m", -1e308, 1e308), engine.Int(-1e15, 1e15)}
	f.Fuzz(func(t *testing.T, text string) {
		for _, kind := range types {
			value, err := kind.Parse(text)
			if err != nil {
				continue
			}
			if again, err := kind.Parse(engine.Format(value)); err != nil || engine.Canonical(again) != engine.Canonical(value) {
				t.Errorf("%q is %v, which reads back as %v, %v", text, value, again, err)
			}
		}
	})
}
