package store

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/airsweep/airsweep/engine"
	"github.com/airsweep/airsweep/internal/fault"
)

func TestReadingIgnoresHowRunsWereStored(t *testing.T) {
	sizes, seeds := []int{5, 0, 40, 2}, 9
	draft := sweepOf("size", seeds, sizes...)
	var wantRuns, wantRows []string
	for point, size := range sizes {
		for seed := int64(1); seed <= int64(seeds); seed++ {
			delay := float64(seed)
			if seed%3 == 0 {
				delay = math.NaN()
			}
			wantRuns = append(wantRuns, fmt.Sprint(point, seed, delay, score(size, seed)))
			for node := range size {
				wantRows = append(wantRows, fmt.Sprint(point, seed, score(node, seed), node%2 == 0, node%4 == 0))
			}
		}
	}
	for trial := range uint64(6) {
		random := rand.New(rand.NewPCG(trial, 1))
		shrink(t, 100+random.IntN(400), 200+random.IntN(5000))
		d := disk{dir: t.TempDir()}
		must(begin(t.Context(), d, draft))
		slots := append(random.Perm(len(sizes)*seeds), random.Perm(len(sizes) * seeds)[:10]...)
		for some := range slices.Chunk(slots, 8+random.IntN(40)) {
			check(t, writePart(d, draft, some...))
		}
		if trial%2 == 1 {
			must(Compact(t.Context(), d.dir))
		}
		s := must(Open(d.dir))
		var runs, rows []string
		check(t, s.Runs(t.Context(), []string{"delay_ms", "score"}, func(r *Runs) error {
			for i, seed := range r.Seeds {
				runs = append(runs, fmt.Sprint(r.Point, seed, r.Metrics[0][i], r.Metrics[1][i]))
			}
			return nil
		}))
		check(t, s.Rows(t.Context(), "nodes", []string{"x_m", "role", "relay"}, nil, func(r *Rows) error {
			for i := range r.Len {
				named := r.Columns[1].Valid[i] && r.Columns[1].Texts[i] == fmt.Sprint("n", r.Seed)
				rows = append(rows, fmt.Sprint(r.Point, r.Seed, r.Columns[0].Numbers[i], named, r.Columns[2].Bools[i]))
			}
			return nil
		}))
		if !slices.Equal(runs, wantRuns) || !slices.Equal(rows, wantRows) {
			t.Fatalf("trial %d: got\n%q\n%q", trial, runs, rows)
		}
	}
}

func TestEarlierVersionsStayButDoNotCount(t *testing.T) {
	wide := sweepOf("size", 4, 1, 2, 3)
	d, narrow := newStore(t, wide, 100), sweepOf("size", 2, 3)
	narrow.Study.Seeds.List = []int64{2, 7}
	must(begin(t.Context(), d, narrow))
	s := must(Open(d.dir))
	if got := s.Total(); got != (Tally{Done: 1, Missing: 1}) {
		t.Errorf("the narrow study has %+v", got)
	}
	id := wide.IDs[1].Run(4)
	run := must(s.Find(strings.ToUpper(id.String()[:10])))
	if run.ID != id || run.Seed != 4 || run.Point != 1 || run.Study.Seeds.Count != 4 {
		t.Errorf("found %+v", run)
	}
	if data := must(s.Input(run.Study, "places.csv")); string(data) != "x,y\n1,2\n" {
		t.Errorf("the input is %q", data)
	}
	for prefix, want := range map[string]string{"": "not a run's id", "xyz": "not a run's id", "0000000000": "has no run"} {
		_, err := s.Find(prefix)
		wantError(t, err, want)
	}
}

func TestAmbiguousPrefixIsRefused(t *testing.T) {
	draft := sweepOf("size", 100, 0)
	_, err := must(Open(newStore(t, draft, 100).dir)).Find(draft.IDs[0].Run(1).String()[:1])
	wantError(t, err, "several runs", "more digits")
}

func TestOtherRevisionsAreNeverMixedIn(t *testing.T) {
	draft := sweepOf("size", 2, 1)
	d, revised := newStore(t, draft, 100), *toySchema
	revised.Revision++
	draft.Study.Schema = &revised
	if must(begin(t.Context(), d, draft)).Has(0, 0) {
		t.Error("a run of the old revision was reused")
	}
}

