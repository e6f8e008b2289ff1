// Package trace holds a run's events compactly, and answers a replay's questions about them, so that
// the browser never needs more than a window of time.
package trace

import (
	"encoding/json"
	"errors"
	"math"
	"sort"
	"strings"

	"github.com/airsweep/airsweep/engine"
)

// None stands for a node, peer or message that an event does not have.
const None = -1

// An Event is a row of [engine.TraceTable].
type Event struct {
	Time                float64
	Kind                string
	Node, Peer, Message int
	X, Y                float32
	Detail              string
}

// MarshalJSON writes the fields as a list, which is a third of the size.
func (e Event) MarshalJSON() ([]byte, error) {
	return json.Marshal([]any{e.Time, e.Kind, e.Node, e.Peer, e.Message, e.X, e.Y, e.Detail})
}

// A record is an Event in 48 bytes, with no pointer for the collector to follow.
type record struct {
	time                float64
	node, peer, message int64
	x, y                float32
	kind, detail        int32 // in Trace.words
}

// A track is one aspect of a node, such as its LEDs, which holds from one event to the next.
type track struct {
	node int64
	kind int32
	name string
}

const (
	chunkSize = 1 << 14   // records; growing by chunks never copies them
	mostText  = 128 << 20 // bytes of distinct details
	wordCost  = 64        // bytes that it takes to index one
)

// ErrFull says that a trace has reached its limit. What it holds is still good.
var ErrFull = errors.New("the trace is full")

// A Trace is filled by Add, and may then be read from many goroutines.
type Trace struct {
	chunks      [][]record
	count, most int
	words       []string
	wordIndex   map[string]int32
	textSize    int
	tracks      [][]int32 // positions of events
	trackIndex  map[track]int
}

// New returns a trace with room for so many events.
func New(most int) *Trace {
	return &Trace{most: most, wordIndex: map[string]int32{}, trackIndex: map[track]int{}}
}

// Add takes rows of an [engine.TraceTable].
func (t *Trace) Add(rows *engine.Rows) error {
	c := rows.Columns
	number := func(cells *engine.Cells, row int) int64 {
		if !cells.Valid[row] {
			return None
		}
		return cells.Ints[row]
	}
	length := func(cells *engine.Cells, row int) float32 {
		if !cells.Valid[row] {
			return 0
		}
		return float32(max(-math.MaxFloat32, min(cells.Numbers[row], math.MaxFloat32)))
	}
	for row := range rows.Len() {
		if t.count == t.most || t.textSize > mostText {
			return ErrFull
		}
		t.add(record{
			time: c[0].Numbers[row], kind: t.word(c[1].Texts[row]),
			node: number(&c[2], row), peer: number(&c[3], row), message: number(&c[4], row),
			x: length(&c[5], row), y: length(&c[6], row), detail: t.word(c[7].Texts[row]),
		})
	}
	return nil
}

func (t *Trace) add(r record) {
	if t.count%chunkSize == 0 {
		t.chunks = append(t.chunks, make([]record, chunkSize))
	}
	*t.at(t.count) = r
	switch t.words[r.kind] {
	case engine.EventMove, engine.EventLEDs, engine.EventHandover:
		t.follow(track{r.node, r.kind, ""})
	case engine.EventState:
		name, _, _ := strings.Cut(t.words[r.detail], "=")
		t.follow(track{r.node, r.kind, name})
	}
	t.count++
}

func (t *Trace) follow(key track) {
	i, known := t.trackIndex[key]
	if !known {
		i, t.tracks = len(t.tracks), append(t.tracks, nil)
		t.trackIndex[key] = i
	}
	t.tracks[i] = append(t.tracks[i], int32(t.count))
}

func (t *Trace) word(text string) int32 {
	i, known := t.wordIndex[text]
	if !known {
		i, t.words = int32(len(t.words)), append(t.words, text)
		t.wordIndex[text] = i
		t.textSize += len(text) + wordCost
	}
	return i
}

func (t *Trace) at(i int) *record { return &t.chunks[i/chunkSize][i%chunkSize] }

func (t *Trace) event(i int) Event {
	r := t.at(i)
	return Event{r.time, t.words[r.kind], int(r.node), int(r.peer), int(r.message), r.x, r.y, t.words[r.detail]}
}

// after is the position of the first event later than a time.
func (t *Trace) after(time float64) int {
	return sort.Search(t.count, func(i int) bool { return t.at(i).time > time })
}
