package slurm

import (
	"os/exec"
	"strings"
	"testing"

	"github.com/airsweep/airsweep/internal/fault"
	"github.com/airsweep/airsweep/internal/needs"
)

func TestTimesAreGivenInSlurmsForm(t *testing.T) {
	for given, want := range map[string]string{
		"": "", "30": "30", "1-12:00:00": "1-12:00:00", "02:30:00": "02:30:00", "90min": "90", "1h30m": "90", "2 d": "2880", "61s": "2",
	} {
		if got, err := (Options{Time: given}).minutes(); got != want || err != nil {
			t.Errorf("%q: got %q, %v; want %q", given, got, err, want)
		}
	}
}

func TestBadOptionsAreBadInput(t *testing.T) {
	for want, spoil := range map[string]func(*Options){
		"--tasks 0":          func(o *Options) { o.Tasks = 0 },
		"--cpus -1":          func(o *Options) { o.CPUs = -1 },
		"--at-once -1":       func(o *Options) { o.AtOnce = -1 },
		`--time "-5m"`:       func(o *Options) { o.Time = "-5m" },
		`--memory "1.5G"`:    func(o *Options) { o.Memory = "1.5G" },
		`--sbatch "qos=low"`: func(o *Options) { o.Extra = []string{"qos=low"} },
		`"--qos low": give`:  func(o *Options) { o.Extra = []string{"--qos low"} },
		`"-q low": give`:     func(o *Options) { o.Extra = []string{"-q low"} },
		`"-a1-3": submit`:    func(o *Options) { o.Extra = []string{"-a1-3"} },
		"a line break":       func(o *Options) { o.Partition = "p\necho" },
	} {
		o := Options{Tasks: 1, CPUs: 1, Memory: "4 GiB", Extra: []string{"--exclusive", "--comment=a b", "-qlow"}}
		if err := o.Check("out"); err != nil {
			t.Fatal(err)
		}
		spoil(&o)
		if err := o.Check("out"); !fault.IsInput(err) || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want bad input with %q", err, want)
		}
	}
}

func TestNamesAndPathsStayText(t *testing.T) {
	const dir = "/a b/'c' \"d\" $(echo e) `echo f` \\ *"
	script := Options{Program: "echo", Tasks: 4, CPUs: 2}.arrayScript("x\necho name", dir)
	shell := exec.Command(needs.Tool(t, "bash"), "-c", script)
	shell.Env = append(shell.Environ(), "SLURM_ARRAY_TASK_ID=3", "SLURM_CPUS_PER_TASK=")
	if output, err := shell.Output(); string(output) != "task "+dir+" --shard 3/4 --workers 2\n" {
		t.Errorf("got %q, %v from\n%s", output, err, script)
	}
}
