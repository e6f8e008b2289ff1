//go:build unix

package command

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"syscall"
	"testing"

	"github.com/airsweep/airsweep/engine"
)

type settings = map[string]any

var free = []engine.Param{
	{Name: "label", Type: engine.Text()},
	{Name: "load", Type: &engine.Type{Kind: engine.KindNumber}},
	{Name: "gap", Type: &engine.Type{Kind: engine.KindDuration, Unit: "ms"}},
	{Name: "hops", Type: engine.List(engine.Int(0, 9), 0, 9)},
}

func write(t *testing.T, dir, name, text string) {
	t.Helper()
	path := filepath.Join(dir, name)
	if err := errors.Join(os.MkdirAll(filepath.Dir(path), 0o755), os.WriteFile(path, []byte(text), 0o644)); err != nil {
		t.Fatal(err)
	}
}

func run(ctx context.Context, dir string, given settings) (*engine.Result, error) {
	return engine.Run(ctx, Model().Bind(dir, free), given, 7, engine.LogRuns)
}

func shell(script string, args ...string) []string {
	return append([]string{"sh", "-c", script, "sh"}, args...)
}

func wantError(t *testing.T, err error, part string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), part) {
		t.Errorf("got error %.300v, want one with %q", err, part)
	}
}

func TestArgumentsArriveAsTypedInTheStudysFolder(t *testing.T) {
	dir, label := t.TempDir(), "a b; $(id) 'c' {seed} *"
	result, err := run(t.Context(), dir, settings{"label": label, "load": 0.25, "gap": "0.02s", "hops": []int{1, 2},
		"command": shell(`printf '%s\n' "$@" >args; echo starting; echo '{"a": {load}, "b":{seed}}'; echo`,
			"{label}", "--gap={gap}/{seed}", "{hops}", "{{load}}", "${HOME}", "", "{} {1}")})
	if err != nil {
		t.Fatal(err)
	}
	args, _ := os.ReadFile(filepath.Join(dir, "args"))
	if want := label + "\n--gap=20ms/7\n1,2\n{load}\n${HOME}\n\n{} {1}\n"; string(args) != want {
		t.Errorf("the program got %q, want %q", args, want)
	}
	if got := fmt.Sprint(result.Names, result.Metrics, result.Notes); got != "[a b] [0.25 7] []" {
		t.Errorf("got %s", got)
	}
}

func TestWhatTheProgramIsNotToldIsNoted(t *testing.T) {
	result, err := run(t.Context(), ".", settings{"command": []string{"echo", `{"a": 1}`}})
	if err != nil || !slices.Contains(result.Notes, "the command has no {seed}, so the program is not told it") {
		t.Errorf("got %+v, %v", result, err)
	}
}

func TestFailuresShowTheEndOfTheProgramsComplaint(t *testing.T) {
	for script, want := range map[string]string{
		`seq 1 100000 >&2; printf '\033[31mout of luck\033[0m\a\n' >&2; echo '{"a": 1}'; exit 3`: "sh: exit status 3\n99992\n",
		`printf '\033[31mout of luck\033[0m\a\n'; exit 3`:                                        "sh: exit status 3\nout of luck",
		`kill -KILL $$`:               "sh: signal: killed",
		`echo oops >&2; read -r x; :`: "it printed nothing; print the metrics last, on one line, such as {\"pdr\": 0.97}\noops",
		`head -c 5000000 /dev/zero`:   "the limit is 1 MiB",
	} {
		_, err := run(t.Context(), ".", settings{"command": shell(script)})
		wantError(t, err, want)
	}
}

func TestEndlessOutputTakesBoundedMemory(t *testing.T) {
	var out tail
	for range 100 {
		_, _ = out.Write([]byte(strings.Repeat("progress\r", 20_000)))
	}
	if _, _ = out.Write([]byte("last\r\n")); out.lastLine() != "last" || len(out.data) > 3*longestLine {
		t.Errorf("kept %d bytes, ending in %q", len(out.data), out.lastLine())
	}
}

