package sheet

import (
	"math"
	"regexp"
	"strconv"
	"strings"
)

// decimalMarks remembers how a file writes fractions, to catch a "1,234" that may mean a thousand.
type decimalMarks struct {
	seen, doubtful [2]string // an example with a point, and one with a comma
}

// Number reads a cell of a line: its value, and its unit if it has one.
func (s *Sheet) Number(line int, cell string) (float64, string, error) {
	n, ok := parseNumber(cell)
	if !ok {
		return 0, "", s.Errorf(line, "%.40q is not a number", cell)
	}
	if n.mark != 0 {
		m, own := &s.marks, strings.IndexByte(".,", n.mark)
		if m.seen[own] = cell; n.doubtful {
			m.doubtful[own] = cell
		}
		if other := 1 - own; m.doubtful[other] != "" || n.doubtful && m.seen[other] != "" {
			return 0, "", s.Errorf(line, "the file has both %q and %q; use one decimal mark and no thousands separator", m.seen[other], cell)
		}
	}
	return n.value, n.unit, nil
}

// IsNumber reports whether a cell holds a number, with or without a unit.
func IsNumber(cell string) bool {
	_, ok := parseNumber(cell)
	return ok
}

// IsMissing reports whether a cell is empty, or holds one of the usual signs for no value.
func IsMissing(cell string) bool {
	if cell != "" && isDigit(cell[len(cell)-1]) {
		return false
	}
	switch strings.ToLower(cell) {
	case "", "-", "--", "–", "—", ".", "x", "na", "n/a", "#n/a", "nan", "null", "none", "inf", "-inf":
		return true
	}
	return false
}

type number struct {
	value    float64
	unit     string
	mark     byte // the decimal mark, if any
	doubtful bool // the mark may separate thousands instead
}

var (
	lookalikes = strings.NewReplacer("−", "-", "–", "-", "\u00a0", " ", "\u202f", " ", "’", "'")
	// Thousands are recognised where they cannot be taken for a fraction.
	grouped = regexp.MustCompile(`^[+-]?\d{1,3}(?:([ '])\d{3}(?:[ ']\d{3})*(?:[.,]\d+)?|(,)\d{3}(?:,\d{3})*\.\d+|(\.)\d{3}(?:\.\d{3})*,\d+)$`)
)

func isDigit(c byte) bool { return '0' <= c && c <= '9' }

func parseNumber(cell string) (n number, ok bool) {
	if cell == "" || len(cell) > 100 {
		return n, false
	}
	if strings.Trim(cell, "0123456789.-") != "" || strings.Count(cell, ".") > 1 {
		cell = strings.TrimPrefix(lookalikes.Replace(cell), "'")
		end := strings.LastIndexAny(cell, "0123456789") + 1
		if suffix := strings.TrimSpace(cell[end:]); suffix != "" {
			if n.unit = unitNamed(suffix); n.unit == "" {
				return n, false
			}
		}
		cell = cell[:end]
		if match := grouped.FindStringSubmatch(cell); match != nil {
			cell = strings.ReplaceAll(cell, match[1]+match[2]+match[3], "")
		}
		if strings.Trim(cell, "0123456789.,+-eE") != "" {
			return n, false
		}
	}
	if at := strings.IndexAny(cell, ".,"); at >= 0 {
		whole := strings.TrimLeft(cell[:at], "+-")
		n.mark = cell[at]
		n.doubtful = len(cell)-at == 4 && whole != "" && len(whole) <= 3 && whole[0] != '0'
		cell = strings.Replace(cell, ",", ".", 1)
	}
	value, err := strconv.ParseFloat(cell, 64)
	if value != 0 { // minus zero is zero
		n.value = value
	}
	return n, err == nil && !math.IsInf(value, 0)
}
