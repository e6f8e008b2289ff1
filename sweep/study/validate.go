package study

import (
	"context"
	"errors"
	"fmt"
	"regexp"
	"runtime"
	"slices"
	"strconv"
	"strings"

	"go.yaml.in/yaml/v3"
	"golang.org/x/sync/errgroup"

	"github.com/airsweep/airsweep/engine"
	"github.com/airsweep/airsweep/internal/expr"
)

// batch is how many points are checked at a time, and how many a glance sees.
const batch = 8192

// checkPoints applies where and the limit on runs, and has the model check the points. Its error is ctx's.
func (l *loader) checkPoints(ctx context.Context, where []*expr.Expr) error {
	s := l.study
	if len(where) > 0 {
		var err error
		if s.kept, err = s.grid.selectCells(ctx, where); err != nil {
			return err
		}
		s.Filtered = s.Len() < s.grid.size
	}
	switch n := s.Len(); {
	case n == 0:
		l.fail(l.root.get("where"), "none of the %d combinations meets this condition", s.grid.size)
		return nil
	case s.Runs() > maxRuns:
		at := l.root.get("seeds")
		if n > s.Seeds.Max {
			at = s.grid.widest()
		}
		l.fail(at, "%d points with %d seeds make %d runs; the limit is 100 million", n, s.Seeds.Max, s.Runs())
		return nil
	}

	// A glance comes first in any case, so that a mistake late in a huge study is usually found at once.
	passes := 1
	if s.Len() > batch && !l.options.Glance {
		passes += (s.Len() + batch - 1) / batch
	}
	indexes, before := spread(s.Len()), l.failures
	for pass := 0; pass < passes && l.failures == before; pass++ {
		if pass > 0 {
			indexes = indexes[:0]
			for i := (pass - 1) * batch; i < min(pass*batch, s.Len()); i++ {
				indexes = append(indexes, i)
			}
		}
		verdicts := s.checkAll(ctx, indexes)
		if err := ctx.Err(); err != nil {
			return err
		}
		l.blame(indexes, verdicts)
	}
	return nil
}

// spread picks a batch of indexes in order, with the first and the last. Their gaps vary, so as not to fall
// in step with an axis.
func spread(n int) []int {
	indexes := make([]int, min(n, batch))
	for i := range indexes {
		start, end := i*n/len(indexes), (i+1)*n/len(indexes)
		indexes[i] = start + i*i*7919%(end-start)
	}
	indexes[len(indexes)-1] = n - 1
	return indexes
}

func (s *Study) checkAll(ctx context.Context, indexes []int) []error {
	var required []engine.Param
	for _, param := range s.Model.Schema().Params.Fields {
		if param.Required {
			required = append(required, param)
		}
	}
	verdicts, workers := make([]error, len(indexes)), min(runtime.GOMAXPROCS(0), len(indexes))
	var group errgroup.Group
	for worker := range workers {
		group.Go(func() error {
			for i := worker; i < len(indexes) && ctx.Err() == nil; i += workers {
				verdicts[i] = s.check(indexes[i], required)
			}
			return nil
		})
	}
	_ = group.Wait() // no task fails
	return verdicts
}

func (s *Study) check(index int, required []engine.Param) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("the model failed while checking these values: %v", cause)
		}
	}()
	values, err := s.grid.values(s.cell(index))
	for _, param := range required {
		if !values.Given(param.Name) {
			err = errors.Join(err, engine.Invalid(param.Name, "it is required; give %s", param.Type))
		}
	}
	if err != nil {
		return err
	}
	return s.Model.Check(values)
}

var (
	digits   = regexp.MustCompile(`\d+(\.\d+)?`)
	words    = regexp.MustCompile(`\w+`)
	pathStep = regexp.MustCompile(`[^.\[\]]+`)
)

// blame reports each mistake once, at the first point that shows it.
func (l *loader) blame(indexes []int, verdicts []error) {
	type mistake struct {
		at           place
		cause        string
		index, count int
	}
	var mistakes []*mistake
	seen := map[string]*mistake{}
	for i, verdict := range verdicts {
		for _, err := range flatten(verdict) {
			at, cause := l.locate(l.study.cell(indexes[i]), err)
			key := at.path + "\x00" + digits.ReplaceAllString(cause, "")
			if seen[key] == nil {
				seen[key] = &mistake{at: at, cause: cause, index: indexes[i]}
				mistakes = append(mistakes, seen[key])
			}
			seen[key].count++
		}
	}
	for _, m := range mistakes {
		if m.count < len(indexes) || len(indexes) > 1 && !strings.HasPrefix(m.at.path, "parameters.") {
			m.cause += " (at " + l.study.describe(m.index) + others(m.count-1, len(indexes) == l.study.Len()) + ")"
		}
		l.fail(m.at, "%s", m.cause)
	}
}

func others(n int, counted bool) string {
	switch {
	case n == 0:
		return ""
	case !counted:
		return ", and other points"
	case n == 1:
		return ", and 1 other point"
	}
	return fmt.Sprintf(", and %d other points", n)
}

func flatten(err error) []error {
	if err == nil {
		return nil
	}
	joined, ok := err.(interface{ Unwrap() []error })
	if !ok {
		return []error{err}
	}
	var all []error
	for _, inner := range joined.Unwrap() {
		all = append(all, flatten(inner)...)
	}
	return all
}

func (s *Study) describe(index int) string {
	var pairs []string
	for i, label := range s.Point(index).Labels {
		pairs = append(pairs, s.Axes[i].Name+"="+clip(label, 40))
	}
	return strings.Join(pairs, " ")
}

// locate finds the line of a value that the model refuses. If that value is a default, it takes the line of
// another parameter that the cause names, or else the model's.
func (l *loader) locate(cell int, err error) (place, string) {
	path, cause := "", err.Error()
	if invalid, ok := errors.AsType[*engine.ValueError](err); ok {
		path, cause = invalid.Path, invalid.Cause
	}
	if steps := pathStep.FindAllString(path, -1); len(steps) > 0 {
		if at := l.study.grid.origin(cell, steps[0]); at.Node != nil {
			return place{descend(at, steps[1:]).Node, at.path + strings.TrimPrefix(path, steps[0])}, cause
		}
	}
	names := words.FindAllString(cause, 50)
	if i := slices.IndexFunc(names, func(name string) bool { return l.study.grid.origin(cell, name).Node != nil }); i >= 0 {
		return place{l.study.grid.origin(cell, names[i]).Node, path}, cause
	}
	return place{l.root.get("model").Node, path}, cause
}

// descend follows keys and indexes as far as they exist.
func descend(at place, steps []string) place {
	for _, step := range steps {
		next := at.get(step)
		if i, err := strconv.Atoi(step); err == nil && at.Kind == yaml.SequenceNode && i >= 0 && i < len(at.Content) {
			next = at.item(i)
		}
		if next.Node == nil {
			break
		}
		at = next
	}
	return at
}
