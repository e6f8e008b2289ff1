package analysis

import (
	"context"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/airsweep/airsweep/analysis/internal/stats"
	"github.com/airsweep/airsweep/engine"
	"github.com/airsweep/airsweep/internal/fault"
	"github.com/airsweep/airsweep/internal/suggest"
	"github.com/airsweep/airsweep/internal/text"
)

// A Comparison sets points against their twins: the points that are the same but for the baseline's values.
type Comparison struct {
	// Baseline is as in "relays=all".
	Baseline   string
	Axes       []Axis
	Metrics    []engine.Metric
	Rows       []Contrast
	Confidence float64
	Notes      []string
}

// A Contrast is one point against its twin.
type Contrast struct {
	Point, Twin int
	// Levels has an index into the values of each of the comparison's axes.
	Levels []int
	// Differences has one for each of its metrics.
	Differences []Difference
}

// A Difference is a point's value less its twin's, paired by seed. Whatever is undefined is NaN.
type Difference struct {
	// The interval is not adjusted for the number of comparisons.
	Estimate
	// Base is the twin's mean over the same seeds.
	Base float64
	// P is the p-value of a paired t-test, Holm-adjusted over all of the rows for this metric.
	P       float64
	Verdict Verdict
}

// Relative is the difference as a share of the twin's size.
func (d Difference) Relative() float64 {
	if d.Base == 0 {
		return math.NaN()
	}
	return d.Value / math.Abs(d.Base)
}

// A Verdict says what a difference amounts to, going by its adjusted p-value.
type Verdict string

// The verdicts. Higher and Lower are for metrics that have no better direction.
const (
	Better  Verdict = "better"
	Worse   Verdict = "worse"
	Higher  Verdict = "higher"
	Lower   Verdict = "lower"
	Unclear Verdict = "no clear difference"
)

// Compare sets each point against its twin with the baseline's values, each given as "name=value".
// The query's Where chooses the points, but not their twins. Its By, Method and Limit do not apply.
func (r *Results) Compare(ctx context.Context, q Query, baseline ...string) (*Comparison, error) {
	base, err := r.parseBaseline(baseline)
	if err != nil {
		return nil, err
	}
	p, err := r.plan(ctx, Query{Metrics: q.Metrics, Where: q.Where, Confidence: q.Confidence})
	if err != nil {
		return nil, err
	}
	c := &Comparison{Baseline: base.String(), Axes: r.axes, Metrics: p.metrics, Confidence: p.confidence, Notes: r.notes()}
	if err := c.match(p, base); err != nil {
		return nil, err
	}
	if err := c.measure(ctx, p); err != nil {
		return nil, err
	}
	c.judge()
	return c, nil
}

// A baseline fixes the level of some axes. A point and its twin agree on the others.
type baseline struct {
	axes, others []Axis
	levels       []int
}

func (r *Results) parseBaseline(settings []string) (*baseline, error) {
	if len(settings) == 0 {
		return nil, fault.Inputf("a comparison needs a baseline%s", r.baselineHint())
	}
	b := &baseline{others: slices.DeleteFunc(slices.Clone(r.axes), func(a Axis) bool { return a.Derived })}
	for _, setting := range settings {
		name, value, ok := strings.Cut(setting, "=")
		if !ok {
			return nil, fault.Inputf("the baseline %q is not name=value%s", setting, r.baselineHint())
		}
		axis, err := r.Axis(strings.TrimSpace(name))
		if err != nil {
			return nil, fmt.Errorf("baseline: %w", err)
		}
		switch {
		case slices.ContainsFunc(b.axes, func(a Axis) bool { return a.Name == axis.Name }):
			return nil, fault.Inputf("the baseline names %s twice", axis.Name)
		case len(axis.Values) < 2:
			return nil, fault.Inputf("%s does not vary in this study, so it cannot be the baseline%s", axis.Name, r.baselineHint())
		case axis.Derived:
			return nil, fault.Inputf("%s follows from other parameters, so it cannot be the baseline%s", axis.Name, r.baselineHint())
		}
		level, err := axis.level(strings.TrimSpace(value))
		if err != nil {
			return nil, fmt.Errorf("baseline: %w", err)
		}
		b.axes, b.levels = append(b.axes, axis), append(b.levels, level)
		for _, declared := range r.store.Study().Axes {
			if declared.Name == axis.Name || slices.Contains(declared.Sets, axis.Name) {
				b.others = slices.DeleteFunc(b.others, func(a Axis) bool { return a.Name == declared.Name })
			}
		}
	}
	return b, nil
}

