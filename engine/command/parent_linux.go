package command

import "syscall"

// endWithParent keeps a program from running on after airsweep is killed.
func endWithParent(attr *syscall.SysProcAttr) { attr.Pdeathsig = syscall.SIGKILL }
