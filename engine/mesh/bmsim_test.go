package mesh_test

import (
	"encoding/json"
	"os"
	"testing"
)

func TestAgreesWithBMSim(t *testing.T) {
	data, err := os.ReadFile("testdata/bmsim.json")
	if err != nil {
		t.Fatal(err)
	}
	var reference struct {
		Cases map[string]struct {
			Parameters params
			Figures    map[string][2]float64 // mean and half-width
		}
	}
	if err := json.Unmarshal(data, &reference); err != nil || len(reference.Cases) != 11 {
		t.Fatalf("%d cases: %v", len(reference.Cases), err)
	}
	for name, c := range reference.Cases {
		t.Run(name, func(t *testing.T) {
			nodes := len(c.Parameters["positions"].([]any))
			ours := means(t, c.Parameters.with(params{"preset": "bmsim"}), 600/nodes)
			for metric, theirs := range c.Figures {
				slack := map[string]float64{"pdr": 0.03, "latency_ms": max(1, 0.15*theirs[0]), "energy_mj": 0.005 * theirs[0]}
				near(t, metric, ours[metric], theirs[0], slack[metric]+theirs[1])
			}
		})
	}
}
