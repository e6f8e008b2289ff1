package mote

import (
	"github.com/airsweep/airsweep/engine"
	"github.com/airsweep/airsweep/engine/devs"
)

// The leds log each change.
type leds struct {
	part
	set *devs.Port[uint8]
	lit uint8
}

func newLEDs(site Site) *leds {
	l := &leds{part: part{site: site}}
	l.set = devs.Input[uint8](l, "set")
	return l
}

// ledDigits shows LED 0 first.
var ledDigits = [8]string{"000", "100", "010", "110", "001", "101", "011", "111"}

func (l *leds) Output()   {}
func (l *leds) Internal() {}

func (l *leds) External(devs.Time) {
	for _, lit := range l.set.Messages() {
		if lit &= 7; lit != l.lit {
			l.lit = lit
			l.log(engine.EventLEDs, nil, ledDigits[lit])
		}
	}
}
