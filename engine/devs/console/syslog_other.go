//go:build windows || plan9

package console

import (
	"errors"
	"io"
	"log/slog"
)

// Syslog fails, as this system has none.
func Syslog(string, slog.Leveler) (slog.Handler, io.Closer, error) {
	return nil, nil, errors.New("this system has no syslog")
}
