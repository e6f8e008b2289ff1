package mote_test

import (
	"errors"
	"slices"
	"strings"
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

func newAloha(site mote.Site) (mote.Transceiver, error) {
	a := &aloha{id: site.ID}
	a.ports = mote.RadioPorts{
		Commands: devs.Input[mote.Command](a, "commands"), Signals: devs.Input[mote.Signal](a, "signals"),
		Notices: devs.Output[mote.Notice](a, "notices"), Frames: devs.Output[mote.Frame](a, "frames"),
	}
	return a, nil
}

func pointID(t *testing.T, model engine.Model, p params) engine.ID {
	t.Helper()
	values, err := model.Schema().Params.Values(p)
	if err != nil {
		t.Fatal(err)
	}
	id, err := engine.PointID(model, values)
	if err != nil {
		t.Fatal(err)
	}
	return id
}

func noSensor(mote.Site) (mote.Sensor, error) { return nil, errors.New("out of stock") }

func TestAPlugInChangesOnlyTheRunsThatChooseIt(t *testing.T) {
	model, p := mote.Model(mote.WithTransceiver("aloha", newAloha), mote.WithSensor("none", noSensor)), params{"nodes": 4, "duration": "2s"}
	r, err := engine.Run(t.Context(), model, p, 1, engine.LogRuns)
	if err != nil {
		t.Fatal(err)
	}
	stock := pointID(t, mote.Model(), p)
	if pointID(t, model, p) != stock || !slices.Equal(r.Metrics, run(t, 1, engine.LogRuns, p).Metrics) {
		t.Error("a plug-in that is not chosen changes the run")
	}
	for name, choice := range map[string]string{"transceiver": "aloha", "sensor": "none"} {
		if pointID(t, model, params{"nodes": 4, "duration": "2s", name: choice}) == stock {
			t.Errorf("%s: %s has the id of the built-in part", name, choice)
		}
	}
}

func TestAPlugInsFaultsAreNamed(t *testing.T) {
	var unset mote.Transceiver
	model := mote.Model(mote.WithSensor("none", noSensor), mote.WithTransceiver("unset", func(mote.Site) (mote.Transceiver, error) { return unset, nil }))
	for want, p := range map[string]params{
		"sensor none of mote 0: out of stock": {"sensor": "none"}, "transceiver unset of mote 0 is nil": {"transceiver": "unset"},
	} {
		if _, err := engine.Run(t.Context(), model, p, 1, engine.LogRuns); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
	defer func() {
		if recover() == nil {
			t.Error("a plug-in took the name of a built-in sensor")
		}
	}()
	mote.Model(mote.WithSensor("random", noSensor))
}

func TestReplacingOneMotesTransceiver(t *testing.T) {
	p := params{"nodes": 2, "boot_window": "0s", "duration": "2.6s", "motes": []params{{"nodes": []int{1}, "transceiver": "aloha"}}}
	r, err := engine.Run(t.Context(), mote.Model(mote.WithTransceiver("aloha", newAloha)), p, 1, engine.LogTrace)
	if err != nil {
		t.Fatal(err)
	}
	near(t, "sent", r.Metric("sent"), 20, 0)
	near(t, "received", r.Metric("received"), 10, 0)
}
