package study

import (
	"fmt"
	"strings"
	"testing"
)

func TestEachMistakeIsNamedOnce(t *testing.T) {
	bomb := "parameters:\n  positions: [&a0 [1, 1]"
	for i := 1; i < 12; i++ {
		bomb += fmt.Sprintf(", &a%d [%s]", i, strings.Repeat(fmt.Sprintf("*a%d,", i-1), 9))
	}
	for text, want := range map[string]string{
		"parameters:\n  intreval: 1s":                       "s.yaml:3: parameters.intreval: no such parameter; did you mean interval?",
		"parameters:\n  prr: 1.5":                           ":3: parameters.prr: 1.5 is beyond the limit",
		"parameters:\n  prr:":                               "the value is missing",
		"parameters:\n  prr: [0, 1]":                        `under "sweep:"`,
		"parameters: {prr:1}":                               "a colon and a space",
		"parameters: {range: 1, range_m: 2}":                "repeats parameters.range",
		"parameters: {note: {x}}":                           "in quotes",
		"parameters: 3":                                     "expected a map",
		"parameters:\n\tnodes: 4":                           ":3: this is not valid YAML: this line is indented with a tab",
		"parameters:\n  seeds: 4":                           "remove its indentation",
		"parameters: {relays: al}":                          "did you mean all?",
		"parameters:\n  relays:\n  - 1\n  - x":              ":5: parameters.relays[1]",
		"parameters: {positions: absent.csv}":               "there is no file absent.csv",
		"parameters: {positions: scatered}":                 "did you mean scattered?",
		"parameters: {positions: /b.csv}":                   "outside the study's folder",
		"parameters: {positions: data}":                     "it is a folder",
		"parameters: {schedule: [{node: 1}]}":               "schedule[0]: at is required",
		"parameters:\n  schedule:\n  - at: 1s\n    node: 9": ":5: parameters.schedule[0].node: there is no node 9",
		"nodes: 4":                "this is a parameter",
		"sweeps: {}":              "did you mean sweep",
		"seeds: 3\nseeds: 4":      ":3: seeds: this key is repeated; it is first given on line 2",
		"seeds: 0":                "seeds",
		"seeds: []":               "empty",
		"seeds: {min: 5, max: 9}": "need until",
		"seeds: {min: 9, max: 5, until: {pdr: 1}}": "below min",
		"seeds: {until: {pdf: 1}}":                 "did you mean pdr?",
		"seeds: {until: {pdr: 0}}":                 "above zero",
		"seeds: {until: {pdr: 1ms}}":               "wrong unit",
		"seeds: 60000000\nsweep: {nodes: [2, 3]}":  ":2: seeds: 2 points with 60000000 seeds make 120000000 runs; the limit is 100 million",
		"log: all":                                                               "not a log level",
		"sweep:\n  interval:\n  - 1s\n  - 40":                                    ":5: sweep.interval[1]: 40 has no unit; write 40ms",
		"sweep: {nodes: [2.5]}":                                                  "not a whole number",
		"sweep: {nodes: []}":                                                     "empty",
		"sweep: {nodes: [3]}\nparameters: {nodes: 4}":                            "also set by parameters.nodes on line 3",
		"sweep: {prr: {from: 0, to: 1, step: 0}}":                                "step",
		"sweep: {prr: {from: 0, to: 1, step: -1}}":                               "never leads",
		"sweep: {prr: {from: 0, to: 1}}":                                         "needs a step",
		"sweep: {prr: {from: 0, step: 1}}":                                       "both from and to",
		"sweep: {prr: {from: 0, to: 1, stpe: 1}}":                                "did you mean step?",
		"sweep: {prr: {from: 0, to: 1, step: 1, count: 2}}":                      "not both",
		"sweep: {prr: {from: 0, to: 1, count: 1}}":                               "at least 2",
		"sweep: {prr: {from: 0, to: 1, count: 3, scale: log}}":                   "above zero",
		"sweep: {prr: {from: 0, to: 1, step: 1e-300}}":                           "limit",
		"sweep: {prr: {from: 0.99999999999999999, to: 1, count: 9}}":             "too close",
		"sweep: {topology: {from: a, to: b}}":                                    "needs numbers",
		"sweep: {nodes: {from: 2, to: 99999}, sink: {from: 0, to: 9e4}}":         "limit is 100 million",
		"sweep:\n  nodes: [2, 3]\n  window:\n  - 1s\n  - 2s":                     ":6: sweep.window[1]: 2s is longer than interval (at nodes=2 window=2s, and 1 other point)",
		"parameters: {topology: line}\nsweep: {nodes: {from: 60001, to: 90000}}": ":3: range: it is too short for so many nodes (at nodes=77777)",
		"cases: {nodes: {a: {}}}":                                                "a name of its own",
		"cases: {c: {}}":                                                         "empty",
		"cases: {c: {a: 4}}":                                                     "expected a map",
		"cases: {c: {a: {prr: 1}}, d: {a: {prr: 1}}}":                            "also set by cases.c.a.prr",
		"sample: {ranges: {prr: [0, 1]}}":                                        "number of points",
		"sample: {points: 3}":                                                    "needs ranges",
		"sample: {points: 3, ranges: {prr: [0, 0.5, 1]}}":                        "[low, high]",
		"derive: {interval: nodes * 40}":                                         "has no unit",
		"derive: {interval: range}":                                              "a length, not a time",
		"derive: {nodes: prr * 2.5}":                                             "2.5 is not a whole number; use round()",
		"derive: {prr: 0 / 0}":                                                   "division by zero",
		"derive: {acked: nodes}":                                                 "expected true or false",
		"derive: {prr: range / 1m, range: prr}":                                  "prr needs range needs prr",
		"where: nodes > 100":                                                     "none of the 1 combinations",
		"where: ndoes > 1":                                                       "did you mean nodes?",
		"where: !acked && true":                                                  "YAML",
		"---\nmodel: toy":                                                        "second document",
		"parameters: &a {x: *a}":                                                 "limit",
		bomb + "]":                                                               "aliases expand to too many values; the limit is",
		"sweep: " + strings.Repeat("[", 200_000):                                 "limit",
		"#" + strings.Repeat(" ", maxStudyBytes):                                 "the limit is 16 MiB",
	} {
		_, err := parse(t, "model: toy\n"+text, Options{})
		if err == nil {
			t.Errorf("%.80s is accepted", text)
		} else if problems := problemsOf(t, err); len(problems) != 1 || !strings.Contains(err.Error(), want) {
			t.Errorf("%.80s\n got %v\nwant %s", text, err, want)
		}
	}
}

