// Package plottest has a model for the tests of plots and reports. Its results are plain sums, and it declares
// every kind of table and plot.
package plottest

import (
	"context"
	"fmt"
	"time"

	"github.com/airsweep/airsweep/engine"
)

// Model has score = a + b + seed, and cost_mj = a*a + wait, which is undefined for a below zero.
// Node n lies at (10n, 0), or at (10n, seed) if it drifts, and has a pdr of n/10 + seed/100.
type Model struct{}

func number(name, unit string) engine.Column {
	return engine.Column{Name: name, Kind: engine.KindNumber, Unit: unit}
}

var schema = &engine.Schema{
	Name: "sums", Revision: 1,
	Params: engine.Record(
		engine.Param{Name: "a", Type: engine.Number("", -1e300, 1e300), Default: 0},
		engine.Param{Name: "b", Type: engine.Number("m", -1e6, 1e6), Default: 0},
		engine.Param{Name: "wait", Type: engine.Duration(0, time.Hour), Default: "0s"},
		engine.Param{Name: "word", Type: engine.Text()},
		engine.Param{Name: "drifts", Type: engine.Bool(), Default: false},
		engine.Param{Name: "fails", Type: engine.Bool(), Default: false},
	),
	Metrics: []engine.Metric{
		{Name: "score", Better: engine.More, Headline: true},
		{Name: "cost_mj", Unit: "mJ", Better: engine.Less, Headline: true},
		{Name: "early", Bounds: engine.Within(0, 1)}, {Name: "late", Bounds: engine.Within(0, 1)}, {Name: "never", Bounds: engine.Within(0, 1)},
	},
	Tables: []engine.Table{
		{Name: "nodes", Level: engine.LogNodes, Columns: []engine.Column{
			{Name: "node", Kind: engine.KindInt}, number("x_m", "m"), number("y_m", "m"), number("pdr", ""), {Name: "sink", Kind: engine.KindBool},
		}},
		{Name: "packets", Level: engine.LogPackets, Columns: []engine.Column{number("sent_ms", "ms"), number("latency_ms", "ms")}},
	},
	Plots: []engine.Plot{
		{Name: "parts", Title: "Parts", Kind: engine.PlotShares, Metrics: []string{"early", "late", "never"}},
		{Name: "spread", Title: "Spread", Kind: engine.PlotDots, Table: "nodes", Y: "pdr"},
		{Name: "course", Title: "Course", Kind: engine.PlotScatter, Table: "packets", X: "sent_ms", Y: "latency_ms"},
	},
}

// Schema is part of [engine.Model].
func (Model) Schema() *engine.Schema { return schema }

// Check accepts everything.
func (Model) Check(engine.Values) error { return nil }

// Prepare is part of [engine.Model].
func (Model) Prepare(v engine.Values) (engine.Scenario, error) {
	a, b, wait := v.Number("a"), v.Number("b"), v.Duration("wait").Seconds()
	return engine.RunFunc(func(_ context.Context, seed int64, rec *engine.Recorder) error {
		if v.Bool("fails") {
			return fmt.Errorf("<b>out of luck</b> at %v m", b)
		}
		if rec.Metric("score", a+b+float64(seed)); a >= 0 && a < 1e100 {
			rec.Metric("cost_mj", a*a+wait)
		}
		rec.Metric("early", 0.1)
		rec.Metric("late", 0.2+0.2*float64(seed%2))
		rec.Metric("never", 0)
		y := 0.0
		if v.Bool("drifts") {
			y = float64(seed)
		}
		for n := range 4 {
			if nodes := rec.Table("nodes"); nodes != nil {
				nodes.Int(n).Number(10 * float64(n)).Number(y).Number(float64(n)/10 + float64(seed)/100).Bool(n == 0).End()
			}
			if packets := rec.Table("packets"); packets != nil {
				packets.Number(float64(n)).Number(b + float64(n+1)).End()
			}
		}
		return nil
	}), nil
}
