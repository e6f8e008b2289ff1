package live

import (
	"context"
	"encoding/json"
	"errors"
	"log/slog"
	"net"
	"sync"
	"time"

	"github.com/airsweep/airsweep/engine"
	"github.com/airsweep/airsweep/engine/devs/remote"
	"github.com/airsweep/airsweep/engine/mote"
	"github.com/airsweep/airsweep/engine/space"
)

// A Client is one mote.
type Client struct {
	ID       int
	Name     string
	Position space.Point
	// Values are the mote model's, of which the mote's own count.
	Values engine.Values
	// Serial, if set, is where the serial forwarder listens, and Sensor where readings arrive.
	Serial, Sensor net.Listener
	// Events takes what happens at the mote, with times since it joined.
	Events func(mote.Event)
	Log    *slog.Logger
}

// Join runs the mote until the server or ctx ends, and closes its listeners.
func (c Client) Join(ctx context.Context, server string) error {
	ctx, cancel := context.WithCancel(ctx)
	var ports sync.WaitGroup
	defer func() { cancel(); ports.Wait(); c.Close() }()

	hello, err := json.Marshal(greeting{&c.Position})
	if err != nil {
		return err
	}
	link, err := remote.Join[mote.Signal, mote.Frame](ctx, server, remote.Peer{ID: c.ID, Name: c.Name, Hello: hello})
	if err != nil {
		return err
	}
	defer link.Close()
	link.Check = func(s mote.Signal) error { return checkFrame(s.Frame) }
	var w welcome
	if json.Unmarshal(link.Welcome, &w) != nil {
		return errors.New("that server is not one of motes")
	}

	m, err := mote.New(ctx, mote.Site{ID: c.ID, Seed: w.Seed, Values: c.Values, Log: c.Events})
	if err != nil {
		return err
	}
	defer m.Close()
	var readings feed
	m.Reading = readings.or

	log := c.Log.With("id", c.ID)
	log.Info("joined", "name", c.Name, "server", server)
	if c.Sensor != nil {
		ports.Go(func() { serve(ctx, c.Sensor, log.With("port", "sensor"), readings.read) })
	}
	if c.Serial != nil {
		f := &forwarder{toMote: func(p mote.Packet) {
			if !link.Do(func() { m.SerialIn.Send(p) }) {
				log.Warn("a serial packet is lost, as too many are waiting for the server")
			}
		}}
		m.SerialOut.Watch(f.fromMote)
		ports.Go(func() { serve(ctx, c.Serial, log.With("port", "serial"), f.attend) })
	}
	return link.Run(ctx, m, m.Signals, m.Frames)
}

// Close closes the listeners of a client that will not join.
func (c Client) Close() {
	for _, listener := range []net.Listener{c.Serial, c.Sensor} {
		if listener != nil {
			_ = listener.Close() // it may be closed already
		}
	}
}

// serve attends to each connection until ctx ends. One that fails is dropped with a message.
func serve(ctx context.Context, listener net.Listener, log *slog.Logger, attend func(net.Conn) error) {
	log.Info("listening", "address", listener.Addr())
	var visits sync.WaitGroup
	defer visits.Wait()
	defer context.AfterFunc(ctx, func() { _ = listener.Close() })()
	for {
		conn, err := listener.Accept()
		if errors.Is(err, net.ErrClosed) {
			return
		} else if err != nil { // such as too many open files, which may pass
			log.Warn("cannot accept a client", "why", err)
			time.Sleep(time.Second)
			continue
		}
		visits.Go(func() {
			hangUp := func() { _ = conn.Close() }
			defer hangUp()
			defer context.AfterFunc(ctx, hangUp)()
			if err := attend(conn); err != nil && ctx.Err() == nil {
				log.Warn("dropped", "from", conn.RemoteAddr(), "why", err)
			}
		})
	}
}
