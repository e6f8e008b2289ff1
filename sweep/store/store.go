// Package store keeps a study's results in a folder of Parquet files, and reads them back.
//
// [Open] gives the study as it last ran. Its runs come once each and in the study's order, however they
// were stored, and in flat memory. Stored parts never change and there are no locks, so any number of
// processes may read, write and compact one folder. docs/store.md describes the format.
//
// To run a study, use package sweep. [Draft], [Begin], [Survey], [Backlog], [Writer] and [Lane] are how it writes.
package store

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"sync"

	"github.com/airsweep/airsweep/engine"
	"github.com/airsweep/airsweep/internal/interval"
)

// A Store is a folder of results, as it was when opened. Its methods may be called from many goroutines.
// It holds no file open between calls.
type Store struct {
	disk    disk
	study   *version
	points  *pointSet
	index   *index
	metrics []engine.Metric
	// stops is nil unless the study has "until".
	stops []stop
	total Tally
	// counted is the number of counted runs in each part.
	counted map[*part]int
	factors sync.Map // column name -> func() (*Factor, error)
}

// A stop is how far a point's seeds go, by what is known so far.
type stop struct {
	seeds int32
	atMax bool
}

// A Tally counts runs. With "until", a point that is not finished misses at least one.
type Tally struct {
	Done, Failed, Missing int
	// AtMax counts the points that used all their seeds without meeting "until".
	AtMax int
}

// A Failure is the runs that failed for one reason, and have not succeeded since.
type Failure struct {
	Reason string
	Runs   int
	// Point, Seed and Run are those of the first.
	Point int
	Seed  int64
	Run   engine.ID
}

// Open reads which runs a folder holds. It verifies the files of their metrics; others are verified when read.
func Open(dir string) (*Store, error) { return open(disk{dir: dir}, nil) }

// Inspect is like [Open], but verifies every file of the study's runs at once.
func Inspect(dir string) (*Store, error) { return open(disk{dir: dir}, everySlot) }

func open(d disk, thorough scrutiny) (*Store, error) {
	m, err := d.readManifest()
	if err != nil {
		return nil, err
	}
	s := &Store{disk: d}
	if s.study, err = d.readVersion(m.Study); err != nil {
		return nil, err
	}
	if s.points, err = d.readPointIDs(s.study); err != nil {
		return nil, err
	}
	if s.index, err = s.buildIndex(context.Background(), thorough); err != nil {
		return nil, err
	}
	if err := s.applyUntil(); err != nil {
		return nil, err
	}
	s.count()
	return s, nil
}

// applyUntil finds each point's shortest unbroken run of seeds that meets the rule.
func (s *Store) applyUntil() error {
	seeds := &s.study.Seeds
	if len(seeds.Until) == 0 {
		return nil
	}
	s.stops = make([]stop, s.Points())
	for point := range s.stops {
		s.stops[point].seeds = int32(max(seeds.Min, 1))
	}
	var stopper *interval.Stopper
	current, met, values := -1, false, make([]float64, len(seeds.Until))
	stored := func(point, rank int) bool { return s.index.rows[s.slot(point, rank)] != 0 }
	return s.readRuns(context.Background(), seeds.metrics(), selection{s.allSeeds, stored}, func(runs *Runs) error {
		if runs.Point != current {
			current, met, stopper = runs.Point, false, interval.NewStopper(seeds.Min, seeds.Until)
		}
		for i, seed := range runs.Seeds {
			if met || seed != seeds.At(stopper.Seen()) {
				break
			}
			for m := range values {
				values[m] = runs.Metrics[m][i]
			}
			met = stopper.Add(values)
			if seen := stopper.Seen(); met || seen == seeds.Count {
				s.stops[current] = stop{int32(seen), !met}
			} else {
				s.stops[current].seeds = int32(max(seen+1, seeds.Min))
			}
		}
		return nil
	})
}

func (s *Seeds) metrics() []string {
	names := make([]string, len(s.Until))
	for i, target := range s.Until {
		names[i] = target.Metric
	}
	return names
}

func (s *Store) allSeeds(int) int { return s.study.Seeds.Count }

// countedSeeds is how many of a point's seeds count, whether or not they are stored.
func (s *Store) countedSeeds(point int) int {
	if s.stops != nil {
		return int(s.stops[point].seeds)
	}
	return s.study.Seeds.Count
}