// The child holds a pipe open, so the pipe's end shows that it is gone.
func TestChildrenEndWithTheRun(t *testing.T) {
	for ending, wantErr := range map[string]error{"wait": context.Canceled, `echo '{"a": 1}'`: nil} {
		dir := t.TempDir()
		if err := syscall.Mkfifo(filepath.Join(dir, "pipe"), 0o600); err != nil {
			t.Fatal(err)
		}
		ctx, cancel := context.WithCancel(t.Context())
		done := make(chan error)
		go func() {
			_, err := run(ctx, dir, settings{"command": shell("exec 3>pipe; sleep 1000 & echo started >&3; " + ending)})
			done <- err
		}()
		pipe, err := os.Open(filepath.Join(dir, "pipe"))
		if err != nil {
			t.Fatal(err)
		}
		if _, _ = bufio.NewReader(pipe).ReadString('\n'); wantErr != nil {
			cancel()
		}
		if err := <-done; !errors.Is(err, wantErr) {
			t.Errorf("%s: got %v", ending, err)
		}
		if _, err := io.ReadAll(pipe); errors.Join(err, pipe.Close()) != nil {
			t.Error(err)
		}
		cancel()
	}
}

func TestIDsFollowTheProgramAndWhatItDependsOn(t *testing.T) {
	id := func(changed string) engine.ID {
		dir := t.TempDir()
		for _, name := range []string{"sim.sh", "bin/sim", "trace-a.txt", "trace-b.txt", "lib/deep/x.py", "c/1.ini", "c/1.txt", "out.log"} {
			write(t, dir, name, "same")
		}
		write(t, dir, changed, "other")
		if err := os.Chmod(filepath.Join(dir, "bin/sim"), 0o755); err != nil {
			t.Fatal(err)
		}
		model, sum := Model().Bind(dir, free), engine.ID{}
		for _, command := range [][]string{{"sh", "-e", "sim.sh", "out.log"}, {"bin/sim", "out.log"}} {
			v, err := model.Schema().Params.Values(settings{"command": command, "label": "a", "depends": []string{"trace-{label}.txt", "lib", "c/*.ini"}})
			point, idErr := engine.PointID(model, v)
			if err := errors.Join(err, idErr); err != nil {
				t.Fatal(err)
			}
			for i := range sum {
				sum[i] ^= point[i]
			}
		}
		return sum
	}
	plain := id("unrelated")
	for name, counts := range map[string]bool{
		"sim.sh": true, "bin/sim": true, "trace-a.txt": true, "lib/deep/x.py": true, "lib/new.py": true, "c/1.ini": true,
		"trace-b.txt": false, "c/1.txt": false, "out.log": false, "lib/.x.swp": false, "lib/__pycache__/x.pyc": false,
	} {
		if (id(name) != plain) != counts {
			t.Errorf("whether %s counts in the id: want %t", name, counts)
		}
	}
}

func TestARunFailsIfAFileChangesUnderIt(t *testing.T) {
	dir := t.TempDir()
	write(t, dir, "input", "old")
	_, err := run(t.Context(), dir, settings{"command": shell(`touch -t 200001010000 input; echo '{"a": 1}'`), "depends": []string{"input"}})
	if err != nil {
		t.Errorf("a new date alone must not count: %v", err)
	}
	_, err = run(t.Context(), dir, settings{"command": shell(`echo newer >input; echo '{"a": 1}'`), "depends": []string{"input"}})
	wantError(t, err, "input changed during the sweep")
}

func TestMistakesAreRefusedBeforeAnyRun(t *testing.T) {
	dir := t.TempDir()
	write(t, dir, "sim.py", "")
	for want, given := range map[string]settings{
		"command: it is required":                  {},
		"command[1]: {laod} is not a parameter":    {"command": []string{"echo", "{laod}"}},
		"did you mean load?":                       {"command": []string{"echo", "{laod}"}},
		"command[1]: {load} has no value":          {"command": []string{"echo", "{load}"}},
		"command[1]: an argument cannot hold":      {"command": []string{"echo", "{label}"}, "label": "a\x00"},
		`command[0]: there is no program "no-sim"`: {"command": []string{"no-sim"}},
		"make each argument an item":               {"command": []string{"echo hello"}},
		"write ./sim.py":                           {"command": []string{"sim.py"}},
		"use chmod +x":                             {"command": []string{"./sim.py"}},
		"{seed} cannot be used here":               {"command": []string{"echo"}, "depends": []string{"in-{seed}"}},
		`depends: there is no file at "*.ini"`:     {"command": []string{"echo"}, "depends": []string{"*.ini"}},
		`depends: there is no file at "/dev/zero"`: {"command": []string{"echo"}, "depends": []string{"/dev/zero"}},
	} {
		_, err := run(t.Context(), dir, given)
		wantError(t, err, want)
	}
}
