package store

import (
	"context"
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"time"

	"github.com/airsweep/airsweep/engine"
	"github.com/airsweep/airsweep/internal/fault"
	"github.com/airsweep/airsweep/sweep/store/internal/columnar"
)

// The files of a version of the study.
const (
	studyName  = "study.json"
	textName   = "study.yaml" // a copy for people; study.json has the text under its checksum
	pointsName = "points.parquet"
)

// mostRuns bounds a study, and the runs stored in a folder, so that 32 bits can number them.
const mostRuns = 1<<32 - 1

// A version is the content of study.json.
type version struct {
	Study
	Points     int      `json:"points"`
	PointsFile checksum `json:"points_file"`
}

func (v *version) check() error {
	if err := v.Study.check(); err != nil {
		return err
	}
	if v.Points < 0 || v.Points > min(mostRuns/v.Seeds.Count, 1<<31-1) {
		return fmt.Errorf("it has more runs than the limit of %d", mostRuns)
	}
	return nil
}

// hash leaves out where and when the study ran, so that all shards agree on it.
func (s Study) hash(ids []engine.ID) (string, error) {
	s.Platform, s.Created = "", time.Time{}
	sum := sha256.New()
	if err := json.NewEncoder(sum).Encode(s); err != nil {
		return "", err
	}
	for i := range ids {
		sum.Write(ids[i][:])
	}
	return hex.EncodeToString(sum.Sum(nil)[:16]), nil
}

// readVersion also verifies the file of its points.
func (d disk) readVersion(hash string) (*version, error) {
	v, folder := &version{Study: Study{Hash: hash}}, d.path(studiesName, hash)
	err := readSealed(filepath.Join(folder, studyName), v)
	if err == nil {
		err = v.check()
	}
	if err == nil {
		err = v.PointsFile.verify(filepath.Join(folder, pointsName))
	}
	switch {
	case isNewer(err):
		return nil, fmt.Errorf("%s: %w", folder, err)
	case err != nil:
		return nil, fmt.Errorf("%s is damaged: %w; run the study again to mend it, which keeps the finished runs", folder, err)
	}
	return v, nil
}

// readPoints visits some columns of a version's points, in blocks.
func (d disk) readPoints(v *version, columns []engine.Column, visit func(*columnar.Block) error) error {
	path := d.path(studiesName, v.Hash, pointsName)
	if err := readTable(path, int64(v.Points), columns, visit); err != nil {
		return fmt.Errorf("%s: %w", path, err)
	}
	return nil
}

func (d disk) readPointIDs(v *version) (*pointSet, error) {
	var ids []engine.ID
	err := d.readPoints(v, []engine.Column{pointIDColumn}, func(b *columnar.Block) error {
		ids = slices.Grow(ids, v.Points-len(ids))
		for _, text := range b.Cells[0].Texts {
			var id engine.ID
			if err := id.UnmarshalText([]byte(text)); err != nil {
				return err
			}
			ids = append(ids, id)
		}
		return nil
	})
	return newPointSet(ids), err
}

// readTable visits some columns of a Parquet file, which must have so many rows.
func readTable(path string, rows int64, columns []engine.Column, visit func(*columnar.Block) error) error {
	file, err := columnar.Open(path)
	if err != nil {
		return err
	}
	defer file.Close()
	if file.Len() != rows {
		return fmt.Errorf("%s has %d rows, not %d", filepath.Base(path), file.Len(), rows)
	}
	block := columnar.NewBlock(columns)
	return file.Each(block, func() error { return visit(block) })
}

// installVersion has fill write a version's files, unless the store has a sound copy.
func (d disk) installVersion(hash string, fill func(staged string) error) error {
	if _, err := d.readVersion(hash); err == nil || isNewer(err) {
		return err
	}
	staged, err := d.stage()
	if err != nil {
		return err
	}
	defer d.discard(staged)
	if err := fill(staged); err != nil {
		return err
	}
	target := d.path(studiesName, hash)
	if exists(target) {
		if _, err := d.readVersion(hash); err == nil {
			return nil // another shard was quicker
		}
		if err := d.retire(target); err != nil {
			return err
		}
	}
	return d.commitShared(staged, target)
}

func (d disk) writeVersion(ctx context.Context, staged string, v version, draft *Draft) (err error) {
	v.PointsFile, err = d.write(filepath.Join(staged, pointsName), func(w io.Writer) error {
		return writePoints(ctx, w, draft)
	})
	if err != nil {
		return err
	}
	if err := d.writeBytes(filepath.Join(staged, textName), []byte(v.Text)); err != nil {
		return err
	}
	return d.writeSealed(filepath.Join(staged, studyName), v)
}

func writePoints(ctx context.Context, w io.Writer, draft *Draft) error {
	columns := append([]engine.Column{pointIDColumn}, draft.Study.factorColumns()...)
	firstParam, firstLevel := len(columns)-len(draft.Study.Schema.Params.Fields), len(columns)
	for _, axis := range draft.Study.Axes {
		if axis.listed() {
			columns = append(columns, levelColumn(axis))
		}
	}
	block, sink := columnar.NewBlock(columns), columnar.NewParquet(w, columns)
	for i, id := range draft.IDs {
		point, label, level := draft.Point(i), 1, firstLevel
		columnar.AddText(&block.Cells[0], id.String())
		addParams(block, firstParam, point.Values)
		for a, axis := range draft.Study.Axes {
			if axis.Kind == AxisCases {
				columnar.AddText(&block.Cells[label], point.Labels[a])
				label++
			}
			if axis.listed() {
				columnar.AddInt(&block.Cells[level], int64(point.Levels[a]))
				level++
			}
		}
		if block.Len++; block.Size() >= groupCells {
			if err := errors.Join(sink.Write(block), context.Cause(ctx)); err != nil {
				return err
			}
			block.Resize(0)
		}
	}
	if err := sink.Write(block); err != nil {
		return err
	}
	return sink.Close()
}

func (d disk) writeInput(file *engine.File) error {
	if _, err := d.readInput(file.Hash()); err == nil {
		return nil
	}
	return d.replace(d.path(inputsName, file.Hash()), file.Bytes())
}

func (d disk) readInput(hash string) (*engine.File, error) {
	path := d.path(inputsName, filepath.Base(hash))
	data, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	if file := engine.NewFile(hash, data); file.Hash() == hash {
		return file, nil
	}
	return nil, fmt.Errorf("%s is damaged; run the study again to mend it", path)
}

// Input returns the stored copy of one of a study's input files.
func (s *Store) Input(study *Study, name string) ([]byte, error) {
	hash, ok := study.Inputs[name]
	if !ok {
		return nil, fault.Inputf("the stored study has no input file %s", name)
	}
	file, err := s.disk.readInput(hash)
	if err != nil {
		return nil, err
	}
	return file.Bytes(), nil
}
