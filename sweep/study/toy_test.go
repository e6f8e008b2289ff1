package study

import (
	"errors"
	"strings"
	"testing"
	"testing/fstest"
	"time"

	"github.com/airsweep/airsweep/engine"
	"github.com/airsweep/airsweep/internal/fault"
)

// toy has a parameter of every kind, and rules between them.
type toy struct{ schema *engine.Schema }

var node = engine.Int(0, 99_999)

var toySchema = &engine.Schema{Name: "toy", Params: engine.Record(
	engine.Param{Name: "nodes", Type: engine.Int(2, 100_000), Default: 9},
	engine.Param{Name: "interval", Type: engine.Duration(time.Nanosecond, time.Hour), Default: "1s"},
	engine.Param{Name: "window", Type: engine.Duration(0, time.Hour), DefaultFrom: func(v engine.Values) any { return v.Get("interval") }},
	engine.Param{Name: "prr", Type: engine.Number("", 0, 1), Default: 1},
	engine.Param{Name: "range", Type: engine.Number("m", 0, 1e6), Default: 10},
	engine.Param{Name: "topology", Type: engine.Choice("grid", "line"), Default: "grid"},
	engine.Param{Name: "acked", Type: engine.Bool(), Default: false},
	engine.Param{Name: "note", Type: engine.Text(), Default: "plain"},
	engine.Param{Name: "relays", Type: engine.OneOf(engine.Choice("all", "none"), engine.Set(node)), Default: "all"},
	engine.Param{Name: "sink", Type: engine.OneOf(engine.Choice("centre"), node), Default: "centre"},
	engine.Param{Name: "positions", Type: engine.OneOf(engine.Choice("scattered"), engine.InputFile(), engine.List(engine.List(engine.Number("m", -1e6, 1e6), 2, 3), 1, 1000))},
	engine.Param{Name: "schedule", Type: engine.List(engine.Record(
		engine.Param{Name: "at", Type: engine.Duration(0, time.Hour), Required: true},
		engine.Param{Name: "node", Type: node, Default: 0},
	), 0, 100)},
), Metrics: []engine.Metric{{Name: "pdr"}, {Name: "latency_ms", Unit: "ms"}}}

func (m toy) Schema() *engine.Schema                       { return m.schema }
func (toy) Prepare(engine.Values) (engine.Scenario, error) { return nil, errors.ErrUnsupported }

func (toy) Check(v engine.Values) error {
	var problems []error
	if v.Duration("window") > v.Duration("interval") {
		problems = append(problems, engine.Invalid("window", "%v is longer than interval", v.Duration("window")))
	}
	if v.Text("topology") == "line" && v.Int("nodes") == 77_777 {
		problems = append(problems, engine.Invalid("range", "it is too short for so many nodes"))
	}
	for i, change := range v.Records("schedule") {
		if change.Int("node") >= v.Int("nodes") {
			problems = append(problems, engine.Invalid("schedule["+engine.Format(i)+"].node", "there is no node %d", change.Int("node")))
		}
	}
	return errors.Join(problems...)
}

// outside takes any parameters, like the model that runs another program.
type outside struct {
	toy
	dir string
}

func newOutside(dir string, free ...engine.Param) outside {
	command := engine.Param{Name: "command", Type: engine.List(engine.Text(), 1, 100), Required: true}
	params := engine.Record(append([]engine.Param{command}, free...)...)
	return outside{toy{&engine.Schema{Name: "outside", Params: params, OpenMetrics: true}}, dir}
}

func (outside) Check(engine.Values) error { return nil }
func (outside) Bind(dir string, free []engine.Param) engine.OpenModel {
	return newOutside(dir, free...)
}
func (outside) Fingerprint(engine.Values) (string, error) { return "", nil }

var (
	models = []engine.Model{toy{toySchema}, newOutside("")}
	files  = fstest.MapFS{"data/a.csv": {Data: []byte("1,2\n")}, "b.csv": {Data: []byte("3,4\n")}}
)

func parse(t testing.TB, text string, options Options) (*Study, error) {
	return Parse(t.Context(), "s.yaml", []byte(text), files, models, options)
}

// good loads a study of the toy model.
func good(t testing.TB, text string, set ...string) *Study {
	t.Helper()
	s, err := parse(t, "model: toy\n"+text, Options{Set: set})
	if err != nil {
		t.Fatalf("%s\n%v", text, err)
	}
	return s
}

// labels writes a study's points as "a b|a b".
func labels(s *Study) string {
	var rows []string
	for p := range s.Points() {
		rows = append(rows, strings.Join(p.Labels, " "))
	}
	return strings.Join(rows, "|")
}

// identity sums up everything that decides a study's runs.
func identity(s *Study) string {
	text := s.Name + s.Log.String() + engine.Format(s.Seeds)
	for i := range min(s.Len(), 200) {
		p := s.Point(i)
		text += engine.Canonical(p.Values) + strings.Join(p.Labels, " ")
	}
	return text
}

func problemsOf(t testing.TB, err error) Problems {
	t.Helper()
	problems, ok := errors.AsType[Problems](err)
	if !ok || !fault.IsInput(err) {
		t.Fatalf("got %v, not problems of input", err)
	}
	return problems
}
