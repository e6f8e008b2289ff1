package main

import (
	"os/exec"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"
)

func TestMain(m *testing.M) { testscript.Main(m, map[string]func(){"airsweep": main}) }

// TestScripts drives the command line with all of its models.
func TestScripts(t *testing.T) {
	testscript.Run(t, testscript.Params{
		Dir:  "../cli/testdata/script",
		Cmds: map[string]func(*testscript.TestScript, bool, []string){"status": expectStatus, "capture": capture},
	})
}

// airsweep runs the test binary as the command, which TestMain has put on the path.
func airsweep(t *testing.T, dir string, args ...string) string {
	t.Helper()
	return output(t, dir, exec.CommandContext(t.Context(), "airsweep", args...))
}

func output(t *testing.T, dir string, command *exec.Cmd) string {
	t.Helper()
	var stderr strings.Builder
	command.Dir, command.Stderr = dir, &stderr
	stdout, err := command.Output()
	if err != nil {
		t.Fatalf("%s: %v\n%s", strings.Join(command.Args, " "), err, &stderr)
	}
	return string(stdout)
}
