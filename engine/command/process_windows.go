package command

import (
	"errors"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
)

// runWithChildren ends the whole tree of processes if the run is cancelled.
func runWithChildren(cmd *exec.Cmd) error {
	// Windows hands a batch file's arguments to its shell, which no quoting makes safe.
	extension := strings.ToLower(filepath.Ext(cmd.Path))
	if (extension == ".bat" || extension == ".cmd") && strings.ContainsAny(strings.Join(cmd.Args[1:], ""), "\"%!^&|<>\r\n") {
		return errors.New(`a batch file cannot safely take arguments that hold any of " % ! ^ & | < >`)
	}
	cmd.Cancel = func() error {
		if exec.Command("taskkill", "/T", "/F", "/PID", strconv.Itoa(cmd.Process.Pid)).Run() != nil {
			return cmd.Process.Kill()
		}
		return nil
	}
	return cmd.Run()
}
