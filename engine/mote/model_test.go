package mote_test

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/airsweep/airsweep/engine"
	"github.com/airsweep/airsweep/engine/mote"
)

type params = map[string]any

func run(tb testing.TB, seed int64, level engine.Level, layers ...params) *engine.Result {
	tb.Helper()
	all := params{}
	for _, layer := range layers {
		maps.Copy(all, layer)
	}
	result, err := engine.Run(tb.Context(), mote.Model(), all, seed, level)
	if err != nil {
		tb.Fatal(err)
	}
	return result
}

func pair(distance float64) params {
	return params{"positions": [][]float64{{0, 0}, {distance, 0}}, "boot_window": "250ms", "duration": "20s"}
}

type row struct {
	at                  float64
	node, peer, message int
	detail              string
}

func events(r *engine.Result, kind string) (rows []row) {
	trace := r.Table("trace")
	for i := range trace.Len() {
		if trace.Value(i, "event") == kind {
			e := row{at: trace.Value(i, "time_ms").(float64), node: trace.Value(i, "node").(int)}
			e.peer, _ = trace.Value(i, "peer").(int)
			e.message, _ = trace.Value(i, "message").(int)
			e.detail, _ = trace.Value(i, "detail").(string)
			rows = append(rows, e)
		}
	}
	return rows
}

func near(t *testing.T, what string, got, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tolerance) {
		t.Errorf("%s is %v, want %v within %v", what, got, want, tolerance)
	}
}

func TestRangeIsFriis(t *testing.T) {
	// The budget is -3 + 2 x 1.9 + 85 dB, at a wavelength of c / 2.4 GHz.
	reach := 299_792_458 / 2.4e9 / (4 * math.Pi) * math.Pow(10, 85.8/20)
	near(t, "the range", reach, 193.8, 0.05)
	near(t, "pdr just inside", run(t, 1, engine.LogRuns, pair(reach-0.001)).Metric("pdr"), 1, 0.02)
	near(t, "received just outside", run(t, 1, engine.LogRuns, pair(reach+0.001)).Metric("received"), 0, 0)
	high := params{"positions": [][]float64{{0, 0, 0}, {150, 0, 150}}}
	near(t, "received from above", run(t, 1, engine.LogRuns, high).Metric("received"), 0, 0)
}

func TestBlinkKeepsTime(t *testing.T) {
	r := run(t, 1, engine.LogTrace, params{"app": "blink", "nodes": 1, "boot_window": "0s", "duration": "10.1s"})
	changes := events(r, engine.EventLEDs)
	if len(changes) != 40 {
		t.Fatalf("%d changes", len(changes))
	}
	for i, change := range changes {
		n := i + 1
		near(t, "the time", change.at, 250*float64(n)+0.1, 1e-9)
		if want := fmt.Sprintf("%d%d%d", n&1, n>>1&1, n>>2&1); change.detail != want {
			t.Errorf("change %d is %s, want %s", n, change.detail, want)
		}
	}
	near(t, "energy", r.Metric("energy_mj"), 3*0.02*10.1, 1e-9)
}

func TestEnergyInClosedForm(t *testing.T) {
	r := run(t, 1, engine.LogRuns, params{"nodes": 1, "boot_window": "0s", "duration": "10.1s"})
	const asleep, starting, sending = 200e-6, 1.3e-3, 40 * (192e-6 + 21*8/250e3)
	near(t, "sent", r.Metric("sent"), 40, 0)
	near(t, "energy", r.Metric("energy_mj"), 3*(0.02*asleep+0.426*starting+17.4*sending+18.8*(10.1-asleep-starting-sending)), 1e-9)
	if pdr := r.Metric("pdr"); !math.IsNaN(pdr) {
		t.Errorf("pdr with nobody in range is %v", pdr)
	}
}

func TestDutyCycleIsTheShareHeard(t *testing.T) {
	for _, duty := range []float64{0, 0.1, 0.5} {
		r := run(t, 2, engine.LogRuns, pair(50), params{"duty_cycle": duty, "duration": "400s", "duty_period": "127ms"})
		near(t, "pdr", r.Metric("pdr"), duty, 0.04)
		// It also wakes to send: start-up, a mean back-off of 5 ms, turnaround and the frame.
		near(t, "radio_on", r.Metric("radio_on"), duty+(1-duty)*4*7.2e-3+math.Ceil(duty)*1.3/127, 0.004)
	}
}

func TestLowPowerListeningReachesSleepers(t *testing.T) {
	for _, app := range []string{"counter", "sense"} {
		r := run(t, 1, engine.LogRuns, pair(50), params{"app": app, "duty_cycle": 0.01, "duty_period": "50ms", "low_power_listening": true})
		near(t, app+"'s received", r.Metric("received"), r.Metric("sent"), 2)
	}
}

