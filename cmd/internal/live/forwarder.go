package live

import (
	"errors"
	"fmt"
	"io"
	"net"
	"sync"
	"time"

	"github.com/airsweep/airsweep/engine/devs/remote"
	"github.com/airsweep/airsweep/engine/mote"
)

// TinyOS 2's serial forwarder protocol, from tools/tinyos/c/sf/sfsource.c: each side sends 'U' and its version,
// and then packets, each after a byte of length. A packet's first byte says what kind it is.
const (
	handshake     = "U "
	activeMessage = 0
)

// maxUnread is how many packets may wait for a client before it counts as stalled.
const maxUnread = 1024

// A forwarder joins a mote's serial port to any number of TCP clients.
type forwarder struct {
	toMote  func(mote.Packet)
	mu      sync.Mutex
	clients map[chan mote.Packet]bool
}

// fromMote never blocks, so a slow client cannot hold the simulation up.
func (f *forwarder) fromMote(p mote.Packet) {
	f.mu.Lock()
	defer f.mu.Unlock()
	for unread := range f.clients {
		select {
		case unread <- p:
		default:
			delete(f.clients, unread)
			close(unread)
		}
	}
}

func (f *forwarder) attend(conn net.Conn) error {
	unread := make(chan mote.Packet, maxUnread)
	f.mu.Lock()
	if f.clients == nil {
		f.clients = map[chan mote.Packet]bool{}
	}
	f.clients[unread] = true
	f.mu.Unlock()
	defer func() {
		f.mu.Lock()
		defer f.mu.Unlock()
		delete(f.clients, unread)
	}()

	if err := shakeHands(conn); err != nil {
		return err
	}
	ended := make(chan error, 1)
	go func() { ended <- readPackets(conn, f.toMote) }()
	for {
		select {
		case err := <-ended:
			return err
		case p, open := <-unread:
			if !open {
				return fmt.Errorf("it fell more than %d packets behind", maxUnread)
			}
			_ = conn.SetWriteDeadline(time.Now().Add(remote.DefaultTimeout)) // if this fails, so does the write
			if _, err := conn.Write(append([]byte{byte(1 + len(p)), activeMessage}, p...)); err != nil {
				return err
			}
		}
	}
}

func shakeHands(conn net.Conn) error {
	if err := conn.SetDeadline(time.Now().Add(remote.DefaultTimeout)); err != nil {
		return err
	}
	if _, err := io.WriteString(conn, handshake); err != nil {
		return err
	}
	var theirs [2]byte
	if _, err := io.ReadFull(conn, theirs[:]); err != nil {
		return fmt.Errorf("it did not shake hands: %w", err)
	}
	if theirs[0] != handshake[0] || theirs[1] < handshake[1] { // a later version falls back to ours
		return fmt.Errorf("it began with %q, and not with the %q of TinyOS 2's serial forwarder", theirs[:], handshake)
	}
	return conn.SetDeadline(time.Time{})
}

// readPackets returns nil if the input ends between two packets.
func readPackets(r io.Reader, take func(mote.Packet)) error {
	for {
		var size [1]byte
		if _, err := io.ReadFull(r, size[:]); errors.Is(err, io.EOF) {
			return nil
		} else if err != nil {
			return err
		}
		data := make([]byte, size[0])
		if _, err := io.ReadFull(r, data); err != nil {
			return fmt.Errorf("a packet is cut short: %w", err)
		}
		if len(data) == 0 || data[0] != activeMessage {
			return errors.New("a packet is not an active message: its first byte must be 0")
		}
		packet := mote.Packet(data[1:])
		if err := packet.Check(); err != nil {
			return err
		}
		take(packet)
	}
}
