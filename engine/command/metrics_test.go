package command

import (
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/airsweep/airsweep/engine"
)

var point = engine.Record(
	engine.Param{Name: "gap", Type: engine.Duration(0, time.Hour), Default: "20ms"},
	engine.Param{Name: "label", Type: engine.Text(), Default: "a"},
).Defaults()

var lastLines = map[string]string{
	"\ufeff {\"a\": 1, \"b\": -2.5e3} \r\n\n":                          "[{a 1} {b -2500}]",
	"\x1b[0m{\"a\": 1}":                                                "[{a 1}]",
	`{"NaN": NaN, "b": null, "c": -Infinity, "d": -nan}`:               "[{NaN NaN} {b NaN} {c NaN} {d NaN}]",
	`{"seed": 7, "gap": "20ms", "gap_ms": 20.0, "label": "a", "x": 1}`: "[{x 1}]",
	`{"seed": 8}`:        `the metric "seed" has the name of a parameter`,
	`{"Run_ID": 8}`:      `the metric "Run_ID" has the name of a parameter or of another column`,
	`{"a": 1, "A": 2}`:   `the metric "A" is reported twice`,
	`{"a": "1"}`:         `the metric "a" is "1", not a number`,
	`{"a": {"b": 1}}`:    `the metric "a" is {"b": 1}, not a number`,
	`{"a\n": 1}`:         "cannot name a metric",
	`{}`:                 "it reported no metric",
	`[1]`:                `its last line, "[1]", is not a JSON object`,
	"{\"a\": 1}\ndone\n": `its last line, "done", is not`,
	`{"a": 1} {"b": 2}`:  "is not a JSON object",
}

func TestMetrics(t *testing.T) {
	for output, want := range lastLines {
		metrics, err := readMetrics(&tail{[]byte(output)}, point, 7)
		got := fmt.Sprint(metrics)
		if err != nil {
			got = err.Error()
		}
		if !strings.Contains(got, want) {
			t.Errorf("%q: got %s, want %s", output, got, want)
		}
	}
}

func FuzzMetrics(f *testing.F) {
	for output := range lastLines {
		f.Add(output)
	}
	f.Fuzz(func(t *testing.T, output string) {
		metrics, err := readMetrics(&tail{[]byte(output)}, point, 7)
		columns := taken(point, 7)
		for _, m := range metrics {
			if _, clash := columns[strings.ToLower(m.name)]; err == nil && (clash || m.name == "") {
				t.Fatalf("%q cannot be a column", m.name)
			}
			columns[strings.ToLower(m.name)] = nil
		}
	})
}
