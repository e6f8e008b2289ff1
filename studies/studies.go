// Package studies holds the example studies, so that an installed binary has them.
package studies

import (
	"embed"
	"io/fs"
	"slices"
	"strings"
)

// FS has each example as NAME.yaml, and their input files under data/.
//
//go:embed *.yaml data
var FS embed.FS

// An Example is a study that comes with airsweep.
type Example struct {
	Name string `json:"name"`
	// Summary is the comment on its first line.
	Summary string `json:"summary"`
}

// List returns the examples: quickstart, then the others by name.
func List() []Example {
	var examples []Example
	files, _ := fs.Glob(FS, "*.yaml") // the pattern is valid
	for _, file := range files {
		text, _ := FS.ReadFile(file) // it was just listed
		first, _, _ := strings.Cut(string(text), "\n")
		example := Example{strings.TrimSuffix(file, ".yaml"), strings.TrimSpace(strings.TrimPrefix(first, "#"))}
		if example.Name == "quickstart" {
			examples = slices.Insert(examples, 0, example)
		} else {
			examples = append(examples, example)
		}
	}
	return examples
}
