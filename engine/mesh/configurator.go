package mesh

import (
	"slices"
	"time"

	"github.com/airsweep/airsweep/engine"
	"github.com/airsweep/airsweep/engine/sim"
	"github.com/airsweep/airsweep/engine/space"
	"github.com/airsweep/airsweep/internal/expr"
)

// A Configurator changes nodes' settings during a run. Each run has its own, so it may keep state.
type Configurator interface {
	// Configure is called for each node at each update, and returns the settings that it shall have.
	// One outside the limits of its parameter fails the run.
	Configure(Status, Settings) Settings
}

// A Status is what a node knows about itself at an update.
type Status struct {
	Time time.Duration
	// Node is its id.
	Node        int
	Position    space.Point
	Destination bool
	// Neighbours counts the nodes within hearing, and QueueLength the messages that wait to be sent.
	Neighbours, QueueLength int
	// Energy is in mJ, since the run began.
	Energy float64
	// These are counted since the last update. Receptions leaves out duplicates.
	Transmissions, Receptions, Collisions, BufferDrops int
}

// statusVariables are in the order of [Status.numbers].
var statusVariables = [...]expr.Var{
	{Name: "time_ms", Unit: "ms"}, {Name: "node"}, {Name: "x_m", Unit: "m"}, {Name: "y_m", Unit: "m"},
	{Name: "destination", Kind: expr.Bool}, {Name: "neighbours"}, {Name: "queue_length"}, {Name: "energy_mj", Unit: "mJ"},
	{Name: "transmissions"}, {Name: "receptions"}, {Name: "collisions"}, {Name: "buffer_drops"},
}

func (s *Status) numbers() [len(statusVariables)]float64 {
	return [...]float64{
		sim.Milliseconds(s.Time), float64(s.Node), s.Position.X, s.Position.Y,
		float64(oneIf(s.Destination)), float64(s.Neighbours), float64(s.QueueLength), s.Energy,
		float64(s.Transmissions), float64(s.Receptions), float64(s.Collisions), float64(s.BufferDrops),
	}
}

// ruleVariables are the names that a condition of adapt may use: a node's status, then its settings.
var ruleVariables = func() []expr.Var {
	vars := slices.Clone(statusVariables[:])
	for _, field := range settingsType.Fields {
		v := expr.Var{Name: field.Column(), Unit: field.Type.Unit}
		if field.Type.Kind == engine.KindBool {
			v.Kind = expr.Bool
		}
		vars = append(vars, v)
	}
	return vars
}()

// ruleBook is the Configurator that adapt describes. Every condition sees the node as it was before
// the update, and where rules disagree the later one wins. A plugged-in configurator has the last word.
type ruleBook struct {
	plan   *plan
	values []expr.Value
	then   Configurator
}

func (p *plan) newConfigurator() (plugged Configurator, err error) {
	if p.configurator != nil {
		if plugged, err = p.configurator(); err != nil {
			return nil, err
		}
	}
	if len(p.rules) == 0 {
		return plugged, nil
	}
	return &ruleBook{p, make([]expr.Value, len(ruleVariables)), plugged}, nil
}

func (b *ruleBook) Configure(status Status, settings Settings) Settings {
	for i, number := range status.numbers() {
		b.values[i].Number = number
	}
	for i, field := range settings.fields() {
		switch value := &b.values[len(statusVariables)+i]; field := field.(type) {
		case *bool:
			value.Number = float64(oneIf(*field))
		case *int:
			value.Number = float64(*field)
		case *time.Duration:
			value.Number = sim.Milliseconds(*field)
		}
	}
	index, _ := b.plan.roster.Index(status.Node)
	for i := range b.plan.rules {
		rule := &b.plan.rules[i]
		if _, covered := slices.BinarySearch(rule.nodes, int32(index)); covered && rule.when.Holds(b.values) {
			rule.applyTo(&settings)
		}
	}
	if b.then != nil {
		return b.then.Configure(status, settings)
	}
	return settings
}
