package engine

import "slices"

// WithDefaults returns shared parameters with a model's own defaults. It panics on a name that is not among them.
func WithDefaults(params []Param, defaults map[string]any) []Param {
	params = slices.Clone(params)
	for name, value := range defaults {
		mustHave(params, name).Default = value
	}
	return params
}

// WithChoice returns shared parameters in which one choice has another word, for a part that is plugged in.
// It panics on a name that is not among them.
func WithChoice(params []Param, name, word string) []Param {
	params = slices.Clone(params)
	param := mustHave(params, name)
	param.Type = Choice(append(slices.Clone(param.Type.Choices), word)...)
	return params
}

func mustHave(params []Param, name string) *Param {
	i := slices.IndexFunc(params, func(p Param) bool { return p.Name == name })
	if i < 0 {
		panic("engine: no parameter is called " + name)
	}
	return &params[i]
}
