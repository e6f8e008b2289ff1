package mote

import "github.com/airsweep/airsweep/engine/devs"

// The timer is one alarm. As on hardware, the program's driver shares it among the application's timers.
type timer struct {
	devs.Base
	set   *devs.Port[devs.Time]
	fired *devs.Port[struct{}]
}

func newTimer() *timer {
	t := &timer{}
	t.set, t.fired = devs.Input[devs.Time](t, "set"), devs.Output[struct{}](t, "fired")
	return t
}

func (t *timer) Output()   { t.fired.Send(struct{}{}) }
func (t *timer) Internal() { t.Passivate() }

func (t *timer) External(devs.Time) {
	for _, at := range t.set.Messages() {
		t.HoldUntil("armed", max(at, t.Now()))
	}
}
