package radio

import (
	"math"
	"slices"
	"strings"
	"testing"
	"time"

	"pgregory.net/rapid"

	"github.com/airsweep/airsweep/engine"
	"github.com/airsweep/airsweep/engine/space"
)

type settings = map[string]any

var allParams = engine.Record(slices.Concat(MediumParams(), LinkParams(), InterferenceParams(), EnergyParams())...)

func values(t testing.TB, given settings) engine.Values {
	t.Helper()
	v, err := allParams.Values(given)
	if err != nil {
		t.Fatal(err)
	}
	return v
}

func medium(t testing.TB, given settings) *Medium {
	t.Helper()
	m, err := NewMedium(values(t, given))
	if err != nil {
		t.Fatal(err)
	}
	return m
}

func at(node int, x, y float64) Site { return Site{node, space.Point{X: x, Y: y}} }

func wantNear(t *testing.T, what string, got, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tolerance) {
		t.Errorf("%s is %g, want %g within %g", what, got, want, tolerance)
	}
}

func wantError(t *testing.T, err error, part string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), part) {
		t.Errorf("got error %v, want one with %q", err, part)
	}
}

// DEVS-TOSSIM's radio has a range of 193.8 m.
func TestFriisRange(t *testing.T) {
	m := medium(t, settings{"channel": "free_space", "frequency": "2.4GHz", "tx_power": -3, "antenna_gain": 1.9, "sensitivity": -85, "transition": 0})
	wantNear(t, "the reach", m.Reach(), 193.8, 0.1)
	wantNear(t, "delivery just inside", m.Link(1, at(0, 0, 0), at(1, 193.7, 0)).Delivery, 1, 0)
	wantNear(t, "delivery just outside", m.Link(1, at(0, 0, 0), at(1, 193.9, 0)).Delivery, 0, 0)
}

func TestLossFollowsTheTextbookFormulas(t *testing.T) {
	friis := func(d float64) float64 { return 20*math.Log10(d) + 20*math.Log10(2440) - 27.552 }
	for _, c := range []struct {
		channel        string
		distance, want float64
	}{
		{"free_space", 0, 0}, {"free_space", 50, friis(50)}, {"disk", 5, friis(5)},
		{"log_distance", 0, 0}, {"log_distance", 0.5, friis(0.5)}, {"log_distance", 100, friis(1) + 60},
		{"two_ray", 0, 0}, {"two_ray", 200, friis(200)}, {"two_ray", 1000, 120 - 40*math.Log10(1.5)},
	} {
		m := medium(t, settings{"channel": c.channel, "shadowing": 0})
		wantNear(t, c.channel, m.Loss(1, at(0, 0, 0), at(1, c.distance, 0)), c.want, 0.001)
		if c.channel != "disk" {
			wantNear(t, c.channel+" at its nominal range", m.Link(1, at(0, 0, 0), at(1, m.NominalRange(), 0)).Delivery, 0.5, 1e-6)
		}
	}
}

func TestShadowingIsNormalMutualAndSeeded(t *testing.T) {
	m, plain := medium(t, settings{"channel": "log_distance", "shadowing": 6}), medium(t, settings{"channel": "log_distance", "shadowing": 0})
	var sum, squares float64
	for i := range 10_000 {
		a, b := at(i%100, 0, 0), at(100+i/100, 20, 0)
		excess := m.Loss(1, a, b) - plain.Loss(1, a, b)
		if sum, squares = sum+excess, squares+excess*excess; m.Loss(1, a, b) != m.Loss(1, b, a) {
			t.Fatal("the two directions differ")
		}
	}
	wantNear(t, "the mean", sum/10_000, 0, 0.2)
	wantNear(t, "the deviation", math.Sqrt(squares/10_000), 6, 0.15)
	if m.Loss(1, at(0, 0, 0), at(1, 9, 0)) == m.Loss(2, at(0, 0, 0), at(1, 9, 0)) || !m.Random() || plain.Random() {
		t.Error("shadowing, and only that, must depend on the seed")
	}
}