func (s *Store) count() {
	s.counted = map[*part]int{}
	for point := range s.Points() {
		if s.points.first(point) != point {
			continue
		}
		t := s.Tally(point)
		s.total = Tally{s.total.Done + t.Done, s.total.Failed + t.Failed, s.total.Missing + t.Missing, s.total.AtMax + t.AtMax}
		for rank := 0; t.Done > 0 && rank < s.countedSeeds(point); rank++ {
			if p, _ := s.index.locate(point*s.study.Seeds.Count + rank); p != nil {
				s.counted[p]++
			}
		}
	}
	var open []string
	for p := range s.counted {
		open = append(open, p.Open...)
	}
	slices.Sort(open)
	s.metrics = slices.Clone(s.study.Schema.Metrics)
	for _, name := range slices.Compact(open) {
		s.metrics = append(s.metrics, engine.Metric{Name: name})
	}
}

// Dir is the store's folder.
func (s *Store) Dir() string { return s.disk.dir }

// Owns reports whether writing to a path would replace, or add to, the store's own files.
func (s *Store) Owns(path string) bool {
	for path, _ = filepath.Abs(path); path != filepath.Dir(path); path = filepath.Dir(path) {
		for _, name := range []string{manifestName, studiesName, inputsName, partsName} {
			given, err := os.Stat(path)
			if own, ownErr := os.Stat(s.disk.path(name)); err == nil && ownErr == nil && os.SameFile(given, own) {
				return true
			}
		}
	}
	return false
}

// Study is the version that ran last.
func (s *Store) Study() *Study { return &s.study.Study }

// Points is the number of points. They are numbered from 0, in the study's order.
func (s *Store) Points() int { return len(s.points.ids) }

// PointID is a point's id. Points with equal values, such as two equal cases, share their id and their runs.
func (s *Store) PointID(point int) engine.ID { return s.points.ids[point] }

// Metrics are those that the model declares, and then by name any others that its runs reported.
func (s *Store) Metrics() []engine.Metric { return s.metrics }

// Tally counts a point's runs.
func (s *Store) Tally(point int) (t Tally) {
	first := s.slot(point, 0)
	for rank, row := range s.index.rows[first : first+s.countedSeeds(point)] {
		if row != 0 {
			t.Done++
		} else if _, failed := s.index.failed[uint32(first+rank)]; failed {
			t.Failed++
		} else {
			t.Missing++
		}
	}
	if s.stops != nil && s.stops[point].atMax {
		t.AtMax = 1
	}
	return t
}

// Total counts the study's runs, each once.
func (s *Store) Total() Tally { return s.total }

// Logged is the number of counted runs that logged one of the model's tables.
func (s *Store) Logged(table string) (runs int) {
	for p, counted := range s.counted {
		if p.logs(table) {
			runs += counted
		}
	}
	return runs
}

// Failures groups the failed runs by reason, the commonest first.
func (s *Store) Failures() []Failure {
	var failures []Failure
	at := map[uint32]int{}
	for _, slot := range slices.Sorted(maps.Keys(s.index.failed)) {
		point, rank := int(slot)/s.study.Seeds.Count, int(slot)%s.study.Seeds.Count
		if rank >= s.countedSeeds(point) {
			continue
		}
		reason := s.index.failed[slot]
		if _, ok := at[reason]; !ok {
			seed := s.study.Seeds.At(rank)
			at[reason] = len(failures)
			failures = append(failures, Failure{s.index.reasons[reason], 0, point, seed, s.PointID(point).Run(seed)})
		}
		failures[at[reason]].Runs++
	}
	slices.SortStableFunc(failures, func(a, b Failure) int { return cmp.Compare(b.Runs, a.Runs) })
	return failures
}

// Damaged names the parts that were left out, and why. While runs are missing too, reading fails:
// a damaged part must not pass for fewer rows.
func (s *Store) Damaged() []error { return s.index.damaged }

func (s *Store) checkWhole() error {
	if s.total.Missing == 0 {
		return nil
	}
	return lostRuns(s.index.damaged)
}

func lostRuns(damaged []error) error {
	if len(damaged) == 0 {
		return nil
	}
	return fmt.Errorf("%w\nRun the study again to redo its runs, or move it away to read the others", errors.Join(damaged...))
}
