package expr

import (
	"math"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"
)

var vars = []Var{
	{Name: "nodes"}, {Name: "adv_interval", Unit: "ms"}, {Name: "latency_ms", Unit: "ms"}, {Name: "pdr"},
	{Name: "range", Unit: "m"}, {Name: "speed", Unit: "m/s"}, {Name: "power", Unit: "dBm"}, {Name: "lost"},
	{Name: "topology", Kind: Text, Choices: []string{"grid", "line", "a b"}}, {Name: "acked", Kind: Bool},
	{Name: "sink", Kind: Mixed, Choices: []string{"centre", "[1, 2]"}}, {Name: "p99.9"}, {Name: "duration", Unit: "ms"},
}

var values = []Value{
	{Number: 25}, {Number: 20}, {Number: 42.5}, {Number: 0.995},
	{Number: 30}, {Number: 1.5}, {Number: -4}, {Number: math.NaN()},
	{Text: "grid"}, {Number: 1},
	{math.NaN(), "centre"}, {Number: 7}, {Number: 60000},
}

func TestConditions(t *testing.T) {
	for want, sources := range map[bool][]string{
		true: {
			"pdr >= 0.99 && latency_ms < 50", "latency < 50ms", "latency < 0.05 s", "pdr > 99% and nodes % 5 == 0",
			"adv_interval == 0.02s", "adv_interval_ms = 20", "adv_interval > 0", "10ms < adv_interval <= 20000µs",
			"topology == 'Grid'", "topology == grid", "grid == topology", `topology != "a b"`, "topology in [line, grid]",
			"nodes not in [1, 2]", "acked", "acked == true", "sink == centre", "sink != 3", "sink != [1,2]", "`p99.9` == 7",
			"0.1 + 0.2 == 0.3", "range < 31", "speed * 20s == range", "speed == 5.4km/h", "power + 4dB == 0dBm",
			"power - -10dBm == 6dB", "1 / adv_interval == 50Hz", "duration / adv_interval == 3000", "1min / adv_interval == 3000",
			"lost > 1 || acked", "2^10 == 1024", "sqrt(range^2) == 30m", "log10(1000) == 3", "010 == 10", "50 % nodes == 0",
			"max(adv_interval, 1s, 5ms) == 1s", "floor(0.3 / 0.1) == 3", "duration % 0.1ms == 0", "1mA * 3V * 2s == 6mJ",
		},
		false: {"lost > 1", "lost <= 1", "!(lost > 1)", "lost != 1", "not acked", "pdr < 0.995", "sink == 3", "nodes in []"},
	} {
		for _, source := range sources {
			e, err := Condition(source, vars)
			if err != nil {
				t.Errorf("%s: %v", source, err)
			} else if e.Holds(values) != want {
				t.Errorf("%s is not %v", source, want)
			}
		}
	}
}

func TestFormulas(t *testing.T) {
	for _, c := range []struct {
		source, unit string
		want         float64
	}{
		{"nodes * 40ms", "ms", 1000}, {"nodes * 40ms", "ns", 1e9}, {"range / speed", "ms", 20000},
		{"100 / sqrt(nodes)", "m", 20}, {"nodes > 9 ? 1s : 5ms", "ms", 1000}, {"-power", "dBm", 4},
		{"adv_interval * 50%", "ms", 10}, {"round(latency / 10ms) * 10ms", "ms", 40}, {"0", "ms", 0}, {"50%", "", 0.5},
	} {
		e, err := Compile(c.source, vars)
		if err == nil {
			e, err = e.In(c.unit)
		}
		if err != nil {
			t.Errorf("%s: %v", c.source, err)
		} else if got := e.Number(values); got != c.want {
			t.Errorf("%s is %v %s, not %v", c.source, got, c.unit, c.want)
		}
	}
}

