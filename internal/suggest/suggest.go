// Package suggest finds the name that a user probably meant.
package suggest

import (
	"cmp"
	"slices"
	"strings"
)

// Nearest returns up to three of the names that resemble word, the closest first.
func Nearest(word string, names []string) []string {
	word = strings.ToLower(word)
	if word == "" || len(word) > 100 {
		return nil
	}
	far := map[string]int{}
	var near []string
	for _, name := range names {
		lower := strings.ToLower(name)
		d := distance(word, lower)
		_, seen := far[name]
		if !seen && (d <= max(1, len(word)/3) || len(word) > 2 && strings.Contains(lower, word)) {
			far[name], near = d, append(near, name)
		}
	}
	slices.SortStableFunc(near, func(a, b string) int { return cmp.Compare(far[a], far[b]) })
	if len(near) > 1 && far[near[0]] <= 1 && far[near[1]] > 1 {
		return near[:1]
	}
	return near[:min(len(near), 3)]
}

// Hint is the end of a message about an unknown word: "; did you mean x?", or else the choices if they are few.
func Hint(word string, names []string) string {
	if near := Nearest(word, names); len(near) > 0 {
		return "; did you mean " + Or(near) + "?"
	}
	if len(names) == 0 || len(names) > 16 {
		return ""
	}
	return "; choose " + Or(names)
}

// Or joins words as "a, b or c".
func Or(words []string) string {
	if len(words) < 2 {
		return strings.Join(words, "")
	}
	return strings.Join(words[:len(words)-1], ", ") + " or " + words[len(words)-1]
}

// distance counts edits. A swap of neighbours, the commonest slip, counts as one.
func distance(a, b string) int {
	older, old, row := make([]int, len(b)+1), make([]int, len(b)+1), make([]int, len(b)+1)
	for j := range row {
		row[j] = j
	}
	for i := 1; i <= len(a); i++ {
		older, old, row = old, row, older
		row[0] = i
		for j := 1; j <= len(b); j++ {
			change := old[j-1]
			if a[i-1] != b[j-1] {
				change++
			}
			row[j] = min(change, old[j]+1, row[j-1]+1)
			if i > 1 && j > 1 && a[i-1] == b[j-2] && a[i-2] == b[j-1] {
				row[j] = min(row[j], older[j-2]+1)
			}
		}
	}
	return row[len(b)]
}
