package live

import (
	"bufio"
	"bytes"
	"context"
	"encoding/json"
	"fmt"
	"io"
	"log/slog"
	"net"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/airsweep/airsweep/engine"
	"github.com/airsweep/airsweep/engine/devs/console"
	"github.com/airsweep/airsweep/engine/devs/remote"
	"github.com/airsweep/airsweep/engine/mote"
	"github.com/airsweep/airsweep/engine/sim"
	"github.com/airsweep/airsweep/engine/space"
)

type params = map[string]any

var silent = slog.New(slog.DiscardHandler)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func values(p params) engine.Values { return must(mote.Model().Schema().Params.Values(p)) }
func loopback() net.Listener        { return must(net.Listen("tcp", "127.0.0.1:0")) }

// network runs a server with seed 5 and its clients, until a time or until ctx ends.
func network(ctx context.Context, t *testing.T, stretch float64, until time.Duration, clients ...Client) {
	listener, screen := loopback(), console.New(strings.NewReader(""), io.Discard)
	screen.Looping, screen.Stretch, screen.Until = true, stretch, until
	var all sync.WaitGroup
	check := func(err error) {
		if err != nil && ctx.Err() == nil {
			t.Error(err)
		}
	}
	for _, c := range clients {
		c.Log = silent
		all.Go(func() { check(c.Join(ctx, listener.Addr().String())) })
	}
	check(Server{values(nil), 5, len(clients), time.Minute, silent}.Serve(ctx, listener, screen))
	all.Wait()
}

func TestLiveIsTheSameAsOneProcess(t *testing.T) {
	const duration = 1300 * time.Millisecond
	for name, p := range map[string]params{
		"collisions": {"boot_window": "1ms", "initial_backoff": "3ms"},
		"ties":       {"boot_window": "0s", "initial_backoff": "320us"},
		"low power":  {"app": "sense", "boot_window": "100ms", "duty_cycle": 0.2, "duty_period": "20ms", "low_power_listening": true},
	} {
		var clients []Client
		var positions [][]float64
		got := make([][]string, 6)
		for id := range got {
			at := space.Point{X: float64(id%3) * 110, Y: float64(id/3) * 110}
			positions = append(positions, []float64{at.X, at.Y})
			clients = append(clients, Client{ID: id, Position: at, Values: values(p), Events: func(e mote.Event) {
				peer := any(nil)
				if e.Frame != nil && e.Kind != engine.EventTransmit {
					peer = e.Frame.From
				}
				got[id] = append(got[id], fmt.Sprint(sim.Milliseconds(e.At), e.Kind, peer))
			}})
		}
		network(t.Context(), t, 0, duration, clients...)

		p["positions"], p["duration"] = positions, duration
		result := must(engine.Run(t.Context(), mote.Model(), p, 5, engine.LogTrace))
		want, trace := make([][]string, len(got)), result.Table("trace")
		for row := range trace.Len() {
			id, kind, peer := trace.Value(row, "node").(int), trace.Value(row, "event"), trace.Value(row, "peer")
			if kind == engine.EventTransmit {
				peer = nil
			}
			if !slices.Contains([]any{engine.EventMove, engine.EventGenerate, engine.EventDeliver, engine.EventLost}, kind) {
				want[id] = append(want[id], fmt.Sprint(trace.Value(row, "time_ms"), kind, peer))
			}
		}
		if !slices.EqualFunc(got, want, slices.Equal) || name != "ties" && result.Metric("received") == 0 {
			t.Errorf("%s:\n got %v\nwant %v", name, got, want)
		}
	}
}

func TestSerialForwarderAndSensorPort(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	heard := make(chan mote.Packet, 100)
	base := Client{ID: 0, Values: values(params{"app": "base_station", "boot_window": "0s"}), Serial: loopback()}
	sensing := Client{ID: 1, Values: values(params{"app": "sense"}), Sensor: loopback(), Events: func(e mote.Event) {
		if e.Kind == engine.EventReceive {
			heard <- e.Frame.Packet
		}
	}}
	var running sync.WaitGroup
	running.Go(func() { network(ctx, t, 0.02, time.Hour, base, sensing) })
	defer func() { cancel(); running.Wait() }()
	say := func(to net.Listener, text string) net.Conn {
		conn := must(net.Dial("tcp", to.Addr().String()))
		t.Cleanup(func() { _ = conn.Close() })
		_ = conn.SetDeadline(time.Now().Add(time.Minute))
		must(io.WriteString(conn, text))
		return conn
	}

	for port, nonsense := range map[net.Listener]string{base.Serial: "T!", sensing.Sensor: "warm\n"} {
		must(io.ReadAll(say(port, nonsense))) // which ends as the client is dropped
	}
	say(sensing.Sensor, "4660\r\n")
	pc, packet := say(base.Serial, "U "), make([]byte, 13)
	if must(io.ReadFull(pc, packet[:2])); string(packet[:2]) != "U " {
		t.Fatalf("it shook hands with %q", packet[:2])
	}
	for !bytes.HasSuffix(packet, []byte{0x12, 0x34}) {
		if must(io.ReadFull(pc, packet)); !bytes.HasPrefix(packet, []byte{12, 0, 0, 0, 0, 1, 4, 0x22, 7}) {
			t.Fatalf("got % x", packet)
		}
	}

	must(pc.Write([]byte{10, 0, 0, 1, 0, 0, 2, 0, 9, 0xab, 0xcd}))
	select {
	case got := <-heard:
		if !bytes.Equal(got, []byte{0, 1, 0, 0, 2, 0x22, 9, 0xab, 0xcd}) {
			t.Errorf("the mote heard % x", got)
		}
	case <-time.After(time.Minute):
		t.Error("the mote heard nothing")
	}
}

