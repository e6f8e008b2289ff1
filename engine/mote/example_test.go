package mote_test

import (
	"context"
	"fmt"
	"log"
	"time"

	"github.com/airsweep/airsweep/engine"
	"github.com/airsweep/airsweep/engine/devs"
	"github.com/airsweep/airsweep/engine/mote"
)

// A gauge is a slow sensor of a tank that fills by ten units a second.
type gauge struct {
	devs.Base
	requests *devs.Port[struct{}]
	readings *devs.Port[uint16]
}

func (g *gauge) Ports() (*devs.Port[struct{}], *devs.Port[uint16]) { return g.requests, g.readings }

func (g *gauge) External(devs.Time) { g.Hold("settling", 500*time.Millisecond) }
func (g *gauge) Output()            { g.readings.Send(uint16(g.Now() / (100 * time.Millisecond))) }
func (g *gauge) Internal()          { g.Passivate() }

// This replaces each mote's sensor by a DEVS model of our own. Give the model to cli.Main to sweep it.
func ExampleWithSensor() {
	model := mote.Model(mote.WithSensor(func(mote.Site) mote.Sensor {
		g := &gauge{}
		g.requests, g.readings = devs.Input[struct{}](g, "requests"), devs.Output[uint16](g, "readings")
		return g
	}))

	parameters := map[string]any{"app": "sense", "nodes": 2, "boot_window": "0s", "duration": "4s"}
	result, err := engine.Run(context.Background(), model, parameters, 1, engine.LogTrace)
	if err != nil {
		log.Fatal(err)
	}
	trace := result.Table("trace")
	for row := range trace.Len() {
		if trace.Value(row, "event") == mote.EventPrintf {
			fmt.Println(trace.Value(row, "detail"))
		}
	}
	// Output:
	// reading 1 is 15
	// reading 2 is 25
	// reading 3 is 35
}
