package stats

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"
)

// shares names each term by its factors, as in "[0 2]".
func shares(d *Design, response []float64) map[string]float64 {
	parts, rest := d.Split(response)
	total := rest
	for _, part := range parts {
		total += part
	}
	named := map[string]float64{"rest": rest / total}
	for i, term := range d.Terms {
		named[fmt.Sprint(term.Factors)] = parts[i] / total
	}
	return named
}

func expectShares(t *testing.T, got, want map[string]float64, tolerance float64) {
	t.Helper()
	for name := range want {
		if _, ok := got[name]; !ok {
			t.Errorf("no term %s", name)
		}
	}
	for name, share := range got {
		if !near(share, want[name], tolerance) {
			t.Errorf("term %s has %.4f, want %.4f", name, share, want[name])
		}
	}
}

func TestGridSplitsExactly(t *testing.T) {
	factors := []Factor{{Levels: 2}, {Levels: 2}, {Levels: 2}}
	var response []float64
	for point := range int32(8) {
		var x [3]float64
		for i := range factors {
			factors[i].Level = append(factors[i].Level, point>>i&1)
			x[i] = float64(2*(point>>i&1) - 1)
		}
		response = append(response, 1e6+4*x[0]+2*x[1]+2*x[0]*x[2]+x[0]*x[1]*x[2])
	}
	d := NewDesign(8, factors)
	expectShares(t, shares(d, response), map[string]float64{"[0]": 0.64, "[1]": 0.16, "[0 2]": 0.16, "rest": 0.04}, 1e-9)
	if !d.Balanced || !d.AllPairs {
		t.Errorf("balanced %v, all pairs %v", d.Balanced, d.AllPairs)
	}
}

// In a triangle the two factors are correlated, so the means along the idle one differ too.
func TestUnbalancedGridCreditsOnlyTheCause(t *testing.T) {
	factors := []Factor{{Levels: 5}, {Levels: 5}}
	var response []float64
	for a := range int32(5) {
		for b := range a + 1 {
			factors[0].Level, factors[1].Level = append(factors[0].Level, a), append(factors[1].Level, b)
			response = append(response, float64(b*b))
		}
	}
	d := NewDesign(len(response), factors)
	if expectShares(t, shares(d, response), map[string]float64{"[1]": 1}, 1e-4); d.Balanced {
		t.Error("a triangle passes for balanced")
	}
}

func latin(points, dimensions int) []Factor {
	random, factors := rand.New(rand.NewPCG(3, 4)), make([]Factor, dimensions)
	for i := range factors {
		factors[i] = Factor{Levels: points, Smooth: true}
		for _, level := range random.Perm(points) {
			factors[i].Level = append(factors[i].Level, int32(level))
		}
	}
	return factors
}

func TestSampleRecoversIshigami(t *testing.T) {
	const points, a, b = 5000, 7, 0.1
	factors, response := latin(points, 3), make([]float64, points)
	for p := range response {
		x := func(i int) float64 { return math.Pi * (float64(2*factors[i].Level[p]+1)/points - 1) }
		response[p] = math.Sin(x(0))*(1+b*math.Pow(x(2), 4)) + a*(1-math.Cos(2*x(1)))/2
	}
	pi4 := math.Pow(math.Pi, 4)
	first, second, pair := (1+b*pi4/5)*(1+b*pi4/5)/2, a*a/8.0, b*b*pi4*pi4*8/225
	total := first + second + pair
	want := map[string]float64{"[0]": first / total, "[1]": second / total, "[0 2]": pair / total}
	expectShares(t, shares(NewDesign(points, factors), response), want, 0.02)
}

func TestSampleCrossedWithAnAxis(t *testing.T) {
	const points = 60
	sampled, axis := latin(points, 1)[0], Factor{Levels: 2}
	sampled.Level = append(sampled.Level, sampled.Level...)
	var response []float64
	for p, level := range sampled.Level {
		axis.Level = append(axis.Level, int32(p/points))
		x, z := math.Sqrt(3)*(float64(2*level+1)/points-1), float64(2*(p/points)-1) // each of variance 1
		response = append(response, z+2*x+x*z)
	}
	got := shares(NewDesign(2*points, []Factor{axis, sampled}), response)
	expectShares(t, got, map[string]float64{"[0]": 1.0 / 6, "[1]": 4.0 / 6, "[0 1]": 1.0 / 6}, 1e-3)
}
