package remote

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"log/slog"
	"net"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"github.com/airsweep/airsweep/engine/devs"
)

// A Peer is a model in another process.
type Peer struct {
	// ID is unique within a hub, and settles ties among peers.
	ID   int
	Name string
	// Hello is whatever else it has to say about itself, as JSON.
	Hello json.RawMessage
}

// A Message is for, or from, the peer with some id.
type Message[T any] struct {
	Peer int
	Body T
}

// A Hub is the atomic model that stands for all peers. They get messages of type I and send ones of type O,
// both as JSON. Set its fields before Serve; its functions are called on the simulator's goroutine.
//
// A peer that dies, stalls or sends nonsense is dropped, and the rest go on.
type Hub[I, O any] struct {
	devs.Base
	In  *devs.Port[Message[I]]
	Out *devs.Port[Message[O]]

	// Admit, if set, may refuse a peer. What it returns goes to the peer.
	Admit func(Peer) (welcome any, err error)
	// Check, if set, may find that a peer's output is nonsense.
	Check func(Peer, O) error
	// Left, if set, is told of each admitted peer that has gone.
	Left    func(Peer)
	Timeout time.Duration
	Log     *slog.Logger

	poke    *devs.Port[struct{}]
	jobs    chan func()
	members []*member[I] // by rising id
	outputs []Message[O]
}

type member[I any] struct {
	Peer
	*wire
	joined, next devs.Time
	inputs       []I
	// The reader's goroutine shares these.
	asked, waking atomic.Bool
	answers       chan envelope
	lost          chan struct{} // closed once why is set
	why           error
}

// NewHub returns a hub with no peers.
func NewHub[I, O any]() *Hub[I, O] {
	h := &Hub[I, O]{Timeout: DefaultTimeout, Log: slog.Default(), jobs: make(chan func())}
	h.In, h.Out = devs.Input[Message[I]](h, "in"), devs.Output[Message[O]](h, "out")
	h.poke = devs.Input[struct{}](h, "poke")
	return h
}

// Jobs brings what happens on the network. Whoever runs the simulator must call each, between steps.
func (h *Hub[I, O]) Jobs() <-chan func() { return h.jobs }

// Peers lists those that are present, by id.
func (h *Hub[I, O]) Peers() []Peer {
	peers := make([]Peer, len(h.members))
	for i, m := range h.members {
		peers[i] = m.Peer
	}
	return peers
}

// Serve accepts peers until ctx ends. Then it closes the listener, and says goodbye to each.
func (h *Hub[I, O]) Serve(ctx context.Context, listener net.Listener) {
	var visits sync.WaitGroup
	defer visits.Wait()
	defer context.AfterFunc(ctx, func() { _ = listener.Close() })()
	for {
		conn, err := listener.Accept()
		switch {
		case err == nil:
			visits.Go(func() { h.attend(ctx, newWire(conn, h.Timeout)) })
		case errors.Is(err, net.ErrClosed):
			return
		default: // such as too many open files, which may pass
			h.Log.Warn("cannot accept a peer", "why", err)
			time.Sleep(time.Second)
		}
	}
}

// attend reads from one connection for as long as it lasts.
func (h *Hub[I, O]) attend(ctx context.Context, w *wire) {
	parted := make(chan struct{})
	stop := context.AfterFunc(ctx, func() { w.hangUp(nil); close(parted) })
	defer func() {
		if !stop() {
			<-parted
		}
	}()
	submit := func(job func()) {
		select {
		case h.jobs <- job:
		case <-ctx.Done():
		}
	}
	e, err := w.readSoon()
	if err == nil && (e.Type != hello || e.Protocol != protocol) {
		err = fmt.Errorf("it does not speak %s", protocol)
	}
	if err != nil {
		if ctx.Err() == nil {
			h.Log.Warn("refused", "from", w.conn.RemoteAddr(), "why", err)
			w.hangUp(err)
		}
		return
	}
	m := &member[I]{Peer: Peer{e.ID, e.Name, e.Data}, wire: w, answers: make(chan envelope, 1), lost: make(chan struct{})}
	submit(func() { h.join(m) })
	for m.why == nil {
		switch e, err := w.read(); {
		case err != nil:
			m.why = err
		case e.Type == done && m.asked.CompareAndSwap(true, false):
			m.answers <- e
		case e.Type == wake:
			// The job waits apart, since the simulator may be waiting for this peer's next line.
			if !m.waking.Swap(true) {
				go submit(func() { m.waking.Store(false); h.summon(m) })
			}
		case e.Type == bye && e.Reason == "":
			m.why = errLeft
		case e.Type == bye:
			m.why = fmt.Errorf("it failed: %.300s", e.Reason)
		default:
			m.why = fmt.Errorf("it sent %.20q out of turn", e.Type)
		}
	}
	close(m.lost)
	if ctx.Err() == nil {
		submit(func() { h.drop(m, m.why); h.stir() })
	}
}

