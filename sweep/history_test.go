package sweep_test

import (
	"context"
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/airsweep/airsweep/sweep"
	"github.com/airsweep/airsweep/sweep/store"
)

func randomStudy(r *rand.Rand) string {
	seeds := []string{
		"3", "8", "[9, 2, 70]", "{min: 3, max: 25, until: {score: 0.9}}", "{min: 5, max: 12, until: {score: 0.5}}",
		"{min: 2, max: 40, until: {score: 30%}}",
	}
	biases := strings.ReplaceAll(fmt.Sprint(r.Perm(5)[:1+r.IntN(4)]), " ", ", ")
	return fmt.Sprintf("seeds: %s\nsweep: {bias: %s}\n", seeds[r.IntN(len(seeds))], biases)
}

// Whatever a folder has been through, a study run in it gives what it gives in a new one.
func TestAFoldersHistoryNeverShows(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	dirs := []string{t.TempDir(), t.TempDir()}
	for round := range 16 {
		text, dir, unlucky := randomStudy(r), dirs[round%2], 1+r.Int64N(9)
		flaky := &dice{meddle: func(_ context.Context, _ int, seed int64) error {
			if seed == unlucky {
				return errors.New("no luck")
			}
			return nil
		}}
		must(sweep.Run(t.Context(), parse(flaky, randomStudy(r)+"log: runs\n"), dir, sweep.Options{Workers: 5}))
		must(sweep.Run(t.Context(), parse(flaky, text), dir, sweep.Options{Workers: 5, Shard: r.IntN(2), Shards: 2}))
		switch round % 4 {
		case 1:
			must(store.Merge(t.Context(), dir, dirs...))
		case 2, 3:
			must(store.Compact(t.Context(), dir))
		}
		fresh := t.TempDir()
		want := must(sweep.Run(t.Context(), parse(&dice{}, text), fresh, sweep.Options{Workers: 1}))
		got := must(sweep.Run(t.Context(), parse(&dice{}, text), dir, sweep.Options{Workers: 5}))
		if got.Total != want.Total || got.Reused+got.Done != want.Done || contents(t, dir) != contents(t, fresh) ||
			must(store.Open(dir)).Total() != must(store.Open(fresh)).Total() {
			t.Fatalf("round %d gave %+v, not %+v, for\n%s", round, got.Progress, want.Progress, text)
		}
	}
}

func TestASweepEndsWithItsOwnStudyShowing(t *testing.T) {
	dir, alone := t.TempDir(), t.TempDir()
	model := &dice{meddle: func(ctx context.Context, _ int, _ int64) error {
		_, err := sweep.Run(ctx, parse(&dice{}, "parameters: {bias: 5}\n"), dir, sweep.Options{})
		return err
	}}
	must(sweep.Run(t.Context(), parse(model, "seeds: 1\n"), dir, sweep.Options{}))
	must(sweep.Run(t.Context(), parse(&dice{}, "seeds: 1\n"), alone, sweep.Options{}))
	if got := contents(t, dir); got != contents(t, alone) {
		t.Errorf("the folder shows\n%s", got)
	}
}

// An older record of a run, as a failure or without a table, must not hide the loss of the newer.
func TestOlderRecordsDoNotHideDamage(t *testing.T) {
	failing := &dice{meddle: func(context.Context, int, int64) error { return errors.New("no luck") }}
	for table, first := range map[string]*dice{"runs": failing, "nodes": {}} {
		dir := t.TempDir()
		must(sweep.Run(t.Context(), parse(first, "log: runs\n"), dir, sweep.Options{}))
		must(sweep.Run(t.Context(), parse(&dice{}, ""), dir, sweep.Options{}))
		for _, path := range must(filepath.Glob(filepath.Join(dir, "parts", "*", "nodes.parquet"))) {
			if err := os.Truncate(path, 10); err != nil {
				t.Fatal(err)
			}
		}
		export := func() error { return must(store.Open(dir)).Export(t.Context(), io.Discard, table, "csv") }
		if err := export(); err == nil || !strings.Contains(err.Error(), "damaged") {
			t.Errorf("reading %s gave %v", table, err)
		}
		must(sweep.Run(t.Context(), parse(first, ""), dir, sweep.Options{}))
		if err := export(); err != nil {
			t.Errorf("reading %s after another sweep gave %v", table, err)
		}
	}
}
