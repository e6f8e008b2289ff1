// Package nesc compiles TinyOS 2 applications to WebAssembly, with nesC's compiler, clang, and the platform
// that is embedded here.
package nesc

import (
	"bytes"
	"context"
	"embed"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"

	"github.com/airsweep/airsweep/internal/fault"
)

//go:embed platform
var platform embed.FS

// Rules is the text of the make rules that add the target "devs".
func Rules() []byte {
	rules, _ := platform.ReadFile("platform/Makefile.include") // it is embedded
	return rules
}

// An App is an application to compile.
type App struct {
	Dir string
	// Component is the top-level configuration.
	Component string
	// Flags are a C compiler's. Only -I, -D and -U count: the rest are for a mote's own processor.
	Flags []string
	// TinyOS is the top of a TinyOS tree, or empty. It is searched after the platform.
	TinyOS string
}

// wasm32 tells nesC the size and alignment of each type, which it needs for constant expressions.
const wasm32 = "NESC_MACHINE=pcc_bitfield_type_matters=true pointer=4,4 float=4,4 double=8,8 long_double=16,16 " +
	"short=2,2 int=4,4 long=4,4 long_long=8,8 int1248_align=1,2,4,8 wchar_size_size=4,4 char_wchar_signed=true,true"

// probe stands in for gcc, from which nesC learns the predefined macros.
const probe = "#!/bin/sh\nexec \"$AIRSWEEP_CLANG\" --target=wasm32 -ffreestanding -nostdinc \"$@\"\n"

// Build returns an application's module. The compiler's warnings go to warnings.
func Build(ctx context.Context, app App, warnings io.Writer) ([]byte, error) {
	if err := app.check(); err != nil {
		return nil, fault.Input(err)
	}
	tools, err := findTools()
	if err != nil {
		return nil, err
	}
	work, err := os.MkdirTemp("", "airsweep-nesc")
	if err != nil {
		return nil, err
	}
	defer func() { _ = os.RemoveAll(work) }() // the system clears what is left
	in := func(name string) string { return filepath.Join(work, filepath.FromSlash(name)) }
	if err := errors.Join(os.CopyFS(work, platform), os.WriteFile(in("probe"), []byte(probe), 0o700)); err != nil {
		return nil, err
	}
	run := func(program string, args ...string) error {
		command := exec.CommandContext(ctx, program, args...)
		command.Dir = app.Dir
		command.Env = append(os.Environ(), "NCDIR="+filepath.Dir(tools.nesc1), wasm32, "AIRSWEEP_CLANG="+tools.clang)
		output, err := command.CombinedOutput()
		output = bytes.ReplaceAll(output, []byte(work+string(filepath.Separator)), nil)
		if err != nil {
			return errors.Join(ctx.Err(), app.explain(program, string(output), err))
		}
		_, err = warnings.Write(output)
		return err
	}

	own, library := app.searchPath()
	err = run(tools.nesc1, slices.Concat(own,
		[]string{"-I" + in("platform/system"), "-I" + in("platform/interfaces"), "-I" + in("platform/include")}, library,
		[]string{
			"-I" + filepath.Dir(tools.nesc1), "-DNESC=135", "-DPLATFORM_DEVS", "-U__BLOCKS__", "-Wnesc-all",
			"-fnesc-include=deputy_nodeputy", "-fnesc-include=nesc_nx", "-fnesc-include=tos",
			"-fnesc-scheduler=TinySchedulerC,TinySchedulerC.TaskBasic,TaskBasic,TaskBasic,runTask,postTask",
			"-fnesc-target=env", "-fnesc-separator=__", "-fnesc-gcc=" + in("probe"),
			app.Component + ".nc", "-o", in("app.c"),
		})...)
	if err != nil {
		return nil, err
	}
	// The stack comes first in memory, so that overflowing it traps.
	err = run(tools.clang, "--target=wasm32", "-mcpu=mvp", "-O2", "-w", "-std=gnu99", "-fgnu89-inline", "-fno-strict-aliasing",
		"-ffreestanding", "-nostdinc", "-nostdlib", "-I"+in("platform/include"),
		"-Wl,--no-entry,--export=mote_run,--stack-first,-z,stack-size=16384,--strip-all",
		"-Xlinker", "--allow-undefined-file="+in("platform/imports.txt"),
		in("app.c"), in("platform/libc.c"), "-o", in("app.wasm"))
	if err != nil {
		return nil, err
	}
	return os.ReadFile(in("app.wasm"))
}

func (app App) check() error {
	if strings.HasPrefix(app.Component, "-") {
		return fmt.Errorf("%q is not the name of a component", app.Component)
	}
	source := filepath.Join(app.Dir, app.Component+".nc")
	if _, err := os.Stat(source); errors.Is(err, fs.ErrNotExist) {
		return fmt.Errorf("COMPONENT is %s, but there is no %s", app.Component, source)
	}
	if app.TinyOS != "" && !isTree(app.TinyOS) {
		return fmt.Errorf("%s is not the top of a TinyOS tree: it has no tos/interfaces", app.TinyOS)
	}
	return nil
}

func isTree(dir string) bool {
	_, err := os.Stat(filepath.Join(dir, "tos", "interfaces"))
	return err == nil
}

// searchPath splits the flags into those that go before the platform, and folders of the TinyOS tree, which
// go after it so that its drivers for real hardware do not hide ours.
func (app App) searchPath() (own, library []string) {
	tos, _ := filepath.Abs(filepath.Join(app.TinyOS, "tos"))
	for rest := app.Flags; len(rest) > 0; rest = rest[1:] {
		flag := rest[0]
		if slices.Contains([]string{"-I", "-D", "-U"}, flag) && len(rest) > 1 {
			flag, rest = flag+rest[1], rest[1:]
		}
		dir, include := strings.CutPrefix(flag, "-I")
		if !include {
			if strings.HasPrefix(flag, "-D") || strings.HasPrefix(flag, "-U") {
				own = append(own, flag)
			}
			continue
		}
		if dir = strings.Replace(dir, "%T", tos, 1); !filepath.IsAbs(dir) {
			dir, _ = filepath.Abs(filepath.Join(app.Dir, dir))
		}
		if inside, err := filepath.Rel(tos, dir); app.TinyOS != "" && err == nil && filepath.IsLocal(inside) {
			library = append(library, "-I"+dir)
		} else {
			own = append(own, "-I"+dir)
		}
	}
	if app.TinyOS != "" {
		for _, dir := range []string{"interfaces", "types", "system", "lib/timer", "lib/power"} {
			library = append(library, "-I"+filepath.Join(tos, dir))
		}
	}
	return own, library
}
