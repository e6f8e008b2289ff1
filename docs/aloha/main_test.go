package main

import (
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

// The example is built in a module of its own, where nothing internal can be imported.
func TestFromOutsideTheModule(t *testing.T) {
	project, err := filepath.Abs("../..")
	if err != nil {
		t.Fatal(err)
	}
	dir := t.TempDir()
	for _, name := range []string{"main.go", "model.go", "../../go.mod", "../../go.sum"} {
		data, err := os.ReadFile(name)
		if err == nil {
			err = os.WriteFile(filepath.Join(dir, filepath.Base(name)), data, 0o666)
		}
		if err != nil {
			t.Fatal(err)
		}
	}
	run := func(program string, args ...string) string {
		command := exec.CommandContext(t.Context(), program, args...)
		command.Dir = dir
		out, err := command.CombinedOutput()
		if err != nil {
			t.Fatalf("%s %v: %v\n%s", program, args, err, out)
		}
		return string(out)
	}
	const module = "github.com/airsweep/airsweep"
	run("go", "mod", "edit", "-module=example.com/aloha", "-require="+module+"@v0.0.0", "-replace="+module+"="+project)
	aloha := filepath.Join(dir, "aloha.exe")
	run("go", "build", "-o", aloha, ".")

	lines := strings.Split(strings.TrimSpace(run(aloha)), "\n")
	for _, line := range lines {
		var load, low, high float64
		if _, err := fmt.Sscanf(line, "load %g: %g to %g", &load, &low, &high); err != nil {
			t.Fatalf("%q: %v", line, err)
		}
		if exact := load * math.Pow(1-load/10, 9); exact < low || exact > high {
			t.Errorf("%s misses the closed form, %.4f", line, exact)
		}
	}
	if len(lines) != 3 {
		t.Errorf("got %d points, want 3", len(lines))
	}
	if best := run(aloha, "best", "results/aloha", "--maximize", "throughput", "--format", "csv"); !strings.Contains(best, "throughput_mean") {
		t.Errorf("the command line printed:\n%s", best)
	}
}
