// Package plot draws results as figures fit for a paper, in SVG, PDF or PNG. It works for any model, from the
// store alone. [Draw] makes one figure, and [NewOverview] chooses those of a report.
package plot

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/airsweep/airsweep/analysis"
	"github.com/airsweep/airsweep/analysis/internal/chart"
	"github.com/airsweep/airsweep/internal/fault"
	"github.com/airsweep/airsweep/internal/suggest"
)

// A Kind is a way to draw results: one of those below, or the name of a plot that the model declares.
type Kind string

// The kinds.
const (
	Line         Kind = "line"         // the metrics Y against the parameter X
	Distribution Kind = "distribution" // the cumulative distribution of Y
	Heatmap      Kind = "heatmap"      // the metrics Color over the parameters X and Y
	Tradeoff     Kind = "tradeoff"     // the metric Y against the metric X, with the Pareto front
	Effects      Kind = "effects"      // the sources of variance of the metrics Y
	Map          Kind = "map"          // the nodes, coloured by their column Color
)

// A Spec says what to draw. Whatever it leaves out is chosen from the study, and its zero value is a line plot.
type Spec struct {
	// Kind defaults to Tradeoff if X is a metric, to Heatmap if Y is a parameter, and otherwise to Line.
	Kind     Kind
	X        string
	Y, Color []string
	// Series is a parameter with a pen for each of its values, and Facet one with a panel for each.
	Series, Facet string
	// Table holds the values of a distribution. It defaults to "packets" if that was logged, or else "runs".
	Table      string
	LogX, LogY bool
	// Title is written above the figure.
	Title string
	// Width and Height are in points, of 1/72 inch.
	Width, Height float64
}

// A Figure is ready to be written.
type Figure struct {
	Kind Kind
	// Title names the figure, and Caption says how to read it. Neither is drawn.
	Title, Caption string
	// Key names the points that the figure numbers, from 1.
	Key []string
	// Notes say what should not be trusted, or was left out.
	Notes []string

	chart chart.Chart
}

// A Format is a kind of image file.
type Format string

// The formats.
const (
	SVG Format = "svg"
	PDF Format = "pdf"
	PNG Format = "png"
)

// Write draws the figure. Its SVG has no XML declaration, so it can stand inside HTML as well as alone.
func (f *Figure) Write(w io.Writer, format Format) error {
	switch format {
	case SVG:
		return f.chart.SVG(w)
	case PDF:
		return f.chart.PDF(w)
	case PNG:
		return f.chart.PNG(w)
	}
	return fault.Inputf("%q is not a format; choose svg, pdf or png", format)
}

// note adds a sentence, once.
func (f *Figure) note(sentences ...string) {
	for _, sentence := range sentences {
		if !slices.Contains(f.Notes, sentence) {
			f.Notes = append(f.Notes, sentence)
		}
	}
}

func (f *Figure) caution(caveats analysis.Caveat) {
	for _, note := range caveats.Notes() {
		f.note("For some estimates: " + note + ".")
	}
}

// errEmpty marks a figure that has nothing to show, which an overview leaves out.
var errEmpty = errors.New("there is nothing to draw")

func empty(format string, args ...any) error {
	return fault.Inputf("%w: %s", errEmpty, fmt.Sprintf(format, args...))
}

// Draw makes one figure. The query's Where, Confidence and Method apply; the spec replaces the rest.
// Parameters that the figure does not tell apart are pooled within each seed.
func Draw(ctx context.Context, results *analysis.Results, q analysis.Query, spec Spec) (*Figure, error) {
	for _, side := range []float64{spec.Width, spec.Height} {
		if side != 0 && !(side >= 4*72/2.54-1e-6 && side <= 60*72/2.54+1e-6) {
			return nil, fault.Inputf("the size is beyond the limit; each side takes from 4 cm to 60 cm")
		}
	}
	s, err := newSource(ctx, results, q, nil)
	if err != nil {
		return nil, err
	}
	return s.draw(ctx, spec)
}

func (s *source) draw(ctx context.Context, spec Spec) (*Figure, error) {
	switch {
	case len(s.Metrics()) == 0 || s.Store().Total().Done == 0:
		return nil, empty("no run has reported a metric yet")
	case len(s.points) == 0:
		return nil, empty("no point with runs meets the condition")
	}
	spec.Kind = cmp.Or(spec.Kind, s.likelyKind(spec))
	method, takes, err := s.method(spec.Kind)
	if err != nil {
		return nil, err
	}
	for _, option := range spec.given() {
		if !slices.Contains(strings.Fields(takes), option) {
			return nil, fault.Inputf("a %s plot has no %s; it takes %s", spec.Kind, option, suggest.Or(strings.Fields(takes)))
		}
	}
	f := &Figure{Kind: spec.Kind}
	if err := method(ctx, f, spec); err != nil {
		return nil, err
	}
	f.chart.Title, f.chart.Width, f.chart.Height = spec.Title, spec.Width, spec.Height
	for i := range f.chart.Panels {
		p := &f.chart.Panels[i]
		p.X.Log, p.Y.Log = p.X.Log || spec.LogX, p.Y.Log || spec.LogY
	}
	if spec.LogX || spec.LogY {
		f.Caption += " On a log scale, values of zero or less lie on the axis."
	}
	return f, nil
}

type drawer func(context.Context, *Figure, Spec) error

// method finds how to draw a kind, and the options that it takes.
func (s *source) method(kind Kind) (drawer, string, error) {
	switch kind {
	case Line:
		return s.lines, "x y series facet log", nil
	case Distribution:
		return s.distribution, "y series facet table log", nil
	case Heatmap:
		return s.heatmap, "x y color facet", nil
	case Tradeoff:
		return s.tradeoff, "x y series facet log", nil
	case Effects:
		return s.effectBars, "y", nil
	case Map:
		return s.nodeMap, "color facet", nil
	}
	names := []string{string(Line), string(Distribution), string(Heatmap), string(Tradeoff), string(Effects), string(Map)}
	for _, declared := range s.Store().Study().Schema.Plots {
		if names = append(names, declared.Name); declared.Name == string(kind) {
			return s.declared(declared)
		}
	}
	return nil, "", fault.Inputf("%q is not a kind of plot%s", kind, suggest.Hint(string(kind), names))
}

func (spec Spec) given() []string {
	var options []string
	for option, set := range map[string]bool{
		"x": spec.X != "", "y": len(spec.Y) > 0, "color": len(spec.Color) > 0, "series": spec.Series != "",
		"facet": spec.Facet != "", "table": spec.Table != "", "log": spec.LogX || spec.LogY,
	} {
		if set {
			options = append(options, option)
		}
	}
	slices.Sort(options)
	return options
}

func (s *source) likelyKind(spec Spec) Kind {
	switch {
	case s.isMetric(spec.X) && !s.isAxis(spec.X):
		return Tradeoff
	case len(spec.Y) == 1 && s.isAxis(spec.Y[0]) && !s.isMetric(spec.Y[0]):
		return Heatmap
	}
	return Line
}
