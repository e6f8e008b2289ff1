package store

import (
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/airsweep/airsweep/engine"
	"github.com/airsweep/airsweep/internal/interval"
)

// A Study is one version of a study, as it was when it ran.
type Study struct {
	Name string `json:"name"`
	// Text is the study file, with --set and --seeds applied.
	Text   string         `json:"text"`
	Schema *engine.Schema `json:"schema"`
	Log    engine.Level   `json:"log"`
	Seeds  Seeds          `json:"seeds"`
	// Axes are in the study's order.
	Axes []Axis `json:"axes"`
	// Filtered says that "where" removed points from the grid.
	Filtered bool `json:"filtered,omitempty"`
	// Inputs gives the SHA-256 of each input file, by the name that the study uses.
	Inputs map[string]string `json:"inputs,omitempty"`

	// Hash names this version.
	Hash string `json:"-"`
	// Version is airsweep's, and Platform is where it first ran this version of the study.
	Version  string `json:"version"`
	Platform string `json:"platform"`
	// Folder is where the study's programs run, if it has any.
	Folder  string    `json:"folder,omitempty"`
	Created time.Time `json:"created"`
}

// An Axis is something that varies between points. All but cases are named for their parameter.
type Axis struct {
	Name string   `json:"name"`
	Kind AxisKind `json:"kind"`
	// Sets are the parameters that cases set.
	Sets []string `json:"sets,omitempty"`
}

// An AxisKind is the part of the study that an axis comes from.
type AxisKind string

// The kinds of axis.
const (
	AxisSweep   AxisKind = "sweep"
	AxisCases   AxisKind = "cases"
	AxisSample  AxisKind = "sample"
	AxisDerived AxisKind = "derive"
)

// listed reports whether the study gives the axis's values in an order of its own.
func (a Axis) listed() bool { return a.Kind == AxisSweep || a.Kind == AxisCases }

// Seeds says which seeds each point has.
type Seeds struct {
	// Count is their number, or with Until the most.
	Count int `json:"count"`
	// List is ascending. Nil stands for 1 to Count.
	List []int64 `json:"list,omitempty"`
	// Until, if set, stops a point once it has Min seeds and meets every target.
	Min   int      `json:"min,omitempty"`
	Until []Target `json:"until,omitempty"`
}

// A Target is the half-width that a metric's 95% interval must come down to.
type Target = interval.Target

// At returns a seed by its rank, which counts from 0.
func (s *Seeds) At(rank int) int64 {
	if s.List != nil {
		return s.List[rank]
	}
	return int64(rank) + 1
}

// Rank is the inverse of At. It reports false for a seed that is not among these.
func (s *Seeds) Rank(seed int64) (int, bool) {
	if s.List != nil {
		return slices.BinarySearch(s.List, seed)
	}
	return int(seed - 1), seed >= 1 && seed <= int64(s.Count)
}

// check finds what would make a reader fail, in a description that came from a file.
func (s *Study) check() error {
	switch seeds := s.Seeds; {
	case s.Schema == nil || s.Schema.Params == nil:
		return errors.New("it has no schema")
	case slices.ContainsFunc(s.Schema.Params.Fields, func(p engine.Param) bool { return p.Type == nil }):
		return errors.New("a parameter has no type")
	case seeds.Count < 1 || seeds.Min < 0 || seeds.Min > seeds.Count,
		seeds.List != nil && (len(seeds.List) != seeds.Count || !slices.IsSorted(seeds.List)):
		return errors.New("its seeds make no sense")
	}
	taken := map[string]bool{}
	for _, column := range s.exportColumns(s.Schema.Metrics) {
		if taken[column.Name] {
			return fmt.Errorf("two of its columns would be called %s", column.Name)
		}
		taken[column.Name] = true
	}
	return nil
}

// tables are those that the study logs beside its runs.
func (s *Study) tables() []engine.Table {
	var tables []engine.Table
	for _, table := range s.Schema.Tables {
		if table.Level <= s.Log {
			tables = append(tables, table)
		}
	}
	return tables
}
