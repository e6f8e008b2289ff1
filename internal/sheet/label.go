package sheet

import (
	"slices"
	"strings"
	"unicode"
)

// A Label is the heading of a column.
type Label struct {
	Text string
	// Words are in lower case, and leave out the unit: "posX (cm)" has pos and x.
	Words []string
	// Unit is spelt as package units has it, or empty.
	Unit string
}

// NewLabel reads a heading.
func NewLabel(text string) Label {
	var spaced strings.Builder
	last := ' '
	for _, r := range strings.NewReplacer("dBm", " dbm", "dB", " db", "%", " percent ", "#", " id ").Replace(text[:min(len(text), 500)]) {
		if unicode.IsLower(last) && unicode.IsUpper(r) || unicode.IsLetter(last) && unicode.IsDigit(r) {
			spaced.WriteByte(' ')
		}
		spaced.WriteRune(unicode.ToLower(r))
		last = r
	}
	label := Label{Text: text}
	for _, word := range strings.FieldsFunc(spaced.String(), func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) }) {
		if unit := unitNamed(word); unit != "" {
			label.Unit = unit
		} else {
			label.Words = append(label.Words, word)
		}
	}
	return label
}

// Labels reads a row of headings.
func Labels(row Row) []Label {
	labels := make([]Label, len(row.Cells))
	for i, cell := range row.Cells {
		labels[i] = NewLabel(cell.Text)
	}
	return labels
}

// Has reports whether the label holds any of the words.
func (l Label) Has(words ...string) bool {
	return slices.ContainsFunc(l.Words, func(word string) bool { return slices.Contains(words, word) })
}

// Column finds the column that one of the words names, or returns -1. Earlier words win, and then shorter
// labels, so that "x" comes before "x error".
func Column(labels []Label, words ...string) int {
	for _, word := range words {
		best := -1
		for i, label := range labels {
			if label.Has(word) && (best < 0 || len(label.Words) < len(labels[best].Words)) {
				best = i
			}
		}
		if best >= 0 {
			return best
		}
	}
	return -1
}

// takeUnits gives labels the units in a row that holds nothing else, and reports whether it does.
func takeUnits(labels []Label, row Row) bool {
	if len(row.Cells) > len(labels) || slices.ContainsFunc(row.Cells, func(c Cell) bool { return !IsMissing(c.Text) && unitNamed(c.Text) == "" }) {
		return false
	}
	for i, cell := range row.Cells {
		if unit := unitNamed(cell.Text); unit != "" {
			labels[i].Unit = unit
		}
	}
	return true
}

func unitNamed(word string) string {
	switch word = strings.ToLower(strings.Trim(word, "()[]")); word {
	case "m", "cm", "mm", "km", "ft", "s", "ms", "us", "ns", "min", "h", "%":
		return word
	case "metres", "meters", "metre", "meter", "mètres":
		return "m"
	case "feet":
		return "ft"
	case "sec", "secs", "seconds":
		return "s"
	case "percent", "pct":
		return "%"
	case "db":
		return "dB"
	case "dbm":
		return "dBm"
	}
	return ""
}
