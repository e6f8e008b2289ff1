//go:build unix && !linux

package command

import "syscall"

// endWithParent does nothing, since these systems have no common way to ask for it.
func endWithParent(*syscall.SysProcAttr) {}
