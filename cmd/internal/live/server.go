// Package live runs motes in processes of their own, around a server that has the medium and the clock.
package live

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"log/slog"
	"math"
	"net"
	"strconv"
	"time"

	"github.com/airsweep/airsweep/engine"
	"github.com/airsweep/airsweep/engine/devs"
	"github.com/airsweep/airsweep/engine/devs/console"
	"github.com/airsweep/airsweep/engine/devs/remote"
	"github.com/airsweep/airsweep/engine/mote"
	"github.com/airsweep/airsweep/engine/space"
)

// greeting is what a mote says of itself as it joins, and welcome is the answer.
type (
	greeting struct{ Position *space.Point }
	welcome  struct{ Seed int64 }
)

// A Server has the medium.
type Server struct {
	// Values are the mote model's, of which the medium's count.
	Values engine.Values
	Seed   int64
	// Wait is how many motes must join before the clock starts.
	Wait int
	// Timeout is how long a mote may take to answer.
	Timeout time.Duration
	Log     *slog.Logger
}

// Serve runs until the console ends, and closes the listener.
func (s Server) Serve(ctx context.Context, listener net.Listener, c *console.Console) error {
	defer func() { _ = listener.Close() }() // the hub has, unless this ends early
	medium, err := mote.NewMedium(s.Values, s.Seed)
	if err != nil {
		return err
	}
	hub := remote.NewHub[mote.Signal, mote.Frame]()
	hub.Log, hub.Timeout = s.Log, s.Timeout
	places, sendsUntil := map[int]space.Point{}, map[int]devs.Time{}
	hub.Admit = func(p remote.Peer) (any, error) {
		at, err := position(p)
		if err == nil {
			places[p.ID] = at
			medium.Place(p.ID, at)
		}
		return welcome{s.Seed}, err
	}
	hub.Left = func(p remote.Peer) {
		delete(places, p.ID)
		delete(sendsUntil, p.ID)
		medium.Remove(p.ID)
	}
	hub.Check = func(p remote.Peer, f mote.Frame) error {
		switch {
		case f.From != p.ID:
			return fmt.Errorf("a frame from %d, which is not its id", f.From)
		case hub.Now() < sendsUntil[p.ID]: // a flood would pass the limits of the medium, and of the other motes' lines
			return errors.New("a frame while its last is still on the air")
		}
		sendsUntil[p.ID] = hub.Now() + f.Airtime
		return checkFrame(&f)
	}

	root := &devs.Coupled{}
	root.Add("medium", medium)
	root.Add("motes", hub)
	frames := 0
	devs.Translate(root, hub.Out, medium.Frames, func(m remote.Message[mote.Frame]) (mote.Frame, bool) {
		frames++
		s.Log.Debug("frame", "at", hub.Now(), "from", m.Peer, "to", m.Body.To, "bytes", len(m.Body.Packet))
		return m.Body, true
	})
	devs.Translate(root, medium.Signals, hub.In, func(signal mote.Signal) (remote.Message[mote.Signal], bool) {
		return remote.Message[mote.Signal]{Peer: signal.To, Body: signal}, true
	})
	simulator, err := devs.NewSimulator(root)
	if err != nil {
		return err
	}

	c.Jobs, c.Log = hub.Jobs(), s.Log
	c.Ready = func() bool { return len(places) >= s.Wait }
	c.Info = func(w io.Writer) {
		fmt.Fprintf(w, "frames  %d\nmotes   %d\n", frames, len(places))
		for _, p := range hub.Peers() {
			fmt.Fprintf(w, "  %d %q at %g,%g,%g\n", p.ID, p.Name, places[p.ID].X, places[p.ID].Y, places[p.ID].Z)
		}
	}
	serving, stop := context.WithCancel(ctx)
	served := make(chan struct{})
	go func() { hub.Serve(serving, listener); close(served) }()
	defer func() { stop(); <-served }()
	s.Log.Info("listening", "address", listener.Addr())
	return c.Run(ctx, simulator)
}

// MaxID is the highest id of a mote.
const MaxID = mote.Broadcast - 1

// MaxCoordinate is the furthest that a mote may be from the origin along an axis, in metres.
const MaxCoordinate = 1e7

func position(p remote.Peer) (space.Point, error) {
	var g greeting
	switch {
	case json.Unmarshal(p.Hello, &g) != nil || g.Position == nil:
		return space.Point{}, errors.New("it is not a mote: it gave no position")
	case p.ID < 0 || p.ID > MaxID:
		return space.Point{}, fmt.Errorf("an id is from 0 to %d", MaxID)
	case len(p.Name) > 100:
		return space.Point{}, errors.New("its name is over the limit of 100 bytes")
	case max(math.Abs(g.Position.X), math.Abs(g.Position.Y), math.Abs(g.Position.Z)) > MaxCoordinate:
		return space.Point{}, fmt.Errorf("a coordinate is over the limit of %.0f m", MaxCoordinate)
	}
	return *g.Position, nil
}

func checkFrame(f *mote.Frame) error {
	switch {
	case f == nil:
		return errors.New("a signal with no frame")
	case f.Airtime <= 0 || f.Airtime > time.Second:
		return fmt.Errorf("a frame that lasts %v", f.Airtime)
	case f.To < 0 || f.To > mote.Broadcast:
		return fmt.Errorf("a frame for the address %d", f.To)
	case len(f.Packet) > 0:
		return f.Packet.Check()
	}
	return nil
}

// Address completes "PORT" or ":PORT" with the loopback address, and adds offset to a port other than 0.
func Address(text string, offset int) (string, error) {
	host, digits, err := net.SplitHostPort(text)
	if err != nil {
		host, digits = "", text
	}
	port, err := strconv.Atoi(digits)
	if err != nil || port < 0 || port > math.MaxUint16-offset {
		return "", fmt.Errorf("%q is not PORT or HOST:PORT, with a port up to %d", text, math.MaxUint16-offset)
	}
	if host == "" {
		host = "127.0.0.1"
	}
	if port > 0 {
		port += offset
	}
	return net.JoinHostPort(host, strconv.Itoa(port)), nil
}
