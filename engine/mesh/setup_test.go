package mesh_test

import (
	"context"
	"maps"
	"math"
	"testing"

	"github.com/airsweep/airsweep/engine"
	"github.com/airsweep/airsweep/engine/mesh"
)

var model = mesh.Model()

// params and record are a study's parameters, and an entry of a list among them.
type (
	params map[string]any
	record = map[string]any
)

func (p params) with(more params) params {
	all := maps.Clone(p)
	maps.Copy(all, more)
	return all
}

// line is a row of nodes in which each hears only the next, and the last sends to the first.
func line(nodes int) params {
	return params{"topology": "line", "nodes": nodes, "sink": 0, "sources": []int{nodes - 1}}
}

// attentive nodes hardly ever miss a frame by changing channel.
var attentive = params{"scan_interval": "1h"}

func at(when string, nodes []int, set record) record {
	entry := record{"at": when, "set": set}
	if nodes != nil {
		entry["nodes"] = nodes
	}
	return entry
}

func prepare(t testing.TB, m engine.Model, p params) engine.Scenario {
	t.Helper()
	values, err := m.Schema().Params.Values(p)
	if err == nil {
		err = m.Check(values)
	}
	if err != nil {
		t.Fatal(err)
	}
	scenario, err := m.Prepare(values)
	if err != nil {
		t.Fatal(err)
	}
	return scenario
}

func simulate(t testing.TB, p params, seed int64, level engine.Level) *engine.Result {
	t.Helper()
	result, err := engine.Run(context.Background(), model, p, seed, level)
	if err != nil {
		t.Fatal(err)
	}
	return result
}

// means averages each metric over the seeds for which it is defined.
func means(t testing.TB, p params, seeds int) map[string]float64 {
	t.Helper()
	scenario, rec := prepare(t, model, p), engine.NewRecorder(model.Schema(), engine.LogRuns, nil)
	sums, counts := map[string]float64{}, map[string]float64{}
	for seed := range int64(seeds) {
		result, err := rec.Record(context.Background(), scenario, seed+1)
		if err != nil {
			t.Fatal(err)
		}
		for i, value := range result.Metrics {
			if !math.IsNaN(value) {
				sums[result.Names[i]] += value
				counts[result.Names[i]]++
			}
		}
	}
	for _, metric := range model.Schema().Metrics {
		sums[metric.Name] /= counts[metric.Name]
	}
	return sums
}

func near(t testing.TB, what string, got, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tolerance) {
		t.Errorf("%s is %.6g, want %.6g ± %.2g", what, got, want, tolerance)
	}
}

// A row is one row of a table.
type row struct {
	rows  *engine.Rows
	index int
}

func (r row) get(column string) any { return r.rows.Value(r.index, column) }

// number is NaN for null.
func (r row) number(column string) float64 {
	switch value := r.get(column).(type) {
	case int:
		return float64(value)
	case float64:
		return value
	}
	return math.NaN()
}

// where returns the rows of a table that have the given values.
func where(result *engine.Result, table string, values record) (found []row) {
	rows := result.Table(table)
next:
	for i := range rows.Len() {
		for column, value := range values {
			if rows.Value(i, column) != value {
				continue next
			}
		}
		found = append(found, row{rows, i})
	}
	return found
}
