package mesh

import (
	"slices"

	"github.com/airsweep/airsweep/engine"
	"github.com/airsweep/airsweep/engine/radio"
	"github.com/airsweep/airsweep/engine/space"
)

// An Option plugs a part into the model. The part's name becomes a choice of one parameter, so a study
// can sweep it against the built-in parts, and its own parameters join the model's.
//
// Each With function takes a function that builds the part from a point's values. It is called when
// the point is checked and prepared, from any goroutine, and its error refuses the point.
type Option struct {
	param, name string
	params      []engine.Param
	install     func(*plan, engine.Values) error
}

// WithMobility adds a choice of mobility. The area is the one that the built-in choices move in.
func WithMobility(name string, build func(engine.Values, space.Area) (space.Mobility, error), params ...engine.Param) Option {
	return Option{"mobility", name, params, func(p *plan, v engine.Values) (err error) {
		p.motion.Mobility, err = build(v, p.placement.Area)
		return err
	}}
}

// WithChannel adds a choice of channel.
func WithChannel(name string, build func(engine.Values) (radio.Channel, error), params ...engine.Param) Option {
	return Option{"channel", name, params, func(p *plan, v engine.Values) (err error) {
		p.medium.Channel, err = build(v)
		return err
	}}
}

// WithRadio adds a choice of radio, which turns radio times into energy and battery life.
func WithRadio(name string, build func(engine.Values) (radio.Hardware, error), params ...engine.Param) Option {
	return Option{"radio", name, params, func(p *plan, v engine.Values) (err error) {
		p.hardware, err = build(v)
		return err
	}}
}

// WithInterference adds a choice of interferer, a parameter that exists only then.
// The choice takes the place of the sources listed in interference.
func WithInterference(name string, build func(engine.Values) (radio.Interference, error), params ...engine.Param) Option {
	return Option{"interferer", name, params, func(p *plan, v engine.Values) (err error) {
		p.interference, err = build(v)
		return err
	}}
}

// WithRelayStrategy adds a choice of relays.
func WithRelayStrategy(name string, build func(engine.Values) (RelayStrategy, error), params ...engine.Param) Option {
	return Option{"relays", name, params, func(p *plan, v engine.Values) (err error) {
		p.strategy, err = build(v)
		return err
	}}
}

// WithConfigurator adds a choice of configurator, a parameter that exists only then.
// Build is also called once for each run. The configurator acts after the rules of adapt.
func WithConfigurator(name string, build func(engine.Values) (Configurator, error), params ...engine.Param) Option {
	return Option{"configurator", name, params, func(p *plan, v engine.Values) error {
		p.configurator = func() (Configurator, error) { return build(v) }
		_, err := build(v)
		return err
	}}
}

// declare adds the option's name and parameters to the model's.
func (o Option) declare(params []engine.Param) []engine.Param {
	at := slices.IndexFunc(params, func(p engine.Param) bool { return p.Name == o.param })
	if at < 0 {
		at, params = len(params), append(params, engine.Param{
			Name: o.param, Type: engine.Choice("none"), Default: "none", Group: "Plug-ins", Help: "Which plugged-in " + o.param + " to use",
		})
	}
	if _, err := params[at].Type.Parse(o.name); err == nil {
		panic("mesh: " + o.param + " already has a choice called " + o.name)
	}
	if t := params[at].Type; t.Kind == engine.KindOneOf {
		params[at].Type = nodesOr(slices.Concat(t.Options[0].Choices, []string{o.name})...)
	} else {
		params = engine.WithChoice(params, o.param, o.name)
	}
	return append(params, engine.Group("Plug-ins", o.params...)...)
}

// plugIn replaces the built-in parts with those that a point chooses.
func (m *model) plugIn(p *plan, v engine.Values) error {
	for _, o := range m.plugIns {
		if v.Text(o.param) != o.name {
			continue
		}
		if err := o.install(p, v); err != nil {
			return err
		}
	}
	return nil
}
