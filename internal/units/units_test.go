package units

import (
	"math/big"
	"strings"
	"testing"
)

func TestConversionsAreExact(t *testing.T) {
	for _, c := range []struct{ text, unit, want string }{
		{"20ms", "ns", "20000000"}, {" 0.02 s ", "ms", "20"}, {"40000µs", "ms", "40"}, {"1e-3S", "ms", "1"},
		{"09", "", "9"}, {".5", "", "1/2"}, {"5%", "", "1/20"}, {"36km/h", "m/s", "10"},
		{"−96 dbm", "dBm", "-96"}, {"11Mbps", "kb/s", "11000"}, {"1KiB", "B", "1024"}, {"10\u00a0ft", "m", "3.048"},
	} {
		q, err := Parse(c.text)
		if err != nil {
			t.Errorf("%q: %v", c.text, err)
			continue
		}
		want, _ := new(big.Rat).SetString(c.want)
		if got, ok := q.In(c.unit); !ok || got.Cmp(want) != 0 {
			t.Errorf("%q in %q = %v, want %v", c.text, c.unit, got, want)
		}
	}
}

func TestRefusals(t *testing.T) {
	for text, cause := range map[string]string{
		"": "not a number", "NaN": "not a number", "1,5": "comma", "3 parsecs": "no known unit",
		"1Mb": "no known unit", "1e99999": "no known unit", strings.Repeat("1", 500): "too long",
	} {
		if _, err := Parse(text); err == nil || !strings.Contains(err.Error(), cause) {
			t.Errorf("%.20q: got %v, want %q", text, err, cause)
		}
	}
	if _, ok := (Quantity{big.NewRat(1, 1), "m"}).In("ms"); ok {
		t.Error("metres became milliseconds")
	}
}

// Lookup walks a map, so it would be random if two units could match one spelling.
func TestNoTwoUnitsDifferByCaseAlone(t *testing.T) {
	for a := range known {
		for b := range known {
			if a != b && strings.EqualFold(a, b) {
				t.Errorf("%s and %s", a, b)
			}
		}
	}
}

func FuzzParse(f *testing.F) {
	for _, seed := range []string{"20ms", "-1.5e3 km/h", "5%", ".", "1e999"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		q, err := Parse(text)
		if err != nil {
			return
		}
		if same, ok := q.In(q.Unit); !ok || same.Cmp(q.Value) != 0 {
			t.Errorf("%q changes when converted to its own unit", text)
		}
	})
}
