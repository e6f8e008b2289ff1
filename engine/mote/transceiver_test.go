package mote_test

import (
	"testing"

	"github.com/airsweep/airsweep/engine"
	"github.com/airsweep/airsweep/engine/devs"
	"github.com/airsweep/airsweep/engine/mote"
)

// aloha is a transceiver from outside the package, which sends at once and never listens.
type aloha struct {
	devs.Base
	id, sent int
	ports    mote.RadioPorts
	command  mote.Command
}

func (a *aloha) Ports() mote.RadioPorts     { return a.ports }
func (a *aloha) Usage(devs.Time) mote.Usage { return mote.Usage{Sent: a.sent} }
func (a *aloha) Internal()                  { a.Passivate() }

func (a *aloha) External(devs.Time) {
	for _, a.command = range a.ports.Commands.Messages() {
		if a.Hold("obeying", 0); a.command.Kind == mote.Send {
			a.sent++
		}
	}
}

func (a *aloha) Output() {
	if a.command.Kind == mote.Start {
		a.ports.Notices.Send(mote.Notice{Kind: mote.Started})
		return
	}
	a.ports.Frames.Send(mote.Frame{From: a.id, To: mote.Broadcast, Number: a.sent, Packet: a.command.Packet, Airtime: 1000})
	a.ports.Notices.Send(mote.Notice{Kind: mote.Sent})
}

func TestReplacingOneMotesTransceiver(t *testing.T) {
	model := mote.Model(mote.WithTransceiver(func(site mote.Site) mote.Transceiver {
		if site.ID == 0 {
			return nil
		}
		a := &aloha{id: site.ID}
		a.ports = mote.RadioPorts{
			Commands: devs.Input[mote.Command](a, "commands"), Signals: devs.Input[mote.Signal](a, "signals"),
			Notices: devs.Output[mote.Notice](a, "notices"), Frames: devs.Output[mote.Frame](a, "frames"),
		}
		return a
	}))
	r, err := engine.Run(t.Context(), model, params{"nodes": 2, "boot_window": "0s", "duration": "2.6s"}, 1, engine.LogTrace)
	if err != nil {
		t.Fatal(err)
	}
	near(t, "sent", r.Metric("sent"), 20, 0)
	near(t, "received", r.Metric("received"), 10, 0)
}
