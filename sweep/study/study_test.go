package study

import (
	"context"
	"errors"
	"fmt"
	"reflect"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"pgregory.net/rapid"

	"github.com/airsweep/airsweep/engine"
)

func TestPoints(t *testing.T) {
	for text, want := range map[string]string{
		"": "",
		"sweep: {nodes: [4, 09], topology: [Grid, line]}":         "4 grid|4 line|9 grid|9 line",
		"sweep: {interval_ms: {from: 20, to: 1s, count: 2}}":      "20ms|1s",
		"cases: {c: {a: {}, b: {note: x}}}\nwhere: note == plain": "a",
		"sweep: {nodes: 4}":                                                                "4",
		"sweep: {interval: [20ms, 0.02 s, 40000us]}":                                       "20ms|40ms",
		"sweep: {relays: [all, [8, 6], []]}":                                               "all|[6, 8]|[]",
		"sweep: {prr: {from: 0.1, to: 0.3, step: 0.1}}":                                    "0.1|0.2|0.3",
		"sweep: {prr: {from: 0, to: 1, step: 40%}}":                                        "0|0.4|0.8",
		"sweep: {prr: {from: 1, to: 0, count: 3}}":                                         "1|0.5|0",
		"sweep: {range: {from: 50cm, to: 1.5, step: 0.5m}}":                                "0.5|1|1.5",
		"sweep: {nodes: {from: 4, to: 2}}":                                                 "4|3|2",
		"sweep: {nodes: {from: 2, to: 4, count: 9}}":                                       "2|3|4",
		"sweep: {nodes: {from: 2, to: 12, count: 4}}":                                      "2|5|9|12",
		"sweep: {sink: {from: 0, to: 4, step: 2}}":                                         "0|2|4",
		"sweep: {interval: {from: 1s, to: 2s, count: 4}}":                                  "1s|1.333333333s|1.666666667s|2s",
		"sweep: {interval: {from: 1ms, to: 1s, count: 4, scale: log}}":                     "1ms|10ms|100ms|1s",
		"sweep: {prr: {from: 0.001, to: 1, count: 4, scale: log}}":                         "0.001|0.01|0.1|1",
		"sweep: {nodes: {from: 2, to: 4, count: 6, scale: log}}":                           "2|3|4",
		"cases: {load: {no: , 010: {nodes: 4}}}\nsweep: {acked: [no, yes]}":                "no false|no true|010 false|010 true",
		"sweep: {nodes: [2, 3]}\nderive: {window: interval / 2, interval: nodes * 40ms}":   "2 40ms 80ms|3 60ms 120ms",
		"sweep: {nodes: [3]}\nderive: {prr: nodes * 0.1, acked: nodes > 2, sink: nodes-1}": "3 0.3 true 2",
		"sweep: {nodes: [2, 3]}\nderive: {topology: 'nodes > 2 ? \"Line\" : \"grid\"'}":    "2 grid|3 line",
		"sweep: {interval: [1s, 2s], window: [1s, 2s]}\nwhere: window <= interval":         "1s 1s|2s 1s|2s 2s",
		"sweep: {interval: [1s, 2s]}\nwhere: [window > 1s, nodes == 9]":                    "2s",
		"sweep: {nodes: [5, 20]}\nderive: {prr: nodes / 10}\nwhere: prr <= 1":              "5 0.5",
		"sweep: {relays: [all, none, [1, 2]]}\nwhere: relays in [none, [1,2]]":             "none|[1, 2]",
		"cases: {load: {low: {}, high: {nodes: 4}}}\nwhere: load == high":                  "high",
		"cases: {c: {a: &a {nodes: 4, prr: 0}, b: {<<: *a, prr: 1}}}\nwhere: nodes+prr>4":  "b",
	} {
		if got := labels(good(t, text)); got != want {
			t.Errorf("%s\n got %s\nwant %s", text, got, want)
		}
	}
}

