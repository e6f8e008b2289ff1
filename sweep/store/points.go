package store

import (
	"encoding/binary"
	"math/bits"

	"github.com/airsweep/airsweep/engine"
)

// A pointSet finds points by id. It takes about 24 bytes a point, which is half of what a map would.
type pointSet struct {
	ids []engine.ID
	// table is open-addressed, and holds a point's number plus one. Ids are hashes already.
	table []int32
	// twins leads from a point to the first that has the same id, and so the same runs.
	twins map[int]int
}

func newPointSet(ids []engine.ID) *pointSet {
	p := &pointSet{ids: ids, table: make([]int32, 1<<bits.Len(uint(len(ids)+len(ids)/2))), twins: map[int]int{}}
	for point, id := range ids {
		if entry := p.entry(id); *entry == 0 {
			*entry = int32(point + 1)
		} else {
			p.twins[point] = int(*entry - 1)
		}
	}
	return p
}

func (p *pointSet) entry(id engine.ID) *int32 {
	for i := binary.LittleEndian.Uint64(id[:]); ; i++ {
		entry := &p.table[i&uint64(len(p.table)-1)]
		if *entry == 0 || p.ids[*entry-1] == id {
			return entry
		}
	}
}

// find returns the first point whose id is written so, or -1.
func (p *pointSet) find(text string) int {
	var id engine.ID
	if id.UnmarshalText([]byte(text)) != nil {
		return -1
	}
	return int(*p.entry(id) - 1)
}

// first is the point itself, unless it is the twin of an earlier one.
func (p *pointSet) first(point int) int {
	if first, ok := p.twins[point]; ok {
		return first
	}
	return point
}
