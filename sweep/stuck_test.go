package sweep_test

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"testing"
	"testing/synctest"
	"time"

	"github.com/airsweep/airsweep/engine"
	"github.com/airsweep/airsweep/sweep"
	"github.com/airsweep/airsweep/sweep/study"
)

// These tests run on a fake clock, which moves only when every goroutine waits.

func TestTimeoutCoversPreparationAndADeafModel(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		const text = "seeds: 3\nsweep: {bias: [1, 2]}\n"
		model := &dice{
			preparing: func(bias int) { time.Sleep(time.Duration(2-bias) * time.Hour) },
			meddle: func(_ context.Context, _ int, seed int64) error {
				// Seed 1 is given up after 11 s, and hands in its rows in the middle of seed 2.
				time.Sleep([]time.Duration{12 * time.Second, 5 * time.Second, 0}[seed-1])
				return nil
			},
		}
		dir, clean := t.TempDir(), t.TempDir()
		summary := must(sweep.Run(t.Context(), parse(model, text), dir, sweep.Options{Workers: 1, Timeout: 10 * time.Second}))
		var reasons []string
		for _, failure := range summary.Failures {
			reasons = append(reasons, fmt.Sprint(failure.Runs, " ", failure.Reason))
		}
		want := []string{"3 preparing its point timed out after 10s", "1 it timed out after 10s"}
		if !slices.Equal(reasons, want) || summary.Done != 2 || summary.Elapsed != 27*time.Second {
			t.Errorf("got %+v", summary)
		}
		time.Sleep(time.Hour)
		must(sweep.Run(t.Context(), parse(&dice{}, text), dir, sweep.Options{}))
		must(sweep.Run(t.Context(), parse(&dice{}, text), clean, sweep.Options{}))
		if got := contents(t, dir); got != contents(t, clean) {
			t.Errorf("the runs that were given up left a mark:\n%s", got)
		}
	})
}

func TestAWorkerLeavesFewCallsBehind(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		model := &dice{meddle: func(context.Context, int, int64) error { time.Sleep(time.Hour); return nil }}
		ctx, cancel := context.WithTimeout(t.Context(), time.Minute)
		defer cancel()
		summary, err := sweep.Run(ctx, parse(model, "seeds: 50\n"), t.TempDir(), sweep.Options{Workers: 2, Timeout: time.Second})
		if !errors.Is(err, context.DeadlineExceeded) || model.runs.Load() != 8 || summary.Failed != 8 {
			t.Errorf("%d runs began, and gave %+v, %v", model.runs.Load(), summary, err)
		}
		time.Sleep(time.Hour)
	})
}

type slowCheck struct{ dice }

func (*slowCheck) Check(engine.Values) error { time.Sleep(time.Hour); return nil }

func TestEveryStageEndsSoonAfterItsContext(t *testing.T) {
	slowPoint := &dice{preparing: func(int) { time.Sleep(time.Hour) }}
	slowRun := &dice{meddle: func(context.Context, int, int64) error { time.Sleep(time.Hour); return nil }}
	run := func(ctx context.Context, model engine.Model, dir string) error {
		// A second worker would wait on a lock for the preparation, and that stops the fake clock.
		_, err := sweep.Run(ctx, parse(model, ""), dir, sweep.Options{Workers: 1})
		return err
	}
	estimate := func(ctx context.Context, model engine.Model, dir string) error {
		_, err := sweep.Estimate(ctx, parse(model, ""), dir, sweep.Options{})
		return err
	}
	load := func(ctx context.Context, model engine.Model, _ string) error {
		_, err := study.Parse(ctx, "test.yaml", []byte("model: dice"), nil, []engine.Model{model}, study.Options{})
		return err
	}
	for i, c := range []struct {
		stage func(context.Context, engine.Model, string) error
		model engine.Model
	}{{load, &slowCheck{}}, {run, slowPoint}, {run, slowRun}, {estimate, slowPoint}, {estimate, slowRun}} {
		synctest.Test(t, func(t *testing.T) {
			ctx, cancel := context.WithTimeout(t.Context(), time.Second)
			defer cancel()
			start := time.Now()
			if err := c.stage(ctx, c.model, t.TempDir()); !errors.Is(err, context.DeadlineExceeded) || time.Since(start) > 2*time.Second {
				t.Errorf("case %d gave %v after %v", i, err, time.Since(start))
			}
			time.Sleep(3 * time.Hour)
		})
	}
}

func TestEstimateGivesUpOnASlowPreparation(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		model, start := &dice{preparing: func(int) { time.Sleep(time.Hour) }}, time.Now()
		plan := must(sweep.Estimate(t.Context(), parse(model, ""), t.TempDir(), sweep.Options{}))
		if !plan.AtLeast || plan.Time <= 0 || plan.Failure != "" || time.Since(start) > 5*time.Second {
			t.Errorf("got %+v after %v", plan, time.Since(start))
		}
		time.Sleep(time.Hour)
	})
}