func TestRaisingTheLogLevelRedoesRuns(t *testing.T) {
	draft := sweepOf("size", 2, 3)
	want := must(contents(newStore(t, draft, 100).dir))
	draft.Study.Log = engine.LogRuns
	d := newStore(t, draft, 100)
	_, err := contents(d.dir)
	wantError(t, err, "log: nodes")

	draft.Study.Log = engine.LogNodes
	must(begin(t.Context(), d, draft))
	if s := must(Open(d.dir)); s.Total().Done != 2 || s.Logged("nodes") != 0 {
		t.Errorf("before the redo: %+v, %d logged", s.Total(), s.Logged("nodes"))
	}
	check(t, complete(d, draft, 100))
	wantContents(t, d.dir, want)
	must(Compact(t.Context(), d.dir))
	wantContents(t, d.dir, want)

	draft.Study.Log = engine.LogRuns
	if !must(begin(t.Context(), d, draft)).Has(0, 1) {
		t.Error("lowering the level redoes runs")
	}
}

func TestFactors(t *testing.T) {
	draft := sweepOf[any]("sink", 1, 30, "centre", 4, 30)
	s := must(Open(newStore(t, draft, 100).dir))
	for name, want := range map[string][]any{
		"sink": {30, "centre", 4}, "gap_ms": {20500 * time.Microsecond}, "label": {nil}, "loud": {true}, "size": {1},
	} {
		if got := must(s.Factor(name)).Levels; !reflect.DeepEqual(got, want) {
			t.Errorf("%s has the levels %#v", name, got)
		}
	}
	if sink := must(s.Factor("sink")); sink.Level(3) != 0 || sink.Value(2) != 4 {
		t.Errorf("points have the levels %v", sink.levels)
	}
	if s.Total().Done != 3 || s.Tally(3).Done != 1 || strings.Count(must(contents(s.Dir())), "\n") != 2+3+3 {
		t.Errorf("equal points do not share one copy of their runs: %+v", s.Total())
	}
	_, err := s.Factor("sinc")
	wantError(t, err, "sink")

	draft.Study.Axes[0].Kind = AxisSample
	s = must(Open(newStore(t, draft, 100).dir))
	if got := must(s.Factor("sink")).Levels; !reflect.DeepEqual(got, []any{"centre", 4, 30}) {
		t.Errorf("sampled levels are %v", got)
	}
}

func TestUntilCountsTheShortestUnbrokenRow(t *testing.T) {
	for _, test := range []struct {
		name      string
		halfWidth float64
		ranks     []int
		want      Tally
	}{
		{"met at once, with runs to spare", 10, []int{0, 1, 2, 3, 4}, Tally{Done: 3}},
		{"a gap before min", 10, []int{0, 2, 3, 4}, Tally{Done: 2, Missing: 1}},
		{"a gap after min", 1e-9, []int{0, 1, 2, 3, 5}, Tally{Done: 4, Missing: 1}},
		{"never met", 1e-9, []int{5, 4, 3, 2, 1, 0}, Tally{Done: 6, AtMax: 1}},
		{"not begun", 10, nil, Tally{Missing: 3}},
	} {
		draft := sweepOf("size", 6, 1)
		draft.Study.Seeds.Min, draft.Study.Seeds.Until = 3, []Target{{Metric: "score", HalfWidth: test.halfWidth}}
		d := disk{dir: t.TempDir()}
		must(begin(t.Context(), d, draft))
		check(t, writePart(d, draft, test.ranks...))
		s, read := must(Open(d.dir)), 0
		check(t, s.Runs(t.Context(), nil, func(r *Runs) error { read += len(r.Seeds); return nil }))
		if s.Total() != test.want || read != test.want.Done {
			t.Errorf("%s: %+v, and %d runs read", test.name, s.Total(), read)
		}
	}
}

func TestUnknownNamesAreBadInput(t *testing.T) {
	s := must(Open(newStore(t, sweepOf("size", 1, 1), 1).dir))
	for want, err := range map[string]error{
		"score":         s.Runs(t.Context(), []string{"scor"}, nil),
		"x_m":           s.Rows(t.Context(), "nodes", []string{"x_n"}, nil, nil),
		"runs or nodes": s.Export(t.Context(), nil, "node", "csv"),
		"parquet":       s.Export(t.Context(), nil, "runs", "xls"),
	} {
		if wantError(t, err, want); !fault.IsInput(err) {
			t.Errorf("%v is not marked as bad input", err)
		}
	}
}

func TestReadingStopsWhenCancelled(t *testing.T) {
	s := must(Open(newStore(t, sweepOf("size", 1, 1), 1).dir))
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	wantError(t, s.Runs(ctx, nil, nil), "canceled")
}
