package store

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"path/filepath"
	"runtime"
	"slices"

	"golang.org/x/sync/errgroup"

	"github.com/airsweep/airsweep/engine"
	"github.com/airsweep/airsweep/sweep/store/internal/columnar"
)

const partName = "part.json"

// A part is one finished batch of runs. It never changes. Its exported fields are the content of part.json.
type part struct {
	Model    string `json:"model"`
	Revision int    `json:"revision"`
	// Logged are the model's tables that these runs logged. A table with no rows has no file.
	Logged []string `json:"logged,omitempty"`
	// Open are the metrics that the schema does not declare.
	Open  []string            `json:"open_metrics,omitempty"`
	Files map[string]partFile `json:"files"`

	dir string
}

// A partFile is the Parquet file of one table.
type partFile struct {
	Rows int64 `json:"rows"`
	checksum
}

func readPart(dir string) (*part, error) {
	p := &part{dir: dir}
	if err := readSealed(filepath.Join(dir, partName), p); err != nil {
		return p, err
	}
	for table, file := range p.Files {
		if table != filepath.Base(table) || file.Rows < 0 {
			return p, fmt.Errorf("%s makes no sense", partName)
		}
		if err := file.checkSize(p.path(table)); err != nil {
			return p, err
		}
	}
	return p, nil
}

func (p *part) name() string { return filepath.Base(p.dir) }

func (p *part) path(table string) string { return filepath.Join(p.dir, table+".parquet") }

func (p *part) runs() int64 { return p.Files[runsTable].Rows }

func (p *part) bytes() (total int64) {
	for _, file := range p.Files {
		total += file.Bytes
	}
	return total
}

func (p *part) logs(tables ...string) bool {
	return !slices.ContainsFunc(tables, func(table string) bool { return !slices.Contains(p.Logged, table) })
}

// preferred orders parts for choosing among copies of a run: the one with most tables, and then the oldest.
func preferred(a, b *part) int {
	return cmp.Or(cmp.Compare(len(b.Logged), len(a.Logged)), cmp.Compare(a.dir, b.dir))
}

// verify checks the files of some tables, if the part has them.
func (p *part) verify(tables ...string) error {
	for _, table := range tables {
		if file, ok := p.Files[table]; ok {
			if err := file.verify(p.path(table)); err != nil {
				return err
			}
		}
	}
	return nil
}

func (p *part) tables() []string { return slices.Sorted(maps.Keys(p.Files)) }

// read visits some columns of a table, in blocks.
func (p *part) read(table string, columns []engine.Column, visit func(*columnar.Block) error) error {
	file, ok := p.Files[table]
	if !ok {
		return nil
	}
	return readTable(p.path(table), file.Rows, columns, visit)
}

// starts gives each run's first row in one of the model's tables, and then the number of rows.
func (p *part) starts(table string) ([]int64, error) {
	starts := make([]int64, 1, p.runs()+1)
	err := p.read(countsTable, columnsOf(engine.KindInt, []string{table}), func(b *columnar.Block) error {
		for _, count := range b.Cells[0].Ints {
			starts = append(starts, starts[len(starts)-1]+max(count, 0))
		}
		return nil
	})
	if err == nil && (int64(len(starts)) != p.runs()+1 || starts[len(starts)-1] != p.Files[table].Rows) {
		err = fmt.Errorf("its counts do not add up to the rows of %s", table)
	}
	return starts, err
}

// errMoved says that a compaction has put a part's runs in another part.
var errMoved = errors.New("the parts keep changing; try again when the compaction is over")

// mostTries bounds how often a reader starts again after errMoved.
const mostTries = 50

// A damageError says why a part cannot be used.
type damageError struct {
	dir   string
	cause error
}

func (e *damageError) Error() string { return fmt.Sprintf("part %s is damaged: %v", e.dir, e.cause) }

// blame says what an error in reading the part means: errMoved, a newer format, or else damage.
func (p *part) blame(err error) error {
	switch {
	case err == nil:
		return nil
	case !exists(p.dir):
		return errMoved
	case isNewer(err):
		return fmt.Errorf("%s: %w", p.dir, err)
	}
	return &damageError{p.dir, err}
}

func isDamage(err error) bool { return errors.As(err, new(*damageError)) }

// A census is the parts of a store at one moment.
type census struct {
	parts   []*part // the preferred first
	damaged []error
}

// withParts calls use with the store's parts, and again for as long as a compaction takes some away.
func (d disk) withParts(use func(*census) error) error {
	for range mostTries {
		c, err := d.census()
		if err == nil {
			err = use(c)
		}
		if !errors.Is(err, errMoved) {
			return err
		}
	}
	return errMoved
}

func (d disk) census() (*census, error) {
	// A listing is not atomic: during a compaction it could miss both the old parts and the new.
	// One during which no part went away is whole.
	before, err := d.list(partsName)
	if err != nil {
		return nil, err
	}
	names, err := d.list(partsName)
	if err != nil {
		return nil, err
	}
	for _, name := range before {
		if _, found := slices.BinarySearch(names, name); !found {
			return nil, errMoved
		}
	}
	c := &census{}
	for _, name := range names {
		c.parts = append(c.parts, &part{dir: d.path(partsName, name)})
	}
	err = c.sift(func(p *part) error {
		read, err := readPart(p.dir)
		*p = *read
		return p.blame(err)
	})
	slices.SortFunc(c.parts, preferred)
	return c, err
}

// sift tests the parts in parallel, and sets aside those that turn out to be damaged.
func (c *census) sift(test func(*part) error) error {
	damage := make([]error, len(c.parts))
	err := inParallel(len(c.parts), func(i int) error {
		err := test(c.parts[i])
		if isDamage(err) {
			damage[i], err = err, nil
		}
		return err
	})
	var sound []*part
	for i, p := range c.parts {
		if damage[i] == nil {
			sound = append(sound, p)
		} else {
			c.damaged = append(c.damaged, damage[i])
		}
	}
	c.parts = sound
	return err
}

// inParallel does n tasks on a few processors. More would only take more memory, as the disk is the limit.
func inParallel(n int, task func(i int) error) error {
	group, ctx := errgroup.WithContext(context.Background())
	group.SetLimit(min(runtime.GOMAXPROCS(0), 8))
	for i := 0; i < n && ctx.Err() == nil; i++ {
		group.Go(func() error { return task(i) })
	}
	return group.Wait()
}
