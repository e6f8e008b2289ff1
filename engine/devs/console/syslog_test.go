//go:build !windows && !plan9

package console

import (
	"fmt"
	"log/slog"
	"net"
	"os"
	"strings"
	"testing"
)

func TestSyslogHasFacilityTagAndProcess(t *testing.T) {
	daemon, err := net.ListenPacket("udp", "127.0.0.1:0")
	if err != nil {
		t.Fatal(err)
	}
	defer func() { _ = daemon.Close() }()
	handler, closer, err := dialSyslog("udp", daemon.LocalAddr().String(), "tank", slog.LevelInfo)
	if err != nil {
		t.Fatal(err)
	}
	defer func() { _ = closer.Close() }()
	log := slog.New(handler).With("id", 3)
	log.Debug("unseen")
	log.Warn("dropped")

	packet := make([]byte, 1024)
	n, _, err := daemon.ReadFrom(packet)
	// The priority is 8 times the facility, USER being 1, plus 4 for a warning.
	if got := string(packet[:n]); err != nil || !strings.HasPrefix(got, "<12>") ||
		!strings.HasSuffix(got, fmt.Sprintf(" tank[%d]: msg=dropped id=3\n", os.Getpid())) {
		t.Errorf("%q, %v", got, err)
	}
}
