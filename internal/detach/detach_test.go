package detach_test

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"github.com/airsweep/airsweep/internal/detach"
)

func TestCallWaitsForTheContextAndTheGrace(t *testing.T) {
	late := errors.New("late")
	for takes, want := range map[time.Duration]error{time.Second: nil, 11 * time.Second: nil, 13 * time.Second: late} {
		synctest.Test(t, func(t *testing.T) {
			ctx, cancel := context.WithTimeoutCause(t.Context(), 10*time.Second, late)
			defer cancel()
			start := time.Now()
			got, err := detach.Call(ctx, 2*time.Second, func() (bool, error) { time.Sleep(takes); return true, nil })
			if !errors.Is(err, want) || got != (want == nil) || time.Since(start) != min(takes, 12*time.Second) {
				t.Errorf("work of %v gave %v, %v after %v", takes, got, err, time.Since(start))
			}
			time.Sleep(takes)
		})
	}
}

func TestAPanicReachesTheCaller(t *testing.T) {
	defer func() {
		if cause := fmt.Sprint(recover()); !strings.HasPrefix(cause, "broken") {
			t.Errorf("recovered %s", cause)
		}
	}()
	_, _ = detach.Call(t.Context(), 0, func() (int, error) { panic("broken") })
}
