package mote

import (
	"fmt"
	"slices"

	"github.com/airsweep/airsweep/engine"
)

// An Option plugs a part into the model, as one more choice of a parameter. A study picks it by name, for all
// motes or for some, so it can be swept against the built-in part and its runs have ids of their own.
// Give a part a new name when its results change.
//
// The params are the part's own, and it reads them from the site's values. Its build function is called for
// each mote of each run, from any goroutine, and an error from it fails that run.
type Option struct {
	param, name string
	params      []engine.Param
	sensor      func(Site) (Sensor, error)
	transceiver func(Site) (Transceiver, error)
}

// WithSensor adds a choice of sensor.
func WithSensor(name string, build func(Site) (Sensor, error), params ...engine.Param) Option {
	return Option{param: "sensor", name: name, params: params, sensor: build}
}

// WithTransceiver adds a choice of transceiver, a parameter that exists only then. Its default is "csma".
func WithTransceiver(name string, build func(Site) (Transceiver, error), params ...engine.Param) Option {
	return Option{param: "transceiver", name: name, params: params, transceiver: build}
}

const builtInTransceiver = "csma"

type plugIns []Option

// choices lists a parameter's built-in words, and then those that are plugged in.
func (p plugIns) choices(param string, words ...string) []string {
	for _, o := range p {
		if o.param != param {
			continue
		}
		if _, err := engine.Choice(words...).Parse(o.name); err == nil {
			panic("mote: " + param + " already has a choice called " + o.name)
		}
		words = append(words, o.name)
	}
	return words
}

func (p plugIns) params() (params []engine.Param) {
	for _, o := range p {
		params = append(params, o.params...)
	}
	return params
}

// chosen returns the plug-in that a mote's values pick for a parameter, if any.
func (p plugIns) chosen(param string, v engine.Values) *Option {
	if i := slices.IndexFunc(p, func(o Option) bool { return o.param == param && o.name == v.Text(param) }); i >= 0 {
		return &p[i]
	}
	return nil
}

func (p plugIns) newSensor(site Site) (Sensor, error) {
	if o := p.chosen("sensor", site.Values); o != nil {
		return plugIn(o, o.sensor, site)
	}
	return newSensor(site)
}

func (p plugIns) newTransceiver(site Site) (Transceiver, error) {
	if o := p.chosen("transceiver", site.Values); o != nil {
		return plugIn(o, o.transceiver, site)
	}
	return newTransceiver(site), nil
}

func plugIn[Part any](o *Option, build func(Site) (Part, error), site Site) (Part, error) {
	part, err := build(site)
	switch {
	case err != nil:
		err = fmt.Errorf("%s %s of mote %d: %w", o.param, o.name, site.ID, err)
	case any(part) == nil:
		err = fmt.Errorf("%s %s of mote %d is nil", o.param, o.name, site.ID)
	}
	return part, err
}
