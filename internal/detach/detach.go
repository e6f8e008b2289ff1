// Package detach stops waiting for work that does not notice the end of its context.
package detach

import (
	"context"
	"fmt"
	"runtime/debug"
	"time"
)

// Call returns what work does. If work is still going a grace period after ctx has ended, Call returns the cause,
// and leaves work to finish by itself. So work must share nothing unguarded with what its caller does next.
// A panic in work becomes the caller's.
func Call[T any](ctx context.Context, grace time.Duration, work func() (T, error)) (T, error) {
	var (
		value T
		err   error
		crash string
	)
	done := make(chan struct{})
	go func() {
		defer close(done)
		defer func() {
			if cause := recover(); cause != nil {
				crash = fmt.Sprintf("%v\n\n%s", cause, debug.Stack())
			}
		}()
		value, err = work()
	}()
	select {
	case <-done:
	case <-ctx.Done():
		select {
		case <-done:
		case <-time.After(grace):
			var none T
			return none, context.Cause(ctx)
		}
	}
	if crash != "" {
		panic(crash)
	}
	return value, err
}
