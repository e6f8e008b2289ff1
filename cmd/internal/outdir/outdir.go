// Package outdir says where a study's results go by default, so that the command line and the workbench
// resume each other's sweeps.
package outdir

import (
	"cmp"
	"strings"
	"unicode"
)

// Of returns the folder, with forward slashes, for a study's name. A name is only a label, so it must not
// lead out of results/.
func Of(name string) string {
	folder := strings.Trim(strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) || strings.ContainsRune("._", r) {
			return r
		}
		return '-'
	}, name), ".-")
	return "results/" + cmp.Or(strings.ToValidUTF8(folder[:min(len(folder), 200)], ""), "study")
}
