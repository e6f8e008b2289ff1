package remote

import (
	"context"
	"errors"
	"fmt"
	"io"
	"log/slog"
	"net"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/airsweep/airsweep/engine/devs"
)

// A doubler answers a number with twice that, 10 ns later.
type doubler struct {
	devs.Base
	in, out *devs.Port[int]
	held    int
}

func newDoubler() *doubler {
	d := &doubler{}
	d.in, d.out = devs.Input[int](d, "in"), devs.Output[int](d, "out")
	return d
}

func (d *doubler) Output()            { d.out.Send(2 * d.held) }
func (d *doubler) Internal()          { d.Passivate() }
func (d *doubler) External(devs.Time) { d.held = d.in.Messages()[0]; d.Hold("thinking", 10) }

type journal struct {
	sync.Mutex
	text strings.Builder
}

func (j *journal) Write(p []byte) (int, error) { j.Lock(); defer j.Unlock(); return j.text.Write(p) }
func (j *journal) String() string              { j.Lock(); defer j.Unlock(); return j.text.String() }

// A rig is a hub on loopback, whose simulator the test drives.
type rig struct {
	t         *testing.T
	hub       *Hub[int, int]
	simulator *devs.Simulator
	address   string
	stop      func()
	log       journal
	got       []string
}

func newRig(t *testing.T) *rig {
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		t.Fatal(err)
	}
	r := &rig{t: t, hub: NewHub[int, int](), address: listener.Addr().String()}
	r.hub.Log, r.hub.Timeout = slog.New(slog.NewTextHandler(&r.log, nil)), time.Second
	r.hub.Check = func(_ Peer, n int) error {
		if n < 0 {
			return errors.New("below zero")
		}
		return nil
	}
	r.hub.Out.Watch(func(m Message[int]) { r.got = append(r.got, fmt.Sprint(r.hub.Now(), m)) })
	if r.simulator, err = devs.NewSimulator(r.hub); err != nil {
		t.Fatal(err)
	}
	ctx, cancel := context.WithCancel(context.Background())
	var serving sync.WaitGroup
	serving.Go(func() { r.hub.Serve(ctx, listener) })
	r.stop = func() { cancel(); serving.Wait() }
	t.Cleanup(r.stop)
	return r
}

// until does jobs and steps until a condition holds.
func (r *rig) until(holds func() bool) {
	r.t.Helper()
	for deadline := time.Now().Add(30 * time.Second); time.Now().Before(deadline); {
		if err := r.simulator.Run(r.t.Context(), devs.Infinity); err != nil {
			r.t.Fatal(err)
		}
		if holds() {
			return
		}
		select {
		case job := <-r.hub.Jobs():
			job()
		case <-time.After(5 * time.Millisecond):
		}
	}
	r.t.Fatalf("gave up; got %v, with the log\n%s", r.got, r.log.String())
}

func (r *rig) untilLogged(text string) {
	r.t.Helper()
	r.until(func() bool { return strings.Contains(r.log.String(), text) })
}

// join starts a doubler, which first gets the numbers in own from its own side.
func (r *rig) join(ctx context.Context, id int, own ...int) <-chan error {
	ended := make(chan error, 1)
	go func() {
		link, err := Join[int, int](ctx, r.address, Peer{ID: id})
		if err == nil {
			d := newDoubler()
			for _, n := range own {
				link.Do(func() { d.in.Send(n) })
			}
			err = link.Run(ctx, d, d.in, d.out)
		}
		ended <- err
	}()
	return ended
}

func TestPeersKeepTheHubsTime(t *testing.T) {
	r := newRig(t)
	second := r.join(t.Context(), 2, 21)
	r.until(func() bool { return len(r.got) == 1 })
	leaving, leave := context.WithCancel(t.Context())
	first := r.join(leaving, 1)
	r.untilLogged("joined id=1")
	for _, id := range []int{2, 3, 1} {
		r.hub.In.Send(Message[int]{id, id})
	}
	r.until(func() bool { return len(r.got) == 3 })
	if got, want := fmt.Sprint(r.got), "[10ns {2 42} 20ns {1 2} 20ns {2 4}]"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}

	repeated := r.join(t.Context(), 2)
	r.untilLogged("the id 2 is taken")
	leave()
	r.untilLogged("left id=1")
	r.stop()
	if a, b, c := <-repeated, <-first, <-second; !errors.Is(a, ErrRefused) || !errors.Is(b, context.Canceled) || c != nil {
		t.Error(a, b, c)
	}
}

func TestBadPeersAreDroppedAndTheRestGoOn(t *testing.T) {
	const greeting = `{"type":"hello","protocol":"devs/1","id":7}` + "\n"
	for _, c := range []struct{ want, opening, answer string }{
		{"nonsense", "GET / HTTP/1.1\r\n", ""},
		{"does not speak", `{"type":"hello","protocol":"devs/2"}` + "\n", ""},
		{"timeout", "", ""},
		{"over the limit", strings.Repeat("x", maxLine+1), ""},
		{"did not answer", greeting, ""},
		{"closed the connection", greeting, "die"},
		{"not in the future", greeting, `{"type":"done"}`},
		{"cannot unmarshal", greeting, `{"type":"done","at":5,"data":["x"]}`},
		{"below zero", greeting, `{"type":"done","at":5,"data":[1,-1]}`},
		{"out of turn", greeting, `{"type":"step"}`},
		{"it failed: oops", greeting, `{"type":"bye","reason":"oops"}`},
	} {
		t.Run(c.want, func(t *testing.T) {
			t.Parallel()
			r := newRig(t)
			r.join(t.Context(), 1)
			r.untilLogged("joined id=1")
			conn, err := net.Dial("tcp", r.address)
			if err != nil {
				t.Fatal(err)
			}
			defer func() { _ = conn.Close() }()
			go func() {
				_, _ = io.WriteString(conn, c.opening)
				w := newWire(conn, time.Minute)
				for e, err := w.read(); err == nil; e, err = w.read() {
					if e.Type == step && c.answer == "die" {
						_ = conn.Close()
					} else if e.Type == step && c.answer != "" {
						_, _ = io.WriteString(conn, c.answer+"\n")
					}
				}
			}()
			r.untilLogged(c.want)
			r.hub.In.Send(Message[int]{1, 4})
			r.until(func() bool { return len(r.got) > 0 })
			if fmt.Sprint(r.got) != "[10ns {1 8}]" || len(r.hub.Peers()) != 1 {
				t.Error(r.got, r.hub.Peers())
			}
		})
	}
}

func FuzzEnvelope(f *testing.F) {
	f.Add([]byte(`{"type":"done","at":5,"data":[1,2]}`))
	f.Add([]byte(`{"type":"hello","protocol":"devs/1","id":7,"data":{}}`))
	f.Fuzz(func(t *testing.T, line []byte) {
		e, err := parseEnvelope(line)
		if err != nil {
			return
		}
		if messages, err := parseMessages[int](e.Data, nil); e.At < 0 || e.Type == "" || err != nil && messages != nil {
			t.Fatal(e, messages, err)
		}
	})
}
