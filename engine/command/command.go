// Package command makes a model of any outside program, such as ns-3 or a script.
//
// Each run starts the program, with no shell, in the study's folder. The last line that it prints is a JSON
// object of numbers: the metrics. This is the one model whose runs do I/O. docs/command.md is its manual.
package command

import (
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/airsweep/airsweep/engine"
)

// Model returns the model "command". Until it is bound to a study, it works in the current folder.
func Model() engine.OpenModel { return (&model{}).Bind(".", nil) }

type model struct {
	schema *engine.Schema
	free   []string
	files  *files
}

func (*model) Bind(dir string, free []engine.Param) engine.OpenModel {
	const mostWords = 10_000
	params := append([]engine.Param{
		{Name: "command", Type: engine.List(engine.Text(), 1, mostWords), Required: true,
			Help: "The program and its arguments, in which {seed} and the {name} of any other parameter are replaced"},
		{Name: "depends", Type: engine.Set(engine.Text()),
			Help: "Files, folders or patterns that results depend on; a change to one makes new runs"},
	}, free...)
	m := &model{files: &files{dir: dir}, schema: &engine.Schema{
		Name: "command", Revision: 1, Params: engine.Record(params...), OpenMetrics: true,
		Help: "Any outside program whose last line of output is a JSON object of numbers",
	}}
	for _, param := range free {
		m.free = append(m.free, param.Name)
	}
	return m
}

func (m *model) Schema() *engine.Schema { return m.schema }

func (m *model) Check(v engine.Values) error {
	_, err := m.plan(v)
	return err
}

// Fingerprint is of contents alone, so a study's folder can move without orphaning its runs.
func (m *model) Fingerprint(v engine.Values) (string, error) {
	p, err := m.plan(v)
	if err != nil {
		return "", err
	}
	sum := sha256.New()
	for _, source := range p.sources {
		fmt.Fprintf(sum, "%x\n", source.sum)
	}
	return fmt.Sprintf("%x", sum.Sum(nil)), nil
}

func (m *model) Prepare(v engine.Values) (engine.Scenario, error) { return m.plan(v) }

// A plan is how to run one point.
type plan struct {
	values    engine.Values
	dir, path string
	words     []template
	sources   []*source
	notes     []string
}

func (m *model) plan(v engine.Values) (*plan, error) {
	words, wordsErr := m.templates(v, "command")
	depends, dependsErr := m.templates(v, "depends")
	if err := errors.Join(wordsErr, dependsErr); err != nil {
		return nil, err
	}
	if len(words) == 0 {
		return nil, engine.Invalid("command", `it is required; give a list such as [python3, sim.py, "{seed}"]`)
	}
	p := &plan{values: v, dir: m.files.dir, words: words, notes: m.notes(slices.Concat(words, depends))}
	var problems []error
	add := func(place string, t template, find func(name string) (*source, error)) {
		if t.uses(seedName) {
			problems = append(problems, engine.Invalid(place, "{seed} cannot be used here, as all seeds of a point share their files"))
		} else if found, err := find(t.expand(v, 0)); err != nil {
			problems = append(problems, engine.Invalid(place, "%v", err))
		} else {
			p.sources = append(p.sources, found)
		}
	}
	if add("command[0]", words[0], m.files.program); problems == nil {
		p.path = p.sources[0].files[0].path
		if script := m.files.script(p.arguments(0)); script != nil {
			p.sources = append(p.sources, script)
		}
	}
	for _, t := range depends {
		add("depends", t, m.files.dependency)
	}
	return p, errors.Join(problems...)
}

// notes warns of what the program is never told, which is seldom meant.
func (m *model) notes(all []template) (notes []string) {
	for _, name := range append([]string{seedName}, m.free...) {
		if !slices.ContainsFunc(all, func(t template) bool { return t.uses(name) }) {
			notes = append(notes, fmt.Sprintf("the command has no {%s}, so the program is not told it", name))
		}
	}
	return notes
}

func (p *plan) arguments(seed int64) []string {
	args := make([]string, len(p.words))
	for i, word := range p.words {
		args[i] = word.expand(p.values, seed)
	}
	return args
}

// Run starts the program once. Its errors leave out the arguments, so that like failures are counted together.
func (p *plan) Run(ctx context.Context, seed int64, rec *engine.Recorder) error {
	args := p.arguments(seed)
	stdout, stderr, err := execute(ctx, p.dir, p.path, args)
	if ctx.Err() != nil {
		return ctx.Err()
	}
	var metrics []metric
	if err == nil {
		metrics, err = readMetrics(stdout, p.values, seed)
	} else if stderr.ending() == "" {
		stderr = stdout // some programs complain there
	}
	if err != nil {
		return errors.New(strings.TrimSpace(fmt.Sprintf("%s: %v\n%s", args[0], err, stderr.ending())))
	}
	for _, source := range p.sources {
		if err := source.verify(); err != nil {
			return err
		}
	}
	for _, m := range metrics {
		rec.Metric(m.name, m.value)
	}
	for _, note := range p.notes {
		rec.Note(note)
	}
	return nil
}
