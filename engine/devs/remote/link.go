package remote

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"net"
	"sync"
	"time"

	"github.com/airsweep/airsweep/engine/devs"
)

// ErrRefused means that a hub would not admit a peer.
var ErrRefused = errors.New("the server refused")

// patience is how long a peer waits to be admitted. The hub may be waiting out another peer's silence.
const patience = time.Minute

// A Link is a peer's connection to a [Hub] of the same types.
type Link[I, O any] struct {
	// Welcome is what the hub's Admit returned, as JSON.
	Welcome json.RawMessage
	// Check, if set, may find that an input is nonsense.
	Check func(I) error

	wire *wire
	mu   sync.Mutex
	jobs []func()
}

// Join connects to the hub at a TCP address. The caller must then call Run or Close, at once.
func Join[I, O any](ctx context.Context, address string, peer Peer) (*Link[I, O], error) {
	conn, err := (&net.Dialer{Timeout: DefaultTimeout}).DialContext(ctx, "tcp", address)
	if err != nil {
		return nil, err
	}
	defer context.AfterFunc(ctx, func() { _ = conn.Close() })()
	w := newWire(conn, patience)
	var answer envelope
	if err = w.write(envelope{Type: hello, Protocol: protocol, ID: peer.ID, Name: peer.Name, Data: peer.Hello}, nil); err == nil {
		answer, err = w.readSoon()
	}
	switch {
	case err != nil:
		err = fmt.Errorf("the server at %s: %w", address, err)
	case answer.Type != welcome:
		err = fmt.Errorf("%w: %.300q", ErrRefused, answer.Reason)
	default:
		return &Link[I, O]{Welcome: answer.Data, wire: w}, nil
	}
	_ = conn.Close()
	return nil, errors.Join(ctx.Err(), err)
}

// Close leaves the hub.
func (l *Link[I, O]) Close() { l.wire.hangUp(nil) }

// maxJobs bounds what gathers while the hub's clock stands still.
const maxJobs = 1024

// Do asks the hub for a step, and calls job just before it. That is the time to send on the model's other inputs.
// It may be called from any goroutine, and reports false if too many jobs are waiting.
func (l *Link[I, O]) Do(job func()) bool {
	l.mu.Lock()
	waiting := len(l.jobs)
	if waiting < maxJobs {
		l.jobs = append(l.jobs, job)
	}
	l.mu.Unlock()
	if waiting == 0 {
		_ = l.wire.write(envelope{Type: wake}, nil) // Run reports a broken connection
	}
	return waiting < maxJobs
}

// Run simulates a model as the hub directs, until either side ends, and closes the link. The model's time 0 is
// when it joined. Run returns nil if the hub said goodbye.
func (l *Link[I, O]) Run(ctx context.Context, model devs.Model, in *devs.Port[I], out *devs.Port[O]) (err error) {
	defer func() {
		if ctx.Err() != nil {
			l.Close()
			err = ctx.Err()
		} else {
			l.wire.hangUp(err)
		}
	}()
	defer context.AfterFunc(ctx, l.Close)()
	var outputs []O
	out.Watch(func(output O) { outputs = append(outputs, output) })
	simulator, err := devs.NewSimulator(model)
	if err != nil {
		return err
	}
	for {
		e, err := l.wire.read()
		var inputs []I
		if err == nil {
			inputs, err = parseMessages(e.Data, l.Check)
		}
		switch {
		case err != nil:
			return fmt.Errorf("lost the server: %w", err)
		case e.Type == bye && e.Reason == "":
			return nil
		case e.Type == bye:
			return fmt.Errorf("dropped by the server: %.300q", e.Reason)
		case e.Type != step || e.At < simulator.Now() || e.At > simulator.Next():
			return fmt.Errorf("the server sent %.20q for %v out of turn", e.Type, e.At)
		}
		outputs = outputs[:0]
		if err := l.step(ctx, simulator, e.At, in, inputs); err != nil {
			return err
		}
		data, err := json.Marshal(outputs)
		if err != nil {
			return err
		}
		// If this fails, the next read brings the hub's goodbye, or the fault.
		if l.wire.write(envelope{Type: done, At: simulator.Next(), Data: data}, nil) != nil {
			_ = l.wire.conn.SetReadDeadline(time.Now().Add(DefaultTimeout))
		}
	}
}

func (l *Link[I, O]) step(ctx context.Context, simulator *devs.Simulator, at devs.Time, in *devs.Port[I], inputs []I) error {
	err := simulator.Run(ctx, at)
	for _, input := range inputs {
		in.Send(input)
	}
	l.mu.Lock()
	jobs := l.jobs
	l.jobs = nil
	l.mu.Unlock()
	for _, job := range jobs {
		job()
	}
	for err == nil && simulator.Next() == at && at != devs.Infinity {
		err = simulator.Step()
	}
	return err
}
