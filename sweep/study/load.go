package study

import (
	"bytes"
	"cmp"
	"context"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"
	"unicode/utf8"

	"go.yaml.in/yaml/v3"

	"github.com/airsweep/airsweep/engine"
	"github.com/airsweep/airsweep/internal/detach"
	"github.com/airsweep/airsweep/internal/suggest"
	"github.com/airsweep/airsweep/internal/text"
)

// Options change a study as it is loaded.
type Options struct {
	// Set holds "name=value" pairs. Each fixes a parameter, replacing its axis; or keeps one case of a cases
	// axis; or replaces model, name, log or seeds.
	Set []string
	// Seeds, if it is not 0, replaces the study's rule with that many seeds.
	Seeds int
	// Dir is the folder in which an [engine.OpenModel] works. It defaults to that of the study for [Load]
	// and [Thaw], and to the working directory for [Parse].
	Dir string
	// SetDir is a folder in which a file that Set names is sought if it is not beside the study.
	// It defaults to the working directory for [Load], and otherwise to none.
	SetDir string
	// Glance has the model check only some thousands of points, spread over the study, rather than all.
	Glance bool
}

// Load reads and validates a study file. Mistakes are returned together, as [Problems].
func Load(ctx context.Context, path string, models []engine.Model, options Options) (*Study, error) {
	l := newLoader(path, options)
	data, err := detach.Call(ctx, grace, func() ([]byte, error) { return readStudy(path) }) // it may be a pipe
	if ctx.Err() != nil {
		return nil, context.Cause(ctx)
	} else if err != nil {
		l.fail(place{}, "%v", err)
		return nil, l.err()
	}
	l.options.Dir, l.options.SetDir = cmp.Or(options.Dir, filepath.Dir(path)), cmp.Or(options.SetDir, ".")
	l.open = inFolder(filepath.Dir(path))
	return l.load(ctx, data, models)
}

// Parse is like [Load] for the content of a file called name. Input files come from files alone, in which
// they are relative to the root. It may be nil, and it decides whether a name may begin with "../".
func Parse(ctx context.Context, name string, data []byte, files fs.FS, models []engine.Model, options Options) (*Study, error) {
	l := newLoader(name, options)
	l.open = inFS(files)
	return l.load(ctx, data, models)
}

// Thaw loads a study from what [Study.Freeze] returned.
func Thaw(ctx context.Context, frozen Frozen, models []engine.Model, options Options) (*Study, error) {
	l := newLoader("study.yaml", options)
	l.study.Name, l.options.Dir, l.open = frozen.Name, cmp.Or(options.Dir, frozen.Dir), inFS(nil)
	for _, file := range frozen.Inputs {
		l.stored[file.Name()] = file
	}
	return l.load(ctx, frozen.Text, models)
}

func readStudy(path string) ([]byte, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, plainCause(err)
	}
	defer file.Close() //nolint:errcheck // only read
	return readAtMost(file, maxStudyBytes)
}

// A loader holds what is known of a study while it is read.
type loader struct {
	findings
	options Options
	study   *Study
	root    place
	params  *engine.Type

	open   opener
	stored map[string]*engine.File // a frozen study's inputs
	inputs map[string]input

	// setBy says where each parameter is given, to refuse a second place.
	setBy map[string]place
	// words are the values other than numbers that each parameter takes, for expressions to compare with.
	words map[string][]string
	// refused are invented parameters whose names have been reported.
	refused map[string]bool
}

func newLoader(file string, options Options) *loader {
	name := filepath.Base(file)
	return &loader{
		findings: findings{file: file}, options: options,
		study:  &Study{Name: cmp.Or(strings.TrimSuffix(name, filepath.Ext(name)), name), Log: engine.LogNodes},
		stored: map[string]*engine.File{}, inputs: map[string]input{},
		setBy: map[string]place{}, words: map[string][]string{}, refused: map[string]bool{},
	}
}

var sections = []string{"name", "model", "seeds", "log", "parameters", "sweep", "cases", "sample", "derive", "where"}

// grace is how long a cancelled load waits for what cannot be interrupted: reading an input, or a model's Check.
const grace = 200 * time.Millisecond

