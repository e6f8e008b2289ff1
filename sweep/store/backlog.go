package store

import (
	"cmp"
	"context"
	"fmt"
	"runtime"
	"slices"
	"time"

	"github.com/airsweep/airsweep/engine"
)

// A Draft is a study that is about to run. Package sweep makes it; most users need only [Open].
type Draft struct {
	// Study needs no Inputs, Hash, Platform or Created.
	Study  Study
	Inputs []*engine.File
	// IDs are those of the points, and Point describes one.
	IDs   []engine.ID
	Point func(point int) Point
	// Mine, unless nil, chooses the runs that this process answers for. Only their parts are verified in full.
	Mine func(point, rank int) bool
}

// A Point of a [Draft]. Labels and Levels have an entry for each axis.
type Point struct {
	Values engine.Values
	// Labels name the point's cases.
	Labels []string
	// Levels are the places of its values in the lists of sweep and cases.
	Levels []int
}

// A Backlog says which of a study's runs a folder has already.
type Backlog struct {
	store  *Store
	tables []string
	// complete says that every part has all of those tables.
	complete bool
}

// Survey looks at what a folder holds of a study, and writes nothing.
// It refuses a folder that holds other files, or another model's results.
func Survey(ctx context.Context, dir string, draft *Draft) (*Backlog, error) {
	return survey(ctx, disk{dir: dir}, draft)
}

func survey(ctx context.Context, d disk, draft *Draft) (*Backlog, error) {
	s := &Store{disk: d, study: &version{Study: draft.Study, Points: len(draft.IDs)}, points: newPointSet(draft.IDs)}
	if err := s.study.check(); err != nil {
		return nil, fmt.Errorf("the study cannot be stored: %w", err)
	}
	if err := d.admit(draft.Study.Schema.Name); err != nil {
		return nil, err
	}
	thorough := everySlot
	if seeds := draft.Study.Seeds.Count; draft.Mine != nil {
		thorough = func(slot int) bool { return draft.Mine(slot/seeds, slot%seeds) }
	}
	var err error
	if s.index, err = s.buildIndex(ctx, thorough); err != nil {
		return nil, err
	}
	b := &Backlog{store: s, tables: tableNames(draft.Study.tables())}
	b.complete = !slices.ContainsFunc(s.index.parts, func(p *part) bool { return !p.logs(b.tables...) })
	return b, nil
}

// Begin is like [Survey], but also stores the study with its inputs, as the one that ran last.
func Begin(ctx context.Context, dir string, draft *Draft) (*Backlog, error) {
	return begin(ctx, disk{dir: dir}, draft)
}

func begin(ctx context.Context, d disk, draft *Draft) (*Backlog, error) {
	b, err := survey(ctx, d, draft)
	if err != nil {
		return nil, err
	}
	if err := d.freeze(ctx, b.store.study, draft); err != nil {
		return nil, cmp.Or(context.Cause(ctx), d.cannotWrite(err))
	}
	d.clearStale()
	return b, nil
}

// freeze writes the manifest last, so that it never names what is not there.
func (d disk) freeze(ctx context.Context, v *version, draft *Draft) (err error) {
	v.Platform = runtime.GOOS + "/" + runtime.GOARCH + " " + runtime.Version()
	v.Created = time.Now().UTC().Truncate(time.Second)
	v.Inputs = map[string]string{}
	for _, file := range draft.Inputs {
		v.Inputs[file.Name()] = file.Hash()
		if err := d.writeInput(file); err != nil {
			return err
		}
	}
	if v.Hash, err = v.hash(draft.IDs); err != nil {
		return err
	}
	err = d.installVersion(v.Hash, func(staged string) error { return d.writeVersion(ctx, staged, *v, draft) })
	if err != nil {
		return err
	}
	return d.writeManifest(manifest{format, v.Schema.Name, v.Hash})
}

// End follows [Begin]. If another study has begun in the folder since, it makes this the one that ran last again.
func (b *Backlog) End() error {
	d, v := b.store.disk, b.store.study
	if m, err := d.readManifest(); err != nil || v.Hash == "" || m.Study == v.Hash {
		return err
	}
	return d.cannotWrite(d.writeManifest(manifest{format, v.Schema.Name, v.Hash}))
}

// Has reports whether a run is stored with all the tables that the study logs. Rank is that of its seed.
func (b *Backlog) Has(point, rank int) bool {
	slot := b.store.slot(point, rank)
	if b.complete {
		return b.store.index.rows[slot] != 0
	}
	p, _ := b.store.index.locate(slot)
	return p != nil && p.logs(b.tables...)
}

// Repeats reports whether an earlier point has the same id, and so the same runs.
func (b *Backlog) Repeats(point int) bool { return b.store.points.first(point) != point }

// Damaged names the parts that were left out, and why.
func (b *Backlog) Damaged() []error { return b.store.Damaged() }

// Replay visits, as [Store.Runs] does, the metrics that "until" names, for the runs that it has of some points.
func (b *Backlog) Replay(ctx context.Context, keep func(point int) bool, visit func(*Runs) error) error {
	seeds := func(point int) int {
		if keep(point) {
			return b.store.study.Seeds.Count
		}
		return 0
	}
	return b.store.readRuns(ctx, b.store.study.Seeds.metrics(), selection{seeds, b.Has}, visit)
}