func TestAMoteThatFloodsIsDropped(t *testing.T) {
	listener, screen := loopback(), console.New(strings.NewReader(""), io.Discard)
	screen.Looping, screen.Stretch, screen.Until = true, 0, time.Second
	var all sync.WaitGroup
	defer all.Wait()
	all.Go(func() {
		if err := (Client{ID: 0, Values: values(nil), Log: silent}).Join(t.Context(), listener.Addr().String()); err != nil {
			t.Errorf("the sound mote: %v", err)
		}
	})
	all.Go(func() {
		conn := must(net.Dial("tcp", listener.Addr().String()))
		defer func() { _ = conn.Close() }()
		must(fmt.Fprintln(conn, `{"type":"hello","protocol":"devs/1","id":1,"data":{"Position":{"X":5}}}`))
		for lines := bufio.NewScanner(conn); lines.Scan(); {
			if strings.Contains(lines.Text(), `"step"`) {
				must(fmt.Fprintln(conn, `{"type":"done","at":9000000000,"data":[{"From":1,"Airtime":9},{"From":1,"Airtime":9}]}`))
			}
		}
	})
	var log strings.Builder
	err := Server{values(nil), 5, 2, time.Minute, slog.New(slog.NewTextHandler(&log, nil))}.Serve(t.Context(), listener, screen)
	if err != nil || !strings.Contains(log.String(), "still on the air") {
		t.Errorf("%v; the server's log is\n%s", err, &log)
	}
}

func TestAStalledSerialClientIsCutOff(t *testing.T) {
	ours, theirs := net.Pipe()
	f, ended := &forwarder{}, make(chan error)
	go func() { ended <- f.attend(ours) }()
	must(io.ReadFull(theirs, make([]byte, 2)))
	must(io.WriteString(theirs, "U "))
	for range maxUnread + 2 {
		f.fromMote(make(mote.Packet, 7))
	}
	go func() { _, _ = io.Copy(io.Discard, theirs) }()
	if err := <-ended; !strings.Contains(fmt.Sprint(err), "behind") || ours.Close() != nil {
		t.Error(err)
	}
}

func TestAddressesAreLoopbackUnlessTold(t *testing.T) {
	for text, want := range map[string]string{
		"9002": "127.0.0.1:9004", ":9002": "127.0.0.1:9004", "0": "127.0.0.1:0", "0.0.0.0:5": "0.0.0.0:7", "[::1]:5": "[::1]:7",
		"": "", "host": "", "65534": "", "-1": "",
	} {
		if got, err := Address(text, 2); got != want || (err == nil) != (want != "") {
			t.Errorf("%q gives %q, %v", text, got, err)
		}
	}
}

func FuzzSerialPackets(f *testing.F) {
	f.Add([]byte{10, 0, 0, 1, 0, 0, 2, 0, 9, 0xab, 0xcd})
	f.Fuzz(func(t *testing.T, data []byte) {
		var again []byte
		err := readPackets(bytes.NewReader(data), func(p mote.Packet) { again = append(append(again, byte(len(p)+1), 0), p...) })
		if !bytes.HasPrefix(data, again) || (err == nil) != (len(again) == len(data)) {
			t.Fatal(again, err)
		}
	})
}

func FuzzSensorFeed(f *testing.F) {
	f.Add("12 65535\r\n")
	f.Fuzz(func(t *testing.T, text string) {
		var readings feed
		err, words := readings.parse(strings.NewReader(text)), strings.Fields(text)
		if err == nil && len(words) > 0 && !strings.HasSuffix(words[len(words)-1], fmt.Sprint(readings.or(1))) {
			t.Fatal(readings.or(1))
		}
	})
}

// FuzzMessages checks that whatever passes for a greeting or a frame is safe to use.
func FuzzMessages(f *testing.F) {
	f.Add([]byte(`{"Position":{"X":1},"To":3,"Airtime":600000,"Packet":"AAEAAAEiCas="}`))
	f.Fuzz(func(t *testing.T, data []byte) {
		if at, err := position(remote.Peer{Hello: data}); err == nil && !(at.Distance(space.Point{}) < 2*MaxCoordinate) {
			t.Fatal(at)
		}
		var frame mote.Frame
		if json.Unmarshal(data, &frame) == nil && checkFrame(&frame) == nil && len(frame.Packet) > 0 && len(frame.Packet.Payload()) > 114 {
			t.Fatal(frame)
		}
	})
}
