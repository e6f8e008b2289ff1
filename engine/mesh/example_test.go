package mesh_test

import (
	"context"
	"fmt"
	"log"

	"github.com/airsweep/airsweep/engine"
	"github.com/airsweep/airsweep/engine/mesh"
)

// stripes is a relay strategy: every nth column of a grid relays, and so does the sink's row.
type stripes struct{ width float64 }

func (s stripes) Relays(t mesh.Topology) (relays []int) {
	for i, at := range t.Points {
		if int(at.X)%int(s.width) == 0 || at.Y == t.Points[t.Sink].Y {
			relays = append(relays, i)
		}
	}
	return relays
}

// A plugged-in part becomes a choice of a parameter, and may bring parameters of its own.
// Pass the same model to cli.Main, and studies can sweep both.
func ExampleWithRelayStrategy() {
	model := mesh.Model(mesh.WithRelayStrategy("stripes",
		func(v engine.Values) (mesh.RelayStrategy, error) { return stripes{v.Number("stripe_width")}, nil },
		engine.Param{Name: "stripe_width", Type: engine.Number("m", 1, 1000), Default: 18, Help: "Distance between columns of relays"},
	))
	for _, relays := range []string{"all", "stripes"} {
		result, err := engine.Run(context.Background(), model, map[string]any{"nodes": 49, "relays": relays, "stripe_width": "27m"}, 1, engine.LogRuns)
		if err != nil {
			log.Fatal(err)
		}
		fmt.Println(relays, result.Metric("relay_count"), result.Metric("reachable"))
	}
	// Output:
	// all 49 1
	// stripes 25 1
}

// thrift is a configurator: a node stops scanning all the time once it has used its allowance of energy.
type thrift struct{ allowance float64 }

func (c thrift) Configure(status mesh.Status, settings mesh.Settings) mesh.Settings {
	if status.Energy > c.allowance {
		settings.ScanWindow = settings.ScanInterval / 10
	}
	return settings
}

func ExampleWithConfigurator() {
	model := mesh.Model(mesh.WithConfigurator("thrift", func(engine.Values) (mesh.Configurator, error) { return thrift{190}, nil }))
	for _, configurator := range []string{"none", "thrift"} {
		result, err := engine.Run(context.Background(), model, map[string]any{"nodes": 1, "rx_current": 6.5, "configurator": configurator}, 1, engine.LogRuns)
		if err != nil {
			log.Fatal(err)
		}
		fmt.Printf("%s %.0f mJ\n", configurator, result.Metric("energy_mj"))
	}
	// Output:
	// none 1170 mJ
	// thrift 293 mJ
}