func TestNothingIsDeliveredBeyondTheReach(t *testing.T) {
	rapid.Check(t, func(r *rapid.T) {
		m := medium(t, settings{
			"channel":  rapid.SampledFrom([]string{"disk", "free_space", "log_distance", "two_ray"}).Draw(r, "channel"),
			"tx_power": rapid.IntRange(-80, 20).Draw(r, "power"), "transition": rapid.IntRange(0, 10).Draw(r, "transition"),
			"noise": rapid.IntRange(-120, -80).Draw(r, "noise"), "antenna_gain": rapid.IntRange(-3, 6).Draw(r, "gain"),
		})
		for node := range 300 {
			if link := m.Link(1, at(0, 0, 0), at(node, m.Reach()*1.0001, 0)); link.Delivery > 0 {
				r.Fatalf("%+v beyond %g m", link, m.Reach())
			}
		}
	})
}

func TestDeliveryCurve(t *testing.T) {
	m := medium(t, settings{"prr": 0.8})
	for power, want := range map[float64]float64{-103: 0, -98: 0.1, -96: 0.5, -94: 0.9, -89: 1} {
		wantNear(t, "delivery", m.Delivery(power), 0.8*want, 1e-9)
	}
	wantNear(t, "the power for 90%", m.powerFor(0.9), -94, 1e-9)
	wantNear(t, "delivery at the margin over loud noise", medium(t, settings{"noise": -80}).Delivery(-71), 0.5, 1e-9)
}

func TestDiskIncludesItsEdge(t *testing.T) {
	m, spacing := medium(t, settings{"range": 0.1, "prr": 0.7}), 0.1
	wantNear(t, "delivery at a range blurred by rounding", m.Link(1, at(0, 2*spacing, 0), at(1, 3*spacing, 0)).Delivery, 0.7, 0)
	wantNear(t, "delivery beyond", m.Link(1, at(0, 0, 0), at(1, 0.1001, 0)).Delivery, 0, 0)
}

func TestWalls(t *testing.T) {
	wall := func(x1, y1, x2, y2, loss int) settings {
		return settings{"from": []int{x1, y1}, "to": []int{x2, y2}, "loss": loss}
	}
	m := medium(t, settings{"range": 20, "walls": []settings{wall(2, -5, 2, 0, 6), wall(2, 5, 2, 0, 6), wall(4, -5, 4, 5, 14)}})
	for to, want := range map[Site]float64{at(1, 1, 1): 0, at(1, 3, 1): 6, at(1, 3, 0): 6, at(1, 5, 1): 20, at(1, 3, 9): 0} {
		wantNear(t, "the loss there", m.wallLoss(at(0, 0, 0), to), want, 0)
		wantNear(t, "the loss back", m.wallLoss(to, at(0, 0, 0)), want, 0)
	}
	wantNear(t, "delivery within a disk halved by 6 dB", m.Link(1, at(0, -6.9, 1), at(1, 3, 1)).Delivery, 1, 0)
	wantNear(t, "delivery beyond it", m.Link(1, at(0, -7.2, 1), at(1, 3, 1)).Delivery, 0, 0)
	_, err := NewMedium(values(t, settings{"walls": []settings{wall(1, 1, 1, 1, 3)}}))
	wantError(t, err, "walls[0]: the wall has no length")
}

func TestEnergy(t *testing.T) {
	times := Times{Transmit: time.Second, Receive: 2 * time.Second, Switch: 3 * time.Second, Sleep: 4 * time.Second}
	wantNear(t, "BMSim's energy", NewProfile(values(t, settings{"radio": "bmsim"})).Energy(times), 3*(8.45+2*13.9+3*3.66+4*0.015), 1e-9)
	own := NewProfile(values(t, settings{"radio": "cc2420", "sleep_current": "10uA", "battery": "2.4Ah"}))
	wantNear(t, "days asleep", own.BatteryLife(Times{Sleep: time.Minute}), 10_000, 1e-6)
	wantNear(t, "a current that was left alone", own.Receive, 18.8, 0)
}
