// Package redo simulates one run outside a sweep. Runs are pure, so any log can be had after the event.
package redo

import (
	"context"
	"fmt"
	"maps"
	"slices"

	"github.com/airsweep/airsweep/engine"
	"github.com/airsweep/airsweep/internal/detach"
	"github.com/airsweep/airsweep/internal/fault"
	"github.com/airsweep/airsweep/sweep/store"
	"github.com/airsweep/airsweep/sweep/study"
)

// A Run is all that decides one simulation.
type Run struct {
	Model  engine.Model
	Values engine.Values
	Seed   int64
	ID     engine.ID
}

// New takes values that have passed the model's check.
func New(model engine.Model, values engine.Values, seed int64) (*Run, error) {
	point, err := engine.PointID(model, values)
	if err != nil {
		return nil, err
	}
	return &Run{model, values, seed, point.Run(seed)}, nil
}

// Stored rebuilds the run whose id begins with prefix, from the study and the inputs that were stored with it.
func Stored(ctx context.Context, results *store.Store, prefix string, models []engine.Model) (*Run, error) {
	stored, err := results.Find(prefix)
	if err != nil {
		return nil, err
	}
	frozen := study.Frozen{Name: stored.Study.Name, Dir: stored.Study.Folder, Text: []byte(stored.Study.Text)}
	for _, name := range slices.Sorted(maps.Keys(stored.Study.Inputs)) {
		data, err := results.Input(stored.Study, name)
		if err != nil {
			return nil, err
		}
		frozen.Inputs = append(frozen.Inputs, engine.NewFile(name, data))
	}
	s, err := study.Thaw(ctx, frozen, models, study.Options{Glance: true})
	if err != nil {
		return nil, err
	}
	if then, now := stored.Study.Schema, s.Model.Schema(); then.Revision != now.Revision {
		return nil, fault.Inputf("run %s was made by revision %d of model %s, and this is revision %d; redo it with airsweep %s",
			stored.ID, then.Revision, now.Name, now.Revision, stored.Study.Version)
	}
	if stored.Point >= s.Len() {
		return nil, fmt.Errorf("the stored study has no point %d", stored.Point)
	}
	run, err := New(s.Model, s.Point(stored.Point).Values, stored.Seed)
	if err == nil && run.ID != stored.ID {
		return nil, fault.Inputf("run %s cannot be redone: the program, or a file that it depends on, has changed since", stored.ID)
	}
	return run, err
}

// Record simulates the run. The sink is as for [engine.NewRecorder].
func (r *Run) Record(ctx context.Context, level engine.Level, sink func(*engine.Rows) error) (*engine.Result, error) {
	scenario, err := detach.Call(ctx, 0, func() (engine.Scenario, error) { return r.Model.Prepare(r.Values) })
	if err != nil {
		return nil, err
	}
	return engine.NewRecorder(r.Model.Schema(), level, sink).Record(ctx, scenario, r.Seed)
}
