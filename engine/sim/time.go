// Package sim is the kernel under every model: integer time, an event calendar and named random streams.
package sim

import (
	"math"
	"time"
)

// Time is nanoseconds since a run began, or a span of them. Integers keep ties and sums exact.
type Time = time.Duration

// Never is later than every event.
const Never Time = math.MaxInt64

// Milliseconds converts t to the unit of every stored time.
func Milliseconds(t Time) float64 { return float64(t) / float64(time.Millisecond) }
