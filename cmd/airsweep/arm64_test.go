package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"runtime"
	"strings"
	"testing"

	"github.com/airsweep/airsweep/internal/needs"
)

func TestSameBitsOnArm64(t *testing.T) {
	if runtime.GOOS != "linux" || runtime.GOARCH != "amd64" || underRaceDetector {
		t.Skip("it compares a plain linux/amd64 build with an emulated linux/arm64")
	}
	qemu := needs.Tool(t, "qemu-aarch64", "qemu-aarch64-static")
	binary := filepath.Join(t.TempDir(), "airsweep")
	build := exec.CommandContext(t.Context(), "go", "build", "-trimpath", "-o", binary, ".")
	build.Env = append(os.Environ(), "GOARCH=arm64", "CGO_ENABLED=0")
	output(t, ".", build)

	t.Run("results", func(t *testing.T) {
		for _, study := range pinnedStudies(t) {
			here, there := t.TempDir(), t.TempDir()
			want := airsweep(t, ".", "run", study, "--out", here)
			if got := output(t, ".", exec.CommandContext(t.Context(), qemu, binary, "run", study, "--out", there)); got != want {
				t.Errorf("%s prints\n%s\nwant\n%s", study, got, want)
			}
			if contents(t, there) != contents(t, here) {
				t.Errorf("%s stores other figures on arm64", study)
			}
		}
	})

	// A few studies cannot reach every formula, so the machine code is read as well.
	t.Run("instructions", func(t *testing.T) {
		const deciding = `airsweep/airsweep/(engine|sweep/study|internal/(portable|expr|sheet))`
		unportable := regexp.MustCompile(`\tFN?M(ADD|SUB)[DS] |CALL math\.(?i:(arch)?(log|exp|pow|sin|cos|tan|a?tan2|hypot|erf|cbrt))[\w]*\(`)
		code := output(t, ".", exec.CommandContext(t.Context(), "go", "tool", "objdump", "-s", deciding, binary))
		if !strings.Contains(code, "FMULD") {
			t.Fatal("no arithmetic was found")
		}
		var function string
		for line := range strings.Lines(code) {
			if strings.HasPrefix(line, "TEXT ") {
				function = strings.Fields(line)[1]
				continue
			}
			// Package portable asks math only for infinities and NaN.
			exempt := strings.Contains(line, "math.Pow10") || strings.Contains(function, "/portable.") && strings.Contains(line, "CALL")
			if found := unportable.FindString(line); found != "" && !exempt {
				t.Errorf("%s in %s: %s", strings.Fields(line)[0], function, strings.TrimSpace(found))
			}
		}
	})
}
