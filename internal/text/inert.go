package text

import "strings"

// Inert returns a user's text as a CSV cell that no spreadsheet takes for a formula. Numbers must not pass through it.
func Inert(text string) string {
	if text != "" && strings.IndexByte("=+-@\t\r", text[0]) >= 0 {
		return "'" + text
	}
	return text
}
