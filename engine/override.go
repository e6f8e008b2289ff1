package engine

import "slices"

// WithDefaults returns shared parameters with a model's own defaults. It panics on a name that is not among them.
func WithDefaults(params []Param, defaults map[string]any) []Param {
	params = slices.Clone(params)
	for name, value := range defaults {
		i := slices.IndexFunc(params, func(p Param) bool { return p.Name == name })
		if i < 0 {
			panic("engine: no parameter is called " + name)
		}
		params[i].Default = value
	}
	return params
}