func (r *Results) baselineHint() string {
	var examples []string
	for _, axis := range r.axes {
		if len(axis.Values) > 1 && !axis.Sampled && !axis.Derived {
			examples = append(examples, axis.Name+"="+axis.Text(0))
		}
	}
	if len(examples) == 0 {
		return "; this study has no sweep or cases to compare along"
	}
	return "; try " + suggest.Or(examples)
}

func (b *baseline) String() string {
	var settings []string
	for i, axis := range b.axes {
		settings = append(settings, axis.Name+"="+axis.Text(b.levels[i]))
	}
	return strings.Join(settings, ", ")
}

func (b *baseline) holds(point int) bool {
	for i := range b.axes {
		if b.axes[i].factor.Level(point) != b.levels[i] {
			return false
		}
	}
	return true
}

// match makes a row for each chosen point that has a twin.
func (c *Comparison) match(p *plan, b *baseline) error {
	var key []byte
	twins := map[string]int{}
	for point := range p.store.Points() {
		if !b.holds(point) {
			continue
		}
		key = appendKey(key[:0], b.others, point)
		if other, taken := twins[string(key)]; taken && p.store.PointID(other) != p.store.PointID(point) {
			return fault.Inputf("several cases have %s, so the baseline must name one of them%s", b, p.baselineHint())
		}
		twins[string(key)] = point
	}
	lonely := 0
	c.Rows = make([]Contrast, 0, len(p.points))
	for _, point := range p.points {
		key = appendKey(key[:0], b.others, point)
		if twin, ok := twins[string(key)]; !ok {
			lonely++
		} else if !b.holds(point) {
			c.Rows = append(c.Rows, Contrast{Point: point, Twin: twin, Levels: levelsAt(c.Axes, point)})
		}
	}
	if lonely > 0 {
		c.Notes = append(c.Notes, fmt.Sprintf("Left out: %s with no twin in the study.", text.Counted(lonely, "point")))
	} else if len(c.Rows) == 0 {
		c.Notes = append(c.Notes, "No point but the baseline meets the condition.")
	}
	return nil
}

// measure reads the twins' runs, and then the others' in a second pass, so that only the twins' are held.
func (c *Comparison) measure(ctx context.Context, p *plan) error {
	points, twins := make([]int, len(c.Rows)), make([]int, len(c.Rows))
	for i, row := range c.Rows {
		points[i], twins[i] = row.Point, row.Twin
	}
	slices.Sort(twins)
	twins = slices.Compact(twins)
	samples := make([]*sample, len(twins))
	if err := p.eachPoint(ctx, twins, c.Metrics, func(i int, s *sample) { samples[i] = s.clone(len(c.Metrics)) }); err != nil {
		return err
	}
	return p.eachPoint(ctx, points, c.Metrics, func(i int, s *sample) {
		at, _ := slices.BinarySearch(twins, c.Rows[i].Twin)
		c.Rows[i].Differences = make([]Difference, len(c.Metrics))
		for m := range c.Metrics {
			c.Rows[i].Differences[m] = difference(s, samples[at], m, c.Confidence)
		}
	})
}

func difference(s, twin *sample, metric int, confidence float64) Difference {
	differences, bases := s.pair(twin, metric)
	d := Difference{
		Estimate: StudentT.estimate(differences, engine.Bounds{}, confidence),
		Base:     stats.Moments(bases).Mean(),
		P:        stats.PValue(differences),
	}
	if d.Caveats |= s.caveats[metric] | twin.caveats[metric]; !slices.Equal(s.seeds, twin.seeds) {
		d.Caveats |= Unpaired
	}
	return d
}

func (c *Comparison) judge() {
	ps := make([]float64, len(c.Rows))
	for m, metric := range c.Metrics {
		for i, row := range c.Rows {
			ps[i] = row.Differences[m].P
		}
		stats.Holm(ps)
		for i, row := range c.Rows {
			d := &row.Differences[m]
			switch d.P = ps[i]; {
			case !(d.P < 1-c.Confidence):
				d.Verdict = Unclear
			case metric.Better == "" && d.Value > 0:
				d.Verdict = Higher
			case metric.Better == "":
				d.Verdict = Lower
			case (metric.Better == engine.More) == (d.Value > 0):
				d.Verdict = Better
			default:
				d.Verdict = Worse
			}
		}
	}
}
