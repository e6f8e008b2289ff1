//go:build !windows && !plan9

package console

import (
	"context"
	"fmt"
	"io"
	"log/slog"
	"log/syslog"
)

// Syslog returns a handler that logs to this machine's syslog, in the USER facility, with a tag and the
// process id. Join it to another with slog.NewMultiHandler.
func Syslog(tag string, level slog.Leveler) (slog.Handler, io.Closer, error) {
	return dialSyslog("", "", tag, level)
}

func dialSyslog(network, address, tag string, level slog.Leveler) (slog.Handler, io.Closer, error) {
	w, err := syslog.Dial(network, address, syslog.LOG_USER|syslog.LOG_INFO, tag)
	if err != nil {
		return nil, nil, fmt.Errorf("cannot reach syslog: %w", err)
	}
	options := &slog.HandlerOptions{Level: level, ReplaceAttr: func(groups []string, a slog.Attr) slog.Attr {
		if len(groups) == 0 && (a.Key == slog.TimeKey || a.Key == slog.LevelKey) {
			return slog.Attr{} // syslog has its own
		}
		return a
	}}
	var h bySeverity
	for i, write := range [...]lineWriter{w.Debug, w.Info, w.Warning, w.Err} {
		h[i] = slog.NewTextHandler(write, options)
	}
	return h, w, nil
}

type lineWriter func(string) error

func (w lineWriter) Write(line []byte) (int, error) { return len(line), w(string(line)) }

// bySeverity has a handler for each of slog's four levels.
type bySeverity [4]slog.Handler

func (h bySeverity) Enabled(ctx context.Context, level slog.Level) bool {
	return h[0].Enabled(ctx, level)
}

func (h bySeverity) Handle(ctx context.Context, r slog.Record) error {
	return h[min(max(r.Level-slog.LevelDebug, 0)/4, 3)].Handle(ctx, r)
}

func (h bySeverity) WithAttrs(attrs []slog.Attr) slog.Handler {
	for i := range h {
		h[i] = h[i].WithAttrs(attrs)
	}
	return h
}

func (h bySeverity) WithGroup(name string) slog.Handler {
	for i := range h {
		h[i] = h[i].WithGroup(name)
	}
	return h
}
