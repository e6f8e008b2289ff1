package main

import (
	"context"

	"github.com/airsweep/airsweep/engine"
	"github.com/airsweep/airsweep/engine/sim"
)

// aloha is slotted ALOHA: a slot carries a frame if exactly one station sends in it.
type aloha struct{}

var schema = &engine.Schema{
	Name: "aloha", Revision: 1, Help: "Slotted ALOHA",
	Params: engine.Record(
		engine.Param{Name: "stations", Type: engine.Int(1, 1000), Default: 10, Help: "Stations that share the channel"},
		engine.Param{Name: "load", Type: engine.Number("", 0, 1000), Default: 1, Help: "Frames offered in each slot"},
		engine.Param{Name: "slots", Type: engine.Int(1, 1e9), Default: 5000, Help: "Length of a run"},
	),
	Metrics: []engine.Metric{
		{Name: "throughput", Bounds: engine.Within(0, 1), Better: engine.More, Headline: true, Help: "Share of slots with one frame"},
	},
}

func (aloha) Schema() *engine.Schema { return schema }

func (aloha) Check(v engine.Values) error {
	if v.Number("load") > float64(v.Int("stations")) {
		return engine.Invalid("load", "%d stations cannot offer so much; lower it", v.Int("stations"))
	}
	return nil
}

func (aloha) Prepare(v engine.Values) (engine.Scenario, error) {
	stations, slots := v.Int("stations"), v.Int("slots")
	chance := v.Number("load") / float64(stations)
	return engine.RunFunc(func(ctx context.Context, seed int64, rec *engine.Recorder) error {
		traffic := make([]sim.Stream, stations)
		for i := range traffic {
			traffic[i] = sim.NewStream(seed, "traffic", i)
		}
		carried := 0
		for slot := 0; slot < slots && ctx.Err() == nil; slot++ {
			senders := 0
			for i := range traffic {
				if traffic[i].Float() < chance {
					senders++
				}
			}
			if senders == 1 {
				carried++
			}
		}
		rec.Metric("throughput", float64(carried)/float64(slots))
		return ctx.Err()
	}), nil
}