func TestDefaultsAndAxes(t *testing.T) {
	s := good(t, "parameters: {nodes: 5, prr: 0.5}\nderive: {range: nodes * 2}\ncases: {c: {a: {}, b: {nodes: 7}}}\nsweep: {acked: [no]}")
	if s.Name != "s" || s.Log != engine.LogNodes || s.Runs() != 20 {
		t.Errorf("name %q, log %v, %d runs", s.Name, s.Log, s.Runs())
	}
	want := []Axis{{"c", Cases, []string{"nodes"}}, {"acked", Swept, []string{"acked"}}, {"range", Derived, []string{"range"}}}
	if !reflect.DeepEqual(s.Axes, want) {
		t.Errorf("axes %v", s.Axes)
	}
	if got := engine.Format(s.Point(1).Values); got != "{nodes: 7, prr: 0.5, range: 14}" {
		t.Errorf("a case over the parameters gives %s", got)
	}
}

func TestLevelsKeepTheStudysOrderUnderWhere(t *testing.T) {
	s := good(t, "sweep: {nodes: [9, 4], prr: [1, 0.5]}\nwhere: nodes == 4 || prr < 1")
	if first := s.Point(0); !s.Filtered || !slices.Equal(first.Levels, []int{0, 1}) || good(t, "where: true").Filtered {
		t.Errorf("filtered %v, levels %v", s.Filtered, first.Levels)
	}
}

func TestSeeds(t *testing.T) {
	for text, want := range map[string]Seeds{
		"3":            {Min: 3, Max: 3},
		"[2, 1, 3]":    {Min: 3, Max: 3},
		"[7, 0, 7, 3]": {Min: 3, Max: 3, List: []int64{0, 3, 7}},
		"{min: 5, max: 50, until: {pdr: 0.005, latency_ms: 5%}}": {5, 50, nil, []Target{{"pdr", 0.005, false}, {"latency_ms", 0.05, true}}},
		"{until: {latency: 0.5s}}":                               {10, 1000, nil, []Target{{"latency_ms", 500, false}}},
	} {
		if got := good(t, "seeds: "+text).Seeds; !reflect.DeepEqual(got, want) {
			t.Errorf("%s gives %v", text, got)
		}
	}
	if listed := good(t, "seeds: [7, 3, 3]"); listed.Seeds.At(1) != 7 || len(listed.Warnings) != 1 || (Seeds{}).At(0) != 1 {
		t.Errorf("seeds %v, warnings %v", listed.Seeds, listed.Warnings)
	}
}

const everything = `# étude
seeds: [3, 5]
parameters: {positions: data/a.csv, note: "a: b"}
sweep:
  nodes: [4, 9]
cases:
  load: {low: {acked: no, sink: 1}, high: {acked: yes}, null: }
sample: {points: 2, ranges: {prr: [0.5, 1]}}
derive: {interval: nodes * 1s}
`

func TestSet(t *testing.T) {
	for set, want := range map[string]string{
		"nodes=7":                           "load prr interval: 6 points",
		"prr=0.5;interval_ms=2000":          "nodes load: 6 points",
		"load=high":                         "nodes load prr interval: 4 points",
		"relays=[2,1];log=trace;note=[x: y": "nodes load prr interval: 12 points",
		"sink=2;note=;positions=b.csv":      "nodes load prr interval: 12 points",
	} {
		s := good(t, everything, strings.Split(set, ";")...)
		var names []string
		for _, axis := range s.Axes {
			names = append(names, axis.Name)
		}
		if got := fmt.Sprintf("%s: %d points", strings.Join(names, " "), s.Len()); got != want {
			t.Errorf("%s: got %s, want %s", set, got, want)
		}
		thawed, err := Thaw(t.Context(), s.Freeze(), models, Options{})
		if err != nil || identity(thawed) != identity(s) || len(s.Freeze().Inputs) != 1 {
			t.Errorf("%s: thawing gives another study, or %v:\n%s", set, err, s.Freeze().Text)
		}
	}
	for p := range good(t, everything, "sink=2", "sink=3").Points() {
		if p.Values.Int("sink") != 3 {
			t.Errorf("the last --set lost to a case at %v", p.Labels)
		}
	}
	if s, err := parse(t, "", Options{Set: []string{"model=toy"}, Seeds: 4}); err != nil || s.Runs() != 4 {
		t.Errorf("options alone give %v", err)
	}
}

