//go:build linux

package main

import (
	"bufio"
	"encoding/csv"
	"errors"
	"fmt"
	"net"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/airsweep/airsweep/internal/needs"
)

// A cluster is a private Slurm of two nodes on loopback, and the folder that commands start in.
type cluster struct {
	*testing.T
	dir string
	env []string
}

func startCluster(t *testing.T, dir string) cluster {
	needs.Tool(t, "sbatch")
	needs.Tool(t, "slurmctld", "/usr/sbin/slurmctld")
	needs.Tool(t, "munged", "/usr/sbin/munged")
	state := t.TempDir()
	script := exec.Command("../../.ci/slurm", append([]string{state}, freePorts(t, 3)...)...)
	script.Stderr = os.Stderr
	input, inputErr := script.StdinPipe()
	output, outputErr := script.StdoutPipe()
	if err := errors.Join(inputErr, outputErr, script.Start()); err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() {
		if err := errors.Join(input.Close(), script.Wait()); err != nil {
			t.Error(err)
		}
	})
	if line, err := bufio.NewReader(output).ReadString('\n'); line != "ready\n" {
		t.Fatalf("the cluster did not start: %q, %v", line, err)
	}
	// Nothing may lead these commands to a real cluster.
	env := slices.DeleteFunc(os.Environ(), regexp.MustCompile(`^(SLURM|SBATCH|SQUEUE|SCANCEL)_`).MatchString)
	return cluster{t, dir, append(env, "SLURM_CONF="+filepath.Join(state, "slurm.conf"))}
}

func freePorts(t *testing.T, n int) (ports []string) {
	for range n {
		listener, err := net.Listen("tcp", "127.0.0.1:0")
		if err != nil {
			t.Fatal(err)
		}
		defer listener.Close() //nolint:errcheck // held only so that the ports differ
		ports = append(ports, fmt.Sprint(listener.Addr().(*net.TCPAddr).Port))
	}
	return ports
}

func (c cluster) do(args ...string) string {
	c.Helper()
	var complaint strings.Builder
	cmd := exec.Command(args[0], args[1:]...)
	cmd.Dir, cmd.Env, cmd.Stderr = c.dir, c.env, &complaint
	output, err := cmd.Output()
	if err != nil {
		c.Fatalf("%q: %v\n%s", args, err, &complaint)
	}
	return string(output)
}

func (c cluster) write(name, text string) {
	if err := os.WriteFile(filepath.Join(c.dir, name), []byte(text), 0o644); err != nil {
		c.Fatal(err)
	}
}

// read returns nothing for a file that is not there yet.
func (c cluster) read(path string) string {
	if !filepath.IsAbs(path) {
		path = filepath.Join(c.dir, path)
	}
	data, _ := os.ReadFile(path)
	return string(data)
}

func (c cluster) await(what string, done func() bool) {
	c.Helper()
	for deadline := time.Now().Add(3 * time.Minute); !done(); time.Sleep(100 * time.Millisecond) {
		if time.Now().After(deadline) {
			c.Fatalf("gave up waiting for %s\n%s", what, c.do("sh", "-c", "squeue; tail out/jobs/*/*.log; true"))
		}
	}
}

func (c cluster) drain() {
	c.await("the queue to empty", func() bool { return c.do("squeue", "--noheader") == "" })
}

var submitted = regexp.MustCompile(`(?s)job (\d+) does (\d+) runs.*Table: +(.*), once`)

func (c cluster) submit() (array, runs, table string) {
	output := c.do("airsweep", "submit", "study.yaml", "--out", "out", "--tasks", "3",
		"--time", "10min", "--memory", "1GB", "--partition", "p", "--sbatch", `--comment=it's "ours" #1`)
	match := submitted.FindStringSubmatch(output)
	if match == nil {
		c.Fatalf("submit printed %q", output)
	}
	return match[1], match[2], match[3]
}

// runs lists a store's rows without the wall time, which is all that may differ.
func (c cluster) runs(store string) [][]string {
	rows, err := csv.NewReader(strings.NewReader(c.do("airsweep", "export", store, "--format", "csv"))).ReadAll()
	if err != nil {
		c.Fatal(err)
	}
	if wall := slices.Index(rows[0], "wall_ms"); wall >= 0 {
		for i := range rows {
			rows[i] = slices.Delete(rows[i], wall, wall+1)
		}
	}
	return rows
}

const slurmStudy = `model: command
seeds: 6
parameters:
  command: [sh, sim.sh, "{load}", "{seed}"]
sweep:
  load: [1, 2, 3, 4]
`

// While the file "hold" exists, tasks 0 and 1 hang in their fourth run, and say on which node.
const slurmProgram = `task=${SLURM_ARRAY_TASK_ID:-local}
echo "$1 $2" >>"started-$task"
if [ -e hold ] && [ "$task" != 2 ] && [ "$(wc -l <"started-$task")" -eq 4 ]; then
  echo "$SLURMD_NODENAME" >"hung-$task"
  exec sleep 1000
fi
echo "{\"score\": $(($1 * $2 * $2))}"
`

func TestSlurmSurvivesKilledTasks(t *testing.T) {
	dir := filepath.Join(t.TempDir(), `Ann's "100%j" $HOME #1`)
	if err := os.Mkdir(dir, 0o755); err != nil {
		t.Fatal(err)
	}
	c := startCluster(t, dir)
	c.write("study.yaml", slurmStudy)
	c.write("sim.sh", slurmProgram)
	c.write("hold", "")

	array, _, table := c.submit()
	c.write("study.yaml", "spoilt while task 2 is queued")
	c.await("two tasks to hang", func() bool { return c.read("hung-0") != "" && c.read("hung-1") != "" })
	if c.read("hung-0") == c.read("hung-1") {
		t.Errorf("both tasks are on node %s", c.read("hung-0"))
	}
	if job := c.do("scontrol", "show", "job", array+"_0"); !strings.Contains(job, `Comment=it's "ours" #1`) || !strings.Contains(job, "TimeLimit=00:10:00") {
		t.Errorf("the options did not arrive:\n%s", job)
	}
	c.do("scancel", array+"_0") // SIGTERM, as at a time limit or a pre-emption
	c.do("scancel", "--full", "--signal=KILL", array+"_1")
	c.drain()
	if !strings.Contains(c.read(table), "score") {
		t.Errorf("the final job must write the table of what there is, but wrote %q", c.read(table))
	}

	stored := len(c.runs("out")) - 1
	if stored < 8+3 || stored > 8+3+3 {
		t.Errorf("%d runs are stored; want task 2's eight, task 0's three, and at most task 1's three", stored)
	}
	c.write("study.yaml", slurmStudy)
	c.do("sh", "-c", "rm hold started-*")
	_, left, table := c.submit()
	c.drain()
	if again := strings.Count(c.do("sh", "-c", "cat started-*"), "\n"); again != 24-stored || left != fmt.Sprint(again) {
		t.Errorf("with %d of 24 runs stored, submit announced %s and did %d", stored, left, again)
	}

	c.do("airsweep", "run", "study.yaml", "--out", "local")
	if remote, local := c.runs("out"), c.runs("local"); len(local) != 25 || !slices.EqualFunc(remote, local, slices.Equal) {
		t.Errorf("the cluster stored\n%v\nbut a local run\n%v", remote, local)
	}
	if local := c.do("airsweep", "table", "local"); c.read(table) != local {
		t.Errorf("the final job wrote\n%s\nbut the local table is\n%s", c.read(table), local)
	}
}
