package nesc

import (
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"

	"github.com/airsweep/airsweep/internal/fault"
)

// ErrNoCompiler means that a compiler is missing, or is one that cannot work.
var ErrNoCompiler = errors.New("no working compiler")

const workingNesC = "build nesC 1.3.6 or later from github.com/tinyos/nesc or, on Debian 12, " +
	"run .ci/nescc from airsweep's source as root"

type tools struct{ nesc1, clang string }

func findTools() (tools, error) {
	nesc1 := findNesc1()
	if nesc1 == "" {
		return tools{}, fmt.Errorf("%w: nescc is not installed; install it with \"sudo apt-get install nescc clang lld\", or %s",
			ErrNoCompiler, workingNesC)
	}
	clang, err := exec.LookPath("clang")
	if err != nil {
		return tools{}, fmt.Errorf("%w: clang is not installed; %s", ErrNoCompiler, installClang())
	}
	return tools{nesc1, clang}, nil
}

func installClang() string {
	if runtime.GOOS == "darwin" {
		return `install it with "brew install llvm lld", and put both first on PATH`
	}
	return `install it with "sudo apt-get install clang lld"`
}

// findNesc1 looks for the compiler proper. The nescc command is a script around it that insists on gcc.
func findNesc1() string {
	patterns := []string{"/usr/local/lib/ncc/nesc1"}
	if dir := os.Getenv("NCDIR"); dir != "" {
		dir, _ = filepath.Abs(dir)
		patterns = []string{filepath.Join(dir, "nesc1")}
	} else if nescc, err := exec.LookPath("nescc"); err == nil {
		if target, err := filepath.EvalSymlinks(nescc); err == nil {
			nescc = target
		}
		prefix := filepath.Dir(filepath.Dir(nescc))
		patterns = append(patterns, filepath.Join(prefix, "lib*/ncc/nesc1"), filepath.Join(prefix, "lib/*/ncc/nesc1"))
	}
	for _, pattern := range patterns {
		if found, _ := filepath.Glob(pattern); len(found) > 0 {
			return found[0]
		}
	}
	return ""
}

// explain turns a compiler's failure into what the user should do about it.
func (app App) explain(program, output string, err error) error {
	output = strings.TrimSpace(output)
	switch {
	case strings.Contains(output, "nesC: Internal error"):
		return fmt.Errorf("%w: %s crashed with \"nesC: Internal error\", as Debian's amd64 build of 1.3.5 does on any input; %s",
			ErrNoCompiler, program, workingNesC)
	case strings.Contains(output, `"wasm-ld`) || strings.Contains(output, "No available targets"):
		return fmt.Errorf("%w: %s cannot link WebAssembly; %s", ErrNoCompiler, program, installClang())
	case output == "":
		return fmt.Errorf("%s: %w", program, err)
	case strings.Contains(output, " not found") && app.TinyOS == "":
		output += "\nIf that is a part of TinyOS's libraries, name a TinyOS tree with --tinyos."
	}
	return fault.Inputf("%s does not compile:\n%s", filepath.Join(app.Dir, app.Component+".nc"), output)
}
