package sweep

import (
	"context"
	"runtime"

	"golang.org/x/sync/errgroup"

	"github.com/airsweep/airsweep/engine"
	"github.com/airsweep/airsweep/sweep/store"
	"github.com/airsweep/airsweep/sweep/study"
)

// newDraft describes a study to the store. With fewer points than the study has, it takes a spread of them.
func newDraft(ctx context.Context, s *study.Study, o Options, points int) (*store.Draft, error) {
	frozen := s.Freeze()
	draft := &store.Draft{
		Study: store.Study{
			Name: s.Name, Text: string(frozen.Text), Schema: s.Model.Schema(), Log: s.Log, Filtered: s.Filtered,
			Seeds: store.Seeds{Count: s.Seeds.Max, List: s.Seeds.List}, Version: o.Version,
		},
		Inputs: frozen.Inputs,
		IDs:    make([]engine.ID, points),
		Point: func(i int) store.Point {
			point := s.Point(spread(i, points, s.Len()))
			return store.Point{Values: point.Values, Labels: point.Labels, Levels: point.Levels}
		},
		Mine: func(point, rank int) bool { return shardOf(point*s.Seeds.Max+rank, o.Shards) == o.Shard },
	}
	if _, runsPrograms := s.Model.(engine.OpenModel); runsPrograms {
		draft.Study.Folder = frozen.Dir
	}
	for _, axis := range s.Axes {
		stored := store.Axis{Name: axis.Name, Kind: store.AxisKind(axis.Kind)}
		if axis.Kind == study.Cases {
			stored.Sets = axis.Params
		}
		draft.Study.Axes = append(draft.Study.Axes, stored)
	}
	for _, target := range s.Seeds.Until {
		seeds := &draft.Study.Seeds
		seeds.Min, seeds.Until = s.Seeds.Min, append(seeds.Until,
			store.Target{Metric: target.Metric, HalfWidth: target.HalfWidth, Relative: target.Relative})
		// A point's next seed depends on its earlier ones, so shards take whole points.
		draft.Mine = func(point, _ int) bool { return shardOf(point, o.Shards) == o.Shard }
	}
	return draft, identify(ctx, s.Model, draft)
}

// identify fills in the ids of the points.
func identify(ctx context.Context, model engine.Model, draft *store.Draft) error {
	const chunk = 1024
	var group errgroup.Group
	group.SetLimit(runtime.GOMAXPROCS(0))
	for first := 0; first < len(draft.IDs) && ctx.Err() == nil; first += chunk {
		group.Go(func() (err error) {
			for i := first; i < min(first+chunk, len(draft.IDs)) && err == nil; i++ {
				draft.IDs[i], err = engine.PointID(model, draft.Point(i).Values)
			}
			return err
		})
	}
	if err := group.Wait(); err != nil {
		return err
	}
	return context.Cause(ctx)
}
