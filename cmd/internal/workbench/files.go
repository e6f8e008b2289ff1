package workbench

import (
	"bytes"
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"io/fs"
	"net/http"
	"path"
	"path/filepath"
	"strings"

	"github.com/airsweep/airsweep/cmd/internal/outdir"
	"github.com/airsweep/airsweep/internal/fault"
	"github.com/airsweep/airsweep/internal/text"
	"github.com/airsweep/airsweep/studies"
)

const mostStudyBytes = 16 << 20

// A studyFile is a study's text, and the file that it comes from or is meant for.
type studyFile struct {
	Path string `json:"path"`
	Text string `json:"text"`
	// Version is a hash of the file as it was last seen, or empty if there was none.
	Version string `json:"version"`
	// Conflict says that nothing was saved, since the file has another version: this one.
	Conflict bool `json:"conflict"`

	crlf bool
}

// open returns a file, an example, a new study of a model, or the study that made some results.
func (s *Server) open(r *http.Request) (studyFile, error) {
	switch query := r.URL.Query(); {
	case query.Has("example"):
		name := query.Get("example") + ".yaml"
		data, err := fs.ReadFile(studies.FS, name)
		return s.unsaved(name, string(data)), err
	case query.Has("model"):
		model, err := s.model(query.Get("model"))
		if err != nil {
			return studyFile{}, err
		}
		name := model.Schema().Name
		return s.unsaved("my-"+name+".yaml", "model: "+name+"\n"), nil
	case query.Has("results"):
		return s.studyOf(r.Context(), query.Get("results"))
	default:
		return s.folder.readStudy(query.Get("path"))
	}
}

// studyOf prefers a file with the stored study's text, since input files are found from there.
func (s *Server) studyOf(ctx context.Context, dir string) (studyFile, error) {
	results, err := s.results(ctx, dir)
	if err != nil {
		return studyFile{}, err
	}
	stored := results.Store().Study()
	names, _ := s.folder.survey()
	for _, name := range names {
		if file, err := s.folder.readStudy(name); err == nil && file.Text == stored.Text {
			return file, nil
		}
	}
	return studyFile{Path: path.Base(outdir.Of(stored.Name)) + ".yaml", Text: stored.Text}, nil
}

// unsaved proposes a file for a text. If that file holds the text already, it counts as opened.
func (s *Server) unsaved(name, content string) studyFile {
	if file, err := s.folder.readStudy(name); err == nil && file.Text == content {
		return file
	}
	return studyFile{Path: name, Text: content}
}

func checkStudyName(name string) error {
	switch {
	case !filepath.IsLocal(name):
		return outside(name)
	case !isStudyName(path.Clean(name)):
		return refuse(http.StatusForbidden, "%s cannot be a study: the name must end in .yaml, .yml or .json, and not be hidden", name)
	}
	return nil
}

func checkStudySize(size int) error {
	if size > mostStudyBytes {
		return refuse(http.StatusRequestEntityTooLarge, "the study passes the limit of %d MiB", mostStudyBytes>>20)
	}
	return nil
}

func (f *folder) readStudy(name string) (studyFile, error) {
	if err := checkStudyName(name); err != nil {
		return studyFile{}, err
	}
	name = path.Clean(name)
	if target, err := f.resolve(name); err == nil { // if not, reading says why
		if filepath.IsLocal(target) && !isStudyName(target) {
			return studyFile{}, refuse(http.StatusForbidden, "%s leads by a link to %s, which cannot be a study", name, target)
		}
	}
	data, err := f.read(name, mostStudyBytes+1)
	if err = errors.Join(err, checkStudySize(len(data))); err != nil {
		return studyFile{}, err
	}
	plain, err := text.Decode(data)
	if err != nil {
		return studyFile{}, fault.Inputf("%s: %v", name, err)
	}
	return studyFile{Path: name, Text: string(plain), Version: version(data), crlf: bytes.Contains(data, []byte("\r\n"))}, nil
}

func version(data []byte) string { return fmt.Sprintf("%x", sha256.Sum256(data)) }

// save writes a study, even one with mistakes, unless its file is not the version that the page knows.
func (s *Server) save(r *http.Request, file studyFile) (studyFile, error) {
	if err := checkStudySize(len(file.Text)); err != nil {
		return studyFile{}, err
	}
	s.folder.saving.Lock()
	defer s.folder.saving.Unlock()
	old, err := s.folder.readStudy(file.Path)
	switch {
	case errors.Is(err, fs.ErrNotExist):
	case err != nil:
		return studyFile{}, err
	case old.Text == file.Text:
		return old, s.copyExampleInputs(r.Context(), file.Path, file.Text)
	case old.Version != file.Version:
		old.Conflict = true
		return old, nil
	}
	data := file.Text
	if old.crlf {
		data = strings.ReplaceAll(data, "\n", "\r\n")
	}
	file = studyFile{Path: path.Clean(file.Path), Text: file.Text, Version: version([]byte(data))}
	if err := s.folder.write(file.Path, []byte(data)); err != nil {
		return studyFile{}, err
	}
	return file, s.copyExampleInputs(r.Context(), file.Path, file.Text)
}
