package command

import (
	"context"
	"errors"
	"os/exec"
	"regexp"
	"runtime"
	"strings"
	"time"
	"unicode"
)

// execute runs a program to its end, or until ctx ends, and leaves none of its children behind.
func execute(ctx context.Context, dir, path string, args []string) (stdout, stderr *tail, err error) {
	stdout, stderr = &tail{}, &tail{}
	cmd := exec.CommandContext(ctx, path)
	cmd.Args, cmd.Dir, cmd.Stdout, cmd.Stderr = args, dir, stdout, stderr
	if strings.HasPrefix(args[0], "~") {
		cmd.Args = append([]string{path}, args[1:]...) // a program may find its own files by this
	}
	// A child left in the background holds the pipes open, and must not hold up the run.
	cmd.WaitDelay = time.Second
	// Linux ties the program's life to the thread that starts it.
	runtime.LockOSThread()
	defer runtime.UnlockOSThread()
	if err = runWithChildren(cmd); errors.Is(err, exec.ErrWaitDelay) {
		err = nil
	}
	return stdout, stderr, err
}

// longestLine is how much output is kept.
const longestLine = 1 << 20

// A tail keeps the end of what is written to it, so a program may print without limit.
type tail struct{ data []byte }

func (t *tail) Write(p []byte) (int, error) {
	if t.data = append(t.data, p...); len(t.data) > 3*longestLine {
		t.data = append(t.data[:0], t.data[len(t.data)-2*longestLine:]...)
	}
	return len(p), nil
}

// lastLine is the last that is not blank. A carriage return ends a line too, as progress bars use it.
func (t *tail) lastLine() string {
	text := strings.TrimSpace(string(t.data))
	return strings.TrimSpace(strings.TrimPrefix(text[strings.LastIndexAny(text, "\r\n")+1:], "\ufeff"))
}

// ending is the last few lines, fit to show in a terminal.
func (t *tail) ending() string {
	const mostBytes, mostLines = 2000, 10
	text := strings.TrimRightFunc(string(t.data), unicode.IsSpace)
	text = colour.ReplaceAllString(text[max(len(text)-mostBytes, 0):], "")
	lines := strings.FieldsFunc(text, func(r rune) bool { return r == '\n' || r == '\r' })
	return strings.Map(func(r rune) rune {
		if unicode.IsControl(r) && r != '\n' && r != '\t' {
			return -1
		}
		return r
	}, strings.Join(lines[max(len(lines)-mostLines, 0):], "\n"))
}

var colour = regexp.MustCompile(`\x1b\[[0-9;?]*[A-Za-z]`)
