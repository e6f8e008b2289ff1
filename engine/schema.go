package engine

import (
	"fmt"
	"math"
	"strings"

	"github.com/airsweep/airsweep/internal/units"
)

// A Schema describes a model. It is stored as JSON with the results, so they can be read without the model.
type Schema struct {
	Name string `json:"name"`
	// Revision rises whenever a result or a default changes. Runs of different revisions are never mixed.
	Revision int    `json:"revision"`
	Help     string `json:"help"`
	// Params is the type, made by [Record], of a point's values.
	Params  *Type    `json:"params"`
	Metrics []Metric `json:"metrics"`
	// OpenMetrics lets runs report metrics that are not declared.
	OpenMetrics bool    `json:"open_metrics,omitempty"`
	Tables      []Table `json:"tables,omitempty"`
	Plots       []Plot  `json:"plots,omitempty"`
}

// A Param is one parameter of a model, or one field of a record.
type Param struct {
	Name string `json:"name"`
	Type *Type  `json:"type"`
	// Default is a value in any form that [Type.Coerce] takes. Nil means that the parameter may be left unset.
	Default any `json:"-"`
	// DefaultFrom, unless it returns nil, replaces Default. DefaultHelp says how, such as "the scan interval".
	DefaultFrom func(Values) any `json:"-"`
	DefaultHelp string           `json:"default_help,omitempty"`
	// Presets gives, for choices of this parameter, the defaults that they set for other parameters.
	Presets  map[string]map[string]any `json:"-"`
	Required bool                      `json:"required,omitempty"`
	// Group is the heading or tab under which it is shown.
	Group string `json:"group,omitempty"`
	Help  string `json:"help"`
}

// Column is the parameter's name in stored results, where it ends in its unit.
func (p Param) Column() string {
	if suffix := units.Suffix(p.Type.Unit); !strings.HasSuffix(p.Name, suffix) {
		return p.Name + suffix
	}
	return p.Name
}

// A Direction says which way a metric improves. It is empty for neither.
type Direction string

// The directions.
const (
	More Direction = "more"
	Less Direction = "less"
)

// A Metric is one number that a run reports.
type Metric struct {
	// Name ends in the unit, as in "latency_ms".
	Name   string    `json:"name"`
	Unit   string    `json:"unit,omitempty"`
	Bounds Bounds    `json:"bounds"`
	Better Direction `json:"better,omitempty"`
	// Headline metrics are shown unless the user names others.
	Headline bool   `json:"headline,omitempty"`
	Help     string `json:"help"`
}

// Bounds is a closed range. A nil end is open.
type Bounds struct {
	Min *float64 `json:"min,omitempty"`
	Max *float64 `json:"max,omitempty"`
}

// AtLeast has no upper end.
func AtLeast(low float64) Bounds { return Bounds{Min: &low} }

// Within has both ends.
func Within(low, high float64) Bounds { return Bounds{&low, &high} }

// Clip returns the value within the bounds that is nearest to x.
func (b Bounds) Clip(x float64) float64 {
	if b.Min != nil {
		x = math.Max(x, *b.Min)
	}
	if b.Max != nil {
		x = math.Min(x, *b.Max)
	}
	return x
}

// A Level says how much a run logs. Each includes those below it.
type Level int

// The levels.
const (
	LogRuns Level = iota
	LogNodes
	LogPackets
	LogTrace
)

var levelNames = []string{"runs", "nodes", "packets", "trace"}

func (l Level) String() string { return levelNames[l] }

// MarshalText writes the level's name.
func (l Level) MarshalText() ([]byte, error) { return []byte(l.String()), nil }

// UnmarshalText reads a level's name.
func (l *Level) UnmarshalText(text []byte) error {
	for i, name := range levelNames {
		if strings.EqualFold(name, strings.TrimSpace(string(text))) {
			*l = Level(i)
			return nil
		}
	}
	return fmt.Errorf("%q is not a log level; choose runs, nodes, packets or trace", text)
}