func (l *loader) load(ctx context.Context, data []byte, models []engine.Model) (*Study, error) {
	return detach.Call(ctx, grace, func() (*Study, error) { return l.read(ctx, data, models) })
}

func (l *loader) read(ctx context.Context, data []byte, models []engine.Model) (*Study, error) {
	s := l.study
	if !l.readDocument(data) || !l.readModel(models) {
		return nil, l.err()
	}
	l.applyOptions()
	l.readLabels()
	s.Seeds = l.readSeeds(l.root.get("seeds"))

	// Points are worth checking only if they are the ones that the user meant.
	before := l.failures
	l.checkSections()
	l.bind()
	l.readGrid()
	where := l.readWhere()
	if l.failures == before {
		if err := l.checkPoints(ctx, where); err != nil {
			return nil, err
		}
	}
	if err := l.err(); err != nil {
		return nil, err
	}
	s.Warnings, s.frozen.Name = l.warnings, s.Name
	if len(l.options.Set) > 0 || l.options.Seeds != 0 {
		var err error
		if s.frozen.Text, err = encode(l.root.Node); err != nil {
			return nil, fmt.Errorf("writing the study with its options: %w", err)
		}
	}
	return s, nil
}

func (l *loader) readDocument(data []byte) bool {
	if len(data) > maxStudyBytes {
		l.fail(place{}, "%v", tooLarge(maxStudyBytes))
		return false
	}
	if !utf8.Valid(data) && !bytes.Contains(data, []byte{0}) {
		l.warn(place{}, "the file is not UTF-8, so it is read as Windows-1252; if labels look wrong, save it as UTF-8")
	}
	data, err := text.Decode(data)
	if err != nil {
		l.fail(place{}, "%v", err)
		return false
	}
	l.study.frozen.Text, l.root.Node = slices.Clone(data), l.parseDocument(data)
	if l.root.Node != nil && l.root.Kind != yaml.MappingNode {
		l.fail(l.root, `a study is a map of keys such as "model: mesh", not %s`, clip(shape(l.root.Node), 80))
		return false
	}
	return l.root.Node != nil
}

func (l *loader) readModel(models []engine.Model) bool {
	var names []string
	for _, model := range models {
		names = append(names, model.Schema().Name)
	}
	for _, pair := range l.options.Set {
		if key, value, _ := strings.Cut(pair, "="); strings.TrimSpace(key) == "model" {
			put(l.root.Node, "model", flagValue(value, lineOfSet))
		}
	}
	at := l.root.get("model")
	if isNull(at.Node) {
		l.onlyKeys(l.root, append(sections, "$schema")...)
		l.fail(place{Node: l.root.Node}, `the study names no model; add "model:" and %s`, suggest.Or(names))
		return false
	}
	i := slices.IndexFunc(names, func(name string) bool { return strings.EqualFold(name, strings.TrimSpace(at.Value)) })
	if i < 0 {
		l.onlyKeys(l.root, append(sections, "$schema")...)
		l.fail(at, "%s is not a model%s", shape(at.Node), suggest.Hint(at.Value, names))
		return false
	}
	l.study.Model, l.params = models[i], models[i].Schema().Params
	return true
}

func (l *loader) checkSections() {
	for _, e := range l.root.entries() {
		switch _, isParam := l.params.Field(e.name); {
		case slices.Contains(sections, e.name), e.name == "$schema":
		case isParam:
			l.fail(e.key, `this is a parameter; indent it under "parameters:" or "sweep:"`)
		default:
			l.fail(e.key, "no such key%s", keyHint(e.name, sections))
		}
	}
}

func (l *loader) readLabels() {
	if at := l.root.get("name"); !isNull(at.Node) {
		if name, ok := l.decode(at, engine.Text()); ok && strings.TrimSpace(at.Value) != "" {
			l.study.Name = name.(string)
		}
	}
	if at := l.root.get("log"); at.Node != nil {
		if err := l.study.Log.UnmarshalText([]byte(at.Value)); err != nil {
			l.fail(at, "%v", err)
		}
	}
}
