// Package engine is the contract between a simulation model and the rest of airsweep.
//
// A [Model] declares its parameters, metrics and tables once, in a [Schema]. Validation, help, stored
// columns and forms all derive from that. A run is a pure function of [Values] and a seed, and reports
// to a [Recorder]. [Run] does one in memory.
package engine

import (
	"context"
	"fmt"
)

// A Model simulates one kind of network. Its methods may be called from many goroutines.
type Model interface {
	// Schema returns the same value on every call.
	Schema() *Schema
	// Check reports values that cannot work together, as [Invalid] errors joined by errors.Join.
	// It is called for every point of a study before the first run, so it should be cheap.
	Check(Values) error
	// Prepare does the work that all seeds of a point share. The values have passed Check.
	Prepare(Values) (Scenario, error)
}

// A Scenario is a model with its parameters set. Several seeds may run at once.
type Scenario interface {
	// Run simulates one seed. Its results depend on nothing else: not on the clock, nor on what is logged.
	// It returns ctx.Err() within a fraction of a second of ctx ending.
	Run(ctx context.Context, seed int64, rec *Recorder) error
}

// RunFunc makes a Scenario of a function.
type RunFunc func(ctx context.Context, seed int64, rec *Recorder) error

// Run calls f.
func (f RunFunc) Run(ctx context.Context, seed int64, rec *Recorder) error { return f(ctx, seed, rec) }

// An OpenModel learns its parameters from the study, and its metrics from its runs.
type OpenModel interface {
	Model
	// Bind returns the model for a study in the folder dir that names these undeclared parameters.
	Bind(dir string, free []Param) OpenModel
	// Fingerprint sums up what results depend on beside the values, such as a program's code. It counts in ids.
	Fingerprint(Values) (string, error)
}

// A ValueError blames a mistake on a parameter, so that a study can show its line.
type ValueError struct {
	// Path is a parameter's name, or a place inside its value: "schedule[2].nodes".
	Path string
	// Cause says what is wrong and how to mend it.
	Cause string
}

func (e *ValueError) Error() string { return e.Path + ": " + e.Cause }

// Invalid returns a [ValueError].
func Invalid(path, format string, args ...any) error {
	return &ValueError{path, fmt.Sprintf(format, args...)}
}
