package main

import (
	"go/parser"
	"go/token"
	"io/fs"
	"os"
	"path"
	"slices"
	"strconv"
	"strings"
	"testing"
)

var shared = []string{"engine", "engine/sim", "engine/space", "engine/radio"}

// mayImport says what the packages in each folder may import, beside one another and the top "internal" folder.
// The longest folder that holds a package counts.
var mayImport = map[string][]string{
	"internal":       nil,
	"studies":        nil,
	"engine":         nil,
	"engine/sim":     nil,
	"engine/space":   {"engine", "engine/sim"},
	"engine/radio":   {"engine", "engine/sim", "engine/space"},
	"engine/mesh":    shared,
	"engine/devs":    shared,
	"engine/wifi":    shared,
	"engine/mote":    append([]string{"engine/devs"}, shared...),
	"engine/command": {"engine"},
	"sweep/study":    {"engine"},
	"sweep/store":    {"engine"},
	"sweep":          {"engine", "sweep/study", "sweep/store"},
	"analysis":       {"engine", "sweep/store"},
}

func layerOf(dir string) string {
	for ; dir != "."; dir = path.Dir(dir) {
		if _, ok := mayImport[dir]; ok {
			break
		}
	}
	return dir
}

func TestImportRules(t *testing.T) {
	project, checked := os.DirFS("../.."), 0
	err := fs.WalkDir(project, ".", func(file string, entry fs.DirEntry, err error) error {
		if err != nil {
			return err
		}
		if entry.IsDir() && slices.Contains([]string{"cmd", "docs", ".ci", ".git", "testdata", "results"}, entry.Name()) {
			return fs.SkipDir
		}
		if path.Ext(file) != ".go" || strings.HasSuffix(file, "_test.go") {
			return nil
		}
		source, err := parser.ParseFile(token.NewFileSet(), "../../"+file, nil, parser.ImportsOnly)
		if err != nil {
			return err
		}
		own := layerOf(path.Dir(file))
		for _, spec := range source.Imports {
			imported, _ := strconv.Unquote(spec.Path.Value)
			if strings.HasPrefix(own, "engine") && strings.Contains(imported, "apache/arrow") {
				t.Errorf("%s imports Arrow, which would slow every model's tests", file)
			}
			if dir, ours := strings.CutPrefix(imported, "github.com/airsweep/airsweep/"); ours {
				checked++
				if layer := layerOf(dir); layer != own && layer != "internal" && !slices.Contains(mayImport[own], layer) {
					t.Errorf("%s may not import %s", file, dir)
				}
			}
		}
		return nil
	})
	if err != nil || checked == 0 {
		t.Fatalf("checked %d imports: %v", checked, err)
	}
}
