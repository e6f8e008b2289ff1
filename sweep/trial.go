package sweep

import (
	"cmp"
	"context"
	"io/fs"
	"os"
	"path/filepath"
	"time"

	"github.com/airsweep/airsweep/sweep/store"
	"github.com/airsweep/airsweep/sweep/study"
)

const (
	// Trials start for trialTime, and are cut off at trialDeadline.
	trialTime     = time.Second
	trialDeadline = 3 * time.Second
	trialPoints   = 16
	trialSeeds    = 8
)

// A trial is a few runs, stored in a temporary folder.
type trial struct {
	draft *store.Draft
	open  []int // the points that lack runs

	points, runs       int
	preparing, running time.Duration
	bytes              map[string]int64 // by file name
	failure            string
}

func (t *trial) run(ctx context.Context, s *study.Study, timeout time.Duration) error {
	scratch, err := os.MkdirTemp("", "airsweep-trial-")
	if err != nil {
		return err
	}
	defer func() { _ = os.RemoveAll(scratch) }()
	bounded, cancel := context.WithTimeout(ctx, trialDeadline)
	defer cancel()
	writer := store.NewWriter(scratch, &t.draft.Study)
	// Only a worker with a timeout gives up on a model that does not notice the deadline.
	w := newWorker(s, t.draft, writer, cmp.Or(timeout, 2*trialDeadline))
	if err = t.time(bounded, w); bounded.Err() != nil {
		err = context.Cause(ctx)
	}
	if err := cmp.Or(err, writer.Close()); err != nil {
		return err
	}
	return filepath.Walk(scratch, func(_ string, info fs.FileInfo, err error) error {
		if err == nil && !info.IsDir() {
			t.bytes[info.Name()] += info.Size()
		}
		return err
	})
}

// time does one seed of each point before a second of any, since points differ more than seeds do.
func (t *trial) time(ctx context.Context, w *worker) error {
	defer w.lane.Close()
	points := make([]*point, min(len(t.open), trialPoints))
	for n := 0; n < len(points)*min(t.draft.Study.Seeds.Count, trialSeeds) && t.preparing+t.running < trialTime; n++ {
		start, i := time.Now(), n%len(points)
		if points[i] == nil {
			points[i] = &point{index: t.open[trialOrder(i, len(t.open))]}
			w.prepare(ctx, points[i])
			t.points, t.preparing, start = t.points+1, t.preparing+time.Since(start), time.Now()
		}
		result, err := w.do(ctx, job{points[i], n / len(points)})
		t.running += time.Since(start)
		if err != nil {
			return err
		}
		t.runs, t.failure = t.runs+1, cmp.Or(t.failure, result.reason)
	}
	return nil
}

// trialOrder takes all of a few points, and otherwise a choice that is spread well wherever it is cut short.
func trialOrder(i, points int) int {
	if points <= trialPoints {
		return (i + points/2) % points
	}
	return scatter(i+1, points)
}

// runBytes is about what a run takes on disk. The files of a few runs are mostly headers, so it reckons the
// row of metrics, and discounts the headers of the model's tables.
func (t *trial) runBytes() int64 {
	const perID, perMetric, perHeader = 36, 3, 230
	schema := t.draft.Study.Schema
	var logged int64
	for _, table := range schema.Tables {
		logged += max(t.bytes[table.Name+".parquet"]-perHeader*int64(len(table.Columns)+1), 0)
	}
	return perID + perMetric*int64(max(len(schema.Metrics), 8)) + logged/int64(t.runs)
}
