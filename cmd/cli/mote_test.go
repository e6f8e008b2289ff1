package cli_test

import (
	"bufio"
	"io"
	"strings"
	"sync"
	"testing"

	"github.com/airsweep/airsweep/cmd/cli"
)

func TestAGridJoinsAServer(t *testing.T) {
	log, logged := io.Pipe()
	var server sync.WaitGroup
	server.Go(func() {
		args := strings.Fields("mote server --addr 0 --wait 6 --time 0 --duration 2s --timeout 1m")
		if status := cli.Run(t.Context(), args, strings.NewReader(""), io.Discard, logged); status != 0 {
			t.Errorf("the server's status is %d", status)
		}
		_ = logged.Close()
	})
	first, _ := bufio.NewReader(log).ReadString('\n')
	_, address, _ := strings.Cut(strings.TrimSpace(first), "address=")
	go func() { _, _ = io.Copy(io.Discard, log) }()

	var events strings.Builder
	args := strings.Fields("mote join --grid 2x3 --spacing 150 --id 10 --name n --position 5,5,5 --server " + address)
	if status := cli.Run(t.Context(), args, nil, &events, io.Discard); status != 0 {
		t.Fatalf("status %d after %q", status, first)
	}
	server.Wait()
	// Only neighbours along a row or a column are in range.
	for from, heard := range map[string]bool{"11": true, "13": true, "12": false, "14": false} {
		if strings.Contains(events.String(), "n10  receive from "+from+" [00 ") != heard {
			t.Errorf("mote 10 hearing %s should be %v:\n%s", from, heard, &events)
		}
	}
}
