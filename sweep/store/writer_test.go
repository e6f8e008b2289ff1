package store

import (
	"context"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/airsweep/airsweep/engine"
)

func storedRows(d disk, table string) (rows int64) {
	for _, p := range must(d.census()).parts {
		rows += p.Files[table].Rows
	}
	return rows
}

func TestRowsOfUnfinishedRunsAreNeverStored(t *testing.T) {
	shrink(t, 1000, windowBytes)
	draft, d := sweepOf("size", 3, 7, 10_000), disk{dir: t.TempDir()}
	must(begin(t.Context(), d, draft))
	w := newWriter(d, &draft.Study)
	lane := w.NewLane()
	for point := range 2 {
		must(runOn(lane, draft, point, 0))
		if held := lane.tables[0].Size(); held >= groupCells {
			t.Errorf("the lane holds %d cells", held)
		}
		check(t, lane.Fail("out of luck "+strings.Repeat("é", reasonBytes)))
		check(t, lane.Finish(must(runOn(lane, draft, point, 1))))
		must(runOn(lane, draft, point, 2)) // cut short
	}
	lane.Close()
	check(t, w.Close())

	if rows := storedRows(d, "nodes"); rows != 10_007 {
		t.Errorf("%d rows are stored", rows)
	}
	if left := filesIn(d.path(stagingName)); left != nil {
		t.Errorf("%v are left over", left)
	}
	s := must(Open(d.dir))
	failures := s.Failures()
	if s.Total() != (Tally{Done: 2, Failed: 2, Missing: 2}) || len(failures) != 1 || failures[0].Runs != 2 ||
		failures[0].Run != draft.IDs[0].Run(1) || len(failures[0].Reason) > reasonBytes+20 {
		t.Errorf("got %+v and %+v", s.Total(), failures)
	}
	if run := must(s.Find(failures[0].Run.String())); run.Seed != 1 {
		t.Errorf("the failed run is %+v", run)
	}

	check(t, complete(d, draft, 100))
	must(Compact(t.Context(), d.dir))
	if s := must(Open(d.dir)); s.Total() != (Tally{Done: 6}) || s.Failures() != nil || storedRows(d, failuresTable) != 0 {
		t.Errorf("after the retry: %+v and %+v", s.Total(), s.Failures())
	}
}

func TestPartsCloseOnSizeAndOnAge(t *testing.T) {
	shrink(t, 100, windowBytes)
	defer func(old int64) { partBytes = old }(partBytes)
	partBytes = 2000
	draft := sweepOf("size", 60, 2)
	if parts := must(newStore(t, draft, 100).census()).parts; len(parts) < 3 {
		t.Errorf("there are %d parts", len(parts))
	}

	d := disk{dir: t.TempDir()}
	w := newWriter(d, &draft.Study)
	lane := w.NewLane()
	check(t, lane.Finish(must(runOn(lane, draft, 0, 0))))
	for range 10 {
		w.ripen()
	}
	if storedRows(d, runsTable) != 1 || len(must(d.census()).parts) != 1 || w.age != lastAge {
		t.Errorf("%d runs are stored, and the next batch closes at %v", storedRows(d, runsTable), w.age)
	}
	check(t, w.Close())
	wantError(t, lane.Fail("late"), "closed")
}

func TestOpenMetrics(t *testing.T) {
	draft, open := sweepOf("size", 4, 1), *toySchema
	open.OpenMetrics, open.Metrics, draft.Study.Schema = true, nil, &open
	d := disk{dir: t.TempDir()}
	must(begin(t.Context(), d, draft))
	w := newWriter(d, &draft.Study)
	lane := w.NewLane()
	for rank, names := range [][]string{{"b.x"}, {"seed", "b.x", "a"}, {}, {"a", "size"}} {
		lane.Start(draft.IDs[0], draft.Point(0).Values, int64(rank+1))
		report := engine.RunFunc(func(_ context.Context, seed int64, rec *engine.Recorder) error {
			for _, name := range names {
				rec.Metric(name, float64(seed))
			}
			return nil
		})
		result := must(engine.NewRecorder(&open, draft.Study.Log, lane.Log).Record(t.Context(), report, int64(rank+1)))
		if rank == 1 && lane.Metric(result, "reported_seed") != 2 {
			t.Error("a renamed metric cannot be looked up")
		}
		check(t, lane.Finish(result))
	}
	check(t, w.Close())
	must(Compact(t.Context(), d.dir))

	s, nan := must(Open(d.dir)), math.NaN()
	names := metricNames(s.Metrics())
	if !slices.Equal(names, []string{"a", "b.x", "reported_seed", "reported_size"}) {
		t.Fatalf("the metrics are %q", names)
	}
	var got []float64
	check(t, s.Runs(t.Context(), names, func(r *Runs) error { got = slices.Concat(r.Metrics...); return nil }))
	if !slices.EqualFunc(got, []float64{nan, 2, nan, 4, 1, 2, nan, nan, nan, 2, nan, nan, nan, nan, nan, 4}, sameFloat) {
		t.Errorf("got %v", got)
	}
}

func TestClashingColumnsAreRefused(t *testing.T) {
	draft, schema := sweepOf("size", 1, 1), *toySchema
	schema.Metrics, draft.Study.Schema = []engine.Metric{{Name: "gap_ms"}}, &schema
	_, err := Survey(t.Context(), t.TempDir(), draft)
	wantError(t, err, "gap_ms")
}
