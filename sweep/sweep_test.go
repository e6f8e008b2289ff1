package sweep_test

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/airsweep/airsweep/engine"
	"github.com/airsweep/airsweep/internal/fault"
	"github.com/airsweep/airsweep/sweep"
	"github.com/airsweep/airsweep/sweep/store"
	"github.com/airsweep/airsweep/sweep/study"
)

var diceSchema = &engine.Schema{
	Name: "dice", Revision: 1,
	Params: engine.Record(
		engine.Param{Name: "spread", Type: engine.Number("", 0, 1e9), Default: 1.0},
		engine.Param{Name: "bias", Type: engine.Int(0, 1e9), Default: 0},
	),
	Metrics: []engine.Metric{{Name: "score"}},
	Tables:  []engine.Table{{Name: "nodes", Level: engine.LogNodes, Columns: []engine.Column{{Name: "node", Kind: engine.KindInt}}}},
}

// dice scores a normal deviate. During each run it calls meddle, if that is set.
type dice struct {
	meddle         func(ctx context.Context, bias int, seed int64) error
	preparing      func(bias int)
	runs, prepared atomic.Int64
}

func (*dice) Schema() *engine.Schema    { return diceSchema }
func (*dice) Check(engine.Values) error { return nil }

func (d *dice) Prepare(v engine.Values) (engine.Scenario, error) {
	if d.prepared.Add(1); v.Int("bias") == 666 {
		panic("unlucky")
	}
	if d.preparing != nil {
		d.preparing(v.Int("bias"))
	}
	return engine.RunFunc(func(ctx context.Context, seed int64, rec *engine.Recorder) error {
		d.runs.Add(1)
		rec.Note("dice are random")
		rec.Metric("score", float64(v.Int("bias"))+v.Number("spread")*rand.New(rand.NewPCG(uint64(seed), 0)).NormFloat64())
		if rows := rec.Table("nodes"); rows != nil {
			rows.Int(int(seed)).End()
		}
		if d.meddle != nil {
			return d.meddle(ctx, v.Int("bias"), seed)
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

func parse(model engine.Model, text string) *study.Study {
	text = "model: " + model.Schema().Name + "\n" + text
	return must(study.Parse(context.Background(), "test.yaml", []byte(text), nil, []engine.Model{model}, study.Options{Glance: true}))
}

func contents(t *testing.T, dir string) string {
	t.Helper()
	var b strings.Builder
	s := must(store.Open(dir))
	if err := errors.Join(s.Export(t.Context(), &b, "runs", "csv"), s.Export(t.Context(), &b, "nodes", "csv")); err != nil {
		t.Fatal(err)
	}
	return b.String()
}

const (
	fixed = "seeds: 7\nsweep: {bias: [3, 1, 2]}\ncases: {kind: {a: {spread: 1}, same: {spread: 1}, b: {spread: 2}}}\n"
	until = "seeds: {min: 5, max: 120, until: {score: 0.4}}\nsweep: {spread: [0, 1, 1.5, 50]}\n"
)

func TestResultsIgnoreWorkersShardsAndInterruptions(t *testing.T) {
	for _, text := range []string{fixed, until} {
		model, dir := &dice{}, t.TempDir()
		plain := must(sweep.Run(t.Context(), parse(model, text), dir, sweep.Options{Workers: 1})).Progress
		want := contents(t, dir)
		if stored := must(store.Open(dir)).Total(); plain.Done != plain.Total || stored.Done != plain.Done ||
			stored.Missing != 0 || int(model.runs.Load()) != plain.Done {
			t.Fatalf("one worker did %d runs, reported %+v and stored %+v", model.runs.Load(), plain, stored)
		}
		again := must(sweep.Run(t.Context(), parse(model, text), dir, sweep.Options{Workers: 3})).Progress
		if again != (sweep.Progress{Total: plain.Total, Reused: plain.Total}) || int(model.runs.Load()) != plain.Done {
			t.Errorf("running again gave %+v", again)
		}

		slow := &dice{meddle: func(context.Context, int, int64) error { time.Sleep(rand.N(200 * time.Microsecond)); return nil }}
		dir = t.TempDir()
		if got := must(sweep.Run(t.Context(), parse(slow, text), dir, sweep.Options{Workers: 16})).Progress; got != plain || contents(t, dir) != want {
			t.Errorf("16 workers differ: %+v", got)
		}

		dir = t.TempDir()
		var group sync.WaitGroup
		var done atomic.Int64
		for shard := range 5 {
			group.Go(func() {
				done.Add(int64(must(sweep.Run(t.Context(), parse(slow, text), dir, sweep.Options{Shard: shard, Shards: 5})).Done))
			})
		}
		if group.Wait(); int(done.Load()) != plain.Done || contents(t, dir) != want {
			t.Errorf("shards differ, with %d runs", done.Load())
		}

		dir = t.TempDir()
		if rounds := interrupt(t, text, dir, plain.Done/5); rounds < 3 || contents(t, dir) != want {
			t.Errorf("a sweep in %d rounds differs", rounds)
		}
	}
}

// interrupt stops a sweep after every few runs, and starts it again until it ends.
func interrupt(t *testing.T, text, dir string, runs int) (rounds int) {
	for stop := errors.New("stop"); ; rounds++ {
		ctx, cancel := context.WithCancelCause(t.Context())
		model := &dice{}
		model.meddle = func(context.Context, int, int64) error {
			if int(model.runs.Load()) > runs {
				cancel(stop)
			}
			return nil
		}
		summary, err := sweep.Run(ctx, parse(model, text), dir, sweep.Options{Workers: 3})
		cancel(nil)
		if stored := must(store.Open(dir)).Total(); stored.Done != summary.Reused+summary.Done || stored.Failed != 0 {
			t.Fatalf("reported %+v, and stored %+v", summary.Progress, stored)
		}
		if err == nil {
			return rounds
		} else if !errors.Is(err, stop) || rounds > 50 {
			t.Fatal(err)
		}
	}
}

func TestUntilGivesNoisyPointsMoreSeeds(t *testing.T) {
	dir := t.TempDir()
	must(sweep.Run(t.Context(), parse(&dice{}, until), dir, sweep.Options{}))
	s := must(store.Open(dir))
	if a, b, c, d := s.Tally(0), s.Tally(1), s.Tally(2), s.Tally(3); a != (store.Tally{Done: 5}) ||
		b.Done <= 5 || c.Done <= b.Done || c.AtMax != 0 || d != (store.Tally{Done: 120, AtMax: 1}) {
		t.Errorf("the points have %+v, %+v, %+v and %+v", a, b, c, d)
	}
}

func TestUntilStopsAtAFailureAndResumesFromIt(t *testing.T) {
	const text = "seeds: {min: 5, max: 30, until: {score: 0.01}}\n"
	for failing, want := range map[int64]store.Tally{2: {Done: 4, Failed: 1}, 9: {Done: 8, Failed: 1}} {
		model, dir := &dice{meddle: func(_ context.Context, _ int, seed int64) error {
			if seed == failing || seed == 10 {
				return errors.New("no luck")
			}
			return nil
		}}, t.TempDir()
		summary := must(sweep.Run(t.Context(), parse(model, text), dir, sweep.Options{Workers: 8}))
		if got := must(store.Open(dir)).Total(); got != want || summary.Done != want.Done || summary.Failed != 1 {
			t.Errorf("seed %d fails: reported %+v, and stored %+v", failing, summary.Progress, got)
		}
		summary = must(sweep.Run(t.Context(), parse(&dice{}, text), dir, sweep.Options{Workers: 8}))
		if summary.Reused < want.Done || summary.Reused+summary.Done != 30 || summary.Total != 30 {
			t.Errorf("seed %d failed: the retry gave %+v", failing, summary.Progress)
		}
	}
}

func TestFailuresAreRecordedAndRetried(t *testing.T) {
	const text = "seeds: 4\nsweep: {bias: [0, 666]}\n"
	model, dir := &dice{meddle: func(ctx context.Context, _ int, seed int64) error {
		switch seed {
		case 1:
			panic("out of range")
		case 2:
			<-ctx.Done()
			return ctx.Err()
		}
		return nil
	}}, t.TempDir()
	summary := must(sweep.Run(t.Context(), parse(model, text), dir, sweep.Options{Timeout: 300 * time.Millisecond}))
	var reasons []string
	for _, failure := range summary.Failures {
		reasons = append(reasons, fmt.Sprint(failure.Runs, " ", failure.Reason))
	}
	want := []string{"4 the model panicked: unlucky", "1 the model panicked: out of range", "1 it timed out after 300ms"}
	if s := must(store.Open(dir)); !slices.Equal(reasons, want) || !slices.Equal(s.Failures(), summary.Failures) {
		t.Errorf("reported %q, and stored %+v", reasons, s.Failures())
	}
	if rows := strings.Count(contents(t, dir), "\n"); rows != 2*(1+2) {
		t.Errorf("failed runs left rows:\n%s", contents(t, dir))
	}
	retry := must(sweep.Run(t.Context(), parse(&dice{}, text), dir, sweep.Options{})).Progress
	if retry != (sweep.Progress{Total: 8, Reused: 2, Done: 2, Failed: 4}) {
		t.Errorf("the retry gave %+v", retry)
	}
}

func TestCancellingDoesNotWaitForADeafModel(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	release, dir := make(chan struct{}), t.TempDir()
	defer close(release)
	model := &dice{meddle: func(_ context.Context, _ int, seed int64) error {
		if seed == 3 {
			cancel()
			<-release
		}
		return nil
	}}
	_, err := sweep.Run(ctx, parse(model, "seeds: 5\n"), dir, sweep.Options{Workers: 1})
	if got := must(store.Open(dir)).Total(); !errors.Is(err, context.Canceled) || got != (store.Tally{Done: 2, Missing: 3}) {
		t.Errorf("got %v and %+v", err, got)
	}
}

func TestAnUnwritableFolderIsAnError(t *testing.T) {
	dir := t.TempDir()
	model := &dice{meddle: func(context.Context, int, int64) error {
		staging := filepath.Join(dir, ".staging")
		return errors.Join(os.RemoveAll(staging), os.WriteFile(staging, nil, 0o666))
	}}
	_, err := sweep.Run(t.Context(), parse(model, "seeds: 1\n"), dir, sweep.Options{})
	if err == nil || fault.IsInput(err) || strings.Count(err.Error(), "cannot store results") != 1 {
		t.Errorf("got %v", err)
	}
}

func TestCallbacksAndPreparation(t *testing.T) {
	var notes []string
	var progress []sweep.Progress
	model := &dice{}
	must(sweep.Run(t.Context(), parse(model, fixed), t.TempDir(), sweep.Options{
		Workers: 4, Note: func(note string) { notes = append(notes, note) },
		Progress: func(p sweep.Progress) { progress = append(progress, p) },
	}))
	if len(notes) != 1 || progress[0] != (sweep.Progress{Total: 42}) || progress[len(progress)-1].Done != 42 || model.prepared.Load() != 6 {
		t.Errorf("got the notes %q and the progress %+v; %d points were prepared", notes, progress, model.prepared.Load())
	}
}

func TestBadOptions(t *testing.T) {
	for _, o := range []sweep.Options{{Workers: -1}, {Workers: 1e9}, {Shard: 1}, {Shard: -1, Shards: 2}, {Shards: -1}, {Timeout: -1}} {
		dir := t.TempDir()
		if _, err := sweep.Run(t.Context(), parse(&dice{}, ""), dir, o); !fault.IsInput(err) || len(must(os.ReadDir(dir))) > 0 {
			t.Errorf("%+v gave %v", o, err)
		}
	}
}

func TestAxesKeepTheStudysOrder(t *testing.T) {
	dir := t.TempDir()
	must(sweep.Register(t.Context(), parse(&dice{}, fixed+"where: bias != 3 or spread == 2\n"), dir, sweep.Options{}))
	s := must(store.Open(dir))
	if got := fmt.Sprint(must(s.Factor("bias")).Levels, must(s.Factor("kind")).Levels); got != "[3 1 2] [a same b]" || !s.Study().Filtered {
		t.Errorf("the levels are %s", got)
	}
}

func TestEstimate(t *testing.T) {
	dir := filepath.Join(t.TempDir(), "out")
	plan := must(sweep.Estimate(t.Context(), parse(&dice{}, fixed), dir, sweep.Options{}))
	if _, err := os.Stat(dir); err == nil || plan.Points != 9 || plan.Runs != 42 || plan.Left != 42 || plan.MostRuns != 42 ||
		plan.Timed == 0 || plan.Bytes < 42*32 || plan.AtLeast || plan.Sampled {
		t.Errorf("got %+v; looking for the folder gave %v", plan, err)
	}
	must(sweep.Run(t.Context(), parse(&dice{}, fixed), dir, sweep.Options{Shards: 2}))
	if plan := must(sweep.Register(t.Context(), parse(&dice{}, fixed), dir, sweep.Options{})); plan.Left != 21 || plan.Timed != 0 {
		t.Errorf("after one shard: %+v", plan)
	}
	failing := &dice{meddle: func(context.Context, int, int64) error { return errors.New("no luck") }}
	if plan := must(sweep.Estimate(t.Context(), parse(failing, until), t.TempDir(), sweep.Options{})); plan.Runs != 20 ||
		plan.MostRuns != 480 || plan.Failure != "no luck" {
		t.Errorf("with until: %+v", plan)
	}
}

func TestEstimateSamplesAHugeStudy(t *testing.T) {
	huge := parse(&dice{}, "seeds: 1\nsweep: {bias: {from: 1001, to: 11000, step: 1}, spread: {from: 1, to: 10000, step: 1}}\n")
	if plan := must(sweep.Estimate(t.Context(), huge, t.TempDir(), sweep.Options{})); !plan.Sampled || plan.Runs != 1e8 || plan.Left != 1e8 {
		t.Errorf("got %+v", plan)
	}
}
