package live

import (
	"bufio"
	"fmt"
	"io"
	"net"
	"strconv"
	"sync/atomic"
)

// A feed holds the last reading that arrived over the network.
type feed struct{ latest atomic.Pointer[uint16] }

// or returns the last reading, or the usual one if none has come.
func (f *feed) or(usual uint16) uint16 {
	if latest := f.latest.Load(); latest != nil {
		return *latest
	}
	return usual
}

func (f *feed) read(conn net.Conn) error { return f.parse(conn) }

// parse takes decimal numbers with white space between them.
func (f *feed) parse(r io.Reader) error {
	words := bufio.NewScanner(r)
	words.Buffer(nil, 256)
	words.Split(bufio.ScanWords)
	for words.Scan() {
		value, err := strconv.ParseUint(words.Text(), 10, 16)
		if err != nil {
			return fmt.Errorf("%.40q is not a reading from 0 to 65535", words.Text())
		}
		f.latest.Store(new(uint16(value)))
	}
	return words.Err()
}
