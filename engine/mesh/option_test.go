package mesh_test

import (
	"context"
	"math"
	"strings"
	"testing"
	"time"

	"github.com/airsweep/airsweep/engine"
	"github.com/airsweep/airsweep/engine/mesh"
	"github.com/airsweep/airsweep/engine/radio"
	"github.com/airsweep/airsweep/engine/sim"
	"github.com/airsweep/airsweep/engine/space"
)

// odd is every kind of part at once, each with an effect that is easy to recognise.
type odd struct{}

func (odd) Loss(int64, radio.Site, radio.Site) float64 { return 50 }
func (odd) Reach(float64) float64                      { return math.Inf(1) }
func (odd) Energy(t radio.Times) float64               { return t.Total().Seconds() }
func (odd) BatteryLife(radio.Times) float64            { return 7 }
func (odd) Relays(mesh.Topology) []int                 { return []int{99} }

func (odd) Power(int64, radio.Site, radio.Band, sim.Time, sim.Time) float64 { return 30 }

func (odd) Route(_ int64, node int, start space.Point) space.Route {
	far := space.Point{X: 1e4 * float64(node)}
	return space.Through([]space.Waypoint{{At: 29500 * time.Millisecond, Point: start}, {At: 30 * time.Second, Point: far}})
}

func (odd) Configure(_ mesh.Status, s mesh.Settings) mesh.Settings {
	s.ScanInterval = 0
	return s
}

func always[T any](part T) func(engine.Values) (T, error) {
	return func(engine.Values) (T, error) { return part, nil }
}

func TestEachKindOfPartPlugsIn(t *testing.T) {
	plugged := mesh.Model(
		mesh.WithMobility("odd", func(engine.Values, space.Area) (space.Mobility, error) { return odd{}, nil }),
		mesh.WithChannel("odd", always[radio.Channel](odd{})), mesh.WithRadio("odd", always[radio.Hardware](odd{})),
		mesh.WithInterference("odd", always[radio.Interference](odd{})), mesh.WithRelayStrategy("odd", always[mesh.RelayStrategy](odd{})),
		mesh.WithConfigurator("odd", always[mesh.Configurator](odd{})),
	)
	base := line(3).with(attentive)
	run := func(p params) (*engine.Result, error) {
		return engine.Run(context.Background(), plugged, base.with(p), 1, 0)
	}
	for _, c := range []struct {
		param, metric string
		want          float64
	}{
		{"mobility", "reachable", 0.5}, {"channel", "hops", 1}, {"radio", "energy_mj", 60}, {"interferer", "loss_interference", 1},
	} {
		result, err := run(params{c.param: "odd"})
		if err != nil {
			t.Fatal(err)
		}
		near(t, c.metric, result.Metric(c.metric), c.want, 1e-12)
	}
	for param, cause := range map[string]string{"relays": "index 99", "configurator": "scan_interval"} {
		if _, err := run(params{param: "odd"}); err == nil || !strings.Contains(err.Error(), cause) {
			t.Errorf("a faulty %s gives the error %v", param, err)
		}
	}

	unchosen, err := run(nil)
	if err != nil {
		t.Fatal(err)
	}
	sameMetrics(t, unchosen, simulate(t, base, 1, 0))
	if _, err := mesh.Model().Schema().Params.Values(params{"channel": "odd"}); err == nil {
		t.Error("one model's plug-in is a choice of another")
	}
}