var errLeft = errors.New("it left")

func (h *Hub[I, O]) find(id int) (int, bool) {
	return slices.BinarySearchFunc(h.members, id, func(m *member[I], id int) int { return cmp.Compare(m.ID, id) })
}

func (h *Hub[I, O]) join(m *member[I]) {
	var greeting any
	var err error
	i, taken := h.find(m.ID)
	if taken {
		err = fmt.Errorf("the id %d is taken", m.ID)
	} else if h.Admit != nil {
		greeting, err = h.Admit(m.Peer)
	}
	if err != nil {
		h.Log.Warn("refused", "id", m.ID, "from", m.conn.RemoteAddr(), "why", err)
		m.hangUp(err)
		return
	}
	m.joined, h.members = h.Now(), slices.Insert(h.members, i, m)
	h.Log.Info("joined", "id", m.ID, "name", m.Name, "at", h.Now())
	if err := m.write(envelope{Type: welcome}, greeting); err != nil {
		h.drop(m, err)
	}
	h.summon(m)
}

// summon gives a peer a step at the present time.
func (h *Hub[I, O]) summon(m *member[I]) {
	m.next = h.Now()
	h.stir()
}

// stir gives the hub a transition. One message will do, however many gather while the clock stands still.
func (h *Hub[I, O]) stir() {
	if len(h.poke.Messages()) == 0 {
		h.poke.Send(struct{}{})
	}
}

func (h *Hub[I, O]) drop(m *member[I], why error) {
	i, found := h.find(m.ID)
	if !found || h.members[i] != m {
		return
	}
	h.members = slices.Delete(h.members, i, i+1)
	if errors.Is(why, errLeft) {
		h.Log.Info("left", "id", m.ID, "name", m.Name, "at", h.Now())
	} else {
		h.Log.Warn("dropped", "id", m.ID, "name", m.Name, "at", h.Now(), "why", why)
	}
	go m.hangUp(why) // a stalled peer would hold the write up
	if h.Left != nil {
		h.Left(m.Peer)
	}
}

// Output passes on what peers have sent.
func (h *Hub[I, O]) Output() {
	for _, message := range h.outputs {
		h.Out.Send(message)
	}
}

// Internal steps the peers that are due.
func (h *Hub[I, O]) Internal() { h.Confluent() }

// Confluent gives a peer that is due its input in the same step.
func (h *Hub[I, O]) Confluent() {
	h.outputs = h.outputs[:0]
	h.External(0)
}

// External steps the peers that have input. They all work at once.
func (h *Hub[I, O]) External(devs.Time) {
	for _, message := range h.In.Messages() {
		if i, found := h.find(message.Peer); found {
			h.members[i].inputs, h.members[i].next = append(h.members[i].inputs, message.Body), h.Now()
		}
	}
	var asked []*member[I]
	for i := len(h.members) - 1; i >= 0; i-- { // backwards, as drop removes
		m := h.members[i]
		if m.next > h.Now() {
			continue
		}
		m.asked.Store(true)
		if err := m.write(envelope{Type: step, At: h.Now() - m.joined}, m.inputs); err != nil {
			h.drop(m, err)
		} else {
			m.inputs, asked = m.inputs[:0], append(asked, m)
		}
	}
	deadline := time.Now().Add(h.Timeout)
	for _, m := range slices.Backward(asked) {
		if err := h.collect(m, deadline); err != nil {
			h.drop(m, err)
		}
	}
	next := devs.Infinity
	for _, m := range h.members {
		next = min(next, m.next)
	}
	if len(h.outputs) > 0 {
		h.Hold("relaying", 0)
	} else {
		h.HoldUntil("waiting", next)
	}
}

func (h *Hub[I, O]) collect(m *member[I], deadline time.Time) error {
	timer := time.NewTimer(time.Until(deadline))
	defer timer.Stop()
	var answer envelope
	select {
	case answer = <-m.answers:
	case <-m.lost:
		return m.why
	case <-timer.C:
		select {
		case answer = <-m.answers: // it came while another peer used up the time
		default:
			return fmt.Errorf("it did not answer within %v", h.Timeout)
		}
	}
	if m.next = m.joined + min(answer.At, devs.Infinity-m.joined); m.next <= h.Now() {
		return errors.New("it sent nonsense: its next step is not in the future")
	}
	outputs, err := parseMessages(answer.Data, func(output O) error {
		if h.Check == nil {
			return nil
		}
		return h.Check(m.Peer, output)
	})
	for _, output := range outputs {
		h.outputs = append(h.outputs, Message[O]{m.ID, output})
	}
	return err
}
