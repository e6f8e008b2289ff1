// Package study turns a study file into a lazy sequence of points.
//
// [Load] reads and validates the whole file, and reports every mistake as [Problems]. A [Study] holds its
// axes, never its points: each is built from its index when it is asked for. docs/studies.md describes the file.
package study

import (
	"iter"

	"github.com/airsweep/airsweep/engine"
)

// The limits of a study.
const (
	maxStudyBytes = 16 << 20
	maxInputBytes = 1 << 30
	maxRuns       = 100_000_000
)

// A Study is a valid study file. It is safe for concurrent use, and must not be changed.
type Study struct {
	// Name is only a label. It may hold any text.
	Name string
	// Model is the one that the study names. An [engine.OpenModel] is bound to the study's parameters.
	Model engine.Model
	Log   engine.Level
	Seeds Seeds
	// Axes are what tells points apart, in the order of the file, with derived parameters last.
	Axes []Axis
	// Filtered says that where leaves out some combinations of the axes.
	Filtered bool
	// Warnings are oddities that do not stop the study, such as a value listed twice.
	Warnings Problems

	grid   grid
	kept   *selection // nil without a where
	frozen Frozen
}

// An AxisKind is the section of the file that makes an axis.
type AxisKind string

// The kinds of axis.
const (
	Swept   AxisKind = "sweep"
	Cases   AxisKind = "cases"
	Sampled AxisKind = "sample" // all sampled axes vary together
	Derived AxisKind = "derive"
)

// An Axis is something that varies between points.
type Axis struct {
	// Name is that of a parameter, except for [Cases].
	Name string
	Kind AxisKind
	// Params are the parameters that it sets.
	Params []string
}

// A Point is one setting of every parameter. Two points may have equal values, as when two cases agree.
type Point struct {
	// Index counts from 0. The first axis varies slowest.
	Index  int
	Values engine.Values
	// Labels has, for each of the study's axes, the name of a case or a value as it would be typed.
	Labels []string
	// Levels has, for each axis, the position of the point's value or case in it. For a sampled axis that is
	// the position in the sample, and for a derived one it is 0.
	Levels []int
}

// Len is the number of points, which is at least one.
func (s *Study) Len() int {
	if s.kept != nil {
		return s.kept.len()
	}
	return s.grid.size
}

// Runs is the number of runs, or the most that there can be if seeds are added until results are precise.
func (s *Study) Runs() int { return s.Len() * s.Seeds.Max }

// Point builds a point. It panics unless the index is from 0 to Len()-1.
func (s *Study) Point(index int) Point {
	if index < 0 || index >= s.Len() {
		panic("study: the point's index is out of range")
	}
	cell := s.cell(index)
	values, _ := s.grid.values(cell) // validation reports a formula that fails
	labels, levels := s.grid.coordinates(cell, values)
	return Point{index, values, labels, levels}
}

// Points yields every point in order.
func (s *Study) Points() iter.Seq[Point] {
	return func(yield func(Point) bool) {
		for i := range s.Len() {
			if !yield(s.Point(i)) {
				return
			}
		}
	}
}

// cell gives a point's place among all combinations, those that where leaves out included.
func (s *Study) cell(index int) int {
	if s.kept != nil {
		return s.kept.nth(index)
	}
	return index
}

// Frozen is all that [Thaw] needs to load the same points on another machine or another day.
type Frozen struct {
	Name string
	// Dir is the folder in which an [engine.OpenModel] works.
	Dir string
	// Text is the study file in UTF-8, with [Options.Set] and [Options.Seeds] written into it.
	Text []byte
	// Inputs are the files that Text names, each under the name that it has there.
	Inputs []*engine.File
}

// Freeze returns the study as text and files, which the caller must not change.
func (s *Study) Freeze() Frozen { return s.frozen }
