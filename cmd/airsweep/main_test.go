package main

import (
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