func TestAnySetTextSurvivesFreezing(t *testing.T) {
	pieces := []string{"a", "1", ".", " ", "\u00a0", "\n", "\t", "\r", ":", "-", "#", ",", "]", "~", "null", "<<", "'", `\`, "!", "*", "%", "?", "é", "😀", "\u2028", "\u0085", "\x01", "ms"}
	rapid.Check(t, func(r *rapid.T) {
		text := strings.Join(rapid.SliceOfN(rapid.SampledFrom(pieces), 0, 4).Draw(r, "pieces"), "")
		parameters := rapid.SampledFrom([]string{" {command: [a]}", "\n  command: [a]"}).Draw(r, "style")
		s, err := parse(t, "model: outside\nparameters:"+parameters, Options{Set: []string{"x=" + text}})
		if err != nil {
			r.Fatal(err)
		}
		if thawed, err := Thaw(t.Context(), s.Freeze(), models, Options{}); err != nil || identity(thawed) != identity(s) {
			r.Fatalf("thawing gives another study, or %v:\n%s", err, s.Freeze().Text)
		}
	})
}

func TestSpellings(t *testing.T) {
	const clean = "model: toy\nparameters:\n  note: 😀/é\nsweep:\n  interval: [20ms, 40ms]\n"
	want := identity(good(t, strings.TrimPrefix(clean, "model: toy\n")))
	for _, text := range []string{
		"\ufeff" + strings.ReplaceAll(clean, "\n", "\r\n"),
		"---\n" + clean + "...\n---\n",
		strings.ReplaceAll(clean, " ", "\u00a0"),
		strings.Replace(clean, "toy", "Toy", 1) + "cases:\nderive:\nwhere:\nsample:\n",
		"{\n\t\"$schema\":\"x\",\n\t\"model\":\"toy\",\"parameters\":{\"note\":\"\\ud83d\\ude00\\/\\u00e9\"},\"sweep\":{\"interval\":[\"20ms\",\"0.04s\"]}}",
	} {
		if s, err := parse(t, text, Options{}); err != nil || identity(s) != want {
			t.Errorf("%q gives another study, or %v", text, err)
		}
	}
}

func TestAGuessedEncodingIsWarnedOf(t *testing.T) {
	if s := good(t, "name: caf\xe9"); s.Name != "café" || len(s.Warnings) != 1 {
		t.Errorf("name %q, warnings %v", s.Name, s.Warnings)
	}
}

func TestFreeParameters(t *testing.T) {
	s, err := parse(t, `model: outside
parameters: {command: [sim, 010], version: "1.10", zip: 007, rate: 5Mbps, on: true, hops: [1, 2], huge: 99999999999999999999}
sweep: {load: [1, 2], mixed: [1, 2.5], gap: [0, 20ms], x: {from: 0, to: 1, count: 3}}
cases: {c: {a: {word: 1}, b: {word: one}}}
derive: {late: wait > 1ms, wait: gap * half, half: load / 2}`, Options{Dir: "here", Set: []string{"extra=3"}})
	if err != nil {
		t.Fatal(err)
	}
	want := map[string]any{
		"command": []any{"sim", "010"}, "version": "1.10", "zip": "007", "rate": "5Mbps", "on": true, "hops": []any{1, 2},
		"huge": "99999999999999999999", "extra": 3, "load": 2, "mixed": 2.5, "gap": 20 * time.Millisecond, "x": 1.0,
		"word": "one", "late": true, "wait": 20 * time.Millisecond, "half": 1.0,
	}
	for param, value := range s.Point(s.Len() - 1).Values.All() {
		if !reflect.DeepEqual(value, want[param.Name]) {
			t.Errorf("%s is %#v, not %#v", param.Name, value, want[param.Name])
		}
	}
	thawed, err := Thaw(t.Context(), s.Freeze(), models, Options{})
	if err != nil || identity(thawed) != identity(s) || !strings.HasSuffix(thawed.Model.(outside).dir, "here") {
		t.Errorf("thawing gives another study, or %v", err)
	}
}

func TestWhereAgreesWithALoop(t *testing.T) {
	rapid.Check(t, func(r *rapid.T) {
		nodes, ranges, modulus := rapid.IntRange(2, 20).Draw(r, "nodes"), rapid.IntRange(1, 20).Draw(r, "ranges"), rapid.IntRange(1, 7).Draw(r, "modulus")
		var want []string
		for n := 2; n <= nodes; n++ {
			for _, acked := range []string{"false", "true"} {
				for x := 0; x <= ranges; x++ {
					if n*x%modulus == 0 {
						want = append(want, fmt.Sprint(n, " ", acked, " ", x))
					}
				}
			}
		}
		// The second form uses a default, which takes the general path.
		form := rapid.SampledFrom([]string{"nodes", "prr * nodes"}).Draw(r, "form")
		s := good(t, fmt.Sprintf("sweep: {nodes: {from: 2, to: %d}, acked: [no, yes], range: {from: 0, to: %d, step: 1}}\nwhere: %s * range %% %d == 0",
			nodes, ranges, form, modulus))
		if got := labels(s); got != strings.Join(want, "|") {
			r.Fatalf("got %s", got)
		}
	})
}

func TestRangesEqualTheirTypedValues(t *testing.T) {
	rapid.Check(t, func(r *rapid.T) {
		from, step, n := rapid.IntRange(0, 9999).Draw(r, "from"), rapid.IntRange(1, 999).Draw(r, "step"), rapid.IntRange(0, 20).Draw(r, "n")
		exponent := "e-" + strconv.Itoa(rapid.IntRange(0, 25).Draw(r, "exponent"))
		var listed []string
		for i := range n + 1 {
			listed = append(listed, strconv.Itoa(from+i*step)+exponent)
		}
		ranged := good(t, fmt.Sprintf("sweep: {range: {from: %s, to: %s, step: %d%s}}", listed[0], listed[n], step, exponent))
		if typed := good(t, "sweep: {range: ["+strings.Join(listed, ", ")+"]}"); identity(ranged) != identity(typed) {
			r.Fatalf("%s, not %s", labels(ranged), labels(typed))
		}
	})
}

func TestSamples(t *testing.T) {
	const n = 256
	for _, method := range []string{"latin", "sobol", "random"} {
		text := "sample: {method: " + method + ", points: 256, ranges: {%s}}"
		ranges := []string{"prr: [0.5, 1]", "nodes: [2, 5]", "interval: {from: 1ms, to: 100ms, scale: log}", "topology: [grid, line]"}
		s := good(t, fmt.Sprintf(text, strings.Join(ranges, ", ")))
		slices.Reverse(ranges)
		reordered := good(t, fmt.Sprintf(text, strings.Join(ranges, ", ")))
		cells, counts := map[int]bool{}, map[any]int{}
		for p := range s.Points() {
			cells[int((p.Values.Number("prr")-0.5)*2*n)] = true
			counts[p.Values.Get("nodes")]++
			counts[p.Values.Get("topology")]++
			counts[p.Values.Duration("interval") < 10*time.Millisecond]++
			if !engine.Equal(p.Values, reordered.Point(p.Index).Values) {
				t.Fatalf("%s: the order of the ranges changes point %d", method, p.Index)
			}
		}
		slack := 0
		if method == "random" {
			slack = 25
		} else if len(cells) != n {
			t.Errorf("%s fills %d of %d cells", method, len(cells), n)
		}
		for value, want := range map[any]int{2: n / 4, 5: n / 4, "line": n / 2, true: n / 2} {
			if got := counts[value]; got < want-slack || got > want+slack {
				t.Errorf("%s: %v is drawn %d times, not %d", method, value, got, want)
			}
		}
	}
	if a, b := "sample: {points: 3, ranges: {prr: [0, 1]}", ", seed: 2}"; labels(good(t, a+"}")) == labels(good(t, a+b)) {
		t.Error("the sample's seed changes nothing")
	}
}

// Stored runs are found again only if every release draws the same points.
func TestSamplesNeverChange(t *testing.T) {
	for method, want := range map[string]string{
		"latin":  "0.754086 385.157ms|0.408964 780.7ms",
		"sobol":  "0.0165144 640.405ms|0.516514 140.905ms",
		"random": "0.869322 894.613ms|0.54304 905.413ms",
	} {
		if got := labels(good(t, "sample: {method: "+method+", points: 2, ranges: {prr: [0, 1], interval: [1ms, 1s]}}")); got != want {
			t.Errorf("%s draws %s", method, got)
		}
	}
}

const huge = "model: toy\nseeds: 1\nsweep: {nodes: {from: 2, to: 10001}, range: {from: 1, to: 10000, step: 1}}\n"

func TestAHundredMillionPointsStayOutOfMemory(t *testing.T) {
	s, err := parse(t, huge, Options{Glance: true})
	if err != nil || s.Len() != 100_000_000 || strings.Join(s.Point(s.Len()-2).Labels, " ") != "10001 9999" {
		t.Fatalf("got %v", err)
	}
	ctx, cancel := context.WithTimeout(t.Context(), 20*time.Millisecond)
	defer cancel()
	if _, err := Parse(ctx, "s", []byte(huge), nil, models, Options{}); !errors.Is(err, context.DeadlineExceeded) {
		t.Errorf("checking them all ends with %v", err)
	}
}

func FuzzParse(f *testing.F) {
	f.Add("model: toy\n"+everything, "nodes=5")
	f.Add("model: toy\nsweep: {prr: {from: 0.1, to: 1, count: 3, scale: log}, relays: [&a [1], *a]}\nwhere: prr > 0.2", "note=~")
	f.Add(`{"model": "outside", "parameters": {"command": ["a"], "x": 1.5}, "seeds": {"until": {"y": "5%"}}}`, "y=[1, 2]")
	f.Fuzz(func(t *testing.T, text, set string) {
		ctx, cancel := context.WithTimeout(t.Context(), time.Second)
		defer cancel()
		s, err := Parse(ctx, "s.yaml", []byte(text), files, models, Options{Set: []string{set}, Glance: true})
		if err != nil {
			if ctx.Err() == nil {
				_ = problemsOf(t, err)
			}
			return
		}
		if thawed, err := Thaw(t.Context(), s.Freeze(), models, Options{Glance: true}); err != nil || identity(thawed) != identity(s) {
			t.Errorf("thawing gives another study, or %v:\n%s", err, s.Freeze().Text)
		}
	})
}

// BenchmarkDryRun loads 100 million points. The baseline is a study of one.
func BenchmarkDryRun(b *testing.B) {
	for _, c := range [][2]string{{"one point", "model: toy"}, {"100M points", huge}, {"100M points with where", huge + "where: range < nodes"}} {
		b.Run(c[0], func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				if _, err := parse(b, c[1], Options{Glance: true}); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}

func BenchmarkPoint(b *testing.B) {
	s := good(b, everything)
	b.ReportAllocs()
	for i := 0; b.Loop(); i++ {
		s.Point(i % s.Len())
	}
}
