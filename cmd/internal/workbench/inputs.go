package workbench

import (
	"context"
	"errors"
	"io/fs"
	"path"
	"path/filepath"
	"sync"

	"github.com/airsweep/airsweep/studies"
	"github.com/airsweep/airsweep/sweep/study"
)

// inputs are the files that a study may name: those of the working folder, and failing that the examples' own.
type inputs struct {
	folder *folder
	// dir is the study's.
	dir string
	// borrowed has the names that were found only among the examples.
	borrowed sync.Map
}

func (in *inputs) Open(name string) (fs.File, error) {
	if path.IsAbs(name) || filepath.IsAbs(name) {
		return nil, outside(name)
	}
	file, err := in.folder.Open(path.Join(in.dir, name))
	if errors.Is(err, fs.ErrNotExist) {
		if example, err := studies.FS.Open(name); err == nil {
			in.borrowed.Store(name, true)
			return example, nil
		}
	}
	return file, err
}

// parse reads a study as the command line would from a file of that name.
func (s *Server) parse(ctx context.Context, name, text string, glance bool) (*study.Study, *inputs, error) {
	if err := errors.Join(checkStudyName(name), checkStudySize(len(text))); err != nil {
		return nil, nil, err
	}
	files := &inputs{folder: s.folder, dir: path.Dir(name)}
	options := study.Options{Dir: filepath.Join(s.folder.path, files.dir), Glance: glance}
	parsed, err := study.Parse(ctx, name, []byte(text), files, s.models, options)
	return parsed, files, err
}

// copyExampleInputs puts the examples' files that a saved study needs beside it, where the command line looks.
func (s *Server) copyExampleInputs(ctx context.Context, name, text string) (err error) {
	_, files, _ := s.parse(ctx, name, text, true) // a study with mistakes needs its files too
	if files == nil {
		return nil
	}
	for input := range files.borrowed.Range {
		if data, unreadable := studies.FS.ReadFile(input.(string)); unreadable == nil {
			err = errors.Join(err, s.folder.write(path.Join(files.dir, input.(string)), data))
		}
	}
	return err
}
