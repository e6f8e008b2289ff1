// Package portable has elementary functions that give the same bits on every processor.
//
// Those of package math do not: some are in assembly, and on arm64 the compiler fuses a multiply with
// an add. A conversion, as in float64(a*b) + c, forbids that. Results are within a few units in the last place.
package portable

import "math"

// ln 2 in two parts; the first has so few bits that its product with an exponent is exact.
const (
	ln2High = 0x1.62e42feep-1
	ln2Low  = math.Ln2 - ln2High
)

// Log is the natural logarithm.
func Log(x float64) float64 {
	if !(x > 0) || math.IsInf(x, 1) {
		return math.Log(x)
	}
	fraction, exponent := math.Frexp(x)
	if fraction < math.Sqrt2/2 {
		fraction, exponent = fraction+fraction, exponent-1
	}
	// log f = 2 atanh s, and |s| < 0.172.
	s := (fraction - 1) / (fraction + 1)
	series := polynomial(s*s, 2, 2.0/3, 2.0/5, 2.0/7, 2.0/9, 2.0/11, 2.0/13, 2.0/15, 2.0/17, 2.0/19, 2.0/21)
	k := float64(exponent)
	return float64(k*ln2High) + (float64(s*series) + float64(k*ln2Low))
}

// Log10 is the decimal logarithm.
func Log10(x float64) float64 { return Log(x) / math.Ln10 }

// Exp is e to the power x.
func Exp(x float64) float64 {
	if !(math.Abs(x) < 750) {
		return math.Exp(x)
	}
	k := math.Round(x / math.Ln2)
	r := (x - float64(k*ln2High)) - float64(k*ln2Low)
	return math.Ldexp(polynomial(r, 1, 1, 1.0/2, 1.0/6, 1.0/24, 1.0/120, 1.0/720, 1.0/5040, 1.0/40320, 1.0/362880,
		1.0/3628800, 1.0/39916800, 1.0/479001600, 1.0/6227020800), int(k))
}

// Pow is x to the power y, for x of zero or more.
func Pow(x, y float64) float64 {
	if y == 0 {
		return 1
	}
	return Exp(float64(y * Log(x)))
}

// Sincos is the sine and cosine of an angle of up to some thousands of radians.
func Sincos(x float64) (sin, cos float64) {
	const high, low = 0x1.921fb544p0, math.Pi/2 - 0x1.921fb544p0
	quarters := math.Round(x / (math.Pi / 2))
	r := (x - float64(quarters*high)) - float64(quarters*low)
	sin = float64(r * polynomial(r*r, 1, -1.0/6, 1.0/120, -1.0/5040, 1.0/362880, -1.0/39916800, 1.0/6227020800,
		-1.0/1307674368000, 1.0/355687428096000))
	cos = polynomial(r*r, 1, -1.0/2, 1.0/24, -1.0/720, 1.0/40320, -1.0/3628800, 1.0/479001600,
		-1.0/87178291200, 1.0/20922789888000)
	switch int64(quarters) & 3 {
	case 1:
		return cos, -sin
	case 2:
		return -sin, -cos
	case 3:
		return -cos, sin
	}
	return sin, cos
}

// polynomial takes the constant term first.
func polynomial(x float64, coefficients ...float64) float64 {
	sum := 0.0
	for i := len(coefficients) - 1; i >= 0; i-- {
		sum = float64(sum*x) + coefficients[i]
	}
	return sum
}
