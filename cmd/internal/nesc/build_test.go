package nesc

import (
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/airsweep/airsweep/engine"
	"github.com/airsweep/airsweep/engine/mote"
	"github.com/airsweep/airsweep/internal/fault"
	"github.com/airsweep/airsweep/internal/needs"
)

func build(t *testing.T, dir, tinyos string) (*engine.File, error) {
	t.Helper()
	app, err := ReadMakefile(dir, tinyos)
	if err != nil {
		t.Fatal(err)
	}
	var warnings strings.Builder
	module, err := Build(t.Context(), app, &warnings)
	if errors.Is(err, ErrNoCompiler) {
		needs.Missing(t, err.Error())
	}
	if warnings.Len() > 0 {
		t.Errorf("%s has warnings:\n%s", dir, &warnings)
	}
	return engine.NewFile(dir, module), err
}

// traceOf runs motes, and returns some events, or all, as text.
func traceOf(t *testing.T, params map[string]any, kind string) (lines []string) {
	t.Helper()
	result, err := engine.Run(t.Context(), mote.Model(), params, 1, engine.LogTrace)
	if err != nil {
		t.Fatal(err)
	}
	trace := result.Table("trace")
	for row := range trace.Len() {
		line := fmt.Sprintf("%v: %v", trace.Value(row, "node"), trace.Value(row, "detail"))
		if event := trace.Value(row, "event"); kind == "" {
			lines = append(lines, fmt.Sprint(line, event, trace.Value(row, "time_ms")))
		} else if event == kind {
			lines = append(lines, line)
		}
	}
	return lines
}

// The bytes of a module depend on the version of clang, so this compares what the modules do.
func TestEmbeddedModulesMatchTheirSources(t *testing.T) {
	names := []any{"base_station", "blink", "counter", "sense"}
	var built []any
	for _, name := range names {
		module, err := build(t, fmt.Sprint("../../../engine/mote/apps/", name), "")
		if err != nil {
			t.Fatal(err)
		}
		built = append(built, module)
	}
	run := func(apps []any) []string {
		return traceOf(t, map[string]any{"app": apps, "nodes": 6, "duration": "10s", "prr": 0.8}, "")
	}
	if got, want := run(names), run(built); !slices.Equal(got, want) || len(got) < 500 {
		t.Errorf("the traces differ, with %d and %d events; run go generate ./engine/mote", len(got), len(want))
	}
}

func TestPlatform(t *testing.T) {
	module, err := build(t, "testdata/tour", "")
	if err != nil {
		t.Fatal(err)
	}
	got := strings.Join(traceOf(t, map[string]any{
		"app": module, "nodes": 2, "boot_window": "0s", "duration": "1s", "sensor": engine.NewFile("", []byte("11\n22\n")),
	}, "printf"), "\n")
	// Park and Miller's test of their generator is that its 10,000th number from 1 is 1043618065.
	const want = `0: a task from init
0: hello|  -42|7   |00be|-2147483648|-56|1099511627776|z|-2.00|ab|%
0: 12345 of 7
0: pool 1 1 1 1, queue 1 1 2 4
0: random 1043618065
0: posted 0 1, off 4
0: reader 1 has 11
0: reader 0 has 22
0: often at 100
0: often at 200
0: once at 250, running 0
0: busy 5, long 2, cancel 1 0
0: sender 2: error 3, acked 0
1: received 1 from 0
0: sender 0: error 0, acked 1
1: overheard 2 for 9
0: sender 1: error 0, acked 0
0: sender 3: error 0, acked 0
0: sender 2: error 4, acked 0
0: stopped`
	if got != want {
		t.Errorf("got\n%s\nwant\n%s", got, want)
	}
}

func folder(t *testing.T, files map[string]string) string {
	dir := filepath.Join(t.TempDir(), "my app")
	for name, content := range files {
		path := filepath.Join(dir, name)
		if err := errors.Join(os.MkdirAll(filepath.Dir(path), 0o777), os.WriteFile(path, []byte(content), 0o777)); err != nil {
			t.Fatal(err)
		}
	}
	return dir
}

const mainC = "configuration AppC {} implementation { components MainC, AppP; AppP.Boot -> MainC; }\n"

func bootsTo(code string) string {
	return "#include \"printf.h\"\nmodule AppP { uses interface Boot; }\nimplementation { event void Boot.booted() {\n" + code + "\n} }\n"
}

func TestAnErrorShowsItsLine(t *testing.T) {
	_, err := build(t, folder(t, map[string]string{"Makefile": "COMPONENT=AppC", "AppC.nc": mainC, "AppP.nc": bootsTo("missing++;")}), "")
	if !fault.IsInput(err) || !strings.Contains(err.Error(), "AppP.nc:4: `missing' undeclared") {
		t.Fatal(err)
	}
}

func TestATreeAddsLibrariesButHidesNothing(t *testing.T) {
	tree := folder(t, map[string]string{
		"tos/interfaces/Boot.nc": "not nesC", "tos/lib/printf/printf.h": "#error\n", "tos/lib/printf/answer.h": "#define ANSWER 42\n",
	})
	module, err := build(t, folder(t, map[string]string{
		"Makefile": "COMPONENT=AppC\nCFLAGS += -I$(TINYOS_OS_DIR)/lib/printf", "AppC.nc": mainC,
		"AppP.nc": "#include \"answer.h\"\n" + bootsTo(`printf("%d\n", ANSWER);`),
	}), tree)
	if err != nil {
		t.Fatal(err)
	}
	if got := traceOf(t, map[string]any{"app": module, "nodes": 1}, "printf"); !slices.Equal(got, []string{"0: 42"}) {
		t.Error(got)
	}
}

func TestCompilerFaultsSayWhatToInstall(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("the stand-in compilers are shell scripts")
	}
	const crash = "#!/bin/sh\necho 'nesC: Internal error. Please send a bug report'; exit 1\n"
	for want, files := range map[string]map[string]string{
		"apt-get install nescc":  {},
		"clang is not installed": {"nesc1": crash},
		"1.3.6":                  {"nesc1": crash, "clang": crash},
	} {
		files["AppC.nc"] = mainC
		dir := folder(t, files)
		t.Setenv("NCDIR", dir)
		t.Setenv("PATH", dir)
		_, err := Build(t.Context(), App{Dir: dir, Component: "AppC"}, io.Discard)
		if !errors.Is(err, ErrNoCompiler) || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestMakeDevsCallsBuild(t *testing.T) {
	dir := folder(t, map[string]string{
		"Makefile": "COMPONENT=AppC \nCFLAGS += -DS=\\\"x\\\"\nMSG_SIZE=50\ninclude $(MAKERULES)\n", "rules": string(Rules()),
	})
	output, err := exec.Command(needs.Tool(t, "make"), "-s", "-C", dir, "devs", "MAKERULES=rules", "AIRSWEEP=echo", "TINYOS=tree").Output()
	if want := `mote build --component AppC --tinyos tree . -- -DS="x" -DTOSH_DATA_LENGTH=50`; err != nil || !strings.Contains(string(output), want) {
		t.Errorf("%s, %v", output, err)
	}
}