// TestCollisionsAgainstTheTrace works out, from the transmissions alone, what each mote should have heard.
func TestCollisionsAgainstTheTrace(t *testing.T) {
	const airtime, turnaround, slack = 21 * 8 / 250.0, 0.192, 1e-7
	r := run(t, 3, engine.LogTrace, params{"nodes": 36, "boot_window": "20ms", "duration": "3.2s"})
	nodes, frames := r.Table("nodes"), events(r, engine.EventTransmit)
	hears := func(a, b int) bool {
		d := func(column string) float64 {
			return nodes.Value(a, column).(float64) - nodes.Value(b, column).(float64)
		}
		return math.Hypot(d("x_m"), d("y_m")) < 193.8
	}
	want := map[string][][2]int{}
	for _, f := range frames {
		for to := range nodes.Len() {
			if to == f.node || !hears(f.node, to) {
				continue
			}
			fate := engine.EventReceive
			for _, other := range frames {
				switch gap := other.at - f.at; {
				case other == f || !hears(other.node, to):
				case other.node == to && gap > -airtime && gap < airtime+turnaround:
					fate = engine.EventDrop
				case math.Abs(gap) < airtime && fate != engine.EventDrop:
					fate = engine.EventCollision
				}
				if gap := other.at - f.at; other.node == to && gap > turnaround+slack && gap < airtime+turnaround-slack {
					t.Errorf("mote %d sensed a clear channel during a frame from %d", to, f.node)
				}
			}
			want[fate] = append(want[fate], [2]int{f.message, to})
		}
	}
	for _, fate := range []string{engine.EventReceive, engine.EventCollision, engine.EventDrop} {
		var got [][2]int
		for _, e := range events(r, fate) {
			got = append(got, [2]int{e.message, e.node})
		}
		if len(got) == 0 || !slices.Equal(got, want[fate]) {
			t.Errorf("%d of %s, want %d", len(got), fate, len(want[fate]))
		}
	}
	delivered, lost := float64(len(events(r, engine.EventDeliver))), float64(len(events(r, engine.EventLost)))
	near(t, "pdr", r.Metric("pdr"), delivered/(delivered+lost), 1e-12)
	near(t, "collisions", r.Metric("collisions"), float64(len(want[engine.EventCollision])), 0)
}

func TestCaptureSavesTheStrongerFrame(t *testing.T) {
	// Motes 1 and 2 cannot hear each other, and send together. At mote 0, mote 1 is 25 dB stronger.
	hidden := params{
		"app": []string{"base_station", "counter"}, "positions": [][]float64{{0, 0}, {-10, 0}, {190, 0}},
		"boot_window": "0s", "initial_backoff": "320us", "duration": "2.6s",
	}
	without, with := run(t, 1, engine.LogRuns, hidden), run(t, 1, engine.LogRuns, hidden, params{"capture": true})
	near(t, "collisions", without.Metric("collisions"), 20, 0)
	near(t, "collisions with capture", with.Metric("collisions"), 10, 0)
	near(t, "forwarded", with.Metric("app_to_serial"), 10, 0)
}

func TestReadingsReachTheSerialPort(t *testing.T) {
	r := run(t, 1, engine.LogTrace, pair(100), params{
		"app": "sense", "duration": "4.5s",
		"motes": []params{
			{"nodes": []int{0}, "app": "base_station"},
			{"nodes": []int{1}, "sensor": engine.NewFile("r.txt", []byte("7\n258\n65535\n"))},
		},
	})
	var got []string
	for _, e := range slices.Concat(events(r, "serial"), events(r, "printf")[:1]) {
		got = append(got, e.detail)
	}
	const header = "00000001042207" // to 0 from 1, four bytes, group 0x22, type 7
	want := []string{header + "00010007", header + "00020102", header + "0003ffff", header + "00040007", "reading 1 is 7"}
	if !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
	for _, metric := range []string{"sent", "acknowledged", "serial_sent", "app_readings", "app_acknowledged", "app_to_serial"} {
		near(t, metric, r.Metric(metric), 4, 0)
	}
}

func TestAcknowledgementsOverALossyLink(t *testing.T) {
	r := run(t, 1, engine.LogRuns, pair(100), params{"app": "sense", "prr": 0.7, "duration": "3000s"})
	const miss = 1 - 0.7*0.7 // the frame or its acknowledgement
	near(t, "pdr", r.Metric("pdr"), 0.7, 0.02)
	near(t, "readings acknowledged", r.Metric("app_acknowledged")/r.Metric("app_readings"), 1-miss*miss*miss, 0.02)
}

func TestOscillatingSensor(t *testing.T) {
	r := run(t, 1, engine.LogTrace, pair(100), params{"app": "sense", "sensor": "oscillating", "sensor_value": 1000, "duration": "10.5s"})
	var sum, squares float64
	for _, e := range events(r, "printf") {
		var n, value float64
		if _, err := fmt.Sscanf(e.detail, "reading %f is %f", &n, &value); err != nil {
			t.Fatal(err)
		}
		sum, squares = sum+value, squares+(value-1000)*(value-1000)
	}
	near(t, "the mean", sum/10, 1000, 0.5)
	near(t, "the amplitude", math.Sqrt(2*squares/10), 100, 0.5)
}

