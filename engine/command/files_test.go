//go:build unix

package command

import (
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestTheScriptIsFoundBehindOptionsAndLaunchers(t *testing.T) {
	dir := t.TempDir()
	for _, name := range []string{"sim.py", "sim", "out.txt"} {
		write(t, dir, name, name)
	}
	for line, want := range map[string]string{
		"python3 -u sim out.txt":           "sim",
		"python3 -W ignore sim.py out.txt": "sim.py",
		"env A=1 bash sim":                 "sim",
		"mpirun -n 4 python3 sim.py":       "sim.py",
		"uv run sim.py":                    "sim.py",
		"python3 -m package out.txt":       "",
		"nice ./other out.txt":             "",
		"./other --emit python sim.py":     "",
	} {
		got := ""
		if found := (&files{dir: dir}).script(strings.Fields(line)); found != nil {
			got = filepath.Base(found.files[0].path)
		}
		if got != want {
			t.Errorf("the script of %q is %q, want %q", line, got, want)
		}
	}
}

func TestAFolderCountsWhatItLinksToButNotResults(t *testing.T) {
	dir, library := t.TempDir(), t.TempDir()
	for _, name := range []string{"src/a.py", "src/.hidden/x", "results/s/manifest.json", "results/s/studies/1/study.json"} {
		write(t, dir, name, "text")
	}
	write(t, library, "b.py", "text")
	link := func(target, name string) error { return os.Symlink(target, filepath.Join(dir, "src", name)) }
	if err := errors.Join(link(library, "lib"), link(".", "loop"), link("nowhere", "dead")); err != nil {
		t.Fatal(err)
	}
	paths, err := gather(os.DirFS(dir), "*")
	if got := strings.Join(paths, " "); err != nil || got != "src/a.py src/lib/b.py" {
		t.Errorf("got %q, %v", got, err)
	}
}
