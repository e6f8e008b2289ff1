// Package slurm runs a study as a Slurm job array.
//
// A [Job] is a folder inside the store that holds a frozen copy of the study, two batch scripts and their logs.
// Each task of the array does one shard, and a final job writes the table. Slurm only starts processes: what is
// done is known from the store alone, so tasks may be killed, requeued and submitted again at will.
package slurm

import (
	"context"
	"crypto/sha256"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"path/filepath"

	"github.com/airsweep/airsweep/engine"
	"github.com/airsweep/airsweep/internal/fault"
	"github.com/airsweep/airsweep/sweep/study"
)

// The files of a job, beside its inputs and logs.
const (
	recordName = "job.json"
	arrayName  = "array.sh"
	finalName  = "table.sh"
	tableName  = "table.txt"
)

// A Job is a study that is ready to be submitted.
type Job struct {
	// Dir is the job's folder, as an absolute path.
	Dir string
	// Tasks is the size of the array.
	Tasks int
	// Script is the array's batch script.
	Script string
}

// Table is the file that the final job writes.
func (j *Job) Table() string { return filepath.Join(j.Dir, tableName) }

// A record is a frozen study. Its inputs lie beside it, named by their hashes.
type record struct {
	Name   string  `json:"name"`
	Dir    string  `json:"dir"`
	Text   string  `json:"text"`
	Inputs []input `json:"inputs"`
	// Witness is the id of the first point, by which a task notices another model or program than was submitted.
	Witness engine.ID `json:"witness"`
}

type input struct {
	Name string `json:"name"`
	Hash string `json:"hash"`
}

func witness(s *study.Study) (engine.ID, error) { return engine.PointID(s.Model, s.Point(0).Values) }

// Freeze writes a job into a store that has the study registered. Later edits to the study's files do not reach it.
func Freeze(s *study.Study, store string, o Options) (*Job, error) {
	store, err := filepath.Abs(store)
	if err != nil {
		return nil, err
	}
	if err := o.Check(store); err != nil {
		return nil, err
	}
	frozen, files := s.Freeze(), map[string][]byte{}
	r := record{Name: frozen.Name, Dir: frozen.Dir, Text: string(frozen.Text)}
	for _, file := range frozen.Inputs {
		r.Inputs, files[file.Hash()] = append(r.Inputs, input{file.Name(), file.Hash()}), file.Bytes()
	}
	if r.Witness, err = witness(s); err != nil {
		return nil, err
	}
	if files[recordName], err = json.MarshalIndent(r, "", "  "); err != nil {
		return nil, err
	}
	// A task with no share would only wait in the queue.
	if o.Tasks = min(o.Tasks, s.Runs()); len(s.Seeds.Until) > 0 {
		o.Tasks = min(o.Tasks, s.Len())
	}
	// Named by its content, the folder of a job that is still queued never changes.
	name := sha256.Sum256(fmt.Appendf(nil, "%s %#v", files[recordName], o))
	j := &Job{Dir: filepath.Join(store, "jobs", fmt.Sprintf("%x", name[:6])), Tasks: o.Tasks}
	j.Script = o.arrayScript(s.Name, j.Dir)
	files[arrayName], files[finalName] = []byte(j.Script), []byte(o.finalScript(s.Name, j.Dir))
	if err := os.MkdirAll(j.Dir, 0o777); err != nil {
		return nil, err
	}
	for name, data := range files {
		if err := replace(filepath.Join(j.Dir, name), data); err != nil {
			return nil, err
		}
	}
	return j, nil
}

// replace writes a file by one rename, since the tasks of an earlier submission may be reading it.
func replace(path string, data []byte) error {
	staged := fmt.Sprintf("%s.%d.new", path, os.Getpid())
	file, err := os.Create(staged)
	if err != nil {
		return err
	}
	_, err = file.Write(data)
	if err = errors.Join(err, file.Sync(), file.Close()); err == nil {
		err = os.Rename(staged, path)
	}
	if err != nil {
		_ = os.Remove(staged) // the first error is the one that matters
	}
	return err
}

// Thaw loads the study in a job's folder, for a task. It also returns the store that the job lies in.
func Thaw(ctx context.Context, dir string, models []engine.Model) (*study.Study, string, error) {
	frozen, submitted, err := readRecord(dir)
	if err != nil {
		return nil, "", fault.Inputf("%s is not a job's folder, or is damaged: %w; submit the study again", dir, err)
	}
	// Submitting checked every point.
	s, err := study.Thaw(ctx, frozen, models, study.Options{Glance: true})
	if err != nil {
		return nil, "", err
	}
	found, err := witness(s)
	if err == nil && found != submitted {
		err = fault.Inputf("the model, its program or a file that it depends on is not as it was when %s was submitted; "+
			"make it the same on every node, and submit the study again", s.Name)
	}
	return s, storeOf(dir), err
}

func storeOf(job string) string { return filepath.Join(job, "..", "..") }

func readRecord(dir string) (study.Frozen, engine.ID, error) {
	var r record
	data, err := os.ReadFile(filepath.Join(dir, recordName))
	if err == nil {
		err = json.Unmarshal(data, &r)
	}
	frozen := study.Frozen{Name: r.Name, Dir: r.Dir, Text: []byte(r.Text)}
	for _, in := range r.Inputs {
		data, err := os.ReadFile(filepath.Join(dir, filepath.Base(in.Hash)))
		if err != nil {
			return frozen, r.Witness, err
		}
		file := engine.NewFile(in.Name, data)
		if frozen.Inputs = append(frozen.Inputs, file); file.Hash() != in.Hash {
			return frozen, r.Witness, fmt.Errorf("its copy of %s has changed", in.Name)
		}
	}
	return frozen, r.Witness, err
}