func TestAGivenAmplitudeCountsInTheID(t *testing.T) {
	// 100 is a tenth of the point's sensor_value, but not of mote 1's.
	p := params{"app": "sense", "nodes": 2, "duration": "3s", "sensor": "oscillating", "sensor_value": 1000,
		"motes": []params{{"nodes": []int{1}, "sensor_value": 5000}}}
	left, leftID := events(run(t, 1, engine.LogTrace, p), "printf"), pointID(t, mote.Model(), p)
	p["sensor_amplitude"] = 100
	if given := events(run(t, 1, engine.LogTrace, p), "printf"); slices.Equal(left, given) || leftID == pointID(t, mote.Model(), p) {
		t.Errorf("the readings %v and %v should differ, and so should their ids", left, given)
	}
}

func TestMeasuredLinks(t *testing.T) {
	links := engine.NewFile("links.csv", []byte("from,to,prr\n5,9,1\n9,700,1\n"))
	got := map[[2]int]bool{}
	for _, e := range events(run(t, 1, engine.LogTrace, params{"links": links, "duration": "3s"}), engine.EventReceive) {
		got[[2]int{e.peer, e.node}] = true
	}
	if want := map[[2]int]bool{{5, 9}: true, {9, 700}: true}; !maps.Equal(got, want) {
		t.Errorf("heard over %v", got)
	}
}

func TestMovingMotesMeetAndPart(t *testing.T) {
	r := run(t, 1, engine.LogTrace, pair(10), params{"mobility": "waypoint", "speed_min": 10, "speed_max": 20, "area_width": 600, "area_height": 600, "duration": "300s"})
	if heard := r.Metric("received") / r.Metric("sent"); heard < 0.05 || heard > 0.9 || len(events(r, engine.EventMove)) < 100 {
		t.Errorf("%v heard", heard)
	}
}

func TestLoggingChangesNothingAndSeedsDo(t *testing.T) {
	p := params{"nodes": 9, "duration": "5s", "duty_cycle": 0.3}
	plain, traced, other := run(t, 1, engine.LogRuns, p), run(t, 1, engine.LogTrace, p), run(t, 2, engine.LogRuns, p)
	if !slices.Equal(plain.Metrics, traced.Metrics) || slices.Equal(plain.Metrics, other.Metrics) {
		t.Errorf("plain %v, traced %v, another seed %v", plain.Metrics, traced.Metrics, other.Metrics)
	}
	if !slices.IsSorted(traced.Table("trace").Columns[0].Numbers) {
		t.Error("the trace is not in order of time")
	}
}

func TestBadParameters(t *testing.T) {
	junk := engine.NewFile("main.exe", []byte("\x7fELF"))
	for want, p := range map[string]params{
		"app: main.exe: it is not a WebAssembly module": {"app": junk},
		"app[1]: main.exe":                   {"app": []any{"blink", junk}},
		"3 applications are listed for 2":    {"app": []string{"blink", "blink", "blink"}, "nodes": 2},
		"motes[0].nodes: there is no mote 9": {"nodes": 4, "motes": []params{{"nodes": []int{9}}}},
		"limit of 10000":                     {"nodes": 10_001},
		"16 bits":                            {"links": engine.NewFile("l", []byte("from,to,prr\n1,65535,1\n"))},
		"r.txt:2":                            {"sensor": engine.NewFile("r.txt", []byte("1\n70000\n"))},
	} {
		if _, err := engine.Run(t.Context(), mote.Model(), p, 1, engine.LogRuns); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestRunEndsWithItsContext(t *testing.T) {
	ctx, cancel := context.WithTimeout(t.Context(), 50*time.Millisecond)
	defer cancel()
	if _, err := engine.Run(ctx, mote.Model(), params{"duration": "8000h"}, 1, engine.LogRuns); !errors.Is(err, context.DeadlineExceeded) {
		t.Fatal(err)
	}
}

func TestLayout(t *testing.T) {
	model := mote.Model()
	values, err := model.Schema().Params.Values(params{"nodes": 3, "topology": "line", "app": []string{"base_station", "sense"}})
	if err != nil {
		t.Fatal(err)
	}
	scenario, err := model.Prepare(values)
	if err != nil {
		t.Fatal(err)
	}
	layout, err := scenario.(engine.Mapper).Layout(1)
	if err != nil || len(layout.Links) != 4 || layout.Devices[0].Roles[0] != "sink" || layout.Devices[2].Roles[0] != "sense" {
		t.Fatalf("%+v, %v", layout, err)
	}
	near(t, "the range", layout.Devices[1].Range, 193.8, 0.05)
}

// BenchmarkHundredMotes runs counter on a grid 100 m apart. Its baseline is real time.
func BenchmarkHundredMotes(b *testing.B) {
	const simulated = time.Minute
	for b.Loop() {
		run(b, 1, engine.LogRuns, params{"nodes": 100, "duration": simulated})
	}
	b.ReportMetric(float64(b.N)*simulated.Seconds()/b.Elapsed().Seconds(), "x_real_time")
}
