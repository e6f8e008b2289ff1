package space

import (
	"fmt"
	"slices"

	"github.com/airsweep/airsweep/internal/text"
)

// A Roster lists the nodes of a network, by index. It must not be changed.
type Roster struct {
	// IDs rise, so the order of a file's rows never matters.
	IDs []int
	// Names is nil unless a file names its nodes with words. They then have ids from 0, in the order of their names.
	Names []string
}

// Numbered returns the roster of n nodes with ids from 0.
func Numbered(n int) Roster {
	ids := make([]int, n)
	for i := range ids {
		ids[i] = i
	}
	return Roster{IDs: ids}
}

// Len is the number of nodes.
func (r Roster) Len() int { return len(r.IDs) }

// Index finds a node by its id.
func (r Roster) Index(id int) (int, bool) { return slices.BinarySearch(r.IDs, id) }

// String is for messages: "24 nodes (1 to 24)".
func (r Roster) String() string {
	count, last := text.Counted(r.Len(), "node"), r.Len()-1
	switch {
	case last < 0:
		return count
	case r.Names != nil:
		return fmt.Sprintf("%s (numbered by name, from 0 for %.30q to %d for %.30q)", count, r.Names[0], last, r.Names[last])
	}
	return fmt.Sprintf("%s (%d to %d)", count, r.IDs[0], r.IDs[last])
}
