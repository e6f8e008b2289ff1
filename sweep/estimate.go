package sweep

import (
	"cmp"
	"context"
	"io/fs"
	"math"
	"os"
	"path/filepath"
	"time"

	"github.com/airsweep/airsweep/sweep/store"
	"github.com/airsweep/airsweep/sweep/study"
)

// A Plan says what a sweep would do.
type Plan struct {
	// Points is the number in the whole study. Runs are this shard's, and Left are those not yet stored.
	// With "until" they are the fewest that there can be, and MostRuns is the most.
	Points, Runs, Left, MostRuns int
	// Sampled says that the study has too many points to look at each, so that Left is an estimate.
	Sampled bool
	// Time and Bytes are for the runs left, judging by Timed trial runs.
	Timed int
	Time  time.Duration
	Bytes int64
	// AtLeast says that no trial ended in time. Time is then a lower bound, and Bytes unknown.
	AtLeast bool
	// Failure is why a trial failed, if one did.
	Failure string
}

const (
	// surveyedPoints bounds the time and memory of a plan.
	surveyedPoints = 100_000
	// Trials start for trialTime, and are cut off at trialDeadline.
	trialTime     = time.Second
	trialDeadline = 3 * time.Second
	trialPoints   = 16
	trialSeeds    = 8
)

// Estimate counts the runs that [Run] would do, and times a few of them. It does not write to dir.
func Estimate(ctx context.Context, s *study.Study, dir string, o Options) (*Plan, error) {
	o, err := o.complete()
	if err != nil {
		return nil, err
	}
	draft, err := newDraft(ctx, s, o, min(s.Len(), surveyedPoints))
	if err != nil {
		return nil, err
	}
	backlog, err := store.Survey(dir, draft)
	if err != nil {
		return nil, err
	}
	queue, err := newQueue(ctx, draft, backlog, o.Workers)
	if err != nil {
		return nil, err
	}
	whole := func(n int) int { return n * s.Len() / len(draft.IDs) }
	counted, open := queue.progress(), queue.schedule.unfinished()
	plan := &Plan{
		Points: s.Len(), Runs: whole(counted.Total), Left: whole(counted.Total - counted.Reused),
		MostRuns: whole(queue.schedule.most()), Sampled: len(draft.IDs) < s.Len(),
	}
	if plan.Left == 0 {
		return plan, nil
	}
	t := &trial{draft: draft, open: open}
	if err := t.run(ctx, s, o.Timeout); err != nil {
		return nil, err
	}
	plan.Timed, plan.Failure, plan.AtLeast = t.runs, t.failure, t.runs == 0
	seconds := t.running.Seconds()/float64(max(t.runs, 1))*float64(plan.Left) +
		t.preparing.Seconds()/float64(t.points)*float64(whole(len(open)))
	seconds /= float64(min(o.Workers, plan.Left))
	plan.Time = time.Duration(min(seconds*float64(time.Second), math.MaxInt64/2))
	if t.runs > 0 {
		fixed := min(fixedBytes(&draft.Study), t.bytes)
		plan.Bytes = fixed + max((t.bytes-fixed)/int64(t.runs), fewestRunBytes)*int64(plan.Left)
	}
	return plan, nil
}

// A trial is a few runs, stored in a temporary folder.
type trial struct {
	draft *store.Draft
	open  []int // the points that lack runs

	points, runs       int
	preparing, running time.Duration
	bytes              int64
	failure            string
}

func (t *trial) run(ctx context.Context, s *study.Study, timeout time.Duration) error {
	scratch, err := os.MkdirTemp("", "airsweep-trial-")
	if err != nil {
		return err
	}
	defer func() { _ = os.RemoveAll(scratch) }()
	limited, cancel := context.WithTimeout(ctx, trialDeadline)
	defer cancel()
	writer := store.NewWriter(scratch, &t.draft.Study)
	if err = t.time(limited, newWorker(s, t.draft, writer, timeout)); limited.Err() != nil {
		err = context.Cause(ctx)
	}
	if err := cmp.Or(err, writer.Close()); err != nil {
		return err
	}
	return filepath.Walk(scratch, func(_ string, info fs.FileInfo, err error) error {
		if err == nil && !info.IsDir() {
			t.bytes += info.Size()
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
			w.prepare(points[i])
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

// fewestRunBytes is the size of a run's id.
const fewestRunBytes = 32

// fixedBytes is about what a part takes however few its rows, which a trial must not multiply.
func fixedBytes(s *store.Study) int64 {
	const perColumn = 230 // its name, page headers and statistics
	columns := len(s.Schema.Params.Fields) + len(s.Schema.Metrics) + 3
	for _, table := range s.Schema.Tables {
		if table.Level <= s.Log {
			columns += len(table.Columns) + 2
		}
	}
	return int64(columns) * perColumn
}
