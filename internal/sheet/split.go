package sheet

import (
	"iter"
	"regexp"
	"strings"
	"unicode"
)

// mostCells bounds the memory that a line takes. A wider row is cut, and is still too wide for any table.
const mostCells = MaxNodes + 2

// lines yields each line with its number, but for rules drawn across a table and a spreadsheet's "sep=;".
func lines(text string) iter.Seq2[int, string] {
	return func(yield func(int, string) bool) {
		for number := 1; text != ""; {
			end := lineEnd(text)
			line := text[:end]
			text = text[min(end+1, len(text)):]
			rule := strings.Trim(line, "-=+|:─┼ \t") == "" && (strings.Contains(line, "---") || strings.ContainsAny(line, "=─"))
			hint := number == 1 && strings.HasPrefix(strings.TrimPrefix(line, `"`), "sep=")
			if !rule && !hint && !yield(number, line) {
				return
			}
			number += 1 + strings.Count(line, "\n")
		}
	}
}

// lineEnd finds the first line's end. A quoted cell may run over a few lines; a stray quote swallows none.
func lineEnd(text string) int {
	end := strings.IndexByte(text, '\n')
	if end < 0 {
		return len(text)
	}
	if strings.Count(text[:end], `"`)%2 == 0 {
		return end
	}
	const separators, longestCell = ",;\t", 500
	open := strings.LastIndexByte(strings.ReplaceAll(text[:end], `""`, "  "), '"')
	if open < 0 || open > 0 && !strings.ContainsAny(text[open-1:open], separators) {
		return end
	}
	rest := text[end:min(end+longestCell, len(text))]
	closing := strings.IndexByte(strings.ReplaceAll(rest, `""`, "  "), '"')
	if closing < 0 || closing+1 < len(rest) && !strings.ContainsAny(rest[closing+1:closing+2], separators+"\n") {
		return end
	}
	after, _, _ := strings.Cut(text[end+closing:], "\n")
	return end + closing + len(after)
}

var brokenCell = regexp.MustCompile(`^#(N/A|[A-Z/0]+[!?])$`)

// uncomment strips a comment from the end of a line, or the mark from a line that is all comment.
func uncomment(line string, separator byte) (content string, comment bool) {
	trimmed := strings.TrimLeft(line, " \t")
	for _, mark := range [...]string{"#", "//", "%"} {
		if rest, found := strings.CutPrefix(trimmed, mark); found {
			// A lone "#" heads a column of ids, and "#N/A" is what a spreadsheet makes of a broken cell.
			first, _, _ := strings.Cut(trimmed, string(rune(separator)))
			if separator != ' ' && first == "#" && rest != "" || brokenCell.MatchString(first) {
				return line, false
			}
			return rest, true
		}
	}
	quoted := false
	for i := 1; i < len(line); i++ {
		quoted = quoted != (line[i-1] == '"')
		if line[i] != '#' || quoted || line[i-1] != ' ' && line[i-1] != '\t' {
			continue
		}
		// "Room #3" is a name, unless blanks separate the cells.
		before := strings.TrimRight(line[:i], " \t")
		if separator == ' ' || strings.HasPrefix(line[i:], "# ") || strings.TrimRight(before, "0123456789") != before {
			return before, false
		}
	}
	return line, false
}

func isBlank(r rune) bool { return unicode.IsSpace(r) || r == '\u200b' || r == '\ufeff' }

func split(cells []Cell, line string, separator byte) []Cell {
	if separator == ' ' {
		return splitAligned(cells, line)
	}
	if separator == '|' {
		line = strings.TrimPrefix(line, "|")
	}
	for more := true; more && len(cells) < mostCells; {
		var cell string
		if trimmed := strings.TrimLeft(line, " "); strings.HasPrefix(trimmed, `"`) {
			cell, line = unquote(trimmed)
		}
		var rest string
		rest, line, more = strings.Cut(line, string(rune(separator)))
		cells = append(cells, Cell{Text: strings.TrimFunc(cell+rest, isBlank)})
	}
	for len(cells) > 0 && cells[len(cells)-1].Text == "" {
		cells = cells[:len(cells)-1]
	}
	return cells
}

// unquote reads the quoted text that line begins with. If the quote is never closed, it reads nothing.
func unquote(line string) (cell, rest string) {
	for i := 1; i < len(line); i++ {
		if strings.HasPrefix(line[i:], `""`) {
			i++
		} else if line[i] == '"' {
			return strings.ReplaceAll(line[1:i], `""`, `"`), line[i+1:]
		}
	}
	return "", line
}

func splitAligned(cells []Cell, line string) []Cell {
	var start, column int32
	from, quoted := -1, false
	finish := func(end int) {
		word, last := strings.Trim(line[from:end], `"`), len(cells)-1
		if from = -1; last >= 0 && isUnitOf(cells[last].Text, word) {
			cells[last].Text, cells[last].End = cells[last].Text+" "+word, column
		} else {
			cells = append(cells, Cell{word, start, column})
		}
	}
	for i, r := range line {
		quoted = quoted != (r == '"')
		switch gap := !quoted && (isBlank(r) || r == '|' || r == '│'); {
		case gap && from >= 0:
			if finish(i); len(cells) == mostCells {
				return cells
			}
		case !gap && from < 0:
			from, start = i, column
		}
		if column++; r == '\t' {
			column = (column + 7) / 8 * 8
		}
	}
	if from >= 0 {
		finish(len(line))
	}
	return cells
}

// isUnitOf reports whether a word belongs to the one before it, as in "x (m)" and "-80 dBm".
func isUnitOf(before, word string) bool {
	if word == "" || word[0] == '-' || isDigit(word[0]) || strings.Contains(before, " ") {
		return false
	}
	return unitNamed(word) != "" && (word[0] == '(' || word[0] == '[' || IsNumber(before))
}
