package table

import (
	"math"
	"strconv"
	"strings"

	"github.com/airsweep/airsweep/analysis"
)

const (
	// absent stands for an undefined value.
	absent = "-"
	// looseDigits are shown where no interval says how many are worth it.
	looseDigits = 4
	// mostDigits are shown however narrow an interval is, unless the whole part has more.
	mostDigits = 6
)

// exponent is the power of ten of a number's first digit.
func exponent(x float64) int {
	if x == 0 || math.IsInf(x, 0) {
		return 0
	}
	return int(math.Floor(math.Log10(x) + 1e-9)) // the logarithm of 0.001 may fall a hair short
}

// A rounding writes numbers to one decimal place, as multiples of a power of ten if they are very large or small.
type rounding struct{ decimals, power int }

// roundingFor keeps one digit of a margin, or two if the first is a 1, for numbers of about some size.
func roundingFor(size, margin float64) rounding {
	decimals := looseDigits - 1 - exponent(size)
	if margin > 0 {
		if decimals = -exponent(margin); margin*math.Pow10(decimals) < 1.95 {
			decimals++
		}
		size = max(size, margin)
		decimals = min(decimals, mostDigits-1-exponent(size))
	}
	if power := exponent(size); power < -4 || power > 9 {
		return rounding{max(0, decimals+power), power}
	}
	return rounding{max(0, decimals), 0}
}

func (r rounding) format(x float64) string {
	text := strconv.FormatFloat(x/math.Pow10(r.power), 'f', r.decimals, 64)
	if strings.Trim(text, "-0.") == "" {
		text = strings.TrimPrefix(text, "-")
	}
	return text
}

func (r rounding) suffix() string {
	if r.power == 0 {
		return ""
	}
	return "e" + strconv.Itoa(r.power)
}

// numberCell lines a number up on its decimal point.
func numberCell(text string) cell {
	if at := strings.IndexAny(text, ".e"); at >= 0 {
		return cell{whole: text[:at], fraction: text[at:]}
	}
	return cell{whole: text}
}

// looseCell shows a number that has no interval.
func looseCell(x float64) cell {
	if math.IsNaN(x) {
		return cell{whole: absent}
	}
	r := roundingFor(math.Abs(x), 0)
	text := r.format(x)
	if strings.Contains(text, ".") {
		text = strings.TrimSuffix(strings.TrimRight(text, "0"), ".")
	}
	return numberCell(text + r.suffix())
}

// estimateCell shows "12.3 ± 0.4", or "12.3 [12.0, 12.9]" for an interval that is lopsided by nature.
// One that is lopsided because the metric's bound has cut it shows its longer side, and a mark.
func estimateCell(e analysis.Estimate, lopsided bool) cell {
	margin := max(e.High-e.Value, e.Value-e.Low)
	if lopsided && margin == 0 && e.Caveats&analysis.Constant == 0 { // as for the median of many ties
		c := looseCell(e.Value)
		c.margin = " [" + c.String() + ", " + c.String() + "]"
		return c
	}
	if !(margin > 0) || math.IsInf(margin, 0) {
		return looseCell(e.Value)
	}
	r := roundingFor(math.Abs(e.Value), margin)
	c := numberCell(r.format(e.Value) + r.suffix())
	if lopsided {
		c.margin = " [" + r.format(e.Low) + r.suffix() + ", " + r.format(e.High) + r.suffix() + "]"
	} else {
		c.margin = " ± " + r.format(max(margin, math.Pow10(r.power-r.decimals))) + r.suffix()
		if isCut(e) {
			c.margin += cutMark
		}
	}
	return c
}

const cutMark = "†"

// isCut reports whether one side of a Student-t interval is shorter by enough to show once rounded.
func isCut(e analysis.Estimate) bool {
	short, long := min(e.High-e.Value, e.Value-e.Low), max(e.High-e.Value, e.Value-e.Low)
	if !(short < 0.99*long) || math.IsInf(long, 0) {
		return false
	}
	r := roundingFor(math.Abs(e.Value), long)
	return r.format(short) != r.format(long)
}

// percent writes a share such as a confidence exactly: "95%", "99.9%".
func percent(share float64) string { return strconv.FormatFloat(100*share, 'g', 12, 64) + "%" }
