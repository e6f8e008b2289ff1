package table

import (
	"strconv"
	"strings"
	"unicode"

	"github.com/rivo/uniseg"
)

// wrap joins words, which end in their separators, into lines of at most some width.
func wrap(words []string, limit int) []string {
	var lines []string
	line := ""
	for _, word := range words {
		if line != "" && width(strings.TrimRight(line+word, " ")) > limit {
			lines, line = append(lines, strings.TrimRight(line, " ")), ""
		}
		line += word
	}
	return append(lines, line)
}

func pad(text string, to int, left bool) string {
	if left {
		return text + spaces(to-width(text))
	}
	return spaces(to-width(text)) + text
}

func spaces(n int) string { return strings.Repeat(" ", n) }

// width is the number of a terminal's columns that text takes.
func width(text string) int {
	columns := 0
	for _, r := range text {
		if columns++; r >= 0x300 && !narrowMark(r) { // combining and wide characters begin there
			return uniseg.StringWidth(text)
		}
	}
	return columns
}

// narrowMark reports whether r is a superscript digit, which is too common here for the slow path.
func narrowMark(r rune) bool { return r >= '⁰' && r <= '⁹' }

func widest(lines []string) (most int) {
	for _, line := range lines {
		most = max(most, width(line))
	}
	return most
}

func disturbs(r rune) bool {
	return unicode.IsControl(r) || r > 0xff && unicode.Is(unicode.Bidi_Control, r)
}

// printable spells out the characters of a label that would break a line, or command a terminal.
func printable(text string) string {
	if !strings.ContainsFunc(text, disturbs) {
		return text
	}
	var b strings.Builder
	for _, r := range text {
		if disturbs(r) {
			b.WriteString(strings.Trim(strconv.QuoteRuneToASCII(r), "'"))
		} else {
			b.WriteRune(r)
		}
	}
	return b.String()
}
