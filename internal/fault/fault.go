// Package fault tells a user's mistakes from failures while working, which have different exit statuses.
package fault

import (
	"errors"
	"fmt"
)

type inputError struct{ error }

func (e inputError) Unwrap() error { return e.error }

// Input marks err as caused by bad input or usage. It returns nil for nil.
func Input(err error) error {
	if err == nil {
		return nil
	}
	return inputError{err}
}

// Inputf is fmt.Errorf for bad input or usage.
func Inputf(format string, args ...any) error { return inputError{fmt.Errorf(format, args...)} }

// IsInput reports whether err is, or wraps, a user's mistake.
func IsInput(err error) bool { return errors.As(err, new(inputError)) }
