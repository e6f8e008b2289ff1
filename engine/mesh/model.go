// Package mesh models a Bluetooth Mesh network: managed flooding over the advertising bearer.
//
// It has the four parts of BMSim (Hosseinkhani and Nabi, 2023). An initializer places the nodes
// (plan.go, network.go), an updater moves and reconfigures them (updater.go), an engine plays the
// protocol (run.go, then advertiser.go and reception.go), and a logger records (report.go, trace.go).
// docs/mesh.md gives the rules.
//
// Scanning costs no events, so a run's time follows its transmissions. Mobility, channel, radio,
// interference, relay selection and configuration can each be replaced by an [Option].
package mesh

import (
	"slices"

	"github.com/airsweep/airsweep/engine"
)

// revision rises whenever a result or a default changes.
const revision = 1

type model struct {
	schema  *engine.Schema
	plugIns []Option
}

// Model returns the Bluetooth Mesh model. It panics if a plug-in takes a name that is in use.
func Model(options ...Option) engine.Model {
	params := builtInParams()
	for _, option := range options {
		params = option.declare(params)
	}
	return &model{plugIns: slices.Clone(options), schema: &engine.Schema{
		Name: "mesh", Revision: revision, Help: "Bluetooth Mesh: managed flooding over the advertising channels",
		Params: engine.Record(params...), Metrics: metrics(),
		Tables: []engine.Table{nodesTable(), packetsTable(), traceTable()},
		Plots:  []engine.Plot{lossPlot()},
	}}
}

func (m *model) Schema() *engine.Schema { return m.schema }

func (m *model) Check(v engine.Values) error {
	p, err := m.newPlan(v)
	if err != nil {
		return err
	}
	return p.checkFriendsInRange()
}

func (m *model) Prepare(v engine.Values) (engine.Scenario, error) {
	p, err := m.newPlan(v)
	if err != nil {
		return nil, err
	}
	if err := p.share(); err != nil {
		return nil, err
	}
	return p, nil
}