func TestMistakes(t *testing.T) {
	for source, want := range map[string]string{
		"latency < 50":                    "write 50ms",
		"50 > latency":                    "write 50ms",
		"adv_intreval > 1s":               "did you mean adv_interval?",
		"range > 3s":                      "range is a length, but 3s is a time",
		"nodes < adv_interval":            "nodes is a pure number",
		"topology == gird":                "did you mean grid?",
		"topology > 1":                    "text",
		"nodes":                           "not a condition",
		"nodes >":                         "ends too soon",
		"nodes > 3 parsecs":               "no known unit",
		"sqr(nodes) > 1":                  "did you mean sqrt?",
		"log(range) > 1":                  "divide it by a unit",
		"nodes.x > 1":                     "cannot be used",
		"nodes && acked":                  "does not apply to nodes",
		" ":                               "empty",
		strings.Repeat("1+", 2000):        "limit is 2000",
		strings.Repeat("-", 900) + "1":    "limit",
		"((((((1ms^4)^4)^4)^4)^4)^4) > 0": "limit",
	} {
		if _, err := Condition(source, vars); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%.40s: got %v, want %q", source, err, want)
		}
	}
}

func TestUses(t *testing.T) {
	e, _ := Compile("pdr * nodes + pdr", vars)
	if !slices.Equal(e.Uses(), []int{0, 3}) {
		t.Errorf("uses %v", e.Uses())
	}
}

func TestJudge(t *testing.T) {
	low, high := slices.Clone(values), slices.Clone(values)
	low[3].Number, high[3].Number = 0.98, 0.999
	for source, want := range map[string]Verdict{
		"pdr >= 0.98": Yes, "pdr >= 0.99": Maybe, "pdr > 0.999": No, "1 - pdr < 5% && topology == grid": Yes,
		"lost < 1": No, "lost < 1 || pdr > 0.99": Maybe, "lost < 1 && pdr > 0.99": No, "pdr == 0.99": Maybe,
	} {
		if e, _ := Condition(source, vars); e.Judge(low, high) != want {
			t.Errorf("%s: verdict %d, not %d", source, e.Judge(low, high), want)
		}
	}
}

func TestJudgeAgreesWithEveryValueWithinBounds(t *testing.T) {
	sources := []string{"x * y > 1", "x / y < 2", "abs(x) < y", "x^2 > y", "x^y > 1", "x % 2 < y", "!(x - y >= 1)",
		"(x > 0 ? y : -y) > 1", "sqrt(x) < y", "min(x, y) > 0 || floor(x) == 2"}
	rapid.Check(t, func(t *rapid.T) {
		e, _ := Condition(rapid.SampledFrom(sources).Draw(t, "source"), []Var{{Name: "x"}, {Name: "y"}})
		var low, middle, high []Value
		for range 2 {
			three := rapid.SliceOfN(rapid.IntRange(-8, 8), 3, 3).Draw(t, "halves")
			slices.Sort(three)
			low = append(low, Value{Number: float64(three[0]) / 2})
			middle = append(middle, Value{Number: float64(three[1]) / 2})
			high = append(high, Value{Number: float64(three[2]) / 2})
		}
		if verdict := e.Judge(low, high); verdict != Maybe && e.Holds(middle) != (verdict == Yes) {
			t.Fatalf("verdict %d, but it is %v at %v", verdict, e.Holds(middle), middle)
		}
	})
}

func FuzzCompile(f *testing.F) {
	for _, source := range []string{"nodes * 40ms", "pdr > 99% and topology in [grid, 'a b']", "acked ? 2^3 : min(1, 2) % 3"} {
		f.Add(source)
	}
	f.Fuzz(func(t *testing.T, source string) {
		e, err := Compile(source, vars)
		if err == nil && e.Kind() == Bool && e.Holds(values) != (e.Judge(values, values) == Yes) {
			t.Error("Holds and Judge disagree on exact values")
		}
	})
}

func BenchmarkHolds(b *testing.B) {
	e, _ := Condition("pdr >= 0.99 && latency < 50ms", vars)
	b.ReportAllocs()
	for b.Loop() {
		e.Holds(values)
	}
}
