// Package remote runs parts of a DEVS model in other processes.
//
// A [Hub] is an atomic model that stands for every peer that has joined it. A [Link] runs one peer's model.
// The hub's simulator owns the clock and peers only move when told, so the outcome does not depend on the
// network's speed. A peer takes all of its steps at one instant together: it behaves as it would in one process
// unless it depends on the order of steps within an instant.
//
// The protocol is one JSON object a line, over TCP. It has no authentication and no encryption.
package remote

import (
	"bufio"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"net"
	"sync"
	"time"

	"github.com/airsweep/airsweep/engine/devs"
)

const (
	protocol = "devs/1"
	maxLine  = 4 << 20
	// DefaultTimeout is how long one side waits for an answer that the other should give at once.
	DefaultTimeout = 5 * time.Second
)

// The types of envelope.
const (
	hello   = "hello"   // peer: Protocol, ID, Name, Data
	welcome = "welcome" // hub: Data
	step    = "step"    // hub: At, and the inputs in Data
	done    = "done"    // peer: its next time in At, and the outputs in Data
	wake    = "wake"    // peer: it has input of its own, and asks for a step
	bye     = "bye"     // either: Reason, unless all is well
)

// An envelope is one line. Times count from when the peer joined.
type envelope struct {
	Type     string          `json:"type"`
	Protocol string          `json:"protocol,omitempty"`
	ID       int             `json:"id,omitempty"`
	Name     string          `json:"name,omitempty"`
	At       devs.Time       `json:"at,omitempty"`
	Reason   string          `json:"reason,omitempty"`
	Data     json.RawMessage `json:"data,omitempty"`
}

func parseEnvelope(line []byte) (envelope, error) {
	var e envelope
	if err := json.Unmarshal(line, &e); err != nil || e.Type == "" || e.At < 0 {
		return e, fmt.Errorf("it sent nonsense: %.40q", line)
	}
	return e, nil
}

func parseMessages[T any](data json.RawMessage, check func(T) error) ([]T, error) {
	var messages []T
	if len(data) == 0 {
		return nil, nil
	}
	if err := json.Unmarshal(data, &messages); err != nil {
		return nil, fmt.Errorf("it sent nonsense: %w", err)
	}
	for i := 0; check != nil && i < len(messages); i++ {
		if err := check(messages[i]); err != nil {
			return nil, fmt.Errorf("it sent nonsense: %w", err)
		}
	}
	return messages, nil
}

// A wire has one reader, and any number of writers.
type wire struct {
	conn    net.Conn
	lines   *bufio.Scanner
	timeout time.Duration
	writing sync.Mutex
}

func newWire(conn net.Conn, timeout time.Duration) *wire {
	w := &wire{conn: conn, lines: bufio.NewScanner(conn), timeout: timeout}
	w.lines.Buffer(nil, maxLine)
	return w
}

var errClosed = errors.New("it closed the connection")

func (w *wire) read() (envelope, error) {
	if w.lines.Scan() {
		return parseEnvelope(w.lines.Bytes())
	}
	switch err := w.lines.Err(); {
	case err == nil || errors.Is(err, io.EOF):
		return envelope{}, errClosed
	case errors.Is(err, bufio.ErrTooLong):
		return envelope{}, fmt.Errorf("it sent a line over the limit of %d MiB", maxLine>>20)
	default:
		return envelope{}, err
	}
}

// readSoon is read with the timeout.
func (w *wire) readSoon() (envelope, error) {
	if err := w.conn.SetReadDeadline(time.Now().Add(w.timeout)); err != nil {
		return envelope{}, err
	}
	e, err := w.read()
	if err == nil {
		err = w.conn.SetReadDeadline(time.Time{})
	}
	return e, err
}

// write sends an envelope, with data unless that is nil.
func (w *wire) write(e envelope, data any) (err error) {
	if data != nil {
		if e.Data, err = json.Marshal(data); err != nil {
			return err
		}
	}
	line, err := json.Marshal(e)
	if err != nil {
		return err
	}
	w.writing.Lock()
	defer w.writing.Unlock()
	if err := w.conn.SetWriteDeadline(time.Now().Add(w.timeout)); err != nil {
		return err
	}
	_, err = w.conn.Write(append(line, '\n'))
	return err
}

// hangUp says why, to a far end that may be gone already.
func (w *wire) hangUp(why error) {
	e := envelope{Type: bye}
	if why != nil {
		e.Reason = why.Error()
	}
	_ = w.write(e, nil)
	_ = w.conn.Close()
}
