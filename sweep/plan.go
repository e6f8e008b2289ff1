package sweep

import (
	"context"
	"math"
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

// surveyedPoints bounds the time and memory of an estimate.
const surveyedPoints = 100_000

func (q *queue) plan(points int) *Plan {
	surveyed, counted := len(q.ledger.draft.IDs), q.progress()
	whole := func(n int) int { return n * points / surveyed }
	return &Plan{
		Points: points, Runs: whole(counted.Total), Left: whole(counted.Total - counted.Reused),
		MostRuns: whole(q.schedule.most()), Sampled: surveyed < points,
	}
}

// Register stores the study in dir as [Run] would, and counts the runs left, but neither does nor times any.
// It is for runs that other processes will do.
func Register(ctx context.Context, s *study.Study, dir string, o Options) (*Plan, error) {
	o, err := o.complete()
	if err != nil {
		return nil, err
	}
	queue, err := newQueue(ctx, s, dir, o, s.Len(), store.Begin)
	if err != nil {
		return nil, err
	}
	return queue.plan(s.Len()), nil
}

// Estimate counts the runs that [Run] would do, and times a few of them. It does not write to dir.
func Estimate(ctx context.Context, s *study.Study, dir string, o Options) (*Plan, error) {
	o, err := o.complete()
	if err != nil {
		return nil, err
	}
	queue, err := newQueue(ctx, s, dir, o, min(s.Len(), surveyedPoints), store.Survey)
	if err != nil {
		return nil, err
	}
	plan := queue.plan(s.Len())
	if plan.Left == 0 {
		return plan, nil
	}
	draft := queue.ledger.draft
	t := &trial{draft: draft, open: queue.schedule.unfinished(), bytes: map[string]int64{}}
	if err := t.run(ctx, s, o.Timeout); err != nil {
		return nil, err
	}
	plan.Timed, plan.Failure, plan.AtLeast = t.runs, t.failure, t.runs == 0
	seconds := t.running.Seconds()/float64(max(t.runs, 1))*float64(plan.Left) +
		t.preparing.Seconds()/float64(t.points)*float64(len(t.open)*s.Len()/len(draft.IDs))
	seconds /= float64(min(o.Workers, plan.Left))
	plan.Time = time.Duration(min(seconds*float64(time.Second), math.MaxInt64/2))
	if t.runs > 0 {
		// Even a few runs need a part, whose headers the trial has paid for.
		plan.Bytes = t.runBytes()*int64(plan.Left) + t.bytes["runs.parquet"]
	}
	return plan, nil
}
