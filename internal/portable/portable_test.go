package portable

import (
	"math"
	"math/rand/v2"
	"testing"
)

func TestAgreesWithPackageMath(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	near := func(name string, x, got, want, floor float64) {
		if !(math.Abs(got-want) <= 1e-13*math.Max(math.Abs(want), floor)) {
			t.Fatalf("%s(%v) = %v, want %v", name, x, got, want)
		}
	}
	for range 20000 {
		x, y := math.Exp(60*random.Float64()-30), 100*random.Float64()-50
		sin, cos := Sincos(y)
		near("Log", x, Log(x), math.Log(x), 0)
		near("Log10", x, Log10(x), math.Log10(x), 0)
		near("Exp", y, Exp(y), math.Exp(y), 0)
		near("Pow", x, Pow(x, y/20), math.Pow(x, y/20), 0)
		near("sin", y, sin, math.Sin(y), 1)
		near("cos", y, cos, math.Cos(y), 1)
	}
}

func TestEdges(t *testing.T) {
	if !math.IsInf(Log(0), -1) || !math.IsNaN(Log(-1)) || Log(1) != 0 {
		t.Error("Log of 0, -1 or 1")
	}
	if Exp(0) != 1 || Exp(-1e4) != 0 || !math.IsInf(Exp(1e4), 1) || Exp(math.Inf(-1)) != 0 {
		t.Error("Exp of 0 or far from it")
	}
	if Pow(0, 2) != 0 || Pow(0, 0) != 1 || Pow(7, 0) != 1 {
		t.Error("Pow with a zero")
	}
}
