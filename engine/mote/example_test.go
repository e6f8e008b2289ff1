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
	delay    devs.Time
	requests *devs.Port[struct{}]
	readings *devs.Port[uint16]
}

func (g *gauge) Ports() (*devs.Port[struct{}], *devs.Port[uint16]) { return g.requests, g.readings }

func (g *gauge) External(devs.Time) { g.Hold("settling", g.delay) }
func (g *gauge) Output()            { g.readings.Send(uint16(g.Now() / (100 * time.Millisecond))) }
func (g *gauge) Internal()          { g.Passivate() }

// This adds a DEVS model of our own to the choices of sensor. Give the model to cli.Main to sweep it.
func ExampleWithSensor() {
	settling := engine.Param{Name: "settling_time", Type: engine.Duration(0, time.Minute), Default: "500ms", Help: "Time that the gauge takes"}
	model := mote.Model(mote.WithSensor("gauge", func(site mote.Site) (mote.Sensor, error) {
		g := &gauge{delay: site.Values.Duration("settling_time")}
		g.requests, g.readings = devs.Input[struct{}](g, "requests"), devs.Output[uint16](g, "readings")
		return g, nil
	}, settling))

	parameters := map[string]any{"app": "sense", "sensor": "gauge", "nodes": 2, "boot_window": "0s", "duration": "4s"}
	result, err := engine.Run(context.Background(), model, parameters, 1, engine.LogTrace)
	if err != nil {
		log.Fatal(err)
	}
	trace := result.Table("trace")
	for row := range trace.Len() {
		if trace.Value(row, "event") == "printf" {
			fmt.Println(trace.Value(row, "detail"))
		}
	}
	// Output:
	// reading 1 is 15
	// reading 2 is 25
	// reading 3 is 35
}
