package engine

import (
	"fmt"
	"slices"
	"time"
)

// A Kind is a family of types. The comments give the Go type of their values.
type Kind string

// The kinds.
const (
	KindBool       Kind = "bool"       // bool
	KindInt        Kind = "int"        // int
	KindNumber     Kind = "number"     // float64, in the type's unit
	KindDuration   Kind = "duration"   // time.Duration
	KindChoice     Kind = "choice"     // string, spelt as declared
	KindText       Kind = "text"       // string
	KindExpression Kind = "expression" // string
	KindFile       Kind = "file"       // *File
	KindList       Kind = "list"       // []any
	KindRecord     Kind = "record"     // Values
	KindOneOf      Kind = "one_of"     // that of the first option that fits
)

// A Type says which values a parameter takes. Make one with the functions below.
type Type struct {
	Kind Kind `json:"kind"`
	// Unit is that of a number. Durations are stored, and bounded, in "ms".
	Unit string `json:"unit,omitempty"`
	// Bounds limit a number or a duration, or the length of a list.
	Bounds  Bounds   `json:"bounds,omitzero"`
	Choices []string `json:"choices,omitempty"`
	Elem    *Type    `json:"elem,omitempty"`
	// Unordered lists are sorted and rid of repeats, so that the order typed makes no new point.
	Unordered bool    `json:"unordered,omitempty"`
	Fields    []Param `json:"fields,omitempty"`
	Options   []*Type `json:"options,omitempty"`

	index   map[string]int
	presets [][]int // for each field, the fields whose choices may set its default
}

// Bool is true or false.
func Bool() *Type { return &Type{Kind: KindBool} }

// Int is a whole number from low to high.
func Int(low, high int) *Type {
	return &Type{Kind: KindInt, Bounds: Within(float64(low), float64(high))}
}

// Number is a real number from low to high in a unit, such as "m" or "dBm", or "" for none.
func Number(unit string, low, high float64) *Type {
	return &Type{Kind: KindNumber, Unit: unit, Bounds: Within(low, high)}
}

// Duration is a time from low to high.
func Duration(low, high time.Duration) *Type {
	return &Type{Kind: KindDuration, Unit: "ms", Bounds: Within(milliseconds(low), milliseconds(high))}
}

func milliseconds(d time.Duration) float64 { return float64(d) / float64(time.Millisecond) }

// Choice is one of some words, in any letter case.
func Choice(words ...string) *Type { return &Type{Kind: KindChoice, Choices: words} }

// Text is any text.
func Text() *Type { return &Type{Kind: KindText} }

// Expression is a formula that the model compiles.
func Expression() *Type { return &Type{Kind: KindExpression} }

// InputFile is a path, relative to the study. The model gets the content.
func InputFile() *Type { return &Type{Kind: KindFile} }

// List is a sequence of fewest to most values.
func List(elem *Type, fewest, most int) *Type {
	return &Type{Kind: KindList, Elem: elem, Bounds: Within(float64(fewest), float64(most))}
}

// Set is a list in which order and repeats do not matter.
func Set(elem *Type) *Type { return &Type{Kind: KindList, Elem: elem, Unordered: true} }

// OneOf takes the first of its options that fits a value.
func OneOf(options ...*Type) *Type { return &Type{Kind: KindOneOf, Options: options} }

// Record is a set of named fields. It panics if a name is repeated or a default does not fit its type.
func Record(fields ...Param) *Type {
	t := &Type{Kind: KindRecord, Fields: slices.Clone(fields)}
	t.reindex()
	for i := range t.Fields {
		field := &t.Fields[i]
		if field.Default != nil {
			field.Default = field.mustCoerce(field.Default)
		}
		if field.Presets != nil {
			field.Presets = t.adoptPresets(i)
		}
	}
	return t
}

func (t *Type) reindex() {
	t.index, t.presets = make(map[string]int, len(t.Fields)), make([][]int, len(t.Fields))
	for i, field := range t.Fields {
		if _, repeated := t.index[field.Name]; repeated {
			panic("engine: parameter " + field.Name + " is declared twice")
		}
		t.index[field.Name] = i
	}
}

func (t *Type) adoptPresets(chooser int) map[string]map[string]any {
	adopted := map[string]map[string]any{}
	for choice, defaults := range t.Fields[chooser].Presets {
		adopted[choice] = map[string]any{}
		for name, value := range defaults {
			i := t.mustFind(name)
			adopted[choice][name] = t.Fields[i].mustCoerce(value)
			if !slices.Contains(t.presets[i], chooser) {
				t.presets[i] = append(t.presets[i], chooser)
			}
		}
	}
	return adopted
}

func (p *Param) mustCoerce(value any) any {
	value, err := p.Type.Coerce(value)
	if err != nil {
		panic(fmt.Sprintf("engine: default of %s: %v", p.Name, err))
	}
	return value
}

func (t *Type) mustFind(name string) int {
	i := t.find(name)
	if i < 0 {
		panic("engine: no parameter is called " + name)
	}
	return i
}

func (t *Type) find(name string) int {
	if t.index == nil { // read from JSON
		return slices.IndexFunc(t.Fields, func(p Param) bool { return p.Name == name })
	}
	if i, ok := t.index[name]; ok {
		return i
	}
	return -1
}

// Field finds a record's field by its name, or by the name of its column.
func (t *Type) Field(name string) (Param, bool) {
	i := t.find(name)
	if i < 0 {
		i = slices.IndexFunc(t.Fields, func(p Param) bool { return p.Column() == name })
	}
	if i < 0 {
		return Param{}, false
	}
	return t.Fields[i], true
}

// Names lists a record's fields.
func (t *Type) Names() []string {
	names := make([]string, len(t.Fields))
	for i, field := range t.Fields {
		names[i] = field.Name
	}
	return names
}

// Group puts parameters under a heading.
func Group(heading string, params ...Param) []Param {
	params = slices.Clone(params)
	for i := range params {
		params[i].Group = heading
	}
	return params
}
