package store

import (
	"cmp"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"

	"github.com/airsweep/airsweep/engine"
	"github.com/airsweep/airsweep/internal/fault"
	"github.com/airsweep/airsweep/sweep/store/internal/columnar"
)

// A Run is what it takes to do a run again.
type Run struct {
	ID, PointID engine.ID
	Seed        int64
	// Study is a version that has the run's point, and Point is its number there.
	Study *Study
	Point int
}

var idPrefix = regexp.MustCompile(`^[0-9a-f]{1,32}$`)

// Find looks for the run whose id begins so, among the done and failed runs of every version of the study.
func (s *Store) Find(prefix string) (*Run, error) {
	prefix = strings.ToLower(strings.TrimSpace(prefix))
	if !idPrefix.MatchString(prefix) {
		return nil, fault.Inputf("%q is not a run's id, which is up to 32 hexadecimal digits; airsweep export shows them", prefix)
	}
	found := map[string]*Run{}
	var damaged []error
	err := s.disk.withParts(func(c *census) error {
		for _, p := range c.parts {
			if err := p.blame(p.search(prefix, found)); isDamage(err) {
				c.damaged = append(c.damaged, err)
			} else if err != nil {
				return err
			}
		}
		damaged = c.damaged
		return nil
	})
	switch ids := slices.Sorted(maps.Keys(found)); {
	case err != nil:
		return nil, err
	case len(ids) == 0:
		return nil, cmp.Or(lostRuns(damaged), fault.Inputf("%s has no run %s; airsweep export shows their ids", s.disk.dir, prefix))
	case len(ids) > 1:
		return nil, fault.Inputf("several runs begin with %s, such as %s and %s; give more digits", prefix, ids[0], ids[1])
	default:
		return s.findStudy(found[ids[0]])
	}
}

// search adds runs to found until it has two.
func (p *part) search(prefix string, found map[string]*Run) error {
	for _, table := range []string{runsTable, failuresTable} {
		if len(found) > 1 {
			break
		}
		if err := p.verify(table); err != nil {
			return err
		}
		err := p.read(table, keyColumns, func(b *columnar.Block) error {
			for i, id := range b.Cells[0].Texts {
				if len(found) > 1 || !strings.HasPrefix(id, prefix) {
					continue
				}
				run := &Run{Seed: b.Cells[2].Ints[i]}
				if err := run.PointID.UnmarshalText([]byte(b.Cells[1].Texts[i])); err != nil {
					return err
				}
				run.ID, found[id] = run.PointID.Run(run.Seed), run
			}
			return nil
		})
		if err != nil {
			return err
		}
	}
	return nil
}

// findStudy tries the version that ran last, and then the others.
func (s *Store) findStudy(run *Run) (*Run, error) {
	if run.Point = s.points.find(run.PointID.String()); run.Point >= 0 {
		run.Study = s.Study()
		return run, nil
	}
	hashes, problem := s.disk.list(studiesName)
	for _, hash := range hashes {
		var points *pointSet
		v, err := s.disk.readVersion(hash)
		if err == nil {
			points, err = s.disk.readPointIDs(v)
		}
		if err != nil {
			problem = err
		} else if run.Point = points.find(run.PointID.String()); run.Point >= 0 {
			run.Study = &v.Study
			return run, nil
		}
	}
	return nil, cmp.Or(problem, fmt.Errorf("%s has the run %s, but not its study", s.disk.dir, run.ID))
}
