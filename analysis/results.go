// Package analysis turns stored runs into answers: confidence intervals, paired comparisons, the best settings,
// the effect of each parameter, and pooled distributions. It works for any model, from the store alone.
//
// The unit of replication is always the seed. Runs are read in a stream, in the order of their points and seeds,
// so no figure depends on how they were stored. Package table prints the results.
package analysis

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"
	"strings"

	"github.com/airsweep/airsweep/analysis/internal/stats"
	"github.com/airsweep/airsweep/engine"
	"github.com/airsweep/airsweep/internal/detach"
	"github.com/airsweep/airsweep/internal/fault"
	"github.com/airsweep/airsweep/internal/suggest"
	"github.com/airsweep/airsweep/internal/units"
	"github.com/airsweep/airsweep/sweep/store"
)

// Results are the runs of the study that a store last ran. They are safe for concurrent use.
type Results struct {
	store   *store.Store
	axes    []Axis
	metrics []engine.Metric
}

// Open reads the results in a folder, as they are now.
func Open(ctx context.Context, dir string) (*Results, error) {
	s, err := detach.Call(ctx, 0, func() (*store.Store, error) { return store.Open(dir) })
	if err != nil {
		return nil, err
	}
	r := &Results{store: s, metrics: s.Metrics()}
	for _, declared := range s.Study().Axes {
		axis, err := r.Axis(declared.Name)
		if err = cmp.Or(err, ctx.Err()); err != nil {
			return nil, err
		}
		r.axes = append(r.axes, axis)
	}
	return r, nil
}

// Store holds the runs themselves, and the study.
func (r *Results) Store() *store.Store { return r.store }

// Axes are what the study varies, in its order. The caller must not change them.
func (r *Results) Axes() []Axis { return r.axes }

// Metrics are all that the runs report. The caller must not change them.
func (r *Results) Metrics() []engine.Metric { return r.metrics }

// Metric finds a metric by its name, with or without the unit's ending.
func (r *Results) Metric(name string) (engine.Metric, error) {
	names := metricNames(r.metrics)
	at := slices.Index(names, name)
	if at < 0 {
		at = slices.IndexFunc(r.metrics, func(m engine.Metric) bool { return stem(m.Name, m.Unit) == name })
	}
	switch {
	case at >= 0:
		return r.metrics[at], nil
	case len(names) == 0:
		return engine.Metric{}, fault.Inputf("%q is not a metric: no run has reported any yet", name)
	}
	return engine.Metric{}, fault.Inputf("%q is not a metric%s", name, suggest.Hint(name, names))
}

// Label names a metric for people, as in "latency (ms)".
func Label(metric engine.Metric) string { return label(metric.Name, metric.Unit) }

func label(name, unit string) string {
	if unit == "" {
		return name
	}
	return stem(name, unit) + " (" + unit + ")"
}

func stem(name, unit string) string { return strings.TrimSuffix(name, units.Suffix(unit)) }

// A Query chooses what to analyse. Its zero value asks for 95% Student-t intervals at every point,
// of those headline metrics that any run defines.
type Query struct {
	// Metrics are names, or "all".
	Metrics []string
	// By names the parameters or axes to tell apart. Points that differ only in others are pooled within each seed.
	By []string
	// Where is a condition on a point's parameters and the means of its metrics, such as "adv_interval > 20ms".
	Where      string
	Confidence float64
	Method     Method
	// Limit, if above zero, is the most rows that a summary or a choice has.
	Limit int
}

// A plan is a query with its names looked up and its defaults filled in.
type plan struct {
	*Results
	metrics    []engine.Metric
	confidence float64
	method     Method
	grouping
}

func (r *Results) plan(ctx context.Context, q Query) (*plan, error) {
	p := &plan{Results: r, confidence: cmp.Or(q.Confidence, 0.95), method: cmp.Or(q.Method, StudentT)}
	if !(p.confidence > 0 && p.confidence < 1) {
		return nil, fault.Inputf("a confidence of %v is not between 0 and 1; write it as 0.95", q.Confidence)
	}
	if !slices.Contains([]Method{StudentT, Bootstrap, Median}, p.method) {
		return nil, fault.Inputf("%q is not a method; choose t, bootstrap or median", q.Method)
	}
	if p.method == Bootstrap && p.confidence > stats.MostConfidence {
		return nil, fault.Inputf("resampling gives a confidence of at most %v%%", 100*stats.MostConfidence)
	}
	var err error
	if p.metrics, err = r.lookUp(q.Metrics); err != nil {
		return nil, err
	}
	if len(p.metrics) == 0 {
		if p.metrics, err = r.withValues(ctx, r.headlines()); err != nil {
			return nil, err
		}
	}
	p.grouping, err = r.group(ctx, q)
	return p, err
}

func (r *Results) lookUp(names []string) ([]engine.Metric, error) {
	var metrics []engine.Metric
	for _, name := range names {
		switch metric, err := r.Metric(name); {
		case err == nil:
			metrics = include(metrics, metric)
		case name == "all":
			metrics = include(metrics, r.metrics...)
		default:
			return nil, err
		}
	}
	return metrics, nil
}

// headlines are the metrics that the model puts first, and those whose precision the study asks for.
func (r *Results) headlines() []engine.Metric {
	if !slices.ContainsFunc(r.metrics, func(m engine.Metric) bool { return m.Headline }) {
		return slices.Clone(r.metrics)
	}
	return slices.DeleteFunc(slices.Clone(r.metrics), func(m engine.Metric) bool { return !m.Headline && !r.targeted(m) })
}

// withValues drops the metrics that no run defines, such as the time of a handover where nothing moves,
// unless none would be left.
func (r *Results) withValues(ctx context.Context, metrics []engine.Metric) ([]engine.Metric, error) {
	if len(metrics) < 2 {
		return metrics, nil
	}
	found := make([]bool, len(metrics))
	err := r.store.Runs(ctx, metricNames(metrics), func(runs *store.Runs) error {
		for m, values := range runs.Metrics {
			found[m] = found[m] || slices.ContainsFunc(values, func(x float64) bool { return !math.IsNaN(x) })
		}
		if !slices.Contains(found, false) {
			return errEnough
		}
		return nil
	})
	if err != nil && !errors.Is(err, errEnough) {
		return nil, err
	}
	var kept []engine.Metric
	for m, metric := range metrics {
		if found[m] || !slices.Contains(found, true) {
			kept = append(kept, metric)
		}
	}
	return kept, nil
}

func metricNames(metrics []engine.Metric) []string {
	names := make([]string, len(metrics))
	for m, metric := range metrics {
		names[m] = metric.Name
	}
	return names
}

func (r *Results) targeted(metric engine.Metric) bool {
	return slices.ContainsFunc(r.store.Study().Seeds.Until, func(t store.Target) bool { return t.Metric == metric.Name })
}

// include appends the metrics that are not there yet.
func include(metrics []engine.Metric, more ...engine.Metric) []engine.Metric {
	for _, metric := range more {
		if position(metrics, metric.Name) < 0 {
			metrics = append(metrics, metric)
		}
	}
	return metrics
}

func position(metrics []engine.Metric, name string) int {
	return slices.IndexFunc(metrics, func(m engine.Metric) bool { return m.Name == name })
}

// notes are what a reader of any result should know about the store.
func (r *Results) notes() []string {
	var notes []string
	if len(r.metrics) == 0 {
		notes = append(notes, "No run has reported a metric yet.")
	}
	for _, err := range r.store.Damaged() {
		notes = append(notes, "Left out: "+err.Error())
	}
	return notes
}
