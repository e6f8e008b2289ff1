package console

import (
	"bufio"
	"context"
	"errors"
	"io"
	"os"
	"sync/atomic"

	"golang.org/x/term"
)

// A screen is where commands come from and answers go.
type screen struct {
	io.Writer
	in       io.Reader
	terminal *term.Terminal // nil for a pipe
	restore  func() error
	// interrupted is set by Ctrl-C or Ctrl-D, which a raw terminal does not turn into a signal.
	interrupted atomic.Bool
}

func openScreen(in io.Reader, out io.Writer) *screen {
	s := &screen{Writer: out, in: in, restore: func() error { return nil }}
	keys, _ := in.(*os.File)
	display, _ := out.(*os.File)
	if keys == nil || display == nil || !term.IsTerminal(int(display.Fd())) {
		return s
	}
	before, err := term.MakeRaw(int(keys.Fd()))
	if err != nil {
		return s
	}
	s.edit()
	s.restore = func() error {
		_, _ = io.WriteString(out, "\r\x1b[K") // wipes the prompt
		return term.Restore(int(keys.Fd()), before)
	}
	if width, height, err := term.GetSize(int(display.Fd())); err == nil && width > 0 {
		_ = s.terminal.SetSize(width, height) // the default of 80 columns will do
	}
	return s
}

// edit turns on line editing and history.
func (s *screen) edit() {
	s.terminal = term.NewTerminal(struct {
		io.Reader
		io.Writer
	}{s.in, s.Writer}, "> ")
	s.Writer = s.terminal
}

// lines reads until the input or ctx ends. A terminal's last line is "quit".
func (s *screen) lines(ctx context.Context) <-chan string {
	lines := make(chan string)
	send := func(line string) bool {
		select {
		case lines <- line:
			return true
		case <-ctx.Done():
			return false
		}
	}
	go func() {
		defer close(lines)
		if s.terminal == nil {
			readPipe(s.in, send)
			return
		}
		for {
			line, err := s.terminal.ReadLine()
			if err != nil && !errors.Is(err, term.ErrPasteIndicator) {
				s.interrupted.Store(true)
				send("quit")
				return
			}
			if !send(line) {
				return
			}
		}
	}()
	return lines
}

// readPipe keeps only the start of a very long line.
func readPipe(in io.Reader, send func(string) bool) {
	r := bufio.NewReader(in)
	for inLine := false; ; {
		line, more, err := r.ReadLine()
		if err != nil || !inLine && !send(string(line)) {
			return
		}
		inLine = more
	}
}
