package plot

import (
	"slices"

	"github.com/airsweep/airsweep/analysis"
	"github.com/airsweep/airsweep/analysis/internal/chart"
	"github.com/airsweep/airsweep/internal/fault"
)

// A split divides points by their value of one parameter. Its zero value has them all in one part.
type split struct {
	analysis.Axis
	level func(point int) int
}

func (s *source) split(name string) (split, error) {
	if name == "" {
		return split{level: func(int) int { return 0 }}, nil
	}
	axis, err := s.Axis(name)
	if err != nil {
		return split{}, err
	}
	factor, err := s.Store().Factor(axis.Name)
	if err != nil {
		return split{}, err
	}
	return split{axis, factor.Level}, nil
}

// splits looks up parameters that must all differ. An empty name splits nothing.
func (s *source) splits(names ...string) ([]split, error) {
	all := make([]split, len(names))
	for i, name := range names {
		var err error
		if all[i], err = s.split(name); err != nil {
			return nil, err
		}
		if name != "" && slices.ContainsFunc(all[:i], func(other split) bool { return other.Name == all[i].Name }) {
			return nil, fault.Inputf("%s is used twice; give each part of the plot a parameter of its own", all[i].Name)
		}
	}
	return all, nil
}

// mostLevels is how many pens or panels a reader can follow.
const mostLevels = 24

// levels lists the values that some points have, in order.
func (p split) levels(points []int) []int {
	seen := make([]bool, max(len(p.Values), 1))
	for _, point := range points {
		seen[p.level(point)] = true
	}
	var levels []int
	for level, present := range seen {
		if present {
			levels = append(levels, level)
		}
	}
	return levels
}

// few is like levels, for a parameter that gets a pen or a panel for each value.
func (p split) few(points []int) ([]int, error) {
	levels := p.levels(points)
	if len(levels) > mostLevels {
		return nil, fault.Inputf("%s has %d values; the limit for a series or a facet is %d, so narrow it with a condition",
			p.Name, len(levels), mostLevels)
	}
	return levels, nil
}

func (p split) text(level int) string {
	if p.Values[level] == nil {
		return "unset"
	}
	if _, ok := p.Values[level].(float64); ok && p.Unit != "" {
		return p.Text(level) + " " + p.Unit
	}
	return p.Text(level)
}

// title is as in "nodes = 49", and empty if nothing is split.
func (p split) title(level int) string {
	if p.Name == "" {
		return ""
	}
	return p.Name + " = " + p.text(level)
}

// legend has a key for each level.
func (p split) legend(levels []int, line, mark bool) chart.Legend {
	legend := chart.Legend{Title: p.Name}
	for i, pen := range chart.Pens(len(levels)) {
		if p.Name != "" {
			legend.Keys = append(legend.Keys, chart.Key{Text: p.text(levels[i]), Pen: pen, Line: line, Mark: mark})
		}
	}
	return legend
}

func by(splits ...split) []string {
	var names []string
	for _, p := range splits {
		if p.Name != "" {
			names = append(names, p.Name)
		}
	}
	return names
}
