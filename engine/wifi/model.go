// Package wifi models 802.11 b and g under IPv6 and Mobile IPv6, for studies of handover and multihoming.
//
// A device is tiers of protocol modules. [Model] has the built-in ones, and [WithProtocol] adds another,
// which a study can then list among a device's protocols. docs/wifi.md is the guide.
package wifi

import (
	"slices"

	"github.com/airsweep/airsweep/engine"
)

// An Option changes the model.
type Option func(*model)

// Model returns the model called wifi.
func Model(options ...Option) engine.Model {
	m := &model{}
	for _, option := range options {
		option(m)
	}
	protocols, all := slices.Clone(builtInProtocols), metrics()
	var added []engine.Param
	for _, d := range m.added {
		if slices.Contains(protocols, d.Name) || slices.Contains(reservedNames, d.Name) {
			panic("wifi: there is already a protocol called " + d.Name)
		}
		if d.Name == "" || d.New == nil || d.Layer < ServiceLayer || d.Layer > LinkLayer {
			panic("wifi: a protocol needs a Name, a New and one of the four layers: " + d.Name)
		}
		protocols, all = append(protocols, d.Name), append(all, d.Metrics...)
		added = append(added, engine.Group(d.Name, d.Params...)...)
	}
	m.schema = &engine.Schema{
		Name: "wifi", Revision: 1, Help: "802.11 b and g with IPv6 mobility: handover and multihoming",
		Params:  engine.Record(slices.Concat(scenarioParams(protocols), settingParams(), added)...),
		Metrics: all, Tables: tables(), Plots: plots(),
	}
	return m
}

type model struct {
	schema *engine.Schema
	added  []Definition
}

func (m *model) Schema() *engine.Schema { return m.schema }

func (m *model) Check(v engine.Values) error {
	_, err := readPlan(v)
	return err
}

func (m *model) Prepare(v engine.Values) (engine.Scenario, error) {
	p, err := readPlan(v)
	if err != nil {
		return nil, err
	}
	return newScenario(p, m.added), nil
}
