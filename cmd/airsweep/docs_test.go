package main

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/airsweep/airsweep/internal/needs"
	"github.com/airsweep/airsweep/studies"
)

func pages(t *testing.T) map[string]string {
	t.Helper()
	paths, err := filepath.Glob("../../docs/*.md")
	if err != nil {
		t.Fatal(err)
	}
	texts := map[string]string{}
	for _, path := range append(paths, "../../README.md", "../../results/README.md") {
		text, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		texts[path] = string(text)
	}
	return texts
}

var (
	codeBlock = regexp.MustCompile("(?ms)^```(\\w*)\n(.*?)^```")
	namedFile = regexp.MustCompile(`^# ([\w-]+\.\w+)\n`)
	link      = regexp.MustCompile(`\]\(([^):#]+)(#[^)]*)?\)`)
)

// TestDocumentedCommands runs the "airsweep" lines of each page's sh blocks, in order, in an empty folder.
// A block that opens with the comment "# NAME.EXT" is saved there under that name.
func TestDocumentedCommands(t *testing.T) {
	if underRaceDetector {
		t.Skip("whole studies take too long under the race detector; they run without it")
	}
	shell := needs.Tool(t, "sh")
	for path, text := range pages(t) {
		t.Run(strings.TrimPrefix(path, "../../"), func(t *testing.T) {
			t.Parallel()
			dir := t.TempDir()
			for _, block := range codeBlock.FindAllStringSubmatch(text, -1) {
				if name := namedFile.FindStringSubmatch(block[2]); name != nil {
					if err := os.WriteFile(filepath.Join(dir, name[1]), []byte(block[2]), 0o666); err != nil {
						t.Fatal(err)
					}
					continue
				}
				for line := range strings.Lines(strings.ReplaceAll(block[2], "\\\n", "")) {
					if block[1] == "sh" && strings.HasPrefix(line, "airsweep ") {
						output(t, dir, exec.CommandContext(t.Context(), shell, "-c", line))
					}
				}
			}
		})
	}
}

func TestLinksLeadSomewhere(t *testing.T) {
	all := pages(t)
	for path, text := range all {
		for _, target := range link.FindAllStringSubmatch(codeBlock.ReplaceAllString(text, ""), -1) {
			if _, err := os.Stat(filepath.Join(filepath.Dir(path), target[1])); err != nil {
				t.Errorf("%s: %v", path, err)
			}
		}
		if page := strings.TrimPrefix(path, "../../"); strings.HasPrefix(page, "docs/") && !strings.Contains(all["../../README.md"], page) {
			t.Errorf("the README does not list %s", page)
		}
	}
}

func TestReferenceIsCurrent(t *testing.T) {
	for _, model := range models() {
		name := model.Schema().Name
		page, err := os.ReadFile(fmt.Sprintf("../../docs/reference/%s.md", name))
		if err != nil || string(page) != airsweep(t, ".", "describe", name, "--format", "markdown") {
			t.Errorf("the reference page of %s is out of date; run make reference (%v)", name, err)
		}
	}
}

func TestEveryExampleRuns(t *testing.T) {
	if underRaceDetector {
		t.Skip("whole studies take too long under the race detector; they run without it")
	}
	for _, example := range studies.List() {
		t.Run(example.Name, func(t *testing.T) {
			t.Parallel()
			dir := t.TempDir()
			if example.Summary == "" || !strings.Contains(airsweep(t, dir, "run", example.Name, "--seeds", "2", "--out", "out"), "±") {
				t.Error("it has no summary on its first line, or prints no interval")
			}
			// A copy made by init is the same study, input files and all.
			airsweep(t, dir, "init", example.Name, "-o", "copy/my.yaml")
			if plan := airsweep(t, dir, "run", "copy/my.yaml", "--seeds", "2", "--out", "out", "--dry-run"); !strings.Contains(plan, " 0 left") {
				t.Errorf("the copy has other runs: %s", plan)
			}
		})
	}
}

func TestEveryHelpPageHasAnExample(t *testing.T) {
	visit := func(words ...string) {
		if !strings.Contains(airsweep(t, ".", append(words, "--help")...), "Example:") {
			t.Errorf("airsweep %s has no example", strings.Join(words, " "))
		}
	}
	visit()
	for command := range strings.FieldsSeq(airsweep(t, ".", "completion", "--words", "--", "")) {
		if command != "help" {
			visit(command)
		}
	}
}