func TestMistakesOutsideTheSections(t *testing.T) {
	for _, c := range []struct {
		text    string
		options Options
		want    string
	}{
		{"", Options{}, `s.yaml:1: the study names no model; add "model:" and toy or outside`},
		{"model: tyo", Options{}, "did you mean toy?"},
		{"```yaml\nmodel: toy\n```", Options{}, "remove the lines of ```"},
		{"// mine\n{\"model\": \"toy\"}", Options{}, "starts with #"},
		{"- 1", Options{}, "a study is a map"},
		{"\x00\x01\x02", Options{}, "not a text file"},
		{"model: outside", Options{}, "command: it is required"},
		{"model: outside\nparameters: {seed: 1}", Options{}, "choose another"},
		{"model: toy", Options{Set: []string{"nodes"}}, `--set: "nodes" is not name=value`},
		{"model: toy", Options{Set: []string{"ndoes=4"}}, "--set: ndoes: no such parameter; did you mean nodes?"},
		{"model: toy", Options{Set: []string{"relays=[1,"}}, "--set: relays: this is not valid YAML"},
		{"model: toy", Options{Set: []string{"window=2s"}}, "--set: window: 2s is longer"},
		{"model: toy\ncases: {c: {low: }}", Options{Set: []string{"c=lwo"}}, "did you mean low?"},
		{"model: toy", Options{Seeds: -1}, "--seeds: -1 is beyond the limit"},
	} {
		if _, err := parse(t, c.text, c.options); !strings.Contains(problemsOf(t, err).Error(), c.want) {
			t.Errorf("%q: got %v, want %s", c.text, err, c.want)
		}
	}
}

func TestMistakesAreReportedTogetherInOrder(t *testing.T) {
	_, err := parse(t, "model: toy\nwhere: x\nsweep:\n  nodes: [1, 2, x]\nlog: no\nseeds: none\n", Options{})
	var got []string
	for _, p := range problemsOf(t, err) {
		got = append(got, fmt.Sprintf("%d:%d %s", p.Line, p.Column, p.Path))
	}
	if want := "2:8 where, 4:11 sweep.nodes[0], 4:17 sweep.nodes[2], 5:6 log, 6:8 seeds"; strings.Join(got, ", ") != want {
		t.Errorf("got %v", got)
	}
	_, err = parse(t, "model: toy\nsweep: {nodes: ["+strings.Repeat("x,", 70)+"]}", Options{})
	if problems := problemsOf(t, err); len(problems) != mostProblems+1 || problems[mostProblems].Cause != "and 20 more" {
		t.Errorf("a flood gives %v", problems)
	}
}
