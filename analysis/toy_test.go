package analysis_test

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"strings"
	"testing"
	"time"

	"github.com/airsweep/airsweep/analysis"
	"github.com/airsweep/airsweep/engine"
	"github.com/airsweep/airsweep/internal/fault"
	"github.com/airsweep/airsweep/sweep"
	"github.com/airsweep/airsweep/sweep/study"
)

// toy is a model whose metrics are known functions of its parameters and seed.
type toy struct{}

var toySchema = &engine.Schema{
	Name: "toy", Revision: 1,
	Params: engine.Record(
		engine.Param{Name: "a", Type: engine.Number("", -1e6, 1e6), Default: 0.0},
		engine.Param{Name: "b", Type: engine.Number("", -1e6, 1e6), Default: 0.0},
		engine.Param{Name: "noise", Type: engine.Number("", 0, 100), Default: 0.0},
		engine.Param{Name: "wait", Type: engine.Duration(0, time.Hour), Default: time.Second},
		engine.Param{Name: "relays", Type: engine.OneOf(engine.Choice("all", "none"), engine.Set(engine.Int(0, 99))), Default: "all"},
		engine.Param{Name: "fails", Type: engine.Int(0, 99), Default: 0}, // the seed whose run fails
	),
	Metrics: []engine.Metric{
		{Name: "score", Better: engine.More, Headline: true},
		{Name: "delay_ms", Unit: "ms", Better: engine.Less, Headline: true, Bounds: engine.AtLeast(0)},
		{Name: "ratio", Better: engine.More, Bounds: engine.Within(0, 1)},
		{Name: "mix"},
	},
	Tables: []engine.Table{{Name: "packets", Level: engine.LogPackets, Columns: []engine.Column{
		{Name: "latency_ms", Kind: engine.KindNumber, Unit: "ms"}, {Name: "type", Kind: engine.KindText},
	}}},
}

func (toy) Schema() *engine.Schema    { return toySchema }
func (toy) Check(engine.Values) error { return nil }

func (toy) Prepare(v engine.Values) (engine.Scenario, error) {
	a, b := v.Number("a"), v.Number("b")
	return engine.RunFunc(func(_ context.Context, seed int64, rec *engine.Recorder) error {
		if seed == int64(v.Int("fails")) {
			return errors.New("out of luck")
		}
		noise := v.Number("noise") * rand.New(rand.NewPCG(uint64(seed), math.Float64bits(a+1e3*b))).NormFloat64()
		rec.Metric("score", a*float64(seed)+b+noise)
		if a >= 0 {
			rec.Metric("delay_ms", a+v.Duration("wait").Seconds()*1000+float64(seed%2))
		}
		rec.Metric("ratio", min(1, a/10+float64(seed)/100))
		rec.Metric("mix", 3*a+2*b+a*b+noise)
		if packets := rec.Table("packets"); packets != nil {
			for i := range 10 * seed {
				packets.Number(a + float64(i+1)).Text("data").End()
			}
			packets.Null().Text("data").End()
			packets.Number(1e3).Text("heartbeat").End()
		}
		return nil
	}), nil
}

// runInto runs a study of the toy model, given without its first line.
func runInto(tb testing.TB, dir, text string, options sweep.Options) *analysis.Results {
	tb.Helper()
	s := must(study.Parse(tb.Context(), "toy.yaml", []byte("model: toy\n"+text), nil, []engine.Model{toy{}}, study.Options{}))
	must(sweep.Run(tb.Context(), s, dir, options))
	return must(analysis.Open(tb.Context(), dir))
}

func run(tb testing.TB, text string) *analysis.Results {
	tb.Helper()
	return runInto(tb, tb.TempDir(), text, sweep.Options{})
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func near(a, b float64) bool { return math.Abs(a-b) < 1e-9 || math.IsNaN(a) && math.IsNaN(b) }

// expect compares an estimate with a value and the half-width of its interval.
func expect(t *testing.T, got analysis.Estimate, value, half float64, n int, caveats analysis.Caveat) {
	t.Helper()
	if !near(got.Value, value) || !near(got.Low, value-half) || !near(got.High, value+half) || got.N != n || got.Caveats != caveats {
		t.Errorf("got %+v, want %v ± %v of %d with caveats %q", got, value, half, n, caveats)
	}
}

func expectRefusal(t *testing.T, err error, words string) {
	t.Helper()
	if !fault.IsInput(err) || !strings.Contains(err.Error(), words) {
		t.Errorf("got %v, want bad input with %q", err, words)
	}
}

// names writes rows as "1,all 2,all".
func names(axes []analysis.Axis, rows []analysis.Row) string {
	var texts []string
	for _, row := range rows {
		var values []string
		for i, level := range row.Levels {
			values = append(values, axes[i].Text(level))
		}
		texts = append(texts, strings.Join(values, ","))
	}
	return strings.Join(texts, " ")
}

// halfOf3 is the 95% half-width for the values 1, 2 and 3, from the closed form of Student's law for two
// degrees of freedom.
var halfOf3 = 0.95 * math.Sqrt(2/(1-0.95*0.95)) / math.Sqrt(3)
