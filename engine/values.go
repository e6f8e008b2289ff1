package engine

import (
	"iter"
	"slices"
	"time"
)

// Values are the parameters of one point, or the fields of one record. They never change.
//
// The getters return a parameter's default unless it is given, and the zero value if it has neither or
// holds another option of a [OneOf]. They panic on a name that is not declared, which is a bug in the model.
type Values struct {
	record *Type
	given  []setting // by index
}

type setting struct {
	index int
	value any
}

// Defaults returns a record with nothing given.
func (t *Type) Defaults() Values { return Values{record: t} }

// Type is the record that declares these values.
func (v Values) Type() *Type { return v.record }

// With returns a copy in which one more value is given. It must come from [Type.Coerce] or [Type.Parse].
func (v Values) With(name string, value any) Values {
	s := setting{v.record.mustFind(name), value}
	at, found := v.search(s.index)
	given := append(append(make([]setting, 0, len(v.given)+1), v.given[:at]...), s)
	if found {
		at++
	}
	return Values{v.record, append(given, v.given[at:]...)}
}

func (v Values) search(index int) (int, bool) {
	for at, s := range v.given {
		if s.index >= index {
			return at, s.index == index
		}
	}
	return len(v.given), false
}

// Given reports whether the parameter was set. Results must not depend on that where it has a default,
// since spelling out a default makes no new point.
func (v Values) Given(name string) bool {
	_, found := v.search(v.record.mustFind(name))
	return found
}

// Changed yields the parameters that differ from their defaults, in the order of their declaration.
func (v Values) Changed() iter.Seq2[string, any] {
	return func(yield func(string, any) bool) {
		for _, s := range v.given {
			if !Equal(s.value, v.fallback(s.index)) && !yield(v.record.Fields[s.index].Name, s.value) {
				return
			}
		}
	}
}

// All yields every parameter with its value, which is nil if it is unset.
func (v Values) All() iter.Seq2[*Param, any] {
	return func(yield func(*Param, any) bool) {
		for i := range v.record.Fields {
			if !yield(&v.record.Fields[i], v.at(i)) {
				return
			}
		}
	}
}

// Get returns a value of the Go type that its [Kind] names, or nil.
func (v Values) Get(name string) any { return v.at(v.record.mustFind(name)) }

// Default is what a parameter would be if it were left out, given the others.
func (v Values) Default(name string) any { return v.fallback(v.record.mustFind(name)) }

func (v Values) at(index int) any {
	if at, found := v.search(index); found {
		return v.given[at].value
	}
	return v.fallback(index)
}

func (v Values) fallback(index int) any {
	field := &v.record.Fields[index]
	if v.record.presets != nil {
		for _, chooser := range v.record.presets[index] {
			choice, _ := v.at(chooser).(string)
			if value, ok := v.record.Fields[chooser].Presets[choice][field.Name]; ok {
				return value
			}
		}
	}
	if field.DefaultFrom != nil {
		if value := field.DefaultFrom(v); value != nil {
			return value
		}
	}
	return field.Default
}

func get[T any](v Values, name string) T {
	value, _ := v.Get(name).(T)
	return value
}

// Bool returns a switch.
func (v Values) Bool(name string) bool { return get[bool](v, name) }

// Int returns a whole number.
func (v Values) Int(name string) int { return get[int](v, name) }

// Number returns a real number in its declared unit.
func (v Values) Number(name string) float64 { return get[float64](v, name) }

// Duration returns a time.
func (v Values) Duration(name string) time.Duration { return get[time.Duration](v, name) }

// Text returns a choice, a text or an expression.
func (v Values) Text(name string) string { return get[string](v, name) }

// File returns an input file.
func (v Values) File(name string) *File { return get[*File](v, name) }

// List returns a list, which the caller must not change.
func (v Values) List(name string) []any { return get[[]any](v, name) }

// Records returns a list of records.
func (v Values) Records(name string) []Values {
	var records []Values
	for _, item := range v.List(name) {
		if record, ok := item.(Values); ok {
			records = append(records, record)
		}
	}
	return records
}

// Equal reports whether two values are the same. Files are compared by content.
func Equal(a, b any) bool {
	switch a := a.(type) {
	case []any:
		b, ok := b.([]any)
		return ok && slices.EqualFunc(a, b, Equal)
	case Values:
		b, ok := b.(Values)
		return ok && Canonical(a) == Canonical(b)
	case *File:
		b, ok := b.(*File)
		return ok && a.hash == b.hash
	}
	return a == b
}
