package devs_test

import (
	"strings"
	"testing"

	"github.com/airsweep/airsweep/engine/devs"
)

// A sink counts its messages.
type sink struct {
	devs.Base
	in  *devs.Port[int]
	got int
}

func newSink() *sink {
	s := &sink{}
	s.in = devs.Input[int](s, "in")
	return s
}

func (s *sink) Output()            {}
func (s *sink) Internal()          {}
func (s *sink) External(devs.Time) { s.got += len(s.in.Messages()) }

func TestMessagesFromOutsideAreNotALoop(t *testing.T) {
	model := newSink()
	s, err := devs.NewSimulator(model)
	if err != nil {
		t.Fatal(err)
	}
	s.StepsPerInstant = 10
	for i := range 100 {
		model.in.Send(i)
		if err := s.Step(); err != nil || model.got != i+1 {
			t.Fatalf("message %d: %d arrived, %v", i, model.got, err)
		}
	}
}

func TestAChildMayNotHaveASimulatorOfItsOwn(t *testing.T) {
	child, root := newSink(), &devs.Coupled{}
	if _, err := devs.NewSimulator(child); err != nil {
		t.Fatal(err)
	}
	root.Add("used", child)
	if _, err := devs.NewSimulator(root); err == nil || !strings.Contains(err.Error(), "/used has a simulator already") {
		t.Fatal(err)
	}
}
