package store

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/airsweep/airsweep/engine"
)

func TestMain(m *testing.M) {
	syncFile = func(*os.File) error { return nil }
	m.Run()
}

// toy is a model whose every result can be told from its size and seed.
type toy struct{}

var toySchema = &engine.Schema{
	Name: "toy", Revision: 1,
	Params: engine.Record(
		engine.Param{Name: "size", Type: engine.Int(0, 1<<30), Default: 1},
		engine.Param{Name: "gap", Type: engine.Duration(0, time.Hour), Default: "20.5ms"},
		engine.Param{Name: "sink", Type: engine.OneOf(engine.Choice("centre"), engine.Int(-9, 99)), Default: "centre"},
		engine.Param{Name: "label", Type: engine.Text()},
		engine.Param{Name: "loud", Type: engine.Bool(), Default: true},
	),
	Metrics: []engine.Metric{{Name: "score"}, {Name: "delay_ms", Unit: "ms"}},
	Tables: []engine.Table{{Name: "nodes", Level: engine.LogNodes, Columns: []engine.Column{
		{Name: "node", Kind: engine.KindInt}, {Name: "x_m", Kind: engine.KindNumber},
		{Name: "role", Kind: engine.KindText}, {Name: "relay", Kind: engine.KindBool},
	}}},
}

func (toy) Schema() *engine.Schema    { return toySchema }
func (toy) Check(engine.Values) error { return nil }

func score(size int, seed int64) float64 { return float64(size) + 1/float64(seed+2) }

func (toy) Prepare(v engine.Values) (engine.Scenario, error) {
	size := v.Int("size")
	return engine.RunFunc(func(_ context.Context, seed int64, rec *engine.Recorder) error {
		rec.Metric("score", score(size, seed))
		if seed%3 != 0 {
			rec.Metric("delay_ms", float64(seed))
		}
		for node := 0; rec.Table("nodes") != nil && node < size; node++ {
			if rows := rec.Table("nodes").Int(node).Number(score(node, seed)); node%2 == 0 {
				rows.Text(fmt.Sprint("n", seed)).Bool(node%4 == 0)
			}
			rec.Table("nodes").End()
		}
		return nil
	}), nil
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func check(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func wantError(t *testing.T, err error, words ...string) {
	t.Helper()
	for _, word := range words {
		if err == nil || !strings.Contains(err.Error(), word) {
			t.Fatalf("got the error %v, want one with %q", err, word)
		}
	}
}

// shrink makes a few rows fill row groups and windows.
func shrink(t *testing.T, cells, window int) {
	oldCells, oldWindow := groupCells, windowBytes
	groupCells, windowBytes = cells, window
	t.Cleanup(func() { groupCells, windowBytes = oldCells, oldWindow })
}

// sweepOf is a study of the toy with a point for each value of one parameter.
func sweepOf[T any](name string, seeds int, values ...T) *Draft {
	draft := &Draft{
		Study: Study{
			Name: "test", Text: "model: toy\n", Schema: toySchema, Log: engine.LogNodes,
			Seeds: Seeds{Count: seeds}, Axes: []Axis{{Name: name, Kind: AxisSweep}},
		},
		Inputs: []*engine.File{engine.NewFile("places.csv", []byte("x,y\n1,2\n"))},
		Point: func(i int) Point {
			return Point{Values: must(toySchema.Params.Values(map[string]any{name: values[i]})), Labels: []string{""}, Levels: []int{i}}
		},
	}
	for i := range values {
		draft.IDs = append(draft.IDs, must(engine.PointID(toy{}, draft.Point(i).Values)))
	}
	return draft
}

func runOn(lane *Lane, draft *Draft, point, rank int) (*engine.Result, error) {
	values, seed := draft.Point(point).Values, draft.Study.Seeds.At(rank)
	lane.Start(draft.IDs[point], values, seed)
	return engine.NewRecorder(draft.Study.Schema, draft.Study.Log, lane.Log).
		Record(context.Background(), must(toy{}.Prepare(values)), seed)
}

// writePart stores some slots, in the order given.
func writePart(d disk, draft *Draft, slots ...int) error {
	w := newWriter(d, &draft.Study)
	lane := w.NewLane()
	defer lane.Close()
	for _, slot := range slots {
		result, err := runOn(lane, draft, slot/draft.Study.Seeds.Count, slot%draft.Study.Seeds.Count)
		if err == nil {
			err = lane.Finish(result)
		}
		if err != nil {
			return errors.Join(err, w.Close())
		}
	}
	return w.Close()
}

// complete does what a sweep would, with a part for every few runs.
func complete(d disk, draft *Draft, perPart int) error {
	backlog, err := begin(context.Background(), d, draft)
	if err != nil {
		return err
	}
	var slots []int
	for slot, seeds := 0, draft.Study.Seeds.Count; slot < len(draft.IDs)*seeds; slot++ {
		if !backlog.Has(slot/seeds, slot%seeds) {
			slots = append(slots, slot)
		}
	}
	for ; len(slots) > 0 && err == nil; slots = slots[min(perPart, len(slots)):] {
		err = writePart(d, draft, slots[:min(perPart, len(slots))]...)
	}
	return err
}

func newStore(t testing.TB, draft *Draft, perPart int) disk {
	d := disk{dir: filepath.Join(t.TempDir(), "out")}
	check(t, complete(d, draft, perPart))
	return d
}

// contents is every row that a reader gets.
func contents(dir string) (string, error) {
	s, err := Open(dir)
	if err != nil {
		return "", err
	}
	var b strings.Builder
	err = errors.Join(s.Export(context.Background(), &b, "runs", "csv"), s.Export(context.Background(), &b, "nodes", "csv"))
	return b.String(), err
}

func wantContents(t *testing.T, dir, want string) {
	t.Helper()
	if got, err := contents(dir); err != nil || got != want {
		t.Fatalf("got (%v)\n%s\nwant\n%s", err, got, want)
	}
}

func copyOf(t *testing.T, d disk) disk {
	twin := disk{dir: t.TempDir()}
	check(t, os.CopyFS(twin.dir, os.DirFS(d.dir)))
	return twin
}

func filesIn(dir string) (paths []string) {
	_ = fs.WalkDir(os.DirFS(dir), ".", func(path string, entry fs.DirEntry, err error) error {
		if err == nil && !entry.IsDir() {
			paths = append(paths, path)
		}
		return nil
	})
	return paths
}

func sameFloat(a, b float64) bool { return a == b || math.IsNaN(a) && math.IsNaN(b) }
