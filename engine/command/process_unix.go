//go:build unix

package command

import (
	"os/exec"
	"syscall"
)

// runWithChildren gives the program a process group, so that it can be ended with all that it starts.
func runWithChildren(cmd *exec.Cmd) error {
	cmd.SysProcAttr = &syscall.SysProcAttr{Setpgid: true}
	endWithParent(cmd.SysProcAttr)
	killGroup := func() error {
		_ = syscall.Kill(-cmd.Process.Pid, syscall.SIGKILL) // the group may be empty by now
		return nil
	}
	cmd.Cancel = killGroup
	if err := cmd.Start(); err != nil {
		return err
	}
	defer killGroup() //nolint:errcheck // always nil
	return cmd.Wait()
}
